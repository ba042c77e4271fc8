"""`fe-1d` for composite ground: a pile bar and a soil bar, joined along their length by nonlinear springs."""

from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from cases.arrays import Array
from cases.composite.case import CompositeGround
from cases.parts.loads import check_load
from cases.results.depths import locate
from cases.results.solution import Solution
from fem.assembly import assemble_matrix, assemble_vector, solve_banded
from fem.composite.cores import Cores, ElasticCore, Stratum, hold_cores, is_negligible
from fem.composite.neutral import neutral_depth
from fem.composite.springs import decay_rates, mobilised, shaft_laws
from fem.composite.substratum import compression_below
from fem.newton import Linearised, find_equilibrium
from meshes.line import line_mesh

_DECAY_PER_ELEMENT, _FEWEST_ELEMENTS = 0.15, 40
"""The coarsest mesh already follows the slip's fastest decay, so that its error falls at the elements' order."""
_RIGID = 1e16
"""Ks only offsets the slip at the tip, so a rigid one is a spring this many times Kp: too stiff to move in rounding."""

# An element's unknowns are the settlements (pile, soil) at its top and then at its bottom.
_PILE, _SOIL = np.array([1.0, 0, -1, 0]), np.array([0, 1.0, 0, -1])
_SLIP = np.array([[1.0, -1, 0, 0], [0, 0, 1, -1]])
_RAFT, _HEADS, _TIPS = 0, slice(1, 3), slice(-2, None)
_CUSHION = np.array([[1.0, -1, 0, 0], [1, 0, -1, 0]])  # its compression over the pile and the soil, from the raft on


class _State(NamedTuple):
    """The raft's settlement, then the (pile, soil) ones at each node; and each held core, with its elements."""

    settlements: Array
    cores: Sequence[tuple[slice, ElasticCore]] = ()

    @property
    def slip(self) -> Array:
        return self.settlements[1::2] - self.settlements[2::2]


class _HeldLimits(NamedTuple):
    """For each element: the share that lies outside a core, and the limit friction that the rest contributes."""

    local_share: Array
    held_limit: Array


class _Shaft(NamedTuple):
    """For each element: its limit force, the share of it mobilised at each node, and that share's slope."""

    capacity: Array
    mobilised: Array
    slope: Array


