"""How a problem describes itself. The runner, the report and the command line know problems only through this."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any, Literal

from cases.results.solution import Solution

if TYPE_CHECKING:
    from comparisons.charts import Chart
    from comparisons.comparison import Comparison
    from comparisons.display import Display
    from comparisons.scenes import Scene

VERIFICATION_TOLERANCE = 1e-3


@dataclass(frozen=True)
class Setting:
    """What a solver is built with: the mesh's refinement level, and a place to report progress within one load."""

    level: int = 0
    progress: Callable[[float], None] = lambda share: None


SolverFactory = Callable[[Any, Setting], Callable[[float], Solution]]
"""Takes a case and does the set-up. What it returns is called with each load, in ascending order."""


def per_load(solve: Callable[[Any, float], Solution]) -> SolverFactory:
    """The factory for a method that needs no set-up."""
    return lambda case, setting: partial(solve, case)


@dataclass(frozen=True)
class Refinement:
    """A series of meshes, each `ratio` times finer than the last, whose error should fall at `order`.

    Levels 0, 1 and 2 always run. More follow, up to `finest`, while a relative mesh error is above `target`.
    """

    order: float = 2.0
    ratio: float = 2.0
    finest: int = 2
    target: float = VERIFICATION_TOLERANCE / 4


@dataclass(frozen=True)
class Method:
    """One way to solve a problem. A name of the form FAMILY/VARIANT is one of a family.

    - `description`: one line for the report. `limits` and `citation` go to its last section.
    - `refinement`: set for finite elements, None for a formula.
    - `unsuited`: why a case is not for this method, or None. It then runs only if named, which is an input error.
    - `default`: whether it runs unasked. `main`: whether it is plotted and held against observations.
    """

    name: str
    description: str
    solver: SolverFactory
    refinement: Refinement | None = None
    limits: Sequence[str] = ()
    citation: str = ""
    unsuited: Callable[[Any], str | None] = lambda case: None
    default: bool = True
    main: bool = True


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
class Problem:
    """Everything specific to one problem.

    - `methods`: the formula that the report leads with comes first.
    - `pairings(case, names)`: the checks, given the names of the methods that have results.
    - `headline`: the values that are plotted against load and quoted first.
    - `floor(case, name, reference)`: the least size to divide a difference by, for values that pass through zero.
    - `findings`: sentences for the top of the report. `section`: the drawing of the inputs.
    - `charts`: plots beyond the load curves and depth profiles that every problem gets.
    - `shade(axes, name, comparison, load, display)`: draws zones and guides behind the depth profile `name`.
    - `scenes(comparison, load)`: the 3D views.
    """

    methods: Sequence[Method]
    pairings: Callable[[Any, Sequence[str]], Iterable[Pairing]]
    headline: Sequence[str]
    published_tolerance: float
    section: Callable[[Any, "Display"], "Chart"]
    floor: Callable[[Any, str, Solution], float] = lambda case, name, reference: 0.0
    findings: Callable[["Comparison", "Display"], Iterable[str]] = lambda comparison, display: ()
    charts: Callable[["Comparison", "Display"], Iterable["Chart"]] = lambda comparison, display: ()
    shade: Callable[[Any, str, "Comparison", float, "Display"], None] = lambda *arguments: None
    scenes: Callable[["Comparison", float], Iterable["Scene"]] = lambda comparison, load: ()

    @property
    def names(self) -> list[str]:
        """Every method and every family."""
        return list(dict.fromkeys(name for m in self.methods for name in (m.name.partition("/")[0], m.name)))
