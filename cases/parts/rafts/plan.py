"""A raft's inputs, and its shape in plan."""

import math
from functools import lru_cache
from typing import Annotated, Any, ClassVar, Self

import numpy as np
from pydantic import Field, PrivateAttr

from cases.arrays import Array
from cases.parts.ground import UnitWeight
from cases.parts.pile import PileModulus
from cases.parts.rafts import polygons
from cases.parts.rafts.parts import MOST_COLUMNS, Outline, RaftColumns, Thickness, Wall, Width, Zone
from cases.schema.measures import NUMBER, POSITIVE, STIFFNESS, SUBGRADE, Length, Pressure, Usual
from cases.schema.model import Conflicts, Model

BESIDE = (1.0, 2.0, 5.0, 10.0, 20.0, 50.0)
"""The distances from the raft's edge, in metres, at which the ground's settlement is given."""
ZONES = 8
"""Contact pressure is given as its mean over this many zones each way. At a rigid raft's very edge it has no bound."""

_EDGES = np.array([[1, 0], [0, 1], [-1, 0], [0, -1]])
_CORNERS = np.array([[1, 1], [-1, 1], [-1, -1], [1, -1]])
_ROUNDING = 1e-9
"""As a share of the settlement. A smaller difference across the raft is what the solvers leave, and is given as 0."""
_NEED_THICKNESS = (
    "modulus",
    "poisson",
    "zones",
    "unit_weight",
    "pressure",
    "strip",
    "subgrade_modulus",
    "pile_stiffness",
)
_LEAST_STRIP, _FEWEST_STRIPS = 1.0, 5
"""A load spreads at 45° through the raft, so a strip is two thicknesses wide. These bound it, in m and in count."""