class CompositeColumns:
    """Composite ground as two bars on springs, in linear elements of second order.

    Each level of `refinement` halves them.

    With the effective-stress law it solves Qi's two-stiffness idealisation, or with `local_law` the law that this
    stands for, t = τu(z) · clip(W/du, −1, 1). For the bilinear law the two are the same.
    """

    def __init__(self, case: CompositeGround, refinement: int = 2, *, local_law: bool = False) -> None:
        case.require_shaft()
        self.case, self.local_law = case, local_law
        parts, pile = case.along_shaft(), case.pile
        self.areas = np.array([pile.section_area, case.soil_area])
        modulus = np.array([part.layer.column_modulus for part in parts])
        adhesion, friction, limit_slip = shaft_laws(case)
        sizes = 1 / np.maximum(decay_rates(case) / _DECAY_PER_ELEMENT, _FEWEST_ELEMENTS / pile.length)
        self.mesh = line_mesh([0.0, *(part.bottom for part in parts)], sizes, refinement)

        self.depth, part = self.mesh.points[:, 2], self.mesh.cell_data["interval"][0]
        self.size, self.modulus = np.diff(self.depth), modulus[part]
        self.adhesion, self.friction, self.limit_slip = adhesion[part], friction[part], limit_slip[part]
        self.overburden = case.effective_stress(self.depth)
        self.bars = (
            np.column_stack([np.full(len(part), pile.solid_modulus), self.modulus]) * self.areas / self.size[:, None]
        )
        self.dofs = 1 + 2 * np.arange(len(part))[:, None] + np.arange(4)
        self.cushion = self.areas * case.cushion.modulus / case.cushion.thickness
        self.tips = self.areas * (case.tip_stiffness, case.tip.soil_stiffness or _RIGID * case.tip_stiffness)
        ends = np.searchsorted(self.depth, [0.0, *(stratum[-1].bottom for stratum in case.strata())])
        self.strata = [slice(first, last) for first, last in pairwise(ends)]

    def solve(self, load: float) -> Solution:
        """The answer at one raft pressure."""
        check_load(load)
        state = self._balance(load, _State(np.zeros(2 * len(self.depth) + 1)))
        if not self.local_law and self.friction.any():
            state = hold_cores(state, self._read_strata, partial(self._balance_held, load), self._stands_still)
        return self._solution(load, state)

    def _balance(self, load: float, guess: _State) -> _State:
        linearise = partial(self._linearise, self._held_limits(guess))
        return _State(find_equilibrium(linearise, guess.settlements, load), guess.cores)

    def _balance_held(self, load: float, last: _State, cores: Cores) -> _State:
        held = [(elements, core) for elements, core in zip(self.strata, cores, strict=True) if core]
        return self._balance(load, _State(last.settlements, held))

    @staticmethod
    def _stands_still(previous: _State, state: _State) -> bool:
        return is_negligible(state.settlements - previous.settlements, previous.slip, previous.settlements)

    def _read_strata(self, state: _State) -> list[Stratum]:
        slip, (pile_stress, soil_stress) = state.slip, (self._nodal_forces(state) / self.areas).T
        strata = []
        for elements in self.strata:
            first, nodes = elements.start, slice(elements.start, elements.stop + 1)
            slope = soil_stress[nodes] / self.modulus[first] - pile_stress[nodes] / self.case.pile.solid_modulus
            limit = self.adhesion[first] + self.friction[first] * (soil_stress[nodes] + self.overburden[nodes])
            strata.append(Stratum(self.depth[nodes], slip[nodes] / self.limit_slip[first], slope, limit))
        return strata

    def _held_limits(self, state: _State) -> _HeldLimits:
        local_share, held_limit = np.ones(len(self.size)), np.zeros(len(self.size))
        for elements, core in state.cores:
            depth, size = self.depth[elements], self.size[elements]
            top, turn, bottom = (np.clip((z - depth) / size, 0, 1) for z in (core.top, core.turn, core.bottom))
            local_share[elements] -= bottom - top
            held_limit[elements] = (turn - top) * core.upper + (bottom - turn) * core.lower
        return _HeldLimits(local_share, held_limit)

    def _element_forces(self, settlements: Array, limits: _HeldLimits) -> tuple[Array, _Shaft]:
        """Each element's nodal forces, from its two bars and the friction between them."""
        nodal = settlements[self.dofs]
        pile_force, soil_force = self.bars[:, 0] * (nodal @ _PILE), self.bars[:, 1] * (nodal @ _SOIL)
        effective_stress = soil_force / self.areas[1] + (self.overburden[:-1] + self.overburden[1:]) / 2
        limit = limits.local_share * (self.adhesion + self.friction * effective_stress) + limits.held_limit
        capacity = limit * self.case.pile.perimeter * self.size
        shaft = _Shaft(capacity, *mobilised(nodal @ _SLIP.T / self.limit_slip[:, None]))
        friction = capacity[:, None] * shaft.mobilised @ _SLIP
        return np.outer(pile_force, _PILE) + np.outer(soil_force, _SOIL) + friction, shaft

    def _linearise(self, limits: _HeldLimits, load: float, settlements: Array) -> Linearised:
        forces, shaft = self._element_forces(settlements, limits)
        residual = -assemble_vector(self.dofs, forces, len(settlements))
        cushion = self.cushion * (settlements[_RAFT] - settlements[_HEADS])
        residual[_RAFT] += load * self.areas.sum() - cushion.sum()
        residual[_HEADS] += cushion
        residual[_TIPS] -= self.tips * settlements[_TIPS]
        return Linearised(residual, partial(self._solve_tangent, limits, shaft))

    def _solve_tangent(self, limits: _HeldLimits, shaft: _Shaft, residual: Array) -> Array:
        """The tangent is not symmetric, since the soil's strain raises the limit friction."""
        bars = self.bars @ np.stack([np.kron(_PILE, _PILE), np.kron(_SOIL, _SOIL)])
        stiffness = shaft.capacity.clip(0) / self.limit_slip
        by_slip = stiffness[:, None] * shaft.slope.reshape(-1, 4) @ np.kron(_SLIP, _SLIP)
        capacity_by_compression = limits.local_share * self.friction * self.case.pile.perimeter * self.modulus
        by_stress = capacity_by_compression[:, None] * shaft.mobilised @ np.kron(_SLIP, _SOIL)
        matrices = (bars + by_slip + by_stress).reshape(-1, 4, 4)
        matrices[-1, [2, 3], [2, 3]] += self.tips
        matrices = np.concatenate([[_CUSHION.T * self.cushion @ _CUSHION], matrices])
        return solve_banded(assemble_matrix(np.vstack([np.arange(4), self.dofs]), matrices, len(residual)), residual)

    def _nodal_forces(self, state: _State) -> Array:
        """The (pile, soil) force at each node, from element equilibrium, which is an order better than the strain."""
        forces = self._element_forces(state.settlements, self._held_limits(state))[0]
        return np.vstack([forces[:, :2], -forces[-1:, 2:]])

    def _profiles(self, pile: Array, soil: Array, forces: Array, state: _State) -> dict[str, Array]:
        depth = self.case.profile_depths()
        nodal = {
            "pile_settlement": pile,
            "soil_settlement": soil,
            "axial_force": forces[:, 0],
            "soil_stress": forces[:, 1] / self.areas[1],
        }
        profiles = {name: np.interp(depth, self.depth, values) for name, values in nodal.items()}
        element = locate(self.depth, depth)
        stress = profiles["soil_stress"] + self.case.effective_stress(depth)
        limit = self.adhesion[element] + self.friction[element] * stress
        for elements, core in state.cores:
            inside = (
                (elements.start <= element) & (element < elements.stop) & (core.top <= depth) & (depth <= core.bottom)
            )
            upper = (depth < core.turn) | (core.turn == core.bottom)
            limit = np.where(inside, np.where(upper, core.upper, core.lower), limit)
        ratio = np.interp(depth, self.depth, pile - soil) / self.limit_slip[element]
        return {"depth": depth, **profiles, "friction": limit * ratio.clip(-1, 1)}

    def _solution(self, load: float, state: _State) -> Solution:
        settlements, forces = state.settlements, self._nodal_forces(state)
        substratum = compression_below(self.case, load)
        pile, soil = settlements[1::2], settlements[2::2]
        shift = substratum - soil[-1]
        cushion = self.cushion * (settlements[_RAFT] - settlements[_HEADS])
        pile_stress, soil_stress = (cushion / self.areas).tolist()
        values = {
            "pile_head_stress": pile_stress,
            "soil_surface_stress": soil_stress,
            "stress_ratio": pile_stress / soil_stress,
            "neutral_depth": neutral_depth(self.depth, pile - soil, forces[:, 0]),
            "head_penetration": float(soil[0] - pile[0]),
            "tip_penetration": float(pile[-1] - soil[-1]),
            "reinforced_zone_compression": float(soil[0] - soil[-1]),
            "substratum_settlement": substratum,
            "settlement": float(settlements[_RAFT] + shift),
        }
        reactions = np.array([cushion.sum(), self.tips @ settlements[_TIPS]]) / (load * self.areas.sum())
        profiles = self._profiles(pile + shift, soil + shift, forces, state)
        return Solution(float(load), values, profiles, imbalance=float(np.abs(reactions - 1).max()))
