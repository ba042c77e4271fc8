"""The piles of a frame, gathered into kinds that are alike along their axes."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cases.arrays import Array, Indices
from cases.beams.case import BeamCase
from cases.beams.parts import BeamPile, Row, SoilMovement
from cases.beams.py_laws import PowerLaw
from cases.beams.winkler import WinklerBeam
from cases.errors import OutOfScopeError
from cases.group.case import PileGroup
from cases.group.layout import MOST_BENDING
from cases.group.parts import GroundSettlement, GroupLayer
from cases.group.rakes import pile_axes
from cases.group.springs import Spring
from cases.parts.ground import WEIGHTS
from cases.parts.movement import together
from cases.schema.model import Model

MOST_KINDS = 64
"""Each has an axial curve of its own and, in the continuum, two meshes."""


def _with_a_law(layer: GroupLayer, diameter: float) -> GroupLayer:
    """A layer that gives no p-y law has no limit, and springs of k = E that serve only to size a mesh."""
    if not layer.lacks_law or not layer.has_modulus:
        return layer
    return layer.model_copy(update={"lateral": PowerLaw(m=layer.youngs_modulus / diameter, n=0)})


def _scaled[M: Model](part: M, cosine: float, lengths: Sequence[str], weights: Sequence[str]) -> M:
    """Along a raked axis depths are longer, and unit weights less, so that each stress stays as it is."""
    changes = {key: given / cosine for key in lengths if (given := getattr(part, key))}
    return part.model_copy(update=changes | {key: given * cosine for key in weights if (given := getattr(part, key))})


@dataclass(frozen=True, eq=False)
class Kind:
    """The `piles` of one size and inclination. A place s along their axes lies at the depth s · `cosine`.

    - `axes`: of each pile, as `pile_axes` gives them.
    - `size`: the case of vertical piles of their length and diameter.
    - `movement`: rows of [depth from the surface, horizontal movement, settlement] of the ground without piles.
    - `push`: the direction in plan of that horizontal movement, and of a fill's thrust.
    """

    case: PileGroup
    piles: Indices
    axes: Array
    size: PileGroup
    movement: Array
    push: Array

    @property
    def cosine(self) -> float:
        return float(self.axes[0, 2, 2])

    @property
    def free_length(self) -> float:
        """Along the axis."""
        return self.case.group.free_length / self.cosine

    @property
    def torsional_rigidity(self) -> float:
        """GJ."""
        pile = self.size.pile
        return pile.rigidity * pile.torsion_ratio / (2 * (1 + pile.poisson))

    @cached_property
    def straightened(self) -> PileGroup:
        """The pile stood upright, with the layers and the ground's movement that it meets along its axis."""
        case, cosine = self.size, self.cosine
        along = self.movement[:, 1:] @ [self.axes[0, 2, :2] @ self.push, cosine]
        profile = tuple(zip((self.movement[:, 0] / cosine).tolist(), along.tolist(), strict=True))
        changes = {
            "layers": tuple(_scaled(layer, cosine, ["thickness"], WEIGHTS) for layer in case.layers),
            "ground": _scaled(case.ground, cosine, ["rigid_base", "water_table"], ["water_unit_weight"]),
            "field_test": case.field_test and case.field_test.stretched(1 / cosine),
            "pile": case.pile.model_copy(update={"head_depth": case.pile.head_depth / cosine}),
            "soil_movement": GroundSettlement.model_construct(profile=profile) if along.any() else None,
        }
        return case.model_copy(update=changes)

    def as_beam(self, width: float = 1.0) -> BeamCase:
        """The vertical pile that reaches the same depth, and is `width` times as wide."""
        case, pile = self.case, self.size.pile
        section = BeamPile.model_construct(
            diameter=width * pile.diameter,
            shape=pile.shape,
            section_depth=pile.section_depth and width * pile.section_depth,
            axis=pile.axis,
            bending_stiffness=pile.rigidity,
            length=pile.length * self.cosine,
            free_length=case.group.free_length,
            head_depth=pile.head_depth,
        )
        rows = tuple(map(tuple, self.movement[:, :2].tolist()))
        return BeamCase.model_construct(
            problem=case.problem,
            loads=(1.0,),
            layers=tuple(_with_a_law(layer, pile.diameter) for layer in case.layers),
            ground=case.ground,
            pile=section,
            soil_movement=SoilMovement.model_construct(profile=rows) if rows else None,
        )

    @cached_property
    def beam(self) -> WinklerBeam:
        """Its springs are read at true depths, and act on each metre of the axis."""
        return WinklerBeam(self.as_beam())

    def across(self, vectors: Array) -> Array:
        """The two parts across each pile of vectors in x, y and z, as (pile, point, part)."""
        return np.asarray(vectors @ self.axes[:, :2].mT)

    def ground_movement(self, depth: Array) -> Array:
        """The given movement in x, y and z at each depth."""
        settlement = self.case.ground_settlement(depth) * self.beam.embedded(depth)
        return np.column_stack([np.outer(self.beam.movement(depth), self.push), settlement])

    def torsion_springs(self) -> tuple[Array, Array, Array]:
        """The places along the axis at which the soil changes, and between them a metre's stiffness and limit.

        Each disc of soil shears by itself (Randolph 1981), until the shaft slips at its limit stress.
        """
        (boundaries, layers), pile = self.straightened.strata(), self.size.pile
        radius = pile.circle / 2
        moduli, stresses = np.array([(layer.shear_modulus, layer.limit_stress) for layer in layers]).T
        return boundaries, 4 * np.pi * radius**2 * moduli * (stresses > 0), pile.perimeter * radius * stresses

    @property
    def torsion_limit(self) -> float:
        boundaries, _, limits = self.torsion_springs()
        return float(np.diff(boundaries) @ limits)


