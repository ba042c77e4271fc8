"""Randolph's piled raft: the group and the raft as two springs that settle each other.

With Kp and Kr their stiffnesses alone, and a the raft's settlement per unit of the group's,

    group   S = Pp/Kp + a Pr/Kp        raft   S = a Pp/Kp + Pr/Kr

so that K = [Kp + Kr (1 − 2a)]/(1 − a² Kr/Kp), and the raft's share is Kr (1 − a)/[Kp + Kr (1 − 2a)]. Here the piles
follow their curves, and the same two equations hold for each tilt.
"""

from typing import Any, NamedTuple

import numpy as np

from analytic.group.conjugate_gradients import projected_conjugate_gradients
from analytic.group.factor_group import FactorGroup, cap_on
from analytic.group.interaction import Interaction
from analytic.group.raft_ground import RaftGround
from analytic.group.sharing import Redistribution, Sharing
from cases.arrays import Array
from cases.errors import NoSolutionError, OutOfScopeError
from cases.group.case import PileGroup
from cases.group.raft_cap import RaftCap
from cases.group.springs import Spring, Springs
from cases.parts.raft import pile_values

_NO_LIMIT = 1e12
"""In kN: a force that no spring reaches."""
_TWIST = np.array([1, -1, 1, -1]) / 2
"""Forces on the raft's four quarters that have no resultant."""


class Shared(NamedTuple):
    """The `values`, the part of each pile's settlement that is its `own`, and the resultants of the load `on_soil`."""

    values: dict[str, Any]
    own: Array
    on_soil: Array
    notes: list[str]


class _GroupAndQuarters:
    """The flexibility between the piles, with the raft's four quarters as the last rows and columns."""

    def __init__(self, piles: Interaction, between: Array, quarters: Array) -> None:
        self.piles, self.between, self.quarters = piles, between, quarters

    def __matmul__(self, forces: Array) -> Array:
        piles, raft = forces[:-4], forces[-4:]
        return np.append(self.piles @ piles + self.between @ raft, piles @ self.between + self.quarters @ raft)

    def redistribute(self, tangent: Array, modes: Array, residual: Array, accuracy: float) -> Redistribution:
        piles, raft = self.piles.preconditioner(tangent[:-4]), np.linalg.inv(self.quarters + np.diag(1 / tangent[-4:]))

        def precondition(vector: Array) -> Array:
            return np.append(piles(vector[:-4]), raft @ vector[-4:])

        return projected_conjugate_gradients(self.__matmul__, tangent, precondition, modes, residual, accuracy)


def _elastic_group(group: FactorGroup) -> tuple[Array, Array]:
    """The pile loads under a unit of each of the cap's resultants (columns), and the cap's flexibility."""
    forces = np.array([-_NO_LIMIT, 0, _NO_LIMIT])
    springs = Springs([Spring(forces / curve.stiffest, forces) for curve in group.curves], group.which)
    states = list(map(Sharing(springs, group.interaction, group.cap.modes).solve, np.eye(len(group.cap.demand))))
    loads = np.column_stack([state.forces for state in states])
    return loads, loads.T @ np.column_stack([state.settlements for state in states])


