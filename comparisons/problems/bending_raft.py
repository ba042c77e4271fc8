"""What a raft that bends adds to both axial problems: the plate on springs, its checks, and the design's quantities."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from cases.parts.axial import AxialCase
from cases.parts.rafts.quantities import PLATE_VALUES
from cases.schema.measures import DISPLACEMENT, FORCE, LENGTH, LINE_LOAD, LINE_MOMENT, NUMBER, Quantity
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.checking.design import LEAST_SLOPE, DesignQuantity
from comparisons.checking.problem import Method, Pairing, Refinement, Rung, Setting
from comparisons.drawing.display import Display, figures, load_text
from comparisons.drawing.presentation import Sheet

WINKLER = "fe-winkler"
FOLLOWED = ("differential_settlement", "max_raft_moment", "max_pile_load")
"""The bowl, the moment and the pile load, as the waterfall shows them."""
_COMPARED = ("settlement", "pile_loads", "raft_share", "max_contact_pressure", *FOLLOWED, *PLATE_VALUES)
_SPRINGS = "one subgrade modulus and equal pile springs stand for the ground"


def on_springs(continuum: Callable[[Any, Setting], Any]) -> Method:
    """The plate on springs, whose stiffnesses come from the problem's `continuum` on the same mesh."""
    return Method(
        WINKLER,
        "Plate on springs",
        "The raft as a structural program has it: a plate on one subgrade modulus, and on equal pile springs.",
        lambda case, setting: continuum(case, setting).on_springs().solve,
        Refinement(),
        limits=("Its springs are linear, and none moves another. They do not feel ground that settles by itself.",),
        unsuited=lambda case: None if case.raft_bends else "is for a raft that bends; give raft.thickness",
        is_practice=True,
    )


def against(reference: str) -> Pairing:
    return Pairing("model", WINKLER, reference, tuple(dict.fromkeys(_COMPARED)), reason=_SPRINGS)


def rungs_to(reference: str) -> list[Rung]:
    return [Rung(WINKLER, WINKLER, only=FOLLOWED), Rung(reference, "springs", _SPRINGS, only=FOLLOWED)]


def plate_design(case: AxialCase, models: Sequence[str]) -> Iterator[DesignQuantity]:
    """The bowl and the section forces of a raft that bends."""
    if case.raft_bends:
        of = partial(DesignQuantity, models=models)
        yield of("max_settlement", PLATE_VALUES["max_settlement"], "max_settlement", limit="settlement")
        yield of(
            "differential_settlement", Quantity("Differential settlement", DISPLACEMENT), "differential_settlement"
        )
        yield of("angular_distortion", PLATE_VALUES["angular_distortion"], "angular_distortion", negligible=LEAST_SLOPE)
        for way in "sagging", "hogging":  # springs often bend a raft the wrong way, so neither may stand for the other
            yield of(way, Quantity(f"Raft moment, {way}", LINE_MOMENT), f"max_{way}_moment", limit="raft_moment")
        yield of("raft_shear", Quantity("Raft shear", LINE_LOAD), "max_raft_shear")


def plate_findings(comparison: ComparisonRecord, method: str, display: Display) -> Iterator[str]:
    """At the governing load."""
    load = comparison.governing_load
    if load is None or not (result := comparison.at(method, load)) or "max_raft_moment" not in result.values:
        return
    values = result.values
    sagging, hogging = (display.text(values[f"max_{way}_moment"], LINE_MOMENT) for way in ("sagging", "hogging"))
    by = f"By {method} at {load_text(comparison.case, load, display)}"
    text = f"{by}, the raft's moment is up to {sagging} in sagging and {hogging} in hogging."
    if "column_differential" in values:
        text += f" Its columns settle up to {display.text(values['column_differential'], DISPLACEMENT)} apart."
    if values["angular_distortion"] > LEAST_SLOPE / 10:
        text += f" The angular distortion is up to 1 in {figures(1 / values['angular_distortion'], 3)}."
    if "pile-springs" in result.tables:
        files = " and ".join(
            f"tables/{name}.csv" for name in ("pile-springs", "subgrade-zones") if name in result.tables
        )
        text += f" The springs that give this answer in a structural program are in {files}."
    yield text


def column_sheets(comparison: ComparisonRecord, method: str) -> Iterator[Sheet]:
    """Each column and wall, with its force and how it settles, at the governing load."""
    case, load = comparison.case, comparison.governing_load
    assert isinstance(case, AxialCase)
    if load is None or not (result := comparison.at(method, load)) or "column_settlements" not in result.values:
        return
    settlements, rows = iter(result.values["column_settlements"].tolist()), list[list[Any]]()
    for index, (standing, force) in enumerate(zip(*case.raft_load(load).standing, strict=True)):
        name, is_wall = standing.name or str(index), len(standing.line) > 1
        for part, point in zip([", start", ", middle", ", end"] if is_wall else [""], standing.line, strict=True):
            rows.append([name + part, *point, float(force) if part in ("", ", middle") else "", next(settlements)])
    columns = [Quantity("Column or wall", NUMBER), *(Quantity(axis, LENGTH) for axis in "xy")]
    columns += [Quantity("Force before any moment", FORCE), Quantity("Settlement", DISPLACEMENT)]
    yield Sheet("columns", f"The columns and walls, by {method} at {load_text(case, load, Display())}", columns, rows)
