"""The raft of `layered`: its load from the ground that the piles hold up, and the rest shared out by their factors.

With Kp and Kr the stiffnesses of the group and of the raft alone, and a the mean of the piles' bowls under the raft,

    group   S = Pp/Kp + a Pr/Kp        raft   Pr = Pr* + k (S − S*)

Pr* and S* are those of the Ritz solution, and k is its secant. The piles follow their curves, and the same two
equations hold for each tilt. Where the piles are too many for that solution, Randolph's S = a Pp/Kp + Pr/Kr is the
second equation.
"""

from typing import Any, NamedTuple

import numpy as np

from analytic.group.raft.raft_ground import RaftGround
from analytic.group.raft.reinforced_ground import ReinforcedGround
from analytic.group.summing.conjugate_gradients import projected_conjugate_gradients
from analytic.group.summing.factor_group import FactorGroup, cap_on
from analytic.group.summing.interaction import Interaction
from analytic.group.summing.sharing import NO_LIMIT, Redistribution, Sharing, share
from cases.arrays import Array
from cases.errors import NoSolutionError, OutOfScopeError
from cases.group.case import PileGroup
from cases.group.raft_cap import RaftCap
from cases.group.springs import Spring, Springs
from cases.parts.rafts.quantities import pile_values

_SOFTEST = 0.05
"""Of the bare raft's stiffness. A contact keeps this, to take what piles that are weaker than the mean one leave."""
_TWIST = np.array([1, -1, 1, -1]) / 2
"""Forces on the raft's four quarters that have no resultant."""


class Shared(NamedTuple):
    """The `values`, the part of each pile's settlement that is its `own`, and the resultants of the load `on_soil`.

    A raft that bends has the `pressures` on its rectangles too.
    """

    values: dict[str, Any]
    own: Array
    on_soil: Array
    notes: list[str]
    tables: dict[str, dict[str, Array]]
    pressures: Array | None = None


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


class _Contact(NamedTuple):
    """Each quarter is a spring that `starts` to bear at some settlement, beyond a `plane` by which all have settled.

    Under the `force` of a Ritz solution, the raft has that solution's `movements`.
    """

    starts: Array
    stiffness: float
    flexibility: _GroupAndQuarters
    plane: Array
    force: float = np.inf
    movements: Array = np.zeros(3)


def elastic_group(group: FactorGroup) -> tuple[Array, Array]:
    """The pile loads under a unit of each of the cap's resultants (columns), and the cap's flexibility."""
    springs = Springs([Spring(NO_LIMIT / curve.stiffest, NO_LIMIT) for curve in group.curves], group.which)
    states = list(map(Sharing(springs, group.interaction, group.cap.modes).solve, np.eye(len(group.cap.demand))))
    loads = np.column_stack([state.forces for state in states])
    return loads, loads.T @ np.column_stack([state.settlements for state in states])


def terms_table(*terms: float) -> dict[str, dict[str, Array]]:
    """The table of Kp, Kr and a."""
    return {
        "randolph": {name: np.array([term]) for name, term in zip(("Kp [kN/m]", "Kr [kN/m]", "a"), terms, strict=True)}
    }


