"""A group of equal piles under a cap that is clear of the ground."""

import math
from collections.abc import Iterator
from itertools import groupby
from typing import TYPE_CHECKING, Annotated, ClassVar, Literal

import numpy as np

from cases.arrays import Array
from cases.errors import OutOfScopeError
from cases.group.cap import IN_LINE, Cap
from cases.group.layout import Group
from cases.group.parts import GroupLayer, GroupTip, LoadTest
from cases.group.springs import Spring, base_spring, shaft_spring
from cases.parts.case import LAYER_COUNT, LOAD_COUNT, Case
from cases.parts.ground import SAME_DEPTH
from cases.parts.observations import Observation, observation_model
from cases.parts.pile import Pile
from cases.reading.envelope import envelope_note
from cases.results.depths import stations
from cases.schema.measures import (
    DISPLACEMENT,
    FLEXIBILITY,
    FORCE,
    NUMBER,
    POSITIVE,
    ROTATION,
    STRESS,
    Quantity,
    Usual,
)
from cases.schema.model import Conflicts

NEEDS_SPRINGS = "needs the shaft and tip laws; a load test alone does not give them"

SPACING_RATIOS = (2.0, 3.0, 5.0, 10.0, 20.0)
"""The distances, in diameters, at which `interaction_factors` and `ground_settlements` are given."""

CURVE_SHARES = (-0.9, -0.5, 0.25, 0.5, 0.75, 0.9, 0.95)
"""The shares of a lone pile's capacity, negative in tension, at which `single_pile_curve` is given."""

VALUES = {
    "settlement": Quantity("Settlement", DISPLACEMENT),
    "tilt_x": Quantity("Tilt along x", ROTATION),
    "tilt_y": Quantity("Tilt along y", ROTATION),
    "max_pile_load": Quantity("Largest pile load", FORCE),
    "pile_loads": Quantity("Pile loads", FORCE),
    "pile_settlements": Quantity("Pile settlements", DISPLACEMENT),
    "capacity": Quantity("Capacity", FORCE),
    "single_pile_settlement": Quantity("Lone pile's settlement", DISPLACEMENT),
    "single_pile_curve": Quantity("Lone pile's curve", DISPLACEMENT),
    "unit_settlement": Quantity("Unit settlement", FLEXIBILITY),
    "interaction_factors": Quantity("Interaction factors", NUMBER),
    "ground_settlements": Quantity("Ground settlements", FLEXIBILITY),
}
PROFILES = {
    "pile_settlement": Quantity("Settlement of a lone pile", DISPLACEMENT),
    "axial_force": Quantity("Axial force in a lone pile", FORCE),
    "friction": Quantity("Shaft friction on a lone pile", STRESS),
}
if TYPE_CHECKING:
    GroupObservation = Observation
else:
    _OBSERVABLE = ("settlement", "tilt_x", "tilt_y", "max_pile_load", "single_pile_settlement", "unit_settlement")
    GroupObservation = observation_model(
        f"{__name__}.GroupObservation", FORCE, {name: VALUES[name] for name in _OBSERVABLE}, PROFILES
    )


