"""`fe-1d` against exact solutions, and against the closed forms on random cases."""

import json

import numpy as np
import pytest
from pytest import approx

import analytic
import comparisons
import fem
from analytic.composite import zones
from tests.composite.random_cases import random_case

SEEDS = range(240)


def test_elastic_case_converges_at_second_order_to_the_exact_answer(field_test):
    m, load, kp, give = field_test.replacement_ratio, 20, 148.9e3, 0.15 / 16100
    a = np.sqrt(5e4 * np.pi * 0.15 * (1 / (0.0176 * 2e7) + 1 / (0.258 * 8500)))
    # W = A cosh az + B sinh az, and σp = rest − gain · W'.
    gain = 1 / (m / (1 - m) / 8500 + 1 / 2e7)
    rest, cosh, sinh = gain * load / (1 - m) / 8500, np.cosh(2.5 * a), np.sinh(2.5 * a)
    matrix = [[1, -give * gain * a / (1 - m)], [kp * cosh + gain * a * sinh, kp * sinh + gain * a * cosh]]
    exact = rest - gain * a * np.linalg.solve(matrix, [give * (load - rest) / (1 - m), rest])[1]
    errors = [
        fem.CompositeColumns(field_test, level).solve(load).values["pile_head_stress"] - exact for level in range(4)
    ]
    assert -np.polyfit(range(4), np.log2(np.abs(errors)), 1)[0] == approx(2, abs=0.02)


def test_slipping_case_converges_at_second_order(qi_test):
    exact = analytic.qi2009(qi_test, 146).values["settlement"]
    errors = [fem.CompositeColumns(qi_test, level).solve(146).values["settlement"] - exact for level in range(5)]
    assert -np.polyfit(range(5), np.log2(np.abs(errors)), 1)[0] == approx(2, abs=0.3)


def test_local_law_matches_the_reference(qi_test):
    model = fem.CompositeColumns(qi_test, local_law=True)
    stresses = [model.solve(load).values["pile_head_stress"] for load in qi_test.loads]
    assert stresses == approx([676.33, 1431.05, 1831.23, 2611.50, 2996.28, 3329.44], 1e-5)


@pytest.mark.slow_after(16)
@pytest.mark.parametrize("seed", SEEDS)
def test_formula_and_elements_agree(seed):
    formula = "qi2009" if seed % 2 else "shen2003"
    comparison = comparisons.compare(random_case(seed), [formula, "fe-1d"])
    (exact,), (elements,) = comparison.results[formula], comparison.results["fe-1d"]
    assert comparison.verified
    assert elements.imbalance < 1e-8
    for name, value in exact.values.items():
        assert elements.values[name] == (None if value is None else approx(value, 1e-3))
    for name, profile in exact.profiles.items():
        assert elements.profiles[name] == approx(profile, abs=1e-3 * np.abs(profile).max())


def test_the_random_cases_cover_every_regime():
    regimes, counts, longest = set(), set(), 0
    for seed in SEEDS:
        case = random_case(seed)
        table = (analytic.qi2009 if seed % 2 else analytic.shen2003)(case, case.loads[0]).tables["zones"]
        regimes.add((seed % 2, *(table["slip direction"][[0, -1]] != 0)))
        counts.add(len({part.index for part in case.slices()}))
        give = [(p, case.pile.perimeter / (case.soil_area * p.layer.column_modulus)) for p in case.slices()]
        longest = max(
            longest, sum(p.thickness * np.sqrt(g * p.layer.shaft.adhesion / p.layer.shaft.limit_slip) for p, g in give)
        )
    assert len(regimes) == 8
    assert counts == set(range(1, 9))
    assert longest >= 299


def test_qis_printed_sign_fails_verification(pilecheck, monkeypatch, tmp_path):
    mended = zones.growth_rate
    monkeypatch.setattr(zones, "growth_rate", lambda band, direction: mended(band, +1))
    outcome = pilecheck("run", "stress-dependent-friction", "--out", tmp_path, "--methods", "qi2009,fe-1d")
    checks = json.loads((tmp_path / "results.json").read_bytes())["checks"]
    assert outcome.exit_code == 1
    assert "Verification failed" in outcome.output
    assert any(check["verdict"] == "fail" and check["quantity"] == "pile_head_stress" for check in checks)


@pytest.mark.slow
@pytest.mark.parametrize("load", [1, 2.5, 4, 6, 10])
def test_a_cohesionless_top_layer_that_starts_to_slip_throughout(qi_test, load):
    """Its limit friction varies tenfold with depth, so the zone limits overshoot unless they are damped."""
    law = {"law": "effective-stress", "adhesion": 0, "friction_angle": 25, "earth_pressure": 0.6}
    layers = [
        {"thickness": 2, "modulus": 4e5, "unit_weight": 19, "shaft": law | {"limit_slip": 2e-4}},
        {"thickness": 6, "modulus": 3e3, "unit_weight": 19, "shaft": law | {"limit_slip": 3e-3}},
    ]
    changes = {"pile": {"diameter": 0.4, "length": 8, "modulus": 2e7}, "cell": {"spacing": 1.8}, "layers": layers}
    case = qi_test.replace(changes | {"loads": [load], "observations": []})
    comparison = comparisons.compare(case, "qi2009,fe-1d,fe-axisymmetric/paper")
    assert comparison.verified
    assert not comparison.failures


def test_a_rigid_pile_stays_in_equilibrium(field_test):
    assert comparisons.compare(field_test.replace({"pile.modulus": 1e12}), "shen2003,fe-1d").verified
