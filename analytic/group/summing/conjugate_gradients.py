"""Solve for a change of pile loads that keeps the cap in equilibrium, with only products of the interaction matrix."""

from collections.abc import Callable

import numpy as np

from analytic.group.summing.sharing import Redistribution
from cases.arrays import Array

_MOST_ITERATIONS = 300
"""Stopping short is safe: the Newton iteration that asked for the step checks its own residual."""


def projected_conjugate_gradients(
    interaction: Callable[[Array], Array],
    tangent: Array,
    precondition: Callable[[Array], Array],
    modes: Array,
    residual: Array,
    accuracy: float,
) -> Redistribution:
    """See `Flexibility.redistribute`. `interaction` multiplies by A.

    Each iteration first moves the cap to take up its part of the residual. Every search direction then has no
    resultant, so equilibrium holds wherever the iteration stops.
    """
    preconditioned_modes = np.column_stack([precondition(mode) for mode in modes.T])
    cap_projection = np.linalg.solve(modes.T @ preconditioned_modes, preconditioned_modes.T)
    ground_step, direction, cap_step = np.zeros(len(residual)), np.zeros(len(residual)), np.zeros(modes.shape[1])
    previous_energy, target_energy = np.inf, None
    for _ in range(_MOST_ITERATIONS):
        cap_part = cap_projection @ residual
        residual, cap_step = residual - modes @ cap_part, cap_step - cap_part
        preconditioned = precondition(residual)
        energy = float(residual @ preconditioned)
        if target_energy is None:
            target_energy = max(accuracy**2 * energy, 0.0)
        if energy <= target_energy:
            break
        direction, previous_energy = preconditioned + energy / previous_energy * direction, energy
        ground_settlement = interaction(direction)
        settlement = ground_settlement + direction / tangent
        step_length = energy / float(direction @ settlement)
        ground_step, residual = ground_step + step_length * ground_settlement, residual - step_length * settlement
    return ground_step, cap_step, residual
