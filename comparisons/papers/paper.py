"""A paper's claims, and how a verdict on each is computed."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from cases.schema.measures import Measure, Quantity
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.checking.verdicts import worst
from comparisons.drawing.display import Display, load_text, percent, quantity_of


@dataclass(frozen=True)
class Claim:
    """One row of the reproducibility table, in base units. `cause` backs the verdict."""

    claim: str
    measure: Measure
    published: float | None
    ours: float | None
    finite_elements: float | None
    measured: float | None
    verdict: Literal["reproduced", "not reproduced", "inputs missing"]
    cause: str


@dataclass(frozen=True)
class Erratum:
    """A misprint in the available text, and one quantity that shows it, in base units.

    The quantity is evaluated as printed (None if that gives no answer), as mended, and by an independent `route`.
    """

    title: str
    printed_form: str
    mended_form: str
    quantity: Quantity
    printed: float | None
    mended: float
    independent: float
    route: str
    tolerance: float = 1e-3

    @property
    def confirmed(self) -> bool:
        """Whether the independent route agrees with the mended form, and not with the printed one."""
        allowed = self.tolerance * abs(self.independent)
        printed_agrees = self.printed is not None and abs(self.printed - self.independent) <= allowed
        return abs(self.mended - self.independent) <= allowed and not printed_agrees


@dataclass(frozen=True)
class Paper:
    """A paper, the bundled case that stands for it, its claims judged on that case's comparison, and its errata.

    `methods` are those that the case is run with.
    """

    name: str
    case: str
    claims: Callable[[ComparisonRecord, Display], Iterable[Claim]]
    errata: Callable[[], Iterable[Erratum]] = tuple
    methods: Sequence[str] | None = None


def table_claim(
    comparison: ComparisonRecord,
    display: Display,
    method: str,
    name: str,
    finite_elements: str = "fe-1d",
    cause: str = "",
) -> Claim:
    """The claim that a published column is what `method` gives. It holds if every entry is within tolerance.

    The figures shown are those at the governing load. `cause` is added where the claim does not hold.
    """
    case, load, quantity = comparison.case, comparison.governing_load or 0.0, quantity_of(comparison.case, name)

    def observed(kind: str) -> float | None:
        for observation in case.observations:
            if observation.kind == kind and observation.method in (None, method) and name in observation.values:
                return dict(zip(observation.loads or case.loads, observation.values[name], strict=True)).get(load)
        return None

    def computed(by: str) -> float | None:
        result = comparison.at(by, load)
        return result.values.get(name) if result else None

    sources = {observation.source for observation in case.observations if observation.kind == "published"}
    checks = [c for c in comparison.checks if (c.method, c.quantity) == (method, name) and c.against in sources]
    holds = len(checks) == len(case.loads) and worst(checks).verdict == "within"
    reason = f"{method} has no solution."
    if checks:
        check = worst(checks)
        allowed = f"{100 * check.tolerance:g}% allowed"
        reason = f"Largest difference over {len(checks)} loads: {percent(check.size)}, with {allowed}."
    return Claim(
        f"{quantity.label} by {method}, at {load_text(case, load, display)}",
        quantity.measure,
        observed("published"),
        computed(method),
        computed(finite_elements),
        observed("measured"),
        "reproduced" if holds else "not reproduced",
        reason if holds else f"{reason} {cause}".strip(),
    )
