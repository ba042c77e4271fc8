"""The natural sizes of a raft's values that may be near zero, by which their differences are judged."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from cases.parts.axial import AxialCase


def raft_floors(case: AxialCase, settlement: float, values: Mapping[str, Any]) -> dict[str, float]:
    """A share is judged beside the whole load, and a tilt beside one that adds a tenth of `settlement` at the edge.

    Of a raft that bends, a bowl is judged beside that tenth, and a moment for each metre beside 1% of a pile's load.
    """
    if case.raft is None:
        return {}
    slope = 0.2 * settlement / float(case.raft.sides.max())
    floors = dict.fromkeys(("tilt_x", "tilt_y", "max_tilt", "angular_distortion"), slope)
    floors |= dict.fromkeys((f"{name}_settlement" for name in ("centre", "edge", "corner", "differential")), settlement)
    if "max_raft_moment" in values:
        moment = max(values["max_raft_moment"], 0.01 * float(np.abs(values["pile_loads"]).max()))
        floors |= dict.fromkeys(("max_raft_moment", "max_sagging_moment", "max_hogging_moment"), moment)
        floors |= dict.fromkeys(("differential_settlement", "column_differential"), 0.1 * settlement)
        floors |= {"section_moments": moment * case.raft.strip_width, "max_settlement": settlement}
    return {"raft_share": 1.0, "neutral_depths": case.deepest_tip, **floors}
