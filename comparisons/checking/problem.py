"""How a problem declares its methods, its checks and its ladder. Everything that runs one knows it only by this."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal, Self

from cases.results.solution import Solution
from comparisons.checking.design import DesignQuantity

VERIFICATION_TOLERANCE = 1e-3
LARGE_MESH_ERROR = 0.05
"""A reference with more than this in a headline value gets a finer mesh and, if that is not enough, a warning."""
SERIES = 3
"""The meshes that always run."""


@dataclass(frozen=True)
class Setting:
    """What a solver is built with: the mesh's refinement level, and a place to report progress within one load.

    Without `fields`, only values and profiles are wanted.
    """

    level: int = 0
    progress: Callable[[float], None] = lambda share: None
    fields: bool = True

    @property
    def is_reported(self) -> bool:
        """Whether this mesh may be the last of its series. The others serve only the mesh error, and need no field."""
        return self.fields and self.level >= SERIES - 1


SolverFactory = Callable[[Any, Setting], Callable[[float], Solution]]
"""Takes a case and does the set-up. What it returns is called with each load, mostly in ascending order."""


def per_load(solve: Callable[[Any, float], Solution]) -> SolverFactory:
    """The factory for a method that needs no set-up."""
    return lambda case, setting: partial(solve, case)


@dataclass(frozen=True)
class Refinement:
    """A series of meshes, each `ratio` times finer than the last, whose error should fall at `order`.

    Levels 0, 1 and 2 always run. More follow, up to `finest`, while a relative mesh error is above `target`: that of
    the values that are `watched`, or else of any. For a case that is `slow`, the first two run on another core, so the
    method's solver must pickle. Meshes that are not `nested` are each made afresh, and their changes scatter.
    """

    order: float = 2.0
    ratio: float = 2.0
    finest: int = 2
    target: float = VERIFICATION_TOLERANCE / 4
    slow: Callable[[Any], bool] = lambda case: False
    watched: Sequence[str] = ()
    nested: bool = True

    @classmethod
    def of_reference(cls, *watched: str, **others: Any) -> Self:
        """One more mesh, where one of these values has a large error."""
        return cls(finest=SERIES, target=LARGE_MESH_ERROR, watched=watched, **others)


@dataclass(frozen=True)
class Method:
    """One way to solve a problem. A name of the form FAMILY/VARIANT is one of a family.

    - `label`: a few plain words that stand beside its name.
    - `description`: one line for the report. `limits` and `citation` go to its last section.
    - `refinement`: set for finite elements, None for a formula.
    - `unsuited`: why a case is not for this method, or None. It then runs only if named, which is an input error.
    - `default`: whether it runs unasked on a case. `main`: whether it is plotted and held against observations.
    - `warnings`: what the top of the report must say of this method on a case.
    - `bias`: its known limit as the best model, where a case is near that: which way it errs, and how far.
    - `same_as`: an earlier method that is the same model on a case. If that ran, its results stand for this one's.
    - `brings`: a formula that is only there to be checked by this method, and runs whenever it does.
    - `few_depths`: its profiles are points, so they are compared at its own depths and drawn without a line.
    - `repeats_to`: the share by which its iteration lets results differ on another processor. `verify` allows that.
    - `quick`: whether it solves a case fast enough to trace a whole load curve. The first main method always does.
    - `is_users`: it is a user's own, so the answer always has its rows.
    - `is_practice`: it is finite elements as designers use them, so the answer checks it as it does a formula.
    - `forecast`: for a method so costly that it runs only by name, its size and time in words. It may refuse the case.
    """

    name: str
    label: str
    description: str
    solver: SolverFactory
    refinement: Refinement | None = None
    limits: Sequence[str] = ()
    citation: str = ""
    unsuited: Callable[[Any], str | None] = lambda case: None
    default: Callable[[Any], bool] = lambda case: True
    main: bool = True
    warnings: Callable[[Any], Iterable[str]] = lambda case: ()
    bias: Callable[[Any], str] = lambda case: ""
    same_as: Callable[[Any], str | None] = lambda case: None
    brings: str | None = None
    few_depths: bool = False
    repeats_to: float = 0.0
    quick: Callable[[Any], bool] = lambda case: False
    is_users: bool = False
    is_practice: bool = False
    forecast: Callable[[Any], str] | None = None

    @property
    def is_formula(self) -> bool:
        """Whether the answer checks it, as a closed form or as practice."""
        return self.refinement is None or self.is_practice

    def is_slow(self, case: Any) -> bool:
        """Whether its coarser meshes are worth another core."""
        return self.refinement is not None and self.refinement.slow(case)

    def titled(self, name: str | None = None) -> str:
        """As in "Bars on springs (fe-1d)". A family's `name` may stand for its own."""
        return f"{self.label} ({name or self.name})"


@dataclass(frozen=True)
class Pairing:
    """Check `method` against a reference on the named values and profiles, wherever both ran and have them.

    Without a `tolerance`, a verification takes 1e-3 and a model check the case's. `reason` says why the two may
    differ or, for a verification that covers only a part of the method, which part.
    """

    kind: Literal["verification", "model"]
    method: str
    against: str
    quantities: Sequence[str]
    tolerance: float | None = None
    reason: str = ""


@dataclass(frozen=True)
class Rung:
    """A method on a ladder, its label in the waterfall, and the assumption of the rung below that it releases.

    The assumption is worded to follow "that". The formula has none, nor has a rung that solves the same idealisation.
    A rung's model may make again the lower rungs' assumptions that it `restores`. It may be for `only` some values.
    One that runs `on_request` stands above the rest.
    """

    method: str
    label: str
    assumption: str = ""
    restores: Sequence[str] = ()
    only: Sequence[str] = ()
    on_request: bool = False


@dataclass(frozen=True)
class Ladder:
    """The `rungs` from a formula up to the method or family `top`, and the values that are followed up them.

    The last rung may stand above `top`, as a whole raft does above its cell.
    """

    rungs: Sequence[Rung]
    top: str
    quantities: Sequence[str]

    @property
    def tops(self) -> set[str]:
        usual = [rung.method for rung in self.rungs if not rung.on_request]
        return {self.top, self.rungs[-1].method, *usual[-1:] * (self.top != self.rungs[-1].method)}


@dataclass(frozen=True)
class Problem:
    """How one problem is solved and checked.

    - `methods`: the formula that the report leads with comes first.
    - `pairings(case, names)`: the checks, given the names of the methods that have results.
    - `headline(case)`: the values that are plotted against load and quoted first.
    - `design(case)`: the quantities that the answer has a row for, each with its unsafe side and its best models.
    - `floor(case, name, reference)`: the least size to divide a difference by, for values that pass through zero.
    - `ladder(case)`: the way from the formula to the richest model. The report then says what each assumption costs.
    - `add_fields(comparison)`: puts a formula's field on the meshes of finite elements, once all have run.
    """

    methods: Sequence[Method]
    pairings: Callable[[Any, Sequence[str]], Iterable[Pairing]]
    headline: Callable[[Any], Sequence[str]]
    published_tolerance: float
    floor: Callable[[Any, str, Solution], float] = lambda case, name, reference: 0.0
    ladder: Callable[[Any], Ladder | None] = lambda case: None
    add_fields: Callable[[Any], None] = lambda comparison: None
    design: Callable[[Any], Iterable[DesignQuantity]] = lambda case: ()

    @property
    def names(self) -> list[str]:
        """Every method and every family."""
        return list(dict.fromkeys(name for m in self.methods for name in (m.name.partition("/")[0], m.name)))