class PiledRaft:
    """A rigid raft bears at the middle of each of its quarters, so that a part of it can lift or reach its limit.

    Under a perfectly flexible raft statics shares the load out, and the raft settles as it would without piles.
    """

    def __init__(
        self, case: PileGroup, group: FactorGroup, ground: RaftGround, reinforced: ReinforcedGround | None
    ) -> None:
        cap = cap_on(case, group.curves[0])
        assert isinstance(cap, RaftCap)
        self.cap, self.group, self.ground, self.on_piles = cap, group, ground, ground.on_piles()
        self.tables: dict[str, dict[str, Array]] = {}
        if cap.rigid:
            self._join(reinforced)

    def _join(self, reinforced: ReinforcedGround | None) -> None:
        cap, (loads, of_group), of_raft = self.cap, elastic_group(self.group), self.ground.flexibility
        mutual = loads.T @ self.on_piles @ self.ground.rigid_pressures  # a/Kp
        closeness = np.linalg.solve(of_group, mutual) @ np.linalg.solve(of_raft, mutual.T)  # a² Kr/Kp
        if not reinforced and np.linalg.eigvals(closeness).real.max() >= 1:
            raise OutOfScopeError("the group and the raft interact so closely that a² Kr/Kp is not below 1")
        self.tables = terms_table(1 / of_group[0, 0], 1 / of_raft[0, 0], mutual[0, 0] / of_group[0, 0])
        self._reinforced, self._quarters = reinforced, cap.raft.modes(cap.raft.stations[5:] / 2)
        self._modes = np.vstack([cap.modes, self._quarters])
        self._between = self.group.cap.modes @ mutual @ self._quarters.T
        self._limit = min(cap.limit_pressure * cap.raft.area * cap.soil_share / 4, NO_LIMIT[-1])

    def _on_bare_ground(self) -> _Contact:
        """A quarter's contact is rigid, so half of its least flexibility is moved into a spring."""
        quarters, of_raft = self._quarters, self.ground.flexibility
        own = quarters @ of_raft @ quarters.T + np.outer(_TWIST, _TWIST) * of_raft[0, 0]
        moved = np.linalg.eigvalsh(own)[0] / 2
        flexibility = _GroupAndQuarters(self.group.interaction, self._between, own - moved * np.eye(4))
        return _Contact(np.full(4, self.ground.free[0]), 1 / moved, flexibility, np.zeros(3))

    def _on_reinforced_ground(self, reinforced: ReinforcedGround, load: float) -> _Contact:
        movements, on_soil = reinforced.solve(self.cap.resultants(load))
        settlements, forces = self._quarters @ movements, np.linalg.pinv(self._quarters.T) @ on_soil
        pressed = settlements - self.ground.free[0]
        stiffness = max(forces @ pressed / (pressed @ pressed or 1.0), _SOFTEST / 4 / self.ground.flexibility[0, 0])
        of_piles = self._between @ forces.clip(0, self._limit)
        plane = np.asarray(np.linalg.lstsq(self.cap.modes, of_piles, rcond=1e-9)[0], dtype=float)
        apart = _GroupAndQuarters(self.group.interaction, 0 * self._between, np.zeros((4, 4)))
        starts = settlements - forces / stiffness - self._quarters @ plane
        return _Contact(starts, stiffness, apart, plane, forces.clip(0, self._limit).sum() or np.inf, movements)

    def _rigid(self, load: float) -> Shared:
        cap, group, forces = self.cap, self.group, np.array([0.0, self._limit])
        contact = self._on_reinforced_ground(self._reinforced, load) if self._reinforced else self._on_bare_ground()
        quarters = [Spring(start + forces / contact.stiffness, forces) for start in contact.starts]
        springs = Springs([*group.curves, *quarters], np.append(group.which, len(group.curves) + np.arange(4)))
        try:
            state = share(springs, contact.flexibility, self._modes, cap.resultants(load), cap.most_drag)
        except NoSolutionError:
            if (factor := cap.factor_with(self._quarters, cap.resultants(load))) > 1:
                raise
            message = (
                f"the formula's raft bears only at the middles of its quarters, and carries {factor:.1%} of this load"
            )
            raise NoSolutionError(message, factor * load) from None
        plane = contact.plane + np.asarray(np.linalg.lstsq(self._modes, state.settlements)[0], dtype=float)
        # Near their limit the factors make the piles too stiff, and a raft that bears moves as its ground does.
        # Piles of the mean size say nothing of the tilt on unequal ones.
        ways = np.append(1.0, np.sign(contact.movements[1:]) * (len(group.curves) == 1))
        bearing = min(state.forces[-4:].sum() / contact.force, 1.0)
        plane += bearing * ways * (ways * (contact.movements - plane)).clip(0)
        values = cap.raft.settlement_values(plane) | pile_values(state.forces[:-4], cap.modes @ plane)
        pressures = state.forces[-4:] / (cap.raft.area * cap.soil_share / 4)
        notes = cap.contact_notes(state.forces[:-4], self._quarters, pressures)
        return Shared(values, state.slips[:-4], self._quarters.T @ state.forces[-4:], notes, self.tables)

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
        return Shared(values | pile_values(loads, heads), own, carried, cap.notes(loads), {})

    def solve(self, load: float) -> Shared:
        """How the piles and the raft share one load."""
        return self._rigid(load) if self.cap.rigid else self._flexible(load)
