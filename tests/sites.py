"""Seeded, ordinary sites, which between them suit every method."""

import numpy as np

import cases


def _layers(random, length, shaft):
    """Softer ground over stiffer, with the boundary along the pile."""
    softer = random.uniform(4e3, 1.2e4)
    return [
        {"thickness": thickness, "modulus": modulus, "poisson": random.uniform(0.25, 0.4), "unit_weight": 18}
        | {"cohesion": random.uniform(10, 25), "friction_angle": random.uniform(18, 28)}
        | shaft(modulus)
        for thickness, modulus in ((length * random.uniform(0.3, 0.7), softer), (3 * length, 2.5 * softer))
    ]


def _composite(random, law):
    length, spacing = random.uniform(6, 12), random.uniform(1.4, 1.9)
    shafts = {
        "bilinear": lambda modulus: {"stiffness": modulus},
        "effective-stress": lambda modulus: {"adhesion": 5, "friction_angle": 20, "earth_pressure": 0.6},
    }
    return {
        "problem": "composite-ground",
        "loads": [random.uniform(100, 220)],
        "layers": _layers(random, length, lambda e: {"shaft": {"law": law, "limit_slip": 0.004, **shafts[law](e)}}),
        "pile": {"diameter": 0.4, "length": length, "modulus": 2e7},
        "cell": {"spacing": spacing},
        "cushion": {"thickness": random.uniform(0.15, 0.3), "modulus": 4e4, "cohesion": 2, "friction_angle": 36},
        "raft": {"width": 3.02 * spacing, "length": 3.02 * spacing},
        "jgj79": {"composite_capacity": 260, "natural_capacity": 110},
    }


def _group(random, *, layered=True, raft=False, settling=False):
    length, spacing = random.uniform(10, 18), random.uniform(1.6, 3)
    layers = _layers(random, length, lambda e: {"shaft": {"law": "hyperbolic", "limit_stress": e / 300}})
    layers = layers if layered else layers[1:]
    return {
        "problem": "pile-group",
        "loads": [6 * np.pi * 0.5 * length * layers[0]["shaft"]["limit_stress"] * random.uniform(0.4, 0.8)],
        "layers": layers,
        "pile": {"diameter": 0.5, "length": length, "modulus": 3e7},
        "group": {"grid": {"rows": 2, "columns": 3, "spacing": spacing}},
        "tip": {"limit_pressure": 1500},
        **({"ground": {"rigid_base": 2.5 * length}} if layered else {}),
        **({"raft": {"width": 4 * spacing, "length": 3 * spacing}} if raft else {}),
        **({"soil_movement": {"profile": [[0, 0.1], [0.8 * length, 0]]}} if settling else {}),
    }


def _bending(random):
    data = _group(random)
    for layer in data["layers"]:
        layer["lateral"] = {"law": "power", "m": layer["modulus"] / 2, "n": 0}
    return data | {"group": data["group"] | {"free_length": 1, "eccentricity": [0.2, 0]}}


def _with_a_plate(data):
    return data | {"raft": data["raft"] | {"thickness": 0.6, "modulus": 3e7, "columns": [[0, 0, 1, 1]]}}


def _lateral(random):
    length = random.uniform(12, 20)
    law = {"law": "power", "z0": 0.5, "n": 1, "yield_displacement": 0.01}
    return {
        "problem": "lateral-pile",
        "layers": _layers(random, length, lambda modulus: {"lateral": law | {"m": modulus / 2}}),
        "pile": {"diameter": 0.9, "length": length, "modulus": 3e7},
        "head": {"shear": random.uniform(50, 150)},
        "row": {"spacing": random.uniform(2.5, 4), "count": 3},
        "surcharges": [{"distance": 3, "width": 12, "pressure": random.uniform(20, 40)}],
    }


SITES = {
    "cushioned": lambda random: _composite(random, "bilinear"),
    "effective stress": lambda random: _composite(random, "effective-stress"),
    "uniform group": lambda random: _group(random, layered=False),
    "layered group": _group,
    "bending group": _bending,
    "piled raft": lambda random: _group(random, raft=True),
    "cushioned plate": lambda random: _with_a_plate(_composite(random, "bilinear")),
    "piled plate": lambda random: _with_a_plate(_group(random, raft=True)),
    "downdrag": lambda random: _group(random, settling=True),
    "beside a fill": _lateral,
}


def site(name, seed):
    return cases.from_dict(SITES[name](np.random.default_rng(seed)))
