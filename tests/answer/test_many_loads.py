"""Many load cases: every one's numbers are kept, and only some are drawn."""

import csv
import json

import numpy as np
import pytest

import cases
from cases import InputError
from comparisons import compare, load_report, verify
from comparisons.drawing.display import Display
from comparisons.report.html.load_curves import load_curves
from tests.group.random_cases import grid, group_case

METHODS, CONTINUUM = "approximate-hybrid,fe-1d,fe-axisymmetric", "fe-axisymmetric"


def building(count, **changes):
    loads = np.random.default_rng(1).uniform([300, -150, -150], [1100, 150, 150], (count, 3))
    rows = [[f"LC{number}", *row] for number, row in enumerate(loads.tolist())]
    return group_case(grid(2, 2)).replace({"load_cases": rows, **changes})


@pytest.fixture(scope="module")
def many(tmp_path_factory):
    comparison = compare(building(30, **{"report.draw": "LC7"}), METHODS)
    return comparison, comparison.write(tmp_path_factory.mktemp("many")).parent


@pytest.mark.slow
def test_fields_are_stored_where_they_govern_or_are_named_and_numbers_everywhere(many):
    comparison, folder = many
    drawn = {load.name for load in comparison.drawn_loads}
    assert drawn == {"LC7", comparison.governing_load.name, *(row.governing.load.name for row in comparison.answer)}
    assert len(list(folder.glob("solids/*-ground-at-*"))) == len(list(folder.glob("meshes/*"))) == len(drawn) < 6
    again = load_report(folder)
    assert again.answer == comparison.answer and repr(again) == repr(comparison) and verify(folder) == []
    for own, stored in zip(comparison.results[CONTINUUM], again.results[CONTINUUM], strict=True):
        assert np.array_equal(own.values["pile_loads"], stored.values["pile_loads"]) and own.mesh is not None
    with (folder / "tables/lists.csv").open(encoding="utf-8-sig") as stream:
        listed = [
            row for row in csv.DictReader(stream) if (row["method"], row["quantity"]) == (CONTINUUM, "pile_loads")
        ]
    assert len(listed) == 30 - len(drawn)
    assert float(listed[0]["item 3"]) == comparison.at(CONTINUUM, listed[0]["load_case"]).values["pile_loads"][3]
    assert "of the 30 loads" not in again.text(verbose=True)
    assert len(json.loads((folder / "results.json").read_bytes())["checks"]) < len(comparison.checks) / 3


@pytest.mark.slow
@pytest.mark.usefixtures("opengl")
def test_any_load_case_can_be_plotted_until_the_folder_is_all_that_is_left(many):
    comparison, folder = many
    spare = next(load.name for load in comparison.case.loads if load not in comparison.drawn_loads)
    comparison.plot(load=spare, off_screen=True).close()
    with pytest.raises(InputError, match=f"no field at {spare}; add it to report.draw"):
        load_report(folder).plot(load=spare, off_screen=True)


def test_the_chart_of_many_load_cases_ranks_them():
    comparison = compare(building(200), "approximate-hybrid")
    chart = next(load_curves(comparison, Display()))
    (line,) = chart.axes.lines
    assert len(line.get_ydata()) == 200 and (np.diff(line.get_ydata()) >= 0).all()
    assert chart.caption.endswith(f"in {comparison.answer[0].governing.load.name}.")


def test_plain_loads_are_named_by_their_size_and_a_few_are_all_drawn(field_test):
    def drawn(loads, draw=()):
        return compare(
            field_test.replace({"loads": loads, "observations": [], "report.draw": draw}), "shen2003"
        ).drawn_loads

    loads = list(range(20, 280, 20))
    assert drawn(loads[1:]) == loads[1:] and drawn(loads, "all") == loads
    assert drawn(loads, [40, "0.1 MPa"]) == [40, 100, 260]
    assert cases.from_dict(building(13, **{"report.draw": "LC3"}).to_data()).report.draw == ("LC3",)
