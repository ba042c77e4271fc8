"""What must hold for any valid case of any problem."""

import json

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from pytest import approx

import cases
import comparisons
from cases.schema.fields import entries
from comparisons.checking.cross_check import select_methods
from comparisons.drawing.display import Display
from comparisons.problems import problem_of
from comparisons.report.exports.document import as_json, document
from tests.strategies import composite_cases, group_cases, lateral_cases

each_problem = pytest.mark.parametrize("any_case", [composite_cases, group_cases, lateral_cases])
seeded = settings(
    max_examples=25, derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)


def formula_of(case):
    return select_methods(problem_of(case), case, None)[0].name


def assert_same_answer(case, other):
    first, second = (comparisons.compare(each, [formula_of(case)]) for each in (case, other))
    assert len(first.failures) == len(second.failures)
    for results, others in zip(first.results.values(), second.results.values(), strict=True):
        for name, value in results[0].values.items():
            if value is None:
                assert others[0].values[name] is None
            else:
                size = max(np.abs(value).max(), first.problem.floor(case, name, results[0]))
                assert others[0].values[name] == approx(value, abs=1e-5 * size), name


@pytest.mark.slow_after(1)
@each_problem
@seeded
@given(data=st.data())
def test_a_valid_case_is_finite_and_in_equilibrium_or_has_a_typed_error(any_case, data):
    case = data.draw(any_case())
    comparison = comparisons.compare(case, [formula_of(case), "fe-1d"])
    assert json.loads(as_json(document(comparison, {})))["format"] == 1  # as_json refuses NaN and infinity
    assert comparison.verified or all(failure.limit is not None for failure in comparison.failures)
    assert comparison.verified is not False
    assert all(result.imbalance < 1e-8 for result in comparison.results.get("fe-1d", ()))
    assert len(comparison.results) + len(comparison.failures) == 2


@pytest.mark.slow_after(1)
@each_problem
@seeded
@given(data=st.data())
def test_us_units_give_the_same_answer(any_case, data):
    case = data.draw(any_case())

    def in_us_units(value, measure):
        if isinstance(value, tuple):
            return [in_us_units(item, measure) for item in value]
        return f"{float(Display('us').convert(value, measure))!r} {measure.us}"

    measured = [
        entry for entry in entries(case) if entry.given and entry.measure and entry.measure.us != entry.measure.base
    ]
    changes = {entry.path: in_us_units(entry.value, entry.measure) for entry in measured}
    assert changes["pile.length"].endswith(" ft")
    assert_same_answer(case, case.replace(changes))


@pytest.mark.slow_after(1)
@each_problem
@seeded
@given(data=st.data(), share=st.floats(0.05, 0.95))
def test_splitting_a_layer_changes_nothing(any_case, data, share):
    case = data.draw(any_case())
    layers = case.to_data()["layers"]
    whole = layers[index := data.draw(st.integers(0, len(layers) - 1))]
    layers[index : index + 1] = [whole | {"thickness": whole["thickness"] * part} for part in (share, 1 - share)]
    assert_same_answer(case, case.replace({"layers": layers}))


JUNK = st.one_of(
    st.floats(), st.integers(), st.text(max_size=12), st.booleans(), st.lists(st.floats(), max_size=3), st.just({})
)


@settings(seeded, max_examples=300)
@given(data=st.data(), name=st.sampled_from(cases.example_names()), junk=JUNK)
def test_junk_in_any_field_is_taken_or_refused_by_name(data, name, junk):
    case = cases.example(name)
    path = data.draw(st.sampled_from([entry.path for entry in entries(case)]))
    try:
        assert isinstance(case.replace({path: junk}), type(case))
    except cases.InputError as refusal:
        assert all(": " in problem for problem in refusal.problems)