class Raft(Model):
    """A rectangle or any outline, which may bend.

    Inputs are placed as the piles are. Points that are asked for or given back count from the `datum`, which is a
    rectangle's centre.
    """

    on_request: ClassVar[tuple[str, ...]] = ("poisson", "column_width")

    width: Length | None = None
    """Along x."""
    length: Length | None = None
    """Along y."""
    outline: Outline | None = None
    """[[x, y], ...] in order round the edge, or a file, in place of `width` and `length`."""
    thickness: Thickness | None = None
    """With `modulus`, it makes the raft bend."""
    modulus: PileModulus | None = None
    """Young's modulus of the raft. Give a cracked one if that matters."""
    poisson: Annotated[float, Field(ge=0, lt=0.5), NUMBER] = 0.2
    """Poisson's ratio of the raft."""
    zones: Annotated[tuple[Zone, ...], Field(max_length=200)] = ()
    """Parts with a thickness of their own."""
    unit_weight: UnitWeight | None = None
    """For the raft's own weight, which is left out by default."""
    pressure: Annotated[Pressure, Usual(0.1, 2e3)] | None = None
    """An even pressure beside the columns."""
    columns: RaftColumns = ()
    """Rows of [x, y, width, share], tables, or a file. With no columns or walls, the load is an even pressure."""
    walls: Annotated[tuple[Wall, ...], Field(max_length=MOST_COLUMNS)] = ()
    """Line loads."""
    column_width: Width = 0.5
    """Of a column or a wall that gives none."""
    strip: Width | None = None
    """Moments and shears are means over it. By default two thicknesses, from 1 m up to a fifth of the raft."""
    subgrade_modulus: Annotated[float, POSITIVE, SUBGRADE, Usual(100, 2e6)] | None = None
    """The soil springs of `fe-winkler`. By default that of the raft alone under an even pressure."""
    pile_stiffness: Annotated[float, POSITIVE, STIFFNESS, Usual(1e3, 5e7)] | None = None
    """The pile springs of `fe-winkler`. By default that of a lone elastic pile."""

    _datum: tuple[float, float] = PrivateAttr((0.0, 0.0))

    @classmethod
    def rivals(cls, name: str) -> tuple[str, ...]:
        return {"outline": ("width", "length"), "width": ("outline",), "length": ("outline",)}.get(name, ())

    def conflicts(self) -> Conflicts:
        for side in "width", "length":
            if self.outline and getattr(self, side):
                yield side, "stands beside outline, which takes its place; give only one"
            elif not (self.outline or getattr(self, side)):
                yield side, "is missing; add it, or give the raft's outline"
        if self.thickness and not self.modulus:
            yield "modulus", 'is missing, and a raft with a thickness bends; add it, as in "30 GPa"'
        for key in (key for key in _NEED_THICKNESS if key in self.model_fields_set and getattr(self, key)):
            if not self.thickness:
                yield key, "is for a raft that bends; give raft.thickness too, or remove it"
        shares = [each.share for each in self.columns] + [each.share for each in self.walls]
        if shares and abs(sum(shares)) <= 0.01 * sum(map(abs, shares)):
            yield "columns" if self.columns else "walls", "have shares that add up to nothing; check their signs"

    def placed(self, datum: Array) -> Self:
        """This raft, with its points counted from a place in the piles' coordinates."""
        placed = self.model_copy()
        placed._datum = tuple(datum.tolist())
        return placed

    @property
    def datum(self) -> Array:
        return np.array(self._datum)

    @property
    def corners(self) -> Array:
        """In order round the edge."""
        if self.outline:
            return np.array(self.outline) - self.datum
        return _CORNERS * np.array([self.width, self.length], dtype=float) / 2

    @property
    def sides(self) -> Array:
        """Of the least rectangle about the datum that holds the raft."""
        return np.asarray(2 * np.abs(self.corners).max(axis=0))

    @property
    def shape(self) -> Any:
        """As Shapely's polygon."""
        return _regions(self)[0]

    @property
    def area(self) -> float:
        return float(self.shape.area if self.outline else self.sides.prod())

    @property
    def centroid(self) -> Array:
        return np.array(self.shape.centroid.coords[0]) if self.outline else np.zeros(2)

    @property
    def rectangle(self) -> Array:
        """The sides of a rectangle with the raft's area and proportions, which stands for it in a formula."""
        extent = np.ptp(self.corners, axis=0)
        return np.asarray(extent * math.sqrt(self.area / extent.prod()))

    @property
    def spread(self) -> Array:
        """The radius of gyration of that rectangle, along x and along y."""
        return self.rectangle / 12**0.5

    @property
    def strip_width(self) -> float:
        """Over which a moment or a shear is given as a mean."""
        return self.strip or min(max(2 * (self.thickness or 0), _LEAST_STRIP), self.rectangle.min() / _FEWEST_STRIPS)

    @property
    def bearing_limit(self) -> float:
        """The most pressure that the soil under it takes."""
        return math.inf

    def modes(self, points: Array) -> Array:
        """The settlement at points of a rigid raft that sinks, and that tilts each way about its centroid.

        On a rectangle each has a mean square of 1.
        """
        return np.column_stack([np.ones(len(points)), (points - self.centroid) / self.spread])

    def quadrature(self, x: Array | None = None, y: Array | None = None) -> polygons.Quadrature:
        """Over the raft, in each cell between lines that cover it, or else in one."""
        x, y = np.outer(self.sides, [-0.5, 0.5]) if x is None or y is None else (x, y)
        return polygons.quadrature(_regions(self)[1], x, y)

    def thickness_at(self, points: Array) -> Array:
        found = np.full(len(points), self.thickness or 0.0)
        for zone in self.zones:
            found[polygons.inside_by(polygons.polygon(np.array(zone.outline) - self.datum), points) >= 0] = (
                zone.thickness
            )
        return found

    def lines(self, counts: Array) -> list[Array]:
        """Along x and along y, even lines between so many cells. Each straight edge draws the nearest line onto it."""
        outlines, found = [self.corners, *(np.array(zone.outline) - self.datum for zone in self.zones)], []
        for axis, (side, count) in enumerate(zip(self.sides, counts, strict=True)):
            even = np.linspace(-side / 2, side / 2, int(count) + 1)
            lines, drawn = even.copy(), np.isin(np.arange(len(even)), [0, count])
            for edge in np.concatenate([each[each[:, axis] == np.roll(each[:, axis], 1), axis] for each in outlines]):
                at = int(np.abs(even - edge).argmin())
                if not drawn[at] and np.abs(lines[[at - 1, at + 1]] - edge).min() > side / count / 3:
                    lines[at], drawn[at] = edge, True
            found.append(lines)
        return found

    @property
    def stations(self) -> Array:
        """The centre, the middles of the four edges, and the four corners. A polygon has its nearest points."""
        if not self.outline:
            return np.vstack([[0, 0], _EDGES, _CORNERS]) * self.sides / 2
        low, high = self.corners.min(axis=0), self.corners.max(axis=0)
        points = np.vstack([self.centroid, (low + high + np.vstack([_EDGES, _CORNERS]) * (high - low)) / 2])
        is_kept = self.covers(points) & (np.arange(len(points)) == 0)
        return np.where(is_kept[:, None], points, polygons.nearest_on_edge(self.shape, points))

    @property
    def beside(self) -> Array:
        """Points at each distance of `BESIDE`, straight out from the middle of each edge in turn: +x, +y, −x, −y."""
        furthest = _EDGES * (self.corners @ _EDGES.T).max(axis=0)[:, None]
        starts = np.where(_EDGES, furthest, self.stations[1:5])
        return np.asarray(starts[:, None] + _EDGES[:, None] * np.array(BESIDE)[:, None]).reshape(-1, 2)

    def inside_by(self, points: Array) -> Array:
        """Each point's distance from the edge, which is negative outside."""
        if self.outline:
            return polygons.inside_by(self.shape, points)
        return np.asarray((self.sides / 2 - np.abs(points)).min(axis=1))

    def covers(self, points: Array, radii: Array | float = 0.0) -> np.ndarray:
        """Whether each point lies under the raft or on its edge, with any circle about it."""
        return self.inside_by(points) >= radii - 5e-7 * self.sides.min()

    def protruding(self, points: Array, diameters: Array) -> Array:
        """For each pile, the width and the length that a rectangle needs to cover it, or 0 where this one has it."""
        needed = 2 * np.abs(points) + diameters[:, None]
        return np.asarray(needed * (needed > self.sides * (1 + 1e-6)))

    def settlement_values(self, plane: Array, stations: Array | None = None, *others: Array) -> dict[str, Any]:
        """The values of a raft whose settlement is best fitted by `modes` · `plane`.

        A flexible raft also has its settlement at the `stations`, and at `others` of its points.
        """
        stations = self.modes(self.stations) @ plane if stations is None else stations
        least = _ROUNDING * np.abs(stations).max()
        tilts = plane[1:] * (np.abs(plane[1:]) > least) / self.spread
        spans = np.linalg.norm((places := self.stations)[:, None] - places, axis=-1).clip(1e-3 * self.sides.min())
        steps = np.abs(stations[:, None] - stations)
        difference = float(np.ptp(np.concatenate([stations, *others])))
        return {
            "settlement": float(plane[0]),
            "tilt_x": float(tilts[0]) + 0.0,
            "tilt_y": float(tilts[1]) + 0.0,
            "centre_settlement": float(stations[0]),
            "edge_settlement": float(stations[1:5].max()),
            "corner_settlement": float(stations[5:].max()),
            "differential_settlement": difference * bool(difference > least),
            "max_tilt": float(max(np.hypot(*tilts), (steps * (steps > least) / spans).max())),
        }

    def ground_values(self, load: float, on_soil: float, diameters: Array, beside: Array) -> dict[str, Any]:
        """The values of the ground, from the force `on_soil` and the settlement at the points `beside` the raft."""
        return {
            "raft_share": on_soil / float(load) + 0.0 if load != 0 else None,
            "contact_pressure": on_soil / self.soil_area(diameters),
            "settlements_beside": beside,
        }

    def soil_area(self, diameters: Array) -> float:
        """What the piles' heads leave of the area."""
        return self.area - float(np.pi / 4 * diameters @ diameters)


@lru_cache(maxsize=8)
def _regions(raft: Raft) -> tuple[Any, list[tuple[Any, float]]]:
    """The whole shape, and its parts of each thickness."""
    whole = rest = polygons.polygon(raft.corners)
    parts = []
    for zone in reversed(raft.zones):
        own = polygons.polygon(np.array(zone.outline) - raft.datum)
        parts.append((rest.intersection(own), zone.thickness))
        rest = rest.difference(own)
    return whole, [*parts, (rest, raft.thickness or 0.0)]
