"""`fe-raft`: every pile under a raft of finite size, on a cushion, in the meshed and layered ground."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import meshio
import numpy as np
from scipy.optimize import NoConvergence, anderson

from cases.arrays import Array
from cases.composite.case import CompositeGround
from cases.errors import InputError, NoSolutionError, OutOfScopeError
from cases.parts.loads import check_load
from cases.parts.rafts.quantities import pile_values
from cases.results.drag import drag_and_neutral_depth
from cases.results.solution import Solution
from fem.composite.raft_piles import RaftPiles
from fem.foundation.bars import Bars
from fem.foundation.coupling import Coupling
from fem.foundation.equilibrium import Equilibrium, Foundation
from fem.foundation.ground import Ground
from fem.foundation.limits import require_count
from fem.foundation.plate.subgrade import RaftOnSprings
from fem.foundation.raft import RaftOnGround

NEEDS_RAFT = "needs raft.width and raft.length"
_FAR = 50
"""The side is fixed this many depths of the ground away. Even a stiff crust spreads a load over only about 10."""
_TOLERANCE = 1e-7
"""Newton's last step, as a share of the settlement."""
_STRESS_TOLERANCE, _MOST_PASSES = 1e-5, 80
"""The effective-stress law is iterated until no soil stress changes by more than this share of the raft's pressure."""


def require_size(case: CompositeGround, refinement: int) -> None:
    """Refuse a raft with no pile, or with more than the meshes can take."""
    if not case.pile_count:
        raise OutOfScopeError("the raft is narrower than a pile")
    require_count(case.pile_count, "raft", lambda level: Bars(case, level), refinement)


