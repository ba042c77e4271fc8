"""What an engineer knows must hold, by every method. Finite elements run on their coarsest mesh."""

from functools import cache

import numpy as np
import pytest
from pytest import approx

from comparisons.checking.mesh_error import mesh_error
from comparisons.checking.problem import Setting
from comparisons.problems import problem_of
from tests.sites import SITES, site

FOR_ANY_GROUP = ("layered", "fe-axisymmetric")
FOR_BENDING = ("frame", "fe-frame", "fe-axisymmetric/multipliers")
METHODS = {
    "cushioned": lambda name: name not in ("qi2009", "fe-1d/local", "fe-winkler"),
    "effective stress": lambda name: name in ("qi2009", "fe-1d/local", "fe-axisymmetric/cushion", "fe-raft"),
    "uniform group": lambda name: name in ("hybrid", "fe-axisymmetric/paper"),
    "layered group": lambda name: name not in ("randolph", "fe-axisymmetric/paper", "fe-winkler", *FOR_BENDING),
    "bending group": lambda name: name in FOR_BENDING,
    "piled raft": lambda name: name in (*FOR_ANY_GROUP, "randolph"),
    "cushioned plate": lambda name: name == "fe-winkler",
    "piled plate": lambda name: name == "fe-winkler",
    "downdrag": lambda name: name in (*FOR_ANY_GROUP, "fe-1d"),
    "beside a fill": lambda name: True,
}
"""Which of its problem's methods each site is for."""
MOVEMENTS = ("settlement", "single_pile_settlement", "unit_settlement", "head_displacement")
SHARES = ("raft_share", "interaction_factors")


def runs():
    """The formulas' first seed is quick, on the simpler sites."""
    for name in SITES:
        for method in (each for each in problem_of(site(name, 0)).methods if METHODS[name](each.name)):
            is_slow = method.refinement or name in ("piled raft", "downdrag", "bending group")
            for seed in range(1 if name == "bending group" or "plate" in name else 2 if method.refinement else 4):
                marks = [pytest.mark.slow] * bool(seed or is_slow)
                yield pytest.param(name, seed, method, marks=marks, id=f"{name}, {method.name}, {seed}")


RUNS = list(runs())
each_run = pytest.mark.parametrize(("name", "seed", "method"), RUNS)


def solved(method, case, level=0):
    return method.solver(case, Setting(level, fields=False))(case.loads[0])


@cache
def as_given(name, seed, method):
    return solved(method, site(name, seed))


def answer(solution):
    """How far it moves or, by a method that gives only that, the most that the soil can put on the pile."""
    name = next((name for name in MOVEMENTS if name in solution.values), None)
    return solution.values[name] if name else solution.profiles["flow_load"][-1]


def in_every_layer(case, **factors):
    """Changes by a factor on each of these keys, in a layer or in its law."""
    layers = case.to_data()["layers"]
    for table in (table for layer in layers for table in (layer, layer.get("shaft") or layer["lateral"])):
        table.update({key: factor * table[key] for key, factor in factors.items() if key in table})
    return {"layers": layers}


def test_the_sites_reach_every_method():
    reached = {(site(run.values[0], 0).problem, run.values[2].name) for run in RUNS}
    assert reached == {(case.problem, m.name) for case in (site(n, 0) for n in SITES) for m in problem_of(case).methods}


@pytest.mark.parametrize(
    ("name", "seed", "method"), [pytest.param(*run.values, id=run.id) for run in RUNS if run.values[1] == 0]
)
def test_every_method_gives_an_answer_in_equilibrium(name, seed, method):
    solution = as_given(name, seed, method)
    assert answer(solution) > 0 and (solution.imbalance or 0.0) < 1e-8


@each_run
def test_a_small_change_of_the_inputs_is_a_small_change_of_the_answer(name, seed, method):
    case, random = site(name, seed), np.random.default_rng(seed)
    load, length, diameter, thickness, modulus = 1 + 0.005 * random.choice([-1, 1], 5)
    changes = {"loads": [load * case.loads[0]], "pile.length": length * case.pile.length}
    changes |= {
        "pile.diameter": diameter * case.pile.diameter,
        **in_every_layer(case, thickness=thickness, modulus=modulus),
    }
    assert answer(solved(method, case.replace(changes))) == approx(answer(as_given(name, seed, method)), rel=0.03)


@each_run
def test_stiffer_soil_never_moves_more(name, seed, method):
    case, before = site(name, seed), as_given(name, seed, method)
    after = solved(method, case.replace(in_every_layer(case, modulus=1.3, stiffness=1.3, m=1.3)))
    if name == "downdrag" or not before.values:  # where the ground's own movement, or its strength, decides
        assert answer(after) <= answer(before) * 1.005
    else:
        assert answer(after) < answer(before)


@pytest.mark.parametrize(("name", "seed", "method"), [run for run in RUNS if run.values[0] != "beside a fill"])
def test_more_piles_never_settle_more(name, seed, method):
    case = site(name, seed)
    if case.problem == "pile-group":
        more = {"group.grid.rows": 3}
    else:
        more = {"cell.spacing": 0.75 * case.cell.spacing, "jgj79.composite_capacity": 380}
    assert answer(solved(method, case.replace(more))) <= answer(as_given(name, seed, method)) * (1 + 1e-3)


@each_run
def test_splitting_a_layer_changes_nothing(name, seed, method):
    """A mesh may have a line at every boundary. The answer that is reported then moves by less than its mesh error."""
    case, share = site(name, seed), np.random.default_rng(seed).uniform(0.2, 0.8)
    first, *rest = case.to_data()["layers"]
    halves = [first | {"thickness": first["thickness"] * part} for part in (share, 1 - share)]
    split, whole = case.replace({"layers": halves + rest}), answer(as_given(name, seed, method))
    if answer(solved(method, split)) != approx(whole, rel=1e-5):
        assert method.refinement
        series = [whole, *(answer(solved(method, case, level)) for level in (1, 2))]
        assert abs(answer(solved(method, split, 2)) - series[-1]) < mesh_error(series, method.refinement.order).bound


@pytest.mark.parametrize(("name", "seed", "method"), [run for run in RUNS if run.values[0] != "beside a fill"])
def test_a_share_lies_between_0_and_1(name, seed, method):
    case, solution = site(name, seed), as_given(name, seed, method)
    values = solution.values
    shares = [values[key] for key in SHARES if key in values]
    if "pile_head_stress" in values:
        shares.append(values["pile_head_stress"] * case.replacement_ratio / solution.load)
    elif "pile_loads" in values:
        shares.append(values["pile_loads"] / (case.raft_load(solution.load).total if case.raft else solution.load))
    elif "reinforced_zone_compression" in values:
        shares.append(values["reinforced_zone_compression"] / values["settlement"])
    elif "axial_force" in solution.profiles:
        shares.append(solution.profiles["axial_force"][-1] / solution.profiles["axial_force"].max())
    assert shares and all(np.min(share) > 0 and np.max(share) < 1 for share in shares)
