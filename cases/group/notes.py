"""What a pile group's report says of its inputs: what is suspect, and what was assumed."""

from collections.abc import Iterator

import numpy as np

from cases.ground import SAME_DEPTH
from cases.group.cap import Cap
from cases.group.case import PileGroup


def _estimates_reach(case: PileGroup) -> bool:
    laws = (layer.shaft.law for layer in case.strata()[1] if layer.shaft)
    return case.group.influence_radius is None and "hyperbolic" in laws


def changes_below(case: PileGroup) -> float | None:
    """The first depth under the tips, and above any rigid base, at which the soil's stiffness changes."""
    depth = case.ground.rigid_base or 2 * sum(layer.thickness for layer in case.layers)
    below = (part for part in case.slices(depth) if part.top > case.pile.length * (1 + 10 * SAME_DEPTH))
    return next((part.top for part in below if part.layer.shear_modulus != case.base_layer.shear_modulus), None)


def warnings(case: PileGroup) -> Iterator[str]:
    """Valid inputs for which the formulas are poor, or which hint at a wrong unit."""
    diameter, length = case.pile.diameter, case.pile.length
    closest, cap = float(case.group.neighbours()[0].min()), Cap(case.group, diameter)
    if case.group.positions and 200 * diameter < closest < np.inf:
        yield f"group.positions: the closest piles are {closest:.4g} m apart. Check the unit of the coordinates."
    if cap.rigid and len(cap.axes) == 2 and cap.spread.min() < diameter / 4:
        yield "group: the piles stand almost in one row, so the tilt across it and the pile loads are very sensitive."
    if _estimates_reach(case) and case.influence_radius < length / 4:
        yield (
            f"The influence radius is estimated at only {case.influence_radius:.3g} m, as the soil at the tip is much "
            "stiffer than the rest. That makes the shaft's springs too stiff; consider group.influence_radius."
        )
    if (depth := changes_below(case)) is not None:
        yield (
            f"The soil's stiffness changes at {depth:g} m, below the tips. approximate-hybrid and hybrid do not see "
            "that; only fe-axisymmetric does."
        )


def estimates(case: PileGroup) -> Iterator[str]:
    """What stands in for inputs that the case does not give, and what the formulas leave out."""
    if _estimates_reach(case):
        yield (
            f"group.influence_radius is not given. It is estimated as rm = {case.influence_radius:.4g} m from "
            "2.5 ρ L (1−ν), and is at least one diameter."
        )
    if len({(layer.shear_modulus, layer.poisson) for layer in (*case.strata()[1], case.base_layer)}) > 1:
        yield (
            "The soil is layered. The formulas take the interaction from a uniform half-space, with the shear "
            "modulus averaged over the soil beside the shaft and under the tip. That can be far out either way."
        )
    if case.ground.rigid_base is not None:
        yield f"The formulas assume a half-space. Only fe-axisymmetric has the base at {case.ground.rigid_base:g} m."
    if case.load_test is not None:
        least, most = case.load_test.readings()[[0, -1], 0]
        pull = f"{-least:.5g} kN in tension" if least else "no tension"
        yield f"approximate-hybrid follows the load test, so a pile carries at most {most:.5g} kN, and {pull}."
    cap = Cap(case.group, case.pile.diameter)
    if cap.rigid and len(cap.axes) == 1:
        yield "The piles stand in one row. The tilt across it is undefined, and the tilts given are those along it."
