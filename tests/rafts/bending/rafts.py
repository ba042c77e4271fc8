"""Rafts that bend: that of the 3D solids with changes, and seeded varied ones."""

import numpy as np

from tests.rafts.solids import piled

CONCRETE = {"modulus": 3e7}
COLUMN = {"columns": [[0, 0, 1, 1]]}
L_SHAPE = [[-5, -5], [5, -5], [5, 1.5], [1.5, 1.5], [1.5, 5], [-5, 5]]
UNDER_THE_L = {"positions": [[-3.6, -3.6], [0, -3.6], [3.6, -3.6], [-3.6, 0], [0, 0], [3.6, 0], [-3.6, 3.6], [0, 3.6]]}


def bending(thickness, raft=None, **changes):
    """Nine piles under 10 by 10 m, unless `raft` has an outline."""
    plan = {} if "outline" in (raft or {}) else {"width": 10, "length": 10}
    return piled(raft={"thickness": thickness, **CONCRETE, **plan, **(raft or {})}, **changes)


def circle(radius, corners=48):
    """A polygon with the circle's area."""
    angles = 2 * np.pi * np.arange(corners) / corners
    return (
        radius * np.sqrt(angles[1] / np.sin(angles[1])) * np.column_stack([np.cos(angles), np.sin(angles)])
    ).tolist()


def random_raft(seed):
    """A star-shaped or rectangular raft in survey coordinates, under columns and a moment that lifts a part of it."""
    random = np.random.default_rng([seed, 4])
    size, origin = random.uniform(4, 7), random.uniform(-1e5, 1e5, 2) * (seed % 2)
    angles = np.arange(count := random.integers(5, 10)) + random.uniform(-0.3, 0.3, count)
    corners = size * random.uniform(0.8, 1.3, count) * np.exp(2j * np.pi * angles / count)

    def within(count, share):
        points = share * size * np.exp(2j * np.pi * (np.arange(count) / count + random.random()))
        return origin + points.reshape(-1, 1).view(float)

    raft = {"thickness": float(np.exp(random.uniform(np.log(0.2), np.log(2.5)))), "modulus": 3e7}
    raft |= (
        {"outline": (origin + corners.reshape(-1, 1).view(float)).tolist()}
        if seed % 4
        else {"width": 2 * size, "length": 1.6 * size}
    )
    raft |= {
        "columns": [[*point, random.uniform(0.3, 1), random.uniform(1, 3)] for point in within(1 + seed % 5, 0.25)]
    }
    if seed % 3 == 0:
        raft |= {
            "zones": [{"outline": within(4, 0.9).tolist(), "thickness": 2 * raft["thickness"]}],
            "unit_weight": 2 / raft["thickness"],
        }
    if seed % 5 == 0:
        raft |= {"walls": [dict(zip(("start", "end"), within(2, 0.4).tolist(), strict=True))], "limit_pressure": 120}
    load, turn = size**2 * random.uniform(20, 40), random.uniform(0, 2 * np.pi)
    row = {"load": load, "moment_x": 0.75 * load * size * np.sin(turn), "moment_y": 0.75 * load * size * np.cos(turn)}
    group = {"positions": within(3 + seed % 2, 0.35).tolist()}
    return piled(
        raft=raft, group=group, load_cases=[row], **{"pile.length": 12, "layers[0].modulus": random.uniform(1e4, 8e4)}
    )
