"""Groups whose piles bend: a plain one with changes, and seeded varied ones."""

import numpy as np
import pytest

import analytic
import fem
from cases.group.case import PileGroup
from cases.group.frame.piles import AxialSprings
from cases.group.layout import Group
from cases.group.springs import Spring
from cases.lateral.case import LateralPile
from tests.group.random_cases import grid, layer, scattered

COMPONENTS = ("force_x", "force_y", "load", "moment_x", "moment_y", "torsion")
CLAY = {"law": "matlock-clay", "undrained_strength": 40, "strain": 0.01}
SAND = {"law": "api-sand", "subgrade_modulus": 2e4}
METHODS = {
    "frame": lambda case, refinement=0: analytic.Frame(case),
    "fe-frame": lambda case, refinement=0: fem.FrameOnSprings(case, analytic.Frame(case).axial, refinement),
    "continuum": lambda case, refinement=0: fem.FrameInGround(case, refinement),
}


def frame_case(group=None, *rows, **changes):
    """Piles of 0.6 by 12 m in clay over sand. A row of loads may leave out `load`, and a change's key is a path."""
    group = {"head": "fixed", **(group or grid(2, 2, 1.8))}
    weighed = {"unit_weight": 18, "cohesion": 40, "friction_angle": 0}
    return PileGroup(
        pile={"diameter": 0.6, "length": 12, "modulus": 3e7},
        group=grid(1, 1),
        tip={"limit_pressure": 3000},
        ground={"rigid_base": 24},
        layers=[
            layer(5, 1.2e4, 30) | weighed | {"lateral": CLAY},
            layer(19, 4e4, 60, 0.3) | weighed | {"lateral": SAND, "cohesion": 0, "friction_angle": 34},
        ],
        load_cases=[{"load": 1}],
    ).replace({"group": group, "load_cases": [{"load": 0, **row} for row in rows or [{"load": 1000}]], **changes})


def solved(method, case, refinement=0):
    return METHODS[method](case, refinement).solve(case.loads[0])


def quick_axial_springs(case, kinds, which):
    """Stands in for `layered`'s curves and factors, which take most of a set-up and which both spring methods share."""
    curves, shares = [], np.linspace(-1, 1, 41)
    for kind in kinds:
        compression, tension = kind.straightened.pile_limits()
        slips = 2e-3 * kind.size.pile.diameter * shares / (1 - 0.8 * np.abs(shares))
        dragged = kind.straightened.ground_settlement(np.array([kind.size.pile.length / 2]))
        curves.append(Spring(slips + dragged, shares * np.where(shares > 0, compression, tension)))
    apart = np.linalg.norm(case.pile_points - case.pile_points[:, None], axis=2) / case.pile.diameter
    return AxialSprings(curves, np.exp(-apart / 6) / curves[0].stiffest), []


def stiffness(solution, name="initial"):
    return np.array(list(solution.tables[f"{name}-stiffness"].values())).T


def _law(random, between, name, modulus, diameter):
    strength, loading = modulus / between(150, 500), str(random.choice(["static", "cyclic"]))
    clay = {"law": name, "undrained_strength": strength}
    y, p = diameter * np.array([0.004, 0.015, 0.05]), strength * diameter * np.array([2.5, 5, random.choice([4, 6])])
    return {
        "power": {"law": name, "m": modulus / diameter / 3, "n": 1, "z0": 0.5, "yield_displacement": diameter / 80},
        "api-sand": {"law": name, "subgrade_modulus": modulus / 2, "loading": loading},
        "matlock-clay": clay | {"strain": between(0.004, 0.02), "loading": loading},
        "stiff-clay": clay | {"strain": between(0.004, 0.01)},
        "jeanjean-clay": clay | {"shear_modulus": 500 * strength},
        "weak-rock": {"law": name, "compressive_strength": 6 * strength, "rock_modulus": modulus / 5, "rqd": 0.5},
        "table": {"law": name, "curves": np.column_stack([np.zeros(3), y, p]).tolist()},
    }[name]


LAWS = ("matlock-clay", "api-sand", "power", "table", "stiff-clay", "jeanjean-clay", "weak-rock")


