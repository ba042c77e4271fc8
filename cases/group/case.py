"""A group of piles under a cap, which is clear of the ground unless it is a raft."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Annotated, Any, ClassVar, Literal, Self

import numpy as np
from pydantic import Field

from cases.arrays import Array, Indices
from cases.beams.case import Surcharges
from cases.beams.parts import SoilMovement
from cases.correlations.cone_piles import BASE_FAILURE_RATIO
from cases.errors import OutOfScopeError
from cases.group import bending, raft_inputs, remarks
from cases.group.block import ground_capacity
from cases.group.cap import IN_LINE, Cap, moments
from cases.group.layout import Group
from cases.group.load_cases import MECHANISM, OR_FIX, LoadCases, load_case_conflicts, moment_conflicts
from cases.group.parts import BearingRaft, GroundSettlement, GroupLayer, GroupPile, GroupTip, LoadTest
from cases.group.quantities import PROFILES, SWAY_VALUES, VALUES, GroupObservation
from cases.group.raft_cap import RaftCap
from cases.group.springs import Spring, base_spring, shaft_spring
from cases.parts import soil_remarks
from cases.parts.axial import AxialCase
from cases.parts.case import LAYER_COUNT, LOAD_COUNT
from cases.parts.design_limits import GroupLimits
from cases.parts.ground import SAME_DEPTH, Slice
from cases.parts.loads import NamedLoad
from cases.parts.rafts.loading import RaftLoad
from cases.parts.rafts.quantities import PLATE_VALUES, RAFT_VALUES
from cases.parts.resistance import Base, base_of, steps
from cases.parts.shaft import HyperbolicShaft
from cases.parts.soil_shafts import SoilShaft
from cases.reading.origin import Origin
from cases.results.depths import stations, strongest
from cases.schema import limits
from cases.schema.measures import (
    FORCE,
    POSITIVE,
    Quantity,
    Usual,
)
from cases.schema.model import Conflicts

NEEDS_SPRINGS = "needs the shaft and tip laws; a load test alone does not give them"
UNEQUAL_PILES = "the piles differ in length or diameter, and the method is for equal piles"
SETTLING_GROUND = "the ground settles past the piles, and the method is for ground that stands still"
BEARING_CAP = "the cap bears on the ground, and the method is for a cap that is clear of it"
_SIDEWAYS_WEIGHT = 10
"""In ranking load cases. A pile serves to about a tenth of its axial load when it is pushed sideways."""
_MOST_STEPS = 16
"""Of a law from the soil, along the pile. Four times as many move a settlement or a drag load by under 1%."""
_MOST_BENDS = 3
"""Of the ground's settlement, that a mesh follows. Each adds springs to every pile."""


