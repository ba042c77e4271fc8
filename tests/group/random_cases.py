"""Pile groups to test on: the paper's with changes, and seeded random ones."""

import numpy as np

import cases
from cases.group.layout import Group


def group_case(group=None, **changes):
    """The nine-pile case without its observations. A change's key is a path, as in `Case.replace`."""
    layout = {} if group is None else {"group": group}
    return cases.example("nine-pile-group").replace({"observations": [], **layout, **changes})


def grid(rows, columns, spacing=1.2, **more):
    return {"grid": {"rows": rows, "columns": columns, "spacing": spacing}, **more}


def layer(thickness, modulus, limit_stress=30, poisson=0.4, **law):
    shaft = {"law": "hyperbolic", "limit_stress": limit_stress, **law}
    return {"thickness": thickness, "modulus": modulus, "poisson": poisson, "shaft": shaft}


def scattered(count, spacing=1.5, seed=0):
    """Points of a thinned and shaken grid, at least 0.6 of `spacing` apart."""
    random, side = np.random.default_rng(seed), int(np.ceil(np.sqrt(1.3 * count)))
    places = np.indices((side, side)).reshape(2, -1).T[random.permutation(side**2)[:count]]
    return spacing * (places + random.uniform(-0.2, 0.2, places.shape))


def random_case(seed):
    """Any layout and cap, in up to four layers with either shaft law."""
    random = np.random.default_rng(seed)

    def between(low, high):
        return float(np.exp(random.uniform(np.log(low), np.log(high))))

    diameter = between(0.2, 1.5)
    length, spacing, count = diameter * between(8, 80), diameter * between(2.5, 8), int(between(1, 25))
    layers = []
    for share in random.dirichlet(np.ones(random.integers(1, 5))):
        modulus, stress, ratio = between(3e3, 8e4), between(10, 150), random.choice([0, 0.5, 0.9, 0.99])
        correction, poisson = random.choice([0, 0, -0.5, 1.5]), random.choice([0.2, 0.35, 0.5])
        layers.append(layer(share * length, modulus, stress, poisson, failure_ratio=ratio, correction=correction))
        if random.random() < 0.25:
            slip = between(2e-3, 2e-2)
            layers[-1]["shaft"] = {"law": "bilinear", "stiffness": stress / slip, "limit_slip": slip}
    if random.random() < 0.4:
        layers.append({"thickness": length, "modulus": between(1e4, 5e5)})
    rows = int(random.integers(1, 5))
    layout = grid(rows, max(1, count // rows), spacing)
    if random.random() < 0.5:
        layout = {"positions": scattered(count, spacing, seed).tolist()}
    points = Group(**layout).centred()
    if (kind := random.random()) < 0.2:
        layout |= {"cap": "flexible", "shares": random.choice([0.5, 1, 2], len(points)).tolist()}
    elif kind < 0.7:
        layout["eccentricity"] = (between(0.02, 1.5) * points[random.integers(len(points))]).round(9).tolist()
    pile = {"diameter": diameter, "length": length, "modulus": between(8e6, 4e7)}
    tip = {"limit_pressure": random.choice([0, 400, 3000, 8000]), "failure_ratio": random.choice([0, 0.9, 0.99])}
    return group_case(layout, pile=pile, tip=tip, layers=layers)


def random_site(seed):
    """A random case that may also have a rigid base, piles of several sizes, load cases and settling ground."""
    random, case = np.random.default_rng([seed, 1]), random_case(seed)
    pile, count, changes = case.pile, case.group.count, {}
    if random.random() < 0.3:
        changes["ground.rigid_base"] = pile.length * random.choice([1, 1.1, 2])
    if random.random() < 0.3:
        changes["group.lengths"] = (pile.length * random.choice([0.6, 0.85, 1], count)).tolist()
    if random.random() < 0.2:
        changes["group.diameters"] = (pile.diameter * random.choice([0.7, 1], count)).tolist()
    if random.random() < 0.25:
        depth, top = pile.length * random.uniform(0.3, 1.3), random.choice([0.005, 0.05, 0.5])
        changes["soil_movement"] = {"profile": [[0, top], [depth, 0]]}
    case = case.replace(changes)
    cap, force = case.cap(), random.choice([1, 1, -1, 0]) * 1e3
    lever = random.normal(size=len(cap.axes)) * cap.spread @ cap.axes * cap.rigid
    row = {"load": force or 1e3 * (not lever.any()), "moment_x": 400 * lever[1], "moment_y": 400 * lever[0]}
    factor = cap.load_factor(case.replace({"load_cases": [row]}).loads[0])
    rows = [{key: share * factor * value for key, value in row.items()} for share in (0.01, 0.6, 0.99)]
    return case.replace({"load_cases": rows})


def random_raft(seed):
    """A random site under a rigid or a flexible raft, with a load that presses, one with moments, and uplift."""
    random, case = np.random.default_rng([seed, 2]), random_site(seed)
    sides = 2 * np.abs(case.pile_points).max(axis=0) + case.diameters.max() * random.choice([1, 2, 8], 2)
    total = float(np.broadcast_to(case.cap().compression, case.group.count).sum())
    raft = {"width": sides[0], "length": sides[1]}
    if random.random() < 0.5:
        raft["limit_pressure"] = total / sides.prod() * random.choice([0.1, 1, 5])
    layout = {"cap": "flexible" if random.random() < 0.3 else "rigid", "shares": None, "eccentricity": [0, 0]}
    moment_y, moment_x = total * sides * random.uniform(-0.2, 0.2, 2)
    rows = [{"load": total}, {"load": 2 * total, "moment_x": moment_x, "moment_y": moment_y}, {"load": -total}]
    case = case.replace({"raft": raft, "load_cases": rows} | {f"group.{key}": value for key, value in layout.items()})
    factors = [min(1, 0.95 * case.cap().load_factor(load)) for load in case.loads]
    rows = [{key: factor * value for key, value in row.items()} for row, factor in zip(rows, factors, strict=True)]
    return case.replace({"load_cases": rows})