class Randolph:
    """A rigid raft bears at the middle of each of its quarters, so that a part of it can lift or reach its limit.

    Under a perfectly flexible raft statics shares the load out, and the raft settles as it would without piles.
    """

    def __init__(self, case: PileGroup, group: FactorGroup, ground: RaftGround) -> None:
        cap = cap_on(case, group.curves[0])
        assert isinstance(cap, RaftCap)
        self.cap, self.group, self.ground, self.on_piles = cap, group, ground, ground.on_piles()
        self.tables: dict[str, dict[str, Array]] = {}
        if cap.rigid:
            self._join()

    def _join(self) -> None:
        cap, group, of_raft = self.cap, self.group, self.ground.flexibility
        loads, of_group = _elastic_group(group)
        mutual = loads.T @ self.on_piles @ self.ground.rigid_pressures  # a/Kp
        if np.linalg.eigvals(np.linalg.solve(of_group, mutual) @ np.linalg.solve(of_raft, mutual.T)).real.max() >= 1:
            raise OutOfScopeError("the group and the raft interact so closely that a² Kr/Kp is not below 1")
        terms = 1 / of_group[:1, 0], 1 / of_raft[:1, 0], mutual[:1, 0] / of_group[0, 0]
        self.tables["randolph"] = dict(zip(("Kp [kN/m]", "Kr [kN/m]", "a"), terms, strict=True))

        # A quarter's contact is rigid, so half of its least flexibility is moved into a spring.
        quarters = cap.raft.modes(cap.raft.stations[5:] / 2)
        own = quarters @ of_raft @ quarters.T + np.outer(_TWIST, _TWIST) * of_raft[0, 0]
        moved = np.linalg.eigvalsh(own)[0] / 2
        forces = np.array([0.0, min(cap.limit_pressure * cap.raft.area * cap.soil_share / 4, _NO_LIMIT)])
        contact = Spring(self.ground.free[0] + moved * forces, forces)
        springs = Springs([*group.curves, contact], np.append(group.which, [len(group.curves)] * 4))
        between = group.cap.modes @ mutual @ quarters.T
        flexibility = _GroupAndQuarters(group.interaction, between, own - moved * np.eye(4))
        self._modes = np.vstack([cap.modes, quarters])
        self._skew = np.linalg.cholesky(self._modes.T @ self._modes / len(self._modes))  # which makes them orthogonal
        self._sharing = Sharing(springs, flexibility, np.linalg.solve(self._skew, self._modes.T).T, cap.most_drag)

    def _rigid(self, load: float) -> Shared:
        cap = self.cap
        try:
            state = self._sharing.solve(np.asarray(np.linalg.solve(self._skew, cap.resultants(load)), dtype=float))
        except NoSolutionError:
            if (factor := cap.factor_with(self._modes[-4:], cap.resultants(load))) > 1:
                raise
            message = (
                f"the formula's raft bears only at the middles of its quarters, and carries {factor:.1%} of this load"
            )
            raise NoSolutionError(message, factor * load) from None
        plane = np.asarray(np.linalg.lstsq(self._modes, state.settlements)[0], dtype=float)
        values = cap.raft.settlement_values(plane) | pile_values(state.forces[:-4], state.settlements[:-4])
        pressures = state.forces[-4:] / (cap.raft.area * cap.soil_share / 4)
        notes = cap.contact_notes(state.forces[:-4], self._modes[-4:], pressures)
        return Shared(values, state.slips[:-4], self._modes[-4:].T @ state.forces[-4:], notes)

    def _flexible(self, load: float) -> Shared:
        cap, ground, raft = self.cap, self.ground, self.cap.raft
        on_heads, on_soil = cap.flexible_loads(load, ground.centres, ground.areas * cap.soil_share)
        loads, modes = np.minimum(on_heads, cap.compression), raft.modes(ground.centres)
        own = self.group.own_settlements(loads)
        heads = own + self.group.interaction @ loads + self.on_piles @ (on_soil / ground.areas)
        if load <= 0:
            values = cap.hanging(heads)
        else:
            points = np.vstack([raft.stations, ground.centres, cap.points])
            stations, soil, at_heads = np.split(
                ground.settlement(points, load, loads)[:, 0], [len(raft.stations), -len(heads)]
            )
            heads = np.minimum(heads, at_heads)  # or the ground would take the load
            plane = modes.T @ (soil * ground.areas) / raft.area
            values = raft.settlement_values(plane, cap.at_stations(stations, heads), heads, soil)
        carried = modes.T @ on_soil + cap.modes.T @ (on_heads - loads)
        return Shared(values | pile_values(loads, heads), own, carried, cap.notes(loads))

    def solve(self, load: float) -> Shared:
        """How the piles and the raft share one load."""
        cap, ground = self.cap, self.ground
        shared = self._rigid(load) if cap.rigid else self._flexible(load)
        loads = shared.values["pile_loads"]
        beside = ground.settlement(cap.raft.beside, load, loads)[:, 0]
        shared.values.update(cap.raft.ground_values(load, float(shared.on_soil[0]), cap.diameters, beside))
        return shared