class PileGroup(Case):
    """Equal piles, with depth counted from their heads. Loads are vertical forces on the cap."""

    load_quantity: ClassVar = Quantity("Cap load", FORCE)
    value_quantities: ClassVar = VALUES
    profile_quantities: ClassVar = PROFILES

    problem: Literal["pile-group"] = "pile-group"
    loads: Annotated[tuple[Annotated[float, POSITIVE, FORCE, Usual(0.1, 1e9)], ...], LOAD_COUNT]
    layers: Annotated[tuple[GroupLayer, ...], LAYER_COUNT]
    observations: tuple[GroupObservation, ...] = ()
    pile: Pile
    group: Group
    tip: GroupTip | None = None
    load_test: LoadTest | None = None

    def conflicts(self) -> Conflicts:
        yield from super().conflicts()
        yield from self.missing_moduli()
        diameter, along = self.pile.diameter, {part.index: part.layer for part in self.slices()}
        yield from ((f"group.{key}", message) for key, message in self.group.overlaps(diameter))
        if self.pile.length < diameter:
            yield "pile.length", f"is less than the diameter of {diameter:g} m; check both units"
        if (offset := Cap(self.group, diameter).unsupported_offset) > IN_LINE * diameter:
            where = "the only pile" if self.group.count == 1 else "the row of piles"
            yield "group.eccentricity", f"is {offset:.4g} m off {where}, and axial forces cannot carry that; move it on"
        if (self.group.influence_radius or diameter) < diameter:
            yield "group.influence_radius", f"must be at least the pile's diameter of {diameter:g} m"
        if self.load_test and not (self.tip or any(layer.shaft for layer in along.values())):
            return
        missing = [f"layers[{index}].shaft" for index, layer in along.items() if layer.shaft is None]
        yield from ((key, "is missing; each layer along the pile needs a shaft law") for key in missing)
        if self.tip is None:
            yield "tip", "is missing; give tip.limit_pressure, which may be 0"
        elif not (missing or self.tip.limit_pressure or any(layer.bears for layer in along.values())):
            yield "tip.limit_pressure", "is 0, like every shaft's limit_stress, so the piles carry nothing; raise one"

    @property
    def has_springs(self) -> bool:
        """Whether the shaft and base laws are given, which a load test makes optional."""
        return self.tip is not None

    def require_springs(self) -> None:
        """Refuse a case that has a load test alone."""
        if not self.has_springs:
            raise OutOfScopeError(f"it {NEEDS_SPRINGS}")

    def strata(self) -> tuple[Array, list[GroupLayer]]:
        """The boundaries along the pile and the layer between each two, with like neighbours merged."""
        runs = groupby(self.slices(), lambda part: (part.layer.shear_modulus, part.layer.poisson, part.layer.shaft))
        last = [list(run)[-1] for _, run in runs]
        return np.array([0.0, *(part.bottom for part in last)]), [part.layer for part in last]

    def main_boundaries(self, most: int) -> Array:
        """The pile's two ends and up to `most` boundaries between them, those where the modulus jumps most."""
        depths, layers = self.strata()
        jumps = np.abs(np.diff(np.log([layer.shear_modulus for layer in layers])))
        kept = [depths[0], depths[-1]]
        for depth in depths[1:-1][np.argsort(-jumps.round(9), kind="stable")]:
            if len(kept) < most + 2 and np.abs(depth - kept).min() > self.pile.diameter / 10:
                kept.append(depth)
        return np.sort(kept)

    def shaft_mean(self, name: str) -> float:
        """The mean of a layer property over the pile's length."""
        return sum(getattr(part.layer, name) * part.thickness for part in self.slices()) / self.pile.length

    @property
    def influence_radius(self) -> float:
        """rm as given, or Randolph and Wroth's {0.25 + ξ [2.5 ρ (1−ν) − 0.25]} L, but no less than a diameter.

        ρ is the shaft's mean G over the G just above the tip. ξ is that G over the one below the tip, at most 1.
        """
        above_tip = self.slices()[-1].layer.shear_modulus
        rho, xi = self.shaft_mean("shear_modulus") / above_tip, min(above_tip / self.base_layer.shear_modulus, 1.0)
        floating = 2.5 * rho * self.pile.length * (1 - self.shaft_mean("poisson"))
        estimate = xi * floating + (1 - xi) * 0.25 * self.pile.length
        return self.group.influence_radius or max(estimate, self.pile.diameter)

    def springs(self) -> tuple[list[Spring], Spring]:
        """The spring on one metre of shaft in each of `strata`, and the spring under the base."""
        assert self.tip is not None
        radius, reach, below = self.pile.diameter / 2, self.influence_radius, self.base_layer
        shafts = [shaft_spring(s.shaft, radius, reach, s.shear_modulus) for s in self.strata()[1] if s.shaft]
        limit = self.tip.limit_pressure * math.pi * radius**2
        return shafts, base_spring(limit, self.tip.failure_ratio, radius, below.shear_modulus, below.poisson)

    def pile_limits(self) -> tuple[float, float]:
        """What one pile's springs carry in compression, and in tension."""
        shafts, base = self.springs()
        shaft = float(np.diff(self.strata()[0]) @ [spring.forces[-1] for spring in shafts])
        return shaft + float(base.forces[-1]), shaft

    def cap(self) -> Cap:
        """The cap on piles that follow the springs."""
        return Cap(self.group, self.pile.diameter, *self.pile_limits())

    def profile_depths(self) -> Array:
        """The depths at which every method reports its profiles."""
        return stations(self.strata()[0].tolist(), 60)

    @property
    def _estimates_influence_radius(self) -> bool:
        laws = (layer.shaft.law for layer in self.strata()[1] if layer.shaft)
        return self.group.influence_radius is None and "hyperbolic" in laws

    def change_below_tips(self) -> float | None:
        """The first depth under the tips, and above any rigid base, at which the soil's stiffness changes."""
        depth = self.rigid_base or 2 * self.listed_depth
        below = (part for part in self.slices(depth) if part.top > self.pile.length * (1 + 10 * SAME_DEPTH))
        return next((part.top for part in below if part.layer.shear_modulus != self.base_layer.shear_modulus), None)

    def _suspect_inputs(self) -> Iterator[str]:
        """Valid inputs for which the formulas are poor, or which hint at a wrong unit."""
        yield from super()._suspect_inputs()
        diameter, length = self.pile.diameter, self.pile.length
        closest, cap = float(self.group.neighbours()[0].min()), Cap(self.group, diameter)
        if self.load_test and (kept := len(self.load_test.envelope)) < (count := len(self.load_test.curve)):
            yield f"load_test.curve: {envelope_note(count, kept)}"
        if self.group.positions and 200 * diameter < closest < np.inf:
            yield f"group.positions: the closest piles are {closest:.4g} m apart. Check the unit of the coordinates."
        if cap.rigid and len(cap.axes) == 2 and cap.spread.min() < diameter / 4:
            yield (
                "group: the piles stand almost in one row, so the tilt across it and the pile loads are very sensitive."
            )
        if self._estimates_influence_radius and self.influence_radius < length / 4:
            yield (
                f"The influence radius is estimated at only {self.influence_radius:.3g} m, as the soil at the tip is "
                "much stiffer than the rest. That makes the shaft's springs too stiff; consider group.influence_radius."
            )
        if (depth := self.change_below_tips()) is not None:
            yield (
                f"The soil's stiffness changes at {depth:g} m, below the tips. approximate-hybrid and hybrid do not "
                "see that; only fe-axisymmetric does."
            )

    def _assumptions(self) -> Iterator[str]:
        """What stands in for inputs that the case does not give, and what the formulas leave out."""
        yield from super()._assumptions()
        if self._estimates_influence_radius:
            yield (
                f"group.influence_radius is not given. It is estimated as rm = {self.influence_radius:.4g} m from "
                "{0.25 + ξ [2.5 ρ (1−ν) − 0.25]} L, and is at least one diameter."
            )
        if len({(layer.shear_modulus, layer.poisson) for layer in (*self.strata()[1], self.base_layer)}) > 1:
            yield (
                "The soil is layered. The formulas take the interaction from a uniform half-space, with the shear "
                "modulus averaged over the soil beside the shaft and under the tip. That can be far out either way."
            )
        if (base := self.rigid_base) is not None:
            yield f"The formulas assume a half-space. Only fe-axisymmetric has the base at {base:g} m."
        if self.load_test is not None:
            least, most = self.load_test.readings()[[0, -1], 0]
            pull = f"{-least:.5g} kN in tension" if least else "no tension"
            yield f"approximate-hybrid follows the load test, so a pile carries at most {most:.5g} kN, and {pull}."
        cap = Cap(self.group, self.pile.diameter)
        if cap.rigid and len(cap.axes) == 1:
            yield "The piles stand in one row. The tilt across it is undefined, and the tilts given are those along it."