class CompositeRaft:
    """The cushion is a spring Ec/h over every head and every patch of soil. The raft is smooth, and may bend.

    The ground is fixed where the formulas stop summing it. Stresses, penetrations and profiles are means over all the
    piles and their cells. Each level of `refinement` halves the bars, the patches and the ground's elements. The mesh
    is the block of ground, or None without `field`.

    >>> import cases
    >>> model = CompositeRaft(cases.example("raft-on-cushioned-piles"), refinement=0)
    >>> len(model.solve(100).values["pile_loads"])
    25
    """

    def __init__(self, case: CompositeGround, refinement: int = 1, *, field: bool = True) -> None:
        if case.raft is None:
            raise InputError(f"raft: is missing; the model {NEEDS_RAFT}")
        case.require_shaft()
        require_size(case, refinement)
        self.case, self.raft, self.field, self.bars = case, case.raft, field, Bars(case, refinement)
        base = case.ground.model_copy(update={"rigid_base": case.compressible_depth + case.pile.head_depth})
        ground = Ground(case.model_copy(update={"ground": base}), _FAR * case.compressible_depth / case.plan_width)
        self.cell = math.sqrt((case.soil_area + case.pile.section_area) / math.pi)
        self.follows_stress = any(part.layer.shaft.friction for part in case.along_shaft())
        self.ground = RaftOnGround(case, ground, self.bars, refinement, self.cell if self.follows_stress else None)
        (influence,), points = self.ground.influences.values(), self.ground.points
        places = np.tile(np.arange(len(self.bars.depths)), (len(points), 1))
        self.ground.place(places, Coupling(points, ground.distances, influence.flexibility, places))
        self.piles, self.notes = RaftPiles(case, ground, self.bars, refinement), [*_notes(case), *ground.notes]
        self._cushion = case.cushion.thickness / case.cushion.modulus
        self._depths = self.ground.depths[self.ground.depths <= case.pile.length]
        self._over_cells = influence.over_discs(influence.settlements[:, : len(self._depths)], self.cell)

    def _foundation(self, soil_stress: Array | float = 0.0) -> Foundation:
        return self.ground.foundation(self.piles.members(soil_stress), cushion=self._cushion)

    def on_springs(self) -> RaftOnSprings:
        """The same raft as a structural program has it, on the springs of this ground and its cushion."""
        return self.ground.on_springs(self.piles.members(max(self.case.loads) / 2), self._cushion)

    def _soil_stress(self, forces: Sequence[Array]) -> Array:
        """Beside each of the shaft's forces: what the ground carries through that pile's cell, over the soil's area."""
        means = self.ground.read(lambda influence: influence.stresses, self.ground.points, forces)
        return means / (1 - self.case.replacement_ratio)

    def _balance(self, pressure: float) -> Equilibrium:
        """Each pass holds the limit friction, and Anderson's method finds the soil stress that it leads back to."""
        resultants = self.ground.loads(self.case.raft_load(pressure))
        if not self.follows_stress:
            return self._foundation().solve(resultants, tolerance=_TOLERANCE)
        found = self._foundation(pressure / 2).solve(resultants, None, _STRESS_TOLERANCE, math.inf)

        def change(stress: Array) -> Array:
            nonlocal found
            found = self._foundation(stress).solve(resultants, found.unknowns, _STRESS_TOLERANCE, math.inf)
            return self._soil_stress(found.forces) - stress

        limits = {"f_tol": _STRESS_TOLERANCE * pressure, "maxiter": _MOST_PASSES}
        try:
            with np.errstate(invalid="ignore"):  # its test of a step that is not asked for divides inf by inf
                stress = anderson(change, self._soil_stress(found.forces), alpha=1.0, M=10, line_search=None, **limits)
        except NoConvergence:
            raise NoSolutionError("the limit friction and the stress in the soil do not converge") from None
        return self._foundation(stress).solve(resultants, found.unknowns, _TOLERANCE)

    def _mean_cell(self, heads: Array, forces: Sequence[Array]) -> tuple[dict[str, Any], dict[str, Array]]:
        """The unit cell's values and profiles, as means over the piles."""
        case, bars, along, depth = self.case, self.bars, forces[0].mean(axis=0), self.case.profile_depths()
        rigidity = case.pile.axial_stiffness
        (pile,), _ = bars.settlements(heads.mean(keepdims=True), along[None], rigidity)
        soil = self.ground.read(lambda _: self._over_cells, self.ground.points, forces).mean(axis=0)
        soil[-1] = soil[-1] if case.has_substratum else 0.0  # on the fixed base, all that is read is rounding
        axial = bars.along(case.pile.length, along)
        values = {
            "pile_head_stress": float(along.sum()) / case.pile.section_area,
            "neutral_depth": drag_and_neutral_depth(*axial)[1],
            "head_penetration": float(soil[0] - pile[0]),
            "tip_penetration": float(pile[-1] - soil[-1]),
            "reinforced_zone_compression": float(soil[0] - soil[-1]),
            "substratum_settlement": float(soil[-1]),
        }
        profiles = {
            "depth": depth,
            "pile_settlement": np.interp(depth, bars.shaft, pile),
            "soil_settlement": np.interp(depth, self._depths, soil),
            "axial_force": np.interp(depth, *axial),
        }
        return values, profiles

    def _field(self, forces: Sequence[Array], added: float) -> meshio.Mesh:
        mesh = self.ground.field(forces)
        under_raft = self.raft.covers(mesh.points[:, :2])
        mesh.point_data["settlement"] += added * (under_raft & (mesh.points[:, 2] <= self.case.pile.length))
        return mesh

    def solve(self, load: float) -> Solution:
        """The answer at one raft pressure."""
        check_load(load)
        raft, force, found = self.raft, load * self.raft.area, self._balance(load)
        forces, modes = found.forces, self.raft.modes(self.ground.points)
        loads, standing, bending = forces[0].sum(axis=1), self.case.raft_load(load), self.ground.bending
        heads = (bending.on_piles if bending else modes) @ found.cap - self.piles.cushion * loads
        values, profiles = self._mean_cell(heads, forces)
        given = self.case.given_substratum_settlement(load)
        added = 0.0 if given is None else given - values["substratum_settlement"]
        values["substratum_settlement"] += added
        profiles |= {name: profiles[name] + added for name in ("pile_settlement", "soil_settlement")}
        moved = self.ground.moved(standing, found, self.field, added)
        values |= moved.values | pile_values(loads, heads + added)
        values |= self.ground.values(force, forces, forces[0])
        values["soil_surface_stress"] = on_soil = values.pop("contact_pressure")
        values["stress_ratio"] = values["pile_head_stress"] / on_soil if on_soil else None
        carried = modes.T @ loads + raft.modes(self.ground.patches.centres).T @ forces[1].ravel()
        imbalance = float(np.abs(carried - self.ground.resultants(standing)).max()) / force
        pulled = [f"The cushion pulls on {np.sum(loads < 0)} piles, which it cannot do."] * bool(loads.min() < 0)
        mesh = self._field(forces, added) if self.field else None
        return Solution(float(load), values, profiles, moved.tables, self.notes + pulled + moved.notes, imbalance, mesh)


def _notes(case: CompositeGround) -> Iterator[str]:
    if case.has_substratum:
        yield f"Soil on a fixed base at {case.compressible_depth:g} m takes the place of the tip springs."
    else:
        without = ", without tip.soil_stiffness" * (case.tip.soil_stiffness is not None)
        yield f"The piles stand on the spring Kp, and the soil on a fixed base at the tips{without}."
    if case.substratum is not None:
        yield (
            "The mean settlement at the level of the tips is set to the given substratum.settlement. The ground beside "
            "the raft settles only by the soil that is listed."
        )
