"""The rungs of the assumption ladder as methods, and the steps that a result takes up them."""

from dataclasses import dataclass
from functools import partial

from cases.composite.case import CompositeGround
from comparisons.comparison import Comparison
from comparisons.problem import Method, Refinement, SolverFactory
from fem.composite.ladder import UnitCell, unsuited
from fem.composite.rungs import Rung

FAMILY = "fe-axisymmetric"

_DESCRIPTIONS = {
    Rung.PAPER: "The unit cell in ring elements, held to the formula's assumptions: ν = 0, level planes stay plane, "
    "the cushion is slit above the pile's edge, and the tip stands on a spring.",
    Rung.SOIL_SHEAR: "As paper, but level planes may warp, so the soil shears between the shaft and the cell's side.",
    Rung.POISSON: "As soil-shear, with each material's own Poisson's ratio.",
    Rung.CUSHION: "As poisson, with the cushion in one piece, bonded to the pile's head and the soil.",
    Rung.SUBSTRATUM: "As cushion, with elastic soil below the tips in place of the tip springs.",
    Rung.PLASTICITY: "The richest elastic rung, with soil and cushion that yield, from geostatic stress.",
}
_ASSUMPTIONS = {
    Rung.SOIL_SHEAR: "level planes in the soil stay plane",
    Rung.POISSON: "Poisson's ratio plays no part",
    Rung.CUSHION: "the cushion acts as two separate springs",
    Rung.SUBSTRATUM: "a spring and a layer sum stand for the soil below the tips",
    Rung.PLASTICITY: "soil and cushion stay elastic",
}
# The pile's corners hold the continuum to second order. Plastic flow around them, in finite steps, is slower still.
_REFINEMENTS = {Rung.PAPER: Refinement(order=3, finest=5), Rung.PLASTICITY: Refinement(order=1.5)}
_CELL = "The cell is a cylinder of equal area with smooth sides, under a smooth rigid raft. Edge piles differ."
_BONDED = "A bonded elastic cushion forbids slip at the pile's head, so it tends to overstate the pile's share."
_YIELDING = "Strains are small, strength is constant, loading is drained and monotonic, and the cushion is weightless."


def _solver(rung: Rung) -> SolverFactory:
    return lambda case, setting: UnitCell(case, rung.label, setting.level, setting.progress).solve


RUNG_METHODS = tuple(
    Method(
        f"{FAMILY}/{rung.label}",
        _DESCRIPTIONS[rung],
        _solver(rung),
        _REFINEMENTS.get(rung, Refinement()),
        limits={Rung.CUSHION: (_CELL, _BONDED), Rung.PLASTICITY: (_YIELDING,)}.get(rung, ()),
        unsuited=partial(unsuited, rung),
        default=rung != Rung.PLASTICITY,
        main=False,
    )
    for rung in Rung
)


@dataclass(frozen=True)
class Step:
    """A value after one more release: what was released, the change that made, and the mesh error of each."""

    label: str
    assumption: str
    value: float
    error: float
    change: float
    change_error: float


def steps(comparison: Comparison, formula: str, load: float, name: str) -> list[Step]:
    """One value from the formula up through each rung that ran. A step over rungs that did not run takes theirs too.

    Above `paper`, the effective-stress law acts point by point. `fe-1d/local` shows what that alone changes.
    """
    case = comparison.case
    assert isinstance(case, CompositeGround)
    stages = [(formula, formula, ""), (f"{FAMILY}/{Rung.PAPER.label}", Rung.PAPER.label, "")]
    if formula == "qi2009":
        stages.append(("fe-1d/local", "local shaft law", "each elastic branch of the shaft has one stiffness"))
    rungs = [rung for rung in _ASSUMPTIONS if rung != Rung.SUBSTRATUM or case.has_substratum]
    stages += [(f"{FAMILY}/{rung.label}", rung.label, _ASSUMPTIONS[rung]) for rung in rungs]
    found: list[Step] = []
    released: list[str] = []
    for method, label, assumption in stages:
        released += [assumption] if assumption and found else []
        if (result := comparison.at(method, load)) is not None:
            value, error = result.values[name], result.mesh_errors[name].bound if name in result.mesh_errors else 0.0
            change = (value - found[-1].value, error + found[-1].error) if found else (0.0, 0.0)
            found.append(Step(label, " and that ".join(released), value, error, *change))
            released = []
    return found
