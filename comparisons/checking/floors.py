"""The natural sizes of a raft's values that may be near zero, by which their differences are judged."""

from cases.parts.axial import AxialCase


def raft_floors(case: AxialCase, settlement: float) -> dict[str, float]:
    """A share is judged beside the whole load, and a tilt beside one that adds a tenth of `settlement` at the edge."""
    if case.raft is None:
        return {}
    tilts = dict.fromkeys(("tilt_x", "tilt_y", "max_tilt"), 0.2 * settlement / case.raft.sides.max())
    points = dict.fromkeys((f"{name}_settlement" for name in ("centre", "edge", "corner", "differential")), settlement)
    return {"raft_share": 1.0, "neutral_depths": case.deepest_tip, **tilts, **points}