class PileGroup(AxialCase):
    """Piles under a cap, with depth counted from where they enter the ground. Loads are vertical, or load cases.

    What is said here of "the pile", such as its strata and springs, is of the longest where the piles differ. Solvers
    take each of `sizes` in turn.
    """

    alternatives = ("loads", "load_cases")

    load_quantity: ClassVar = Quantity("Cap load", FORCE)
    value_quantities: ClassVar = VALUES
    profile_quantities: ClassVar = PROFILES

    problem: Literal["pile-group"] = "pile-group"
    loads: Annotated[tuple[Annotated[float, POSITIVE, FORCE, Usual(0.1, 1e9)], ...], LOAD_COUNT] = ()
    """Downward forces on the cap. Give these or `load_cases`."""
    layers: Annotated[tuple[GroupLayer, ...], LAYER_COUNT]
    observations: tuple[GroupObservation, ...] = ()
    pile: GroupPile
    """Every pile that has no size of its own."""
    group: Group
    """The layout and the cap."""
    tip: GroupTip | None = None
    """The law of the base. It may be left out where the layer there has an `alpha`, `beta` or `cpt` law."""
    limits: GroupLimits = Field(default_factory=GroupLimits)
    load_test: LoadTest | None = None
    """A test pile's curve, which replaces the computed one in `approximate-hybrid` and `layered`."""
    load_cases: LoadCases | None = None
    """Named loads with moments, uplift and horizontal forces: a list, or a structural program's table."""
    soil_movement: GroundSettlement | None = None
    """Settlement of the ground past the piles, which causes downdrag."""
    raft: BearingRaft | None = None
    """Makes the cap bear on the ground, or bend."""
    surcharges: Surcharges = ()
    """Fills beside the group. `distance` counts from the nearest pile, and `offset` from the centroid."""
    horizontal_movement: SoilMovement | None = None
    """Lateral soil movement, in place of `surcharges`."""

    def model_post_init(self, context: Any, /) -> None:
        """Load cases become the case's `loads`, which is all that solvers and reports know of them."""
        super().model_post_init(context)
        if self.load_cases and not self.loads:
            centroid = self._raft_datum().tolist() if self.has_supports else (0.0, 0.0)
            vars(self)["loads"] = tuple(row.as_load(number, centroid) for number, row in enumerate(self.load_cases, 1))

    def _raft_datum(self) -> Array:
        return np.asarray(self.group.points().mean(axis=0))

    @property
    def has_supports(self) -> bool:
        """Whether the load cases give each column's own actions."""
        return any(row.columns for row in self.load_cases or ())

    def raft_load(self, load: float) -> RaftLoad:
        assert self.raft is not None
        offset = float(load) * np.array(self.group.eccentricity)
        if not (self.load_cases and self.has_supports):
            return RaftLoad(self.raft, float(load), offset + moments(load))
        if not isinstance(load, NamedLoad):
            raise OutOfScopeError("the columns' forces come with the load cases, so it takes no plain load")
        given, asked = (np.append(each, moments(each)) for each in (self.loads[load.number - 1], load))
        share = float(given @ asked / (given @ given)) if given.any() else 1.0  # less than 1 on a load curve
        return RaftLoad(self.raft, 0.0, offset, self.load_cases[load.number - 1].columns, share)

    @classmethod
    def _table_values(cls, origin: Origin) -> Mapping[str, Quantity]:
        of_raft = GroupObservation.value_names if origin.site.has_raft else ()
        return {
            name: quantity
            for name, quantity in VALUES.items()
            if name in of_raft or name not in RAFT_VALUES | PLATE_VALUES | SWAY_VALUES
        }

    def conflicts(self) -> Conflicts:
        if bool(self.load_cases) == ("loads" in self.model_fields_set):
            yield (
                "loads",
                "give only one of loads and load_cases" if self.loads else "is missing; add it, or load_cases",
            )
            return
        yield from super().conflicts()
        yield from self.missing_moduli()
        yield from self._layout_conflicts()
        if (count := self.group.count) > limits.PILES_FOR_ANY_LOADS and count * len(self.loads) > limits.PILE_LOADS:
            most = f"the limit is {limits.PILE_LOADS // count} for {count:,} piles; part them among several cases"
            yield "load_cases" if self.load_cases else "loads", f"has {len(self.loads)} entries, and {most}"
        yield from load_case_conflicts(self.loads, self.observations)
        yield from () if self.fixed_heads else moment_conflicts(self.loads, self.statics, self.pile.diameter)
        yield from bending.conflicts(self)
        if self.soil_movement:
            yield from self.soil_movement.stops_short(self.pile.head_depth + self.deepest_tip)
        along = self.pile_layers
        if self.load_test and not (self.tip or any(layer.shaft for layer in along.values())):
            return
        missing = [f"layers[{index}].shaft" for index, layer in along.items() if layer.shaft is None]
        yield from ((key, "is missing; each layer along the pile needs a shaft law") for key in missing)
        lacking = list(soil_remarks.conflicts(self)) if self.has_soil_laws else []
        yield from lacking
        if not self.has_springs:
            mend = ", or give the layer under the tips a law from the soil" * self.has_soil_laws
            yield "tip", f"is missing; give tip.limit_pressure, which may be 0{mend}"
        elif not (missing or lacking or (self.tip and self.tip.limit_pressure) or self._shortest_bears()):
            yield (
                "tip.limit_pressure",
                "is 0, like every shaft's limit_stress, so the piles carry nothing; raise one",
            )

    def _shortest_bears(self) -> bool:
        shortest = self.of_size(self.tip_depths.min(), self.pile.circle)
        return self.base_from_soil or any(part.layer.limit_stress for part in shortest.along_shaft())

    def _layout_conflicts(self) -> Conflicts:
        group, diameters = self.group, self.diameters
        widest = diameters * (self.pile.base_circle / self.pile.circle)
        yield from ((f"group.{key}", message) for key, message in group.overlaps(widest))
        for pile in np.flatnonzero(self.lengths < diameters)[:1]:
            key = f"group.lengths[{pile}]" if group.lengths else "pile.length"
            yield key, f"is less than the diameter of {diameters[pile]:g} m; check both units"
        if self.raft or self.has_supports:
            yield from raft_inputs.conflicts(self)
        elif group.cap == "flexible" and any(group.eccentricity):
            yield "group.eccentricity", 'needs cap = "rigid"; under a flexible cap, give each pile\'s part in shares'
        elif (offset := self._unsupported_offset) > IN_LINE * self.pile.diameter:
            where = "the only pile" if group.count == 1 else "the row of piles"
            yield "group.eccentricity", f"is {offset:.4g} m off {where}, {MECHANISM}; move it on, {OR_FIX}"
        if (group.influence_radius or np.inf) < diameters.max():
            yield "group.influence_radius", f"must be at least the pile's diameter of {diameters.max():g} m"

    @property
    def _unsupported_offset(self) -> float:
        return 0.0 if self.fixed_heads else self.statics.unsupported(np.array(self.group.eccentricity))

    @property
    def diameters(self) -> Array:
        """Of the circles that stand for the piles."""
        pile, given = self.pile, self.group.diameters
        if given and not pile.is_round:
            return np.asarray((np.array(given) * (pile.circle / pile.diameter)).round(12))
        return np.array(given or [pile.circle] * self.group.count)

    @property
    def lengths(self) -> Array:
        return np.array(self.group.lengths or [self.pile.length] * self.group.count)

    @property
    def tip_depths(self) -> Array:
        return np.asarray(self.lengths / np.hypot(1, np.hypot(*self.group.slopes().T)))

    @property
    def deepest_tip(self) -> float:
        group = self.group
        if group.rakes and len(group.rakes) == len(self.lengths):
            return float(self.tip_depths.max())
        return max(group.lengths or [self.pile.length])

    @property
    def bends(self) -> bool:
        """Whether the piles are beams in a rigid cap, which then moves in six ways."""
        asked = self.group.head or bending.beyond_axial(self) or bending.is_pushed(self)
        return bool(asked) and self.group.cap == "rigid" and not self.raft

    @property
    def fixed_heads(self) -> bool:
        return self.bends and self.group.head != "pinned"

    @property
    def lacks_laws(self) -> str | None:
        """What springs beside the piles need of the layers, and they do not give."""
        bare = [index for index, layer in self.pile_layers.items() if layer.lacks_law]
        more = f", and that of {len(bare) - 1} more" * (len(bare) > 1)
        return f"needs a p-y law in each layer along the piles; give layers[{bare[0]}].lateral{more}" if bare else None

    @property
    def is_axial(self) -> bool:
        """Whether the methods for axial force alone lead: no pile bends, or they can stand in for want of p-y laws."""
        return not self.bends or bool(self.lacks_laws and not bending.beyond_axial(self))

    @property
    def pile_points(self) -> Array:
        return self.group.centred()

    @property
    def size_count(self) -> int:
        """How many different pairs of length and diameter the piles have."""
        return len(set(zip(self.lengths.tolist(), self.diameters.tolist(), strict=True)))

    def sizes(self) -> tuple[list[Self], Indices]:
        """For each size of pile, from the shortest, this case with every pile of that size. Then each pile's size.

        It is for a method that takes axial force alone, and so refuses piles that such a method would mistake.
        """
        if keys := bending.beyond_axial(self):
            raise OutOfScopeError(f"the method is for axial force in vertical piles, and the case has {keys[0]}")
        listed, which = np.unique(self.lengths + 1j * self.diameters, return_inverse=True)  # faster than by rows
        return list(map(self.of_size, listed.real.tolist(), listed.imag.tolist())), which

    def of_size(self, length: float, diameter: float) -> Self:
        """This case with every pile vertical, and of one size."""
        group = self.group.model_copy(update={"lengths": None, "diameters": None, "rakes": None})
        return self.model_copy(update={"pile": self.pile.resized(float(length), float(diameter)), "group": group})

    def mean_pile(self) -> Self:
        """This case with every pile of the mean length and the mean diameter."""
        return self.of_size(
            *(float(each.mean().clip(each.min(), each.max())) for each in (self.lengths, self.diameters))
        )

    def equal_piles(self) -> Self:
        """The only one of `sizes`, for a method that needs equal piles."""
        if self.size_count > 1:
            raise OutOfScopeError(UNEQUAL_PILES)
        return self.sizes()[0][0]

    def require_sizes(self, most: int) -> None:
        """Refuse more sizes of pile than a method takes."""
        if self.size_count > most:
            raise OutOfScopeError(f"the piles have {self.size_count:,} sizes, and its limit is {most}; round them")

    def require_still_ground(self) -> None:
        """Refuse ground that settles past the piles."""
        if self.soil_movement:
            raise OutOfScopeError(SETTLING_GROUND)

    def require_clear_cap(self) -> None:
        """Refuse a raft."""
        if self.raft:
            raise OutOfScopeError(BEARING_CAP)

    @property
    def settlement_depths(self) -> Array:
        """The depths below the heads at which the ground's settlement has a kink or a jump."""
        rows = self.soil_movement.rows if self.soil_movement else ()
        return np.array([depth - self.pile.head_depth for depth, _ in rows])

    def ground_settlement(self, depths: Array) -> Array:
        """What the ground would settle without the piles, at depths below their heads."""
        rows = self.soil_movement.rows if self.soil_movement else [(0.0, 0.0)]
        return np.asarray(np.interp(depths + self.pile.head_depth, *np.transpose(rows)))

    def settlement_across(self, edges: Array) -> Array:
        """The change in that settlement within each length between `edges`, without any jump at its ends."""
        inset = SAME_DEPTH * self.deepest_tip
        return self.ground_settlement(edges[1:] - inset) - self.ground_settlement(edges[:-1] + inset)

    def main_boundaries(self, most: int) -> Array:
        """With the depths at which the ground's settlement jumps or bends most, as a neutral plane may stay there."""
        main, apart = super().main_boundaries(most), self.pile.diameter / 10
        depths = np.unique(self.settlement_depths)
        depths = np.array([z for z in depths if 0 < z < self.deepest_tip and np.abs(main - z).min() > apart])
        if not len(depths):
            return main
        above, at, below = (self.ground_settlement(depths + step) for step in (-apart, 0.0, apart))
        ends = np.concatenate([[0.0], depths, main[-1:]])
        return np.union1d(main, strongest(ends, np.abs(above - 2 * at + below), _MOST_BENDS, apart))

    @property
    def statics(self) -> Cap:
        """The cap without the piles' limits."""
        return self.cap_on(1.0, 1.0)

    def cap_on(self, compression: Array | float, tension: Array | float) -> Cap:
        """The cap, or the raft, on piles with these limits."""
        bounds = compression, tension, bool(self.soil_movement)
        if self.raft:
            return RaftCap(self.group, self.raft, self.diameters, *bounds, supported=self.has_supports)
        cap = Cap(self.group, self.pile.diameter, *bounds)
        cap.leaves_out_bending = self.bends
        return cap

    def severity(self, load: float) -> float:
        """A load case counts by the largest pile load that statics gives it, and by its push on a pile that bends."""
        if not isinstance(load, NamedLoad):
            return float(np.abs(self.statics.by_statics(load)).max()) if self.load_cases else abs(load)
        push = np.hypot(load.force_x, load.force_y) + abs(load.torsion) / max(self.group.width / 2, self.pile.diameter)
        sideways = _SIDEWAYS_WEIGHT * float(push) / self.group.count * self.bends
        return float(np.abs(self.statics.by_statics(load)).max()) + sideways

    @property
    def has_springs(self) -> bool:
        """Whether the shaft and base laws are given, which a load test makes optional."""
        return self.tip is not None or self.base_from_soil

    @property
    def base_from_soil(self) -> bool:
        if self.tip or not self.has_soil_laws:
            return False
        return all(isinstance(layer.shaft, SoilShaft) for layer in soil_remarks.under_tips(self).values())

    def require_springs(self) -> None:
        """Refuse a case that has a load test alone."""
        if not self.has_springs:
            raise OutOfScopeError(f"it {NEEDS_SPRINGS}")

    def along_shaft(self) -> Sequence[Slice[Any]]:
        return steps(self, _MOST_STEPS) if self.has_soil_laws else self.slices()

    def strata(self) -> tuple[Array, list[Any]]:
        """The boundaries along the pile and the layer between each two, with like neighbours merged."""
        return self._merged(self.along_shaft())

    def shaft_mean(self, name: str) -> float:
        """The mean of a layer property over the pile's length."""
        return sum(getattr(part.layer, name) * part.thickness for part in self.slices()) / self.deepest_tip

    @property
    def influence_radius(self) -> float:
        """rm as given, or Randolph and Wroth's {0.25 + ξ [2.5 ρ (1−ν) − 0.25]} L, but no less than a diameter.

        ρ is the shaft's mean G over the G just above the tip. ξ is that G over the one below the tip, at most 1.
        """
        above_tip = self.slices()[-1].layer.shear_modulus
        rho, xi = self.shaft_mean("shear_modulus") / above_tip, min(above_tip / self.base_layer.shear_modulus, 1.0)
        floating = 2.5 * rho * self.pile.length * (1 - self.shaft_mean("poisson"))
        estimate = xi * floating + (1 - xi) * 0.25 * self.pile.length
        return self.group.influence_radius or max(estimate, self.pile.circle)

    def springs(self, *, local: bool = False) -> tuple[list[Spring], Spring]:
        """The spring on one metre of shaft in each of `strata`, and the spring under the base.

        `local` springs have only the slip that elastic ground does not give, and go in series with that ground.
        """
        pile, reach, below, (boundaries, layers) = self.pile, self.influence_radius, self.base_layer, self.strata()
        # A dragged pile is in compression along its whole length, whichever way the soil slips past it.
        laws = (getattr(each.shaft, "down", each.shaft) if self.soil_movement else each.shaft for each in layers)
        shafts = [shaft_spring(law, pile, reach, s.shear_modulus, local) for law, s in zip(laws, layers, strict=True)]
        if self.tip:
            base, failure_ratio = Base(self.tip.limit_pressure * pile.base_area), self.tip.failure_ratio
        else:
            base = base_of(self, float(np.diff(boundaries) @ [spring.forces[-1] for spring in shafts]))
            failure_ratio = BASE_FAILURE_RATIO
        punch = 2 * below.shear_modulus * pile.base_circle / (1 - below.poisson)
        return shafts, base_spring(base.limit, failure_ratio, punch, local, base.stiffness)

    def pile_limits(self) -> tuple[float, float]:
        """What one pile's springs carry in compression, and in tension."""
        shafts, base = self.springs(local=True)
        down, up = (float(np.diff(self.strata()[0]) @ [abs(s.forces[end]) for s in shafts]) for end in (-1, 0))
        return down + float(base.forces[-1]), up

    def cap(self) -> Cap:
        """The cap on piles that follow the springs."""
        sizes, which = self.sizes()
        carried = np.array([size.pile_limits() for size in sizes])
        cap, ground = self.cap_on(*(carried[which].T if len(sizes) > 1 else carried[0].tolist())), ground_capacity(self)
        cap.most_by_the_ground = min(
            ground.block, float(carried[which, 0].sum()) + ground.raft if self.raft else np.inf
        )
        return cap

    def profile_depths(self) -> Array:
        """The depths at which every method reports its profiles."""
        return stations(self.strata()[0].tolist(), 60)

    @property
    def estimates_influence_radius(self) -> bool:
        """Whether the laws along the pile need an rm that the case does not give."""
        laws = (getattr(layer.shaft, "down", layer.shaft) for layer in self.strata()[1])
        return self.group.influence_radius is None and any(isinstance(law, HyperbolicShaft) for law in laws)

    @property
    def layered_along_piles(self) -> bool:
        """Whether the soil's elastic constants change beside the piles, or at their tips."""
        return len({(layer.shear_modulus, layer.poisson) for layer in (*self.strata()[1], self.base_layer)}) > 1

    def change_below_tips(self) -> float | None:
        """The first depth under the tips, and above any rigid base, at which the soil's elastic constants change."""
        bottoms = self.elastic_layers(self.rigid_base or 2 * self.listed_depth)[0][:-1]
        return next((depth for depth in bottoms if depth > self.deepest_tip * (1 + 10 * SAME_DEPTH)), None)

    def _suspect_inputs(self) -> Iterator[str]:
        yield from super()._suspect_inputs()
        yield from remarks.suspect_inputs(self)

    def _assumptions(self) -> Iterator[str]:
        yield from super()._assumptions()
        yield from remarks.assumptions(self)
