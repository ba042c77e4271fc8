"""The load that the surcharges put on a pile of a row, in closed form."""

import numpy as np

from analytic.beams.arching import arching_load
from analytic.beams.stress import surcharge_stress
from cases.arrays import Array
from cases.beams.winkler import WinklerBeam


def passive_load(beam: WinklerBeam, depth: Array, load: float) -> tuple[Array, Array, Array]:
    """The surcharge stress, the load that it puts on the pile, and the arching regime."""
    case = beam.case
    if not (case.surcharges and case.row):
        return np.zeros(len(depth)), np.zeros(len(depth)), np.zeros(len(depth))
    stress = load * surcharge_stress(case.surcharges, depth, case.row.spacing) * beam.embedded(depth)
    cohesion, angle, rest, diameter = beam.soil(depth)
    return stress, *arching_load(stress, rest, cohesion, angle, case.row.spacing, diameter)