def kinds_of(case: PileGroup) -> list[Kind]:
    """Ground that moves sideways drags a raked pile by its lean that way, so that parts them too."""
    axes, push = pile_axes(case.group.slopes()), case.group.push
    lean = axes[:, 2, :2] @ push * bool(case.horizontal_movement)
    traits = np.column_stack([case.lengths, case.diameters, axes[:, 2, 2], lean]).round(9) + 0.0
    _, firsts, which = np.unique(traits, axis=0, return_index=True, return_inverse=True)
    if len(firsts) > MOST_KINDS:
        raise OutOfScopeError(
            f"the piles have {len(firsts)} sizes and rakes, and its limit is {MOST_KINDS}; round them"
        )
    movement, kinds = together(case.horizontal_movement, case.soil_movement), []
    for index, first in enumerate(firsts):
        piles, size = np.flatnonzero(which == index), case.of_size(case.lengths[first], case.diameters[first])
        kinds.append(Kind(case, piles, axes[piles], size, movement, push))
    return kinds


def kind_of_each(kinds: list[Kind]) -> Indices:
    """For each pile, its place among the `kinds`."""
    which = np.repeat(np.arange(len(kinds)), [len(kind.piles) for kind in kinds])
    return which[np.argsort(np.concatenate([kind.piles for kind in kinds]))]


def lacks_springs_beside(case: PileGroup) -> str | None:
    """Why the piles cannot be put on p-y springs, if they cannot."""
    if not case.bends:
        return 'is for piles that bend under a rigid cap; give a horizontal load, or group.head = "fixed"'
    if case.group.count > MOST_BENDING:
        return f"takes up to {MOST_BENDING:,} piles"
    if case.surcharges and not fill_spacings(case).all():
        return "needs the spacing along the fill's edge, and no two piles stand abreast; give group.fill_spacing"
    return case.lacks_laws


def require_springs_beside(case: PileGroup) -> None:
    if lack := lacks_springs_beside(case):
        raise OutOfScopeError(f"it {lack}")


def from_the_fills(case: PileGroup, points: Array) -> Array:
    """Points in plan as a row's surcharges see them: along the push from the nearest pile, and along their edge."""
    push = case.group.push
    return np.asarray(points @ np.array([push, [-push[1], push[0]]]).T - [(case.group.at_ground() @ push).min(), 0])


def fill_spacings(case: PileGroup) -> Array:
    """From each pile to the nearest within 45° of abreast, which the soil arches onto too. A pile with none takes the
    widest of the others', and all are 0 if no two are abreast.
    """
    if case.group.fill_spacing:
        return np.full(case.group.count, case.group.fill_spacing)
    points = from_the_fills(case, case.group.at_ground())
    along, across = np.abs(points - points[:, None]).T
    spacings = np.where((across > 0) & (across >= along * (1 - 1e-9)), np.hypot(along, across), np.inf).min(axis=1)
    found = np.isfinite(spacings)
    return np.where(found, spacings.clip(1.01 * case.diameters), spacings[found].max(initial=0.0))


def beside_the_fills(kind: Kind) -> tuple[list[WinklerBeam], Indices]:
    """For each distinct place of a kind's piles, a pile of a row that stands there. Then each pile's place."""
    case, beams = kind.case, []
    places = np.column_stack([from_the_fills(case, case.group.at_ground()), fill_spacings(case)])[kind.piles]
    places[:, 1] *= any(fill.length for fill in case.surcharges)
    distinct, which = np.unique(places.round(9), axis=0, return_inverse=True)
    for behind, aside, spacing in distinct.tolist():
        shifts = ({"distance": fill.distance + behind, "offset": fill.offset - aside} for fill in case.surcharges)
        fills = tuple(fill.model_copy(update=shift) for fill, shift in zip(case.surcharges, shifts, strict=True))
        row = Row.model_construct(spacing=spacing)
        beams.append(WinklerBeam(kind.beam.case.model_copy(update={"surcharges": fills, "row": row})))
    return beams, which.ravel()


@dataclass(frozen=True, eq=False)
class AxialSprings:
    """What holds each head along its axis: it moves by its curve's slip under its own force Q, plus (`matrix` Q).

    `curves` has one for each kind. The matrix is positive definite, as it holds most of each pile's own flexibility.
    """

    curves: list[Spring]
    matrix: Array

    def limits(self, which: Indices) -> tuple[Array, Array]:
        """What each pile carries in compression, and in tension."""
        compression, tension = np.array([(curve.forces[-1], -curve.forces[0]) for curve in self.curves])[which].T
        return compression, tension
