"""A group of equal piles under a cap that is clear of the ground."""

import math
from itertools import groupby, pairwise
from typing import TYPE_CHECKING, Annotated, ClassVar, Literal

import numpy as np
from pydantic import Field

from cases.case import LAYER_COUNT, LOAD_COUNT, Case
from cases.errors import OutOfScopeError
from cases.ground import Layer
from cases.group.cap import IN_LINE, Cap
from cases.group.layout import Group
from cases.group.springs import Spring, base_spring, shaft_spring
from cases.measures import DISPLACEMENT, FLEXIBILITY, FORCE, NOT_NEGATIVE, NUMBER, POSITIVE, ROTATION, STRESS, Usual
from cases.model import Conflicts, Model
from cases.observations import Observation, observation_model
from cases.pile import Pile
from cases.shaft import BilinearShaft, FailureRatio, HyperbolicShaft
from cases.solution import Array, Quantity, stations
from cases.tables import Column, Columns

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

Reading = tuple[Annotated[float, FORCE], Annotated[float, DISPLACEMENT, Usual(1e-6, 0.5)]]


class GroupLayer(Layer):
    """A layer with a modulus and, if the piles pass through it, a shaft law."""

    shaft: Annotated[HyperbolicShaft | BilinearShaft, Field(discriminator="law")] | None = None

    def conflicts(self) -> Conflicts:
        yield from super().conflicts()
        yield from self.one_of("modulus", "constrained_modulus")

    @property
    def bears(self) -> bool:
        """Whether the shaft carries anything in this layer."""
        return self.shaft is not None and (self.shaft.law == "bilinear" or self.shaft.limit_stress > 0)

    @property
    def shear_modulus(self) -> float:
        return self.youngs_modulus / (2 * (1 + self.poisson))


class GroupTip(Model):
    """The hyperbolic law of the base. `limit_pressure` acts on the full circle of the pile's diameter."""

    limit_pressure: Annotated[float, NOT_NEGATIVE, STRESS, Usual(30, 1e5)]
    failure_ratio: FailureRatio = 0.9


class LoadTest(Model):
    """A lone pile's measured curve, as rows of [load, settlement]. Rows of an uplift test are negative in both."""

    curve: Annotated[
        tuple[Reading, ...],
        Field(min_length=1, max_length=10_000),
        Columns(Column("load", FORCE, ("q", "p", "force")), Column("settlement", DISPLACEMENT)),
    ]

    def conflicts(self) -> Conflicts:
        for before, after in pairwise(self.readings().tolist()):
            if not (after[0] > before[0] and after[1] > before[1]):
                rows = " to ".join(f"[{load:g} kN, {settlement:g} m]" for load, settlement in (before, after))
                yield "curve", f"must rise in both load and settlement, but goes from {rows}; keep one row a load step"
                return
        if self.readings()[-1, 0] <= 0:
            yield "curve", "has no downward load; add the rows of a compression test"

    def readings(self) -> Array:
        """The rows in order of load, with the origin among them."""
        return np.array(sorted({(0.0, 0.0), *self.curve}))


class PileGroup(Case):
    """Equal piles with their heads at the ground surface. Loads are vertical forces on the cap."""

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
        """rm as given, or Randolph and Wroth's 2.5 ρ L (1−ν), but no less than a diameter."""
        rho = self.shaft_mean("shear_modulus") / self.slices()[-1].layer.shear_modulus
        estimate = 2.5 * rho * self.pile.length * (1 - self.shaft_mean("poisson"))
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

    def warnings(self) -> list[str]:
        from cases.group.notes import warnings

        return [*super().warnings(), *warnings(self)]

    def estimates(self) -> list[str]:
        from cases.group.notes import estimates

        return list(estimates(self))
