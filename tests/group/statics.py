"""What every answer for a group must satisfy, from the inputs alone."""

import numpy as np
import pytest


def assert_balanced(case, solution):
    """Forces and moments to 1e-8, every pile within its limits, and a rigid cap plane."""
    points, loads, load = case.group.points(), solution.values["pile_loads"], solution.load
    sizes, which = case.sizes()
    compression, tension = np.array([size.pile_limits() for size in sizes])[which].T
    slack = 1e-8 * (abs(load) or np.abs(loads).max())
    assert abs(loads.sum() - load) <= slack
    assert (-tension * (1 + 1e-9) <= loads).all() and (loads <= compression * (1 + 1e-9)).all()
    if case.group.cap == "rigid":
        arms = points - points.mean(axis=0)
        moments = load * np.array(case.group.eccentricity) + [getattr(load, f"moment_{axis}", 0) for axis in "yx"]
        assert loads @ arms == pytest.approx(moments, abs=slack * (1 + arms.max()))
        tilt = [solution.values[name] or 0 for name in ("tilt_x", "tilt_y")]
        assert solution.values["pile_settlements"] == pytest.approx(solution.values["settlement"] + arms @ tilt)
