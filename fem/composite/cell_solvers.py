"""Two ways to balance an elastic unit cell, in which only the shaft is nonlinear. Both give the same answer."""

from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np
from scipy import linalg, sparse

from cases.arrays import Array
from cases.errors import NoSolutionError
from fem.axisymmetric.constraints import spreading
from fem.axisymmetric.elastic import ElasticSolver
from fem.axisymmetric.interface import Interface
from fem.axisymmetric.tangent import factorise
from fem.composite.cell import Cell
from fem.composite.cell_state import CellState
from fem.composite.springs import CoreTracker
from fem.newton import Linearised, newton, raise_load

_TOLERANCE = 1e-9


class WholeCell:
    """Newton's method on all the unknowns. It suits a long, narrow mesh."""

    def __init__(self, cell: Cell) -> None:
        self.cell, self.equations = cell, cell.constraints.equations()
        self.spread = spreading(self.equations)
        self.slip, self.relief = cell.slip @ self.spread, cell.relief @ self.spread
        self.springs = self.spread.T @ cell.springs @ self.spread
        self.stiffness = cell.body.stiffness(self.equations) + self.springs

    def unbalanced(self, state: CellState) -> Array:
        """The force on each equation that nothing holds yet."""
        cell, friction = self.cell, state.interface.forces(state.slip, state.soil_stress)
        held = cell.body.forces(state.stresses) + cell.springs @ state.displacement + cell.slip.T @ friction
        return np.asarray(self.spread.T @ (state.pressure * cell.load - held))

    def shaft_tangent(self, state: CellState) -> sparse.sparray:
        by_slip, by_stress = state.interface.tangents(state.slip, state.soil_stress)
        return self.slip.T @ (by_slip @ self.slip - by_stress @ self.relief)

    def state(self, pressure: float, unknowns: Array, interface: Interface) -> CellState:
        """The elastic state at given values of the unknowns."""
        cell, displacement = self.cell, self.spread @ unknowns
        on_shaft = self.slip @ unknowns, cell.soil_stress(pressure, displacement)
        return CellState(cell, pressure, displacement, cell.body.stresses(displacement), interface, *on_shaft)

    def _attempt(self, interface: Interface, pressure: float, guess: Array) -> Array | None:
        def linearise(unknowns: Array) -> Linearised:
            state = self.state(pressure, unknowns, interface)
            return self.unbalanced(state), lambda right: factorise(self.stiffness + self.shaft_tangent(state))(right)

        return newton(linearise, guess, _TOLERANCE)

    def solve(self, pressure: float, *, hold_cores: bool = False) -> CellState:
        """With `hold_cores`, the shaft follows Qi's two-stiffness idealisation of the effective-stress law."""
        interface = self.cell.interface
        unknowns = raise_load(partial(self._attempt, interface), np.zeros(self.spread.shape[1]), pressure)
        state = self.state(pressure, unknowns, interface)
        if not (hold_cores and interface.friction.any()):
            return state
        trackers = [CoreTracker() for _ in self.cell.case.strata()]
        for _ in range(600):
            interface, before = replace(interface, held=_cores(state, trackers)), state.slip
            unknowns = raise_load(partial(self._attempt, interface), unknowns, pressure)
            state = self.state(pressure, unknowns, interface)
            noise = 1e-8 * np.abs(before).max() + 1e-12 * np.abs(unknowns).max()
            if np.abs(state.slip - before).max() <= noise and all(tracker.settled for tracker in trackers):
                return state
        raise NoSolutionError("the limits of the elastic zones do not settle")


def _cores(state: CellState, trackers: list[CoreTracker]) -> Array:
    """The (top, bottom, limit) of both branches of each stratum's elastic core."""
    case, interface, rows = state.cell.case, state.interface, []
    strata = case.strata()
    ends = np.searchsorted(interface.ends, [0.0, *(stratum[-1].bottom for stratum in strata)])
    depths = [state.fine_depths(first, last) for first, last in pairwise(ends)]
    along, start = state.along(np.concatenate(depths)), 0
    for stratum, tracker, first, depth in zip(strata, trackers, ends[:-1], depths, strict=True):
        own = {name: values[start : start + len(depth)] for name, values in along.items()}
        start += len(depth)
        pile_strain = own["axial_force"] / (case.pile.section_area * case.pile.modulus)
        slope = own["soil_stress"] / stratum[0].layer.column_modulus - pile_strain
        if core := tracker.find(depth, own["slip"] / interface.limit_slip[first], slope, own["limit"]):
            rows += [(core.top, core.turn, core.upper), (core.turn, core.bottom, core.lower)]
    return np.array([row for row in rows if row[1] > row[0]]).reshape(-1, 3)


class CondensedCell:
    """The linear continuum is condensed onto the shaft once. Each load is then a small dense problem in the slip."""

    def __init__(self, cell: Cell) -> None:
        self.cell, self.solver = cell, ElasticSolver(cell.body, cell.constraints, cell.springs)
        self.free = np.flatnonzero(abs(cell.slip @ self.solver.spread).sum(axis=1))  # a bonded corner cannot slip
        slip, count = cell.slip[self.free], len(self.free)
        readings = sparse.vstack([slip, cell.relief]).tocsr()
        batches = (slip[first : first + 32].T.toarray() for first in range(0, count, 32))
        responses = np.hstack([readings @ self.solver.solve(batch) for batch in batches])
        self.stiffness = linalg.inv(responses[:count])
        self.stress_per_slip = -responses[count:] @ self.stiffness
        unheld = self.solver.solve(cell.load, polish=True)
        self.unheld_slip, self.unheld_stress = slip @ unheld, cell.soil_stress(1.0, unheld)

    def _on_shaft(self, pressure: float, unknowns: Array) -> tuple[Array, Array]:
        slip = np.zeros(self.cell.slip.shape[0])
        slip[self.free] = unknowns
        return slip, pressure * self.unheld_stress + self.stress_per_slip @ (unknowns - pressure * self.unheld_slip)

    def _linearise(self, pressure: float, unknowns: Array) -> Linearised:
        interface, on_shaft = self.cell.interface, self._on_shaft(pressure, unknowns)

        def solve(right: Array) -> Array:
            by_slip, by_stress = (matrix[self.free] for matrix in interface.tangents(*on_shaft))
            tangent = self.stiffness + by_slip.toarray()[:, self.free] + by_stress @ self.stress_per_slip
            return np.asarray(np.linalg.solve(tangent, right))

        return self.stiffness @ (pressure * self.unheld_slip - unknowns) - interface.forces(*on_shaft)[self.free], solve

    def solve(self, pressure: float) -> CellState:
        def attempt(level: float, guess: Array) -> Array | None:
            return newton(partial(self._linearise, level), guess, _TOLERANCE)

        cell, on_shaft = self.cell, self._on_shaft(pressure, raise_load(attempt, np.zeros(len(self.free)), pressure))
        loads = pressure * cell.load - cell.slip.T @ cell.interface.forces(*on_shaft)
        displacement = self.solver.solve(loads, polish=True)
        return CellState(cell, pressure, displacement, cell.body.stresses(displacement), cell.interface, *on_shaft)