def random_group(seed):
    """The top layer's law, the heads and what moves the ground cycle with the seed. Every fifth load is an uplift.

    The loads are sized on the piles' limits, so that the soil yields and the group stands.
    """
    random = np.random.default_rng([seed, 3])

    def between(low, high):
        return float(np.exp(random.uniform(np.log(low), np.log(high))))

    diameter, pinned = between(0.3, 1.5), seed % 3 == 2
    length, spacing, layers = diameter * between(10, 40), diameter * between(3, 7), []
    for index, share in enumerate(random.dirichlet(np.full(random.integers(1, 4), 3))):
        modulus, law = between(6e3, 6e4), str(random.choice(LAWS)) if index else LAWS[seed % 7]
        soil = {"unit_weight": 19, "friction_angle": random.uniform(28, 38), "cohesion": 5}
        soil["lateral"] = _law(random, between, law, modulus, diameter)
        layers.append(layer(1.2 * share * length, modulus, between(20, 100), 0.35) | soil)
    group = grid(int(random.integers(1, 4)), int(random.integers(1, 3)), spacing)
    if pinned or random.random() < 0.5:
        group = {"positions": scattered(int(random.integers(4, 7)), spacing, seed).tolist()}
    points = Group(**group).centred()
    count, arm = len(points), max(np.sqrt(np.mean(points**2)), diameter / 2)
    group |= {"head": "pinned" if pinned else "fixed", "push_direction": random.uniform(-180, 180)}
    if random.random() < 0.6:  # outward, so that no two cross
        outward = points / np.hypot(*points.T).clip(1e-9)[:, None] if count > 1 else np.array([[0.6, 0.8]])
        group["rakes"] = (outward * (np.hypot(*points.T) >= np.median(np.hypot(*points.T)))[:, None] / 5).tolist()
    if random.random() < 0.4:
        group["free_length"] = diameter * between(0.5, 5)
    if random.random() < 0.3:
        group["lengths"] = (length * random.choice([0.75, 1], count)).tolist()
    if random.random() < 0.2:
        group["diameters"] = (diameter * random.choice([0.8, 1], count)).tolist()
    changes = {"pile": {"diameter": diameter, "length": length, "modulus": between(2e7, 4e7)}, "layers": layers}
    if seed % 4 == 1:
        changes["horizontal_movement"] = {"profile": [[0, diameter * between(0.01, 0.1)], [length / 2, 0]]}
    if seed % 8 in (1, 2):
        changes["soil_movement"] = {"profile": [[0, between(0.005, 0.1)], [0.6 * length, 0]]}
    if seed % 8 == 3:
        changes["surcharges"] = [{"distance": between(1, 5), "width": between(5, 20), "pressure": [between(10, 40)]}]
        group["fill_spacing"] = spacing
    case = frame_case(group, **changes, **{"ground.rigid_base": 2 * length})
    tension = count * case.of_size(case.lengths.min(), case.diameters.min()).pile_limits()[1]
    push = count * layers[0]["modulus"] ** 0.5 * diameter**2 * between(0.7, 2)
    sizes = [push, push, 0, 0.1 * tension * arm, 0.1 * tension * arm, 0.5 * push * arm]
    if np.linalg.matrix_rank(points, 0.1 * diameter) < 2:
        sizes[3:5] = [push * diameter] * 2
    row = dict(zip(COMPONENTS, (sizes * random.uniform(-1, 1, 6)).tolist(), strict=True))
    return case.replace({"load_cases": [row | {"load": tension * (-0.3 if seed % 5 == 4 else between(0.2, 0.6))}]})


def lone_pile(case, head=None):
    """The `lateral-pile` case of a group of one."""
    data = case.model_dump(exclude_unset=True, exclude_none=True)
    return LateralPile(
        pile=data["pile"] | {"free_length": case.group.free_length},
        layers=[{key: value for key, value in each.items() if key != "shaft"} for each in data["layers"]],
        ground=data["ground"],
        head=head or {},
        row={"spacing": case.group.fill_spacing, "count": 1} if case.surcharges else None,
        surcharges=data.get("surcharges", ()),
        soil_movement=data.get("horizontal_movement"),
    )


def head_forces(solution):
    """As (pile, component), in the order of `COMPONENTS`."""
    heads = {name.split()[0]: column for name, column in solution.tables["heads"].items()}
    return np.column_stack([heads[name] for name in COMPONENTS])


def assert_balanced(case, solution):
    """All six resultants to 1e-8, by the signs that a load case states."""
    forces, (x, y), load = head_forces(solution), case.pile_points.T, solution.load
    force_x, force_y, down = forces[:, :3].T
    carried = forces.sum(axis=0) + np.array([0, 0, 0, down @ y, down @ x, x @ force_y - y @ force_x])
    asked = np.array([float(load) if name == "load" else getattr(load, name) for name in COMPONENTS])
    asked[[4, 3]] += load * np.array(case.group.eccentricity)
    assert carried == pytest.approx(asked, rel=0, abs=1e-8 * max(np.abs(asked).max(), np.abs(forces).max()))


def assert_alike(found, expected, tolerance):
    """To a share of the largest of them."""
    assert np.asarray(found) == pytest.approx(np.asarray(expected), rel=0, abs=tolerance * np.abs(expected).max())


def values(solution, *names):
    return np.hstack([solution.values[name] for name in names])
