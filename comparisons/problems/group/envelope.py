"""The least and the largest load of each pile, and its largest shear and moment, over all the load cases."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from cases.arrays import Array
from cases.group.case import PileGroup
from cases.parts.loads import load_name
from cases.schema.measures import FORCE, LENGTH, MOMENT, NUMBER, Quantity
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.drawing.presentation import Sheet
from comparisons.problems.group.frame_methods import FRAME
from comparisons.problems.group.frame_results import frame_sheets
from comparisons.problems.group.methods import COUPLED, FORMULA, HYBRID, LAYERED
from comparisons.problems.raft_findings import raft_sheets

_BENDING = {"largest_shears": ("shear", FORCE), "largest_moments": ("moment", MOMENT)}


@dataclass(frozen=True)
class Envelope:
    """One method's `pile_loads`, as (load case, pile), for the load cases in `names`. It has none for `unsolved`.

    `bending` has the same of each pile's largest shear and moment, where the piles bend.
    """

    method: str
    names: list[str]
    pile_loads: Array
    unsolved: list[str]
    bending: dict[str, Array]

    @property
    def caveat(self) -> str:
        return f" That leaves out {', '.join(self.unsolved)}, with no solution." * bool(self.unsolved)


def envelopes(comparison: ComparisonRecord) -> Iterator[Envelope]:
    """For a case that has load cases, the envelope of each method that ran, from the richest model down."""
    names = [name for load in comparison.case.loads if (name := load_name(load))]
    for method in (COUPLED, FRAME, LAYERED, HYBRID, FORMULA) if names else ():
        results = comparison.results.get(method, ())
        if solved := {load_name(result.load) or "": result.values for result in results}:
            keys = (key for key in ("pile_loads", *_BENDING) if key in results[0].values)
            lists = {key: np.array([values[key] for values in solved.values()]) for key in keys}
            yield Envelope(method, list(solved), lists.pop("pile_loads"), [n for n in names if n not in solved], lists)


def sheets(comparison: ComparisonRecord) -> Iterator[Sheet]:
    """The richest model's envelope, with the load case that gives each end. A raft and a frame add their own."""
    yield from raft_sheets(comparison, COUPLED)
    yield from _of_each_pile(comparison)
    yield from frame_sheets(comparison)


def _of_each_pile(comparison: ComparisonRecord) -> Iterator[Sheet]:
    case, envelope = comparison.case, next(envelopes(comparison), None)
    assert isinstance(case, PileGroup)
    if envelope is None:
        return
    columns = [Quantity("Method", NUMBER), Quantity("Pile", NUMBER), Quantity("x", LENGTH), Quantity("y", LENGTH)]
    loads, rows, names = envelope.pile_loads, [], envelope.names
    extremes = [(loads, loads.argmin(axis=0)), (loads, loads.argmax(axis=0))]
    for end in "Least", "Largest":
        columns += [Quantity(f"{end} load", FORCE), Quantity(f"{end} in", NUMBER)]
    for key, values in envelope.bending.items():
        word, measure = _BENDING[key]
        columns += [Quantity(f"Largest {word}", measure), Quantity(f"{word.capitalize()} in", NUMBER)]
        extremes.append((values, values.argmax(axis=0)))
    for pile, point in enumerate(case.group.points().tolist()):
        ends = (cell for values, at in extremes for cell in (float(values[at[pile], pile]), names[at[pile]]))
        rows.append([envelope.method, pile, *point, *ends, *[", ".join(envelope.unsolved)] * bool(envelope.unsolved)])
    columns += [Quantity("Left out, with no solution", NUMBER)] * bool(envelope.unsolved)
    yield Sheet("envelope", "Envelope of the pile loads", columns, rows)
