"""Seeded random composite-ground cases."""

import numpy as np

import cases


def random_case(seed):
    """Even seeds have the bilinear law and odd ones the effective-stress law. Every tenth pair has aL near 300."""
    rng = np.random.default_rng(seed)

    def spread(low, high):
        return float(np.exp(rng.uniform(np.log(low), np.log(high))))

    long = seed % 20 < 2
    length, diameter = (60.0 if long else spread(2, 60)), rng.uniform(0.15, 0.8)
    spacing = diameter * rng.uniform(2.5, 6)
    shares = rng.uniform(0.2, 1, rng.integers(1, 9))
    layers = []
    for thickness in shares / shares.sum() * length:
        modulus, slip = spread(3e3, 6e4), spread(5e-4, 1e-2)
        limit = spread(10, 150)
        if long:
            limit = (300 / length) ** 2 * (spacing**2 - np.pi * diameter**2 / 4) * modulus / (np.pi * diameter) * slip
        if seed % 2 == 0:
            shaft = {"law": "bilinear", "stiffness": limit / slip, "limit_slip": slip}
        else:
            angle = 0.0 if seed % 10 == 3 or rng.random() < 0.15 else rng.uniform(5, 35)
            shaft = {
                "law": "effective-stress",
                "adhesion": limit if long or not angle else rng.choice([0, limit / 3]),
                "friction_angle": angle,
                "earth_pressure": rng.uniform(0.4, 1),
                "limit_slip": slip,
            }
        layers.append({"thickness": thickness, "modulus": modulus, "unit_weight": rng.uniform(16, 21), "shaft": shaft})
    extras = {}
    if rng.random() < 0.5:
        layers.append({"thickness": rng.uniform(1, 20), "constrained_modulus": spread(5e3, 1e5)})
        extras["raft"] = {"width": spread(3, 40), "length": spread(3, 100)}
    tip = {"pile_stiffness": spread(5e3, 5e6)} if rng.random() < 0.8 else {}
    if seed % 2:
        tip["soil_stiffness"] = spread(5e3, 1e5)
    return cases.CompositeGround(
        loads=[spread(5, 800)],
        pile={"diameter": diameter, "length": length, "modulus": spread(5e6, 4e7)},
        cell={"spacing": spacing},
        cushion={"thickness": spread(0.03, 0.6), "modulus": spread(1e4, 2e5)},
        tip=tip,
        ground={"water_table": rng.uniform(0, length)} if rng.random() < 0.5 else {},
        layers=layers,
        **extras,
    )


def random_raft(seed):
    """A random case under a raft of up to 6 × 6 cells. Some have scattered piles, which tilt it."""
    rng, case = np.random.default_rng([seed, 1]), random_case(seed)
    sides = case.cell.spacing * rng.uniform(0.8, 6.5, 2)
    case = case.replace({"raft": {"width": sides[0], "length": sides[1]}})
    if rng.random() < 0.3:
        points = case.pile_points[rng.permutation(case.pile_count)[: 1 + case.pile_count // 2]]
        return case.replace(
            {"raft.positions": (points + 0.1 * case.cell.spacing * rng.uniform(-1, 1, points.shape)).tolist()}
        )
    return case
