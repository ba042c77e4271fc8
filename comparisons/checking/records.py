"""The records that a comparison is made of."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from cases.results.solution import Solution
from comparisons.checking.mesh_error import MeshError

Kind = Literal["verification", "model", "observation"]
Verdict = Literal["pass", "fail", "within", "outside", "undecided"]


@dataclass(frozen=True, repr=False, eq=False)
class Result(Solution):
    """A solution and, for finite elements, the mesh error of each of its values and profiles."""

    mesh_errors: Mapping[str, MeshError] = field(default_factory=dict)


@dataclass(frozen=True)
class Check:
    """One quantity of `method` held against a reference, at one load.

    `difference` is (value − reference)/|reference|, and `mesh_error` is on the same scale. For a profile or a list,
    the value and reference are those that differ most, and the divisor is the reference's peak. `difference` is None
    where only one side has the value, and `mesh_error` where neither side has a mesh.
    """

    kind: Kind
    quantity: str
    load: float
    method: str
    against: str
    difference: float | None
    mesh_error: float | None
    tolerance: float
    verdict: Verdict
    value: float | None = None
    reference: float | None = None
    regular: bool = True

    @property
    def size(self) -> float:
        """The size of the difference, for ranking checks."""
        return float("inf") if self.difference is None else abs(self.difference)


@dataclass(frozen=True)
class Failure:
    """A load at which a method has no solution, with the capacity or critical load where it is known."""

    method: str
    load: float
    message: str
    limit: float | None = None


def together(texts: Mapping[str, str]) -> Iterator[tuple[str, str]]:
    """Each text once, with the list of the names that it holds for."""
    for text in dict.fromkeys(texts.values()):
        yield ", ".join(name for name in texts if texts[name] == text), text


def alike_failures(
    failures: Sequence[Failure], load_text: Callable[[float], str], message_text: Callable[[str], str]
) -> Iterator[tuple[str, str]]:
    """Each method's first failure in words, with a count of the rest. Methods that fail alike are listed together."""
    texts = {}
    for method in dict.fromkeys(failure.method for failure in failures):
        first, *more = (failure for failure in failures if failure.method == method)
        where = load_text(first.load) + (f" and {len(more)} more" if more else "")
        texts[method] = f"{where}: {message_text(first.message)}"
    return together(texts)
