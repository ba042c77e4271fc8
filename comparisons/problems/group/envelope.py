"""The least and the largest load of each pile, over all the load cases."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from cases.arrays import Array
from cases.group.case import PileGroup
from cases.parts.loads import load_name
from cases.schema.measures import FORCE, LENGTH, NUMBER, Quantity
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.drawing.presentation import Sheet
from comparisons.problems.group.methods import COUPLED, FORMULA, HYBRID, LAYERED
from comparisons.problems.raft_findings import raft_sheets


@dataclass(frozen=True)
class Envelope:
    """One method's `pile_loads`, as (load case, pile), for the load cases in `names`. It has none for `unsolved`."""

    method: str
    names: list[str]
    pile_loads: Array
    unsolved: list[str]

    @property
    def caveat(self) -> str:
        return f" That leaves out {', '.join(self.unsolved)}, with no solution." * bool(self.unsolved)


def envelopes(comparison: ComparisonRecord) -> Iterator[Envelope]:
    """For a case that has load cases, the envelope of each method that ran, from the richest model down."""
    names = [name for load in comparison.case.loads if (name := load_name(load))]
    for method in (COUPLED, LAYERED, HYBRID, FORMULA) if names else ():
        results = comparison.results.get(method, ())
        if solved := {load_name(result.load) or "": result.values["pile_loads"] for result in results}:
            yield Envelope(method, list(solved), np.array(list(solved.values())), [n for n in names if n not in solved])


def sheets(comparison: ComparisonRecord) -> Iterator[Sheet]:
    """The richest model's envelope, with the load case that gives each end. A raft adds its own tables."""
    yield from raft_sheets(comparison, COUPLED)
    case, envelope = comparison.case, next(envelopes(comparison), None)
    assert isinstance(case, PileGroup)
    if envelope is None:
        return
    columns = [Quantity("Method", NUMBER), Quantity("Pile", NUMBER), Quantity("x", LENGTH), Quantity("y", LENGTH)]
    for end in "Least", "Largest":
        columns += [Quantity(f"{end} load", FORCE), Quantity(f"{end} in", NUMBER)]
    rows, names = [], envelope.names
    for pile, (point, loads) in enumerate(zip(case.group.points().tolist(), envelope.pile_loads.T, strict=True)):
        ends = (cell for at in (loads.argmin(), loads.argmax()) for cell in (float(loads[at]), names[at]))
        rows.append([envelope.method, pile, *point, *ends, *[", ".join(envelope.unsolved)] * bool(envelope.unsolved)])
    columns += [Quantity("Left out, with no solution", NUMBER)] * bool(envelope.unsolved)
    yield Sheet("envelope", "Envelope of the pile loads", columns, rows)
