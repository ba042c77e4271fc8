"""Piles of several sizes, load cases, and ground that settles past the piles."""

import csv
import json
from functools import partial

import numpy as np
import pytest
import tomli_w

import cases
import comparisons
from analytic import ApproximateHybrid, Hybrid, Layered
from comparisons import compare
from comparisons.drawing.display import Display
from comparisons.problems.group import PRESENTATION
from comparisons.report.html.load_curves import load_curves
from fem import CoupledPiles, LonePile
from tests.group.random_cases import grid, group_case, layer, scattered
from tests.group.statics import assert_balanced

continuum = partial(CoupledPiles, refinement=0)
general_models = pytest.mark.parametrize("model", [Layered, continuum], ids=["layered", "fe"])
DEEP = {"layers": [layer(30, 1e4)]}
COLUMN_LOADS = "Case;Fz [kN];Mx [kNm];My [kNm]\nSLS1;1000;0;600\nSLS2;1000;400;0\nWind;-400;0;0\nSway;0;0;200"


def with_table(folder, table, **changes):
    (folder / "t.csv").write_text(table, encoding="utf-8")
    data = group_case(grid(2, 2, 2), **DEEP).to_data() | changes
    if "load_cases" in changes:
        del data["loads"]
    (folder / "case.toml").write_text(tomli_w.dumps(data), encoding="utf-8")
    return cases.load(folder / "case.toml")


def test_a_schedule_gives_each_pile_its_size(tmp_path):
    table = "Pile,X (m),Y (m),Dia (mm),Length (m),Toe level\nP1,0,0,500,20,-18\nP2,3,0,900,30,-28"
    case = with_table(tmp_path, table, group={"positions": "t.csv"})
    assert (case.group.diameters, case.group.lengths) == ((0.5, 0.9), (20, 30))
    assert cases.from_dict(case.to_data()) == case
    limits = 30 * np.pi * np.array([0.5 * 20, 0.9 * 30]) + 400 * np.pi * np.array([0.25, 0.45]) ** 2
    assert case.cap().compression == pytest.approx(limits)
    assert case.cap().capacity == pytest.approx(2 * limits[0])  # the load stands midway, so both carry the same
    with pytest.raises(cases.InputError, match=r"group\.lengths: are also a column of t\.csv"):
        with_table(tmp_path, table, group={"positions": "t.csv", "lengths": [9, 9]})
    with pytest.raises(cases.InputError, match=r'row 3, column "Length \(m\)": is blank'):
        with_table(tmp_path, table.replace(",30,", ",,"), group={"positions": "t.csv"})


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"group.lengths": [10, 10]}, "group.lengths: has 2 entries for 9 piles"),
        ({"group.lengths": [10] * 8 + [12]}, "layers: stop at 10 m, above the pile's tip at 12 m"),
        ({"group.lengths": [10] * 8 + [0.3]}, r"group.lengths\[8\]: is less than the diameter"),
        ({"group.diameters": [0.4] * 8 + [2.2]}, "piles 5 at .* and 8 at .* overlap.* at least 1.3 m apart"),
        ({"soil_movement": {"profile": [[0, 0.1], [5, 0.02]]}}, "stops at 5 m, where the soil still moves"),
        ({"load_cases": [["A", 9, 0, 0], ["A", 8, 0, 0]]}, 'has 2 rows named "A"'),
        ({"load_cases": [{"load": 9, "moment_x": 5}], "group": grid(1, 3)}, "5 kN.m about the line of the piles"),
        ({"load_cases": [{"load": 9, "moment_x": 5}], "group.cap": "flexible"}, 'needs group.cap = "rigid"'),
        ({"load_cases": [{"load": 9, "moment_x": "5 kN"}]}, r"load_cases\[0\].moment_x"),
        (
            {"load_cases": [{"load": 9}] * 2, "observations": [{"source": "a", "loads": [9], "settlement": [0.001]}]},
            "does not tell the load case",
        ),
    ],
)
def test_bad_input_is_named(changes, message):
    with pytest.raises(cases.InputError, match=message):
        group_case(**changes)


def test_loads_and_load_cases_are_rivals():
    data = group_case().to_data()
    with pytest.raises(cases.InputError, match="give only one of loads and load_cases"):
        cases.from_dict(data | {"load_cases": [{"load": 5}]})
    with pytest.raises(cases.InputError, match="loads: is missing"):
        cases.from_dict({key: value for key, value in data.items() if key != "loads"})
    assert group_case(load_cases=[{"load": 5}]).replace({"loads": [7]}).load_cases is None


@pytest.mark.parametrize("model", [ApproximateHybrid, Hybrid, Layered, continuum, LonePile])
def test_sizes_that_are_all_alike_are_equal_piles(model):
    listed = group_case(**DEEP, **{"group.lengths": [14] * 9, "group.diameters": [0.5] * 9})
    plain = group_case(**DEEP, **{"pile.length": 14, "pile.diameter": 0.5})
    ours, theirs = (model(case).solve(3000).values for case in (listed, plain))
    assert all(ours[name] == pytest.approx(value) for name, value in theirs.items())


@pytest.mark.slow
@general_models
def test_piles_far_apart_on_a_thin_layer_each_settle_as_if_alone(model):
    site = {**DEEP, "ground": {"rigid_base": 20}}
    group = grid(1, 2, 300, cap="flexible", shares=[1, 3], lengths=[8, 15], diameters=[0.4, 0.8])
    if model is continuum:
        model = partial(CoupledPiles, refinement=1)
    together = model(group_case(group, **site)).solve(1000).values["pile_settlements"]
    for settlement, load, length, diameter in zip(together, [250, 750], [8, 15], [0.4, 0.8], strict=True):
        alone = group_case(grid(1, 1), **site, **{"pile.length": length, "pile.diameter": diameter})
        assert settlement == pytest.approx(Layered(alone).solve(load).values["settlement"], rel=0.005)


@pytest.mark.slow
def test_many_sizes_share_their_factors_at_little_cost(monkeypatch):
    lengths = np.random.default_rng(0).uniform(9, 10, 7).tolist()
    case = group_case({"positions": scattered(7).tolist(), "lengths": lengths}, **DEEP)
    each_its_own = Layered(case).solve(1400)
    monkeypatch.setattr("analytic.group.factors.layered_pile._MOST_KINDS", 4)
    shared = Layered(case).solve(1400)
    assert "nearest of 4" in shared.notes[0] and not each_its_own.notes
    assert shared.values["pile_loads"] == pytest.approx(each_its_own.values["pile_loads"], rel=0.01)


@pytest.mark.slow
def test_a_method_that_cannot_take_a_case_is_skipped_with_its_reason():
    unequal = compare(group_case(grid(1, 3, lengths=[8, 10, 8]), loads=[500]))
    assert set(unequal.results) == {"layered", "fe-axisymmetric"} and unequal.exit_code == 0
    assert all("piles differ in length or diameter" in unequal.skipped[name] for name in ("hybrid", "fe-1d"))
    assert len(list(PRESENTATION.scenes(unequal))) == 1
    lines = unequal.at("fe-axisymmetric", 500).mesh
    assert [lines.points[lines.points[:, 0] == x, 2].max() for x in (-1.2, 0, 1.2)] == [8, 10, 8]
    settling = group_case(loads=[500], soil_movement={"profile": [[0, 0.05], [8, 0]]})
    skipped = compare(settling, "approximate-hybrid,hybrid,fe-1d").skipped
    assert set(skipped) == {"approximate-hybrid", "hybrid"} and "ground settles" in skipped["hybrid"]


@pytest.mark.slow
def test_load_cases_keep_their_order_and_names_through_a_folder(tmp_path):
    case = with_table(tmp_path, COLUMN_LOADS, load_cases="t.csv")
    comparison = compare(case)
    statics = [[100, 400, 100, 400], [150, 150, 350, 350], [-100] * 4, [-50, 50, -50, 50]]
    for method in "approximate-hybrid", "hybrid", "layered", "fe-axisymmetric":
        loads = np.array([result.values["pile_loads"] for result in comparison.results[method]])
        assert loads == pytest.approx(np.array(statics))
    (warning,) = comparison.warnings
    assert comparison.verified and "axes are not stated" in warning and comparison.governing_load.name == "SLS1"
    folder = comparison.write(tmp_path / "out").parent
    stored = json.loads((folder / "results.json").read_bytes())["results"]["layered"]
    assert [(each["load_case"], each["load"]) for each in stored] == [
        ("SLS1", 1000),
        ("SLS2", 1000),
        ("Wind", -400),
        ("Sway", 0),
    ]
    opened = comparisons.load_report(folder)
    assert opened.at("fe-axisymmetric", "SLS2").values["pile_loads"] == pytest.approx(statics[1])
    assert opened.checks == comparison.checks and comparisons.verify(folder) == []
    with (folder / "tables/envelope.csv").open(encoding="utf-8-sig") as file:
        row = list(csv.DictReader(file))[1]
    assert (row["Least in"], row["Largest in"], float(row["Largest load [kN]"])) == ("Wind", "SLS1", pytest.approx(400))


@pytest.mark.slow
def test_observations_and_sweeps_follow_the_load_cases():
    rows = [["dead", 400, 0, 0], ["wind", 400, 0, 150]]
    observed = [{"source": "survey", "tilt_x": [0, 0.002]}]
    case = group_case(grid(1, 3, lengths=[8, 10, 8]), load_cases=rows, observations=observed)
    comparison = compare(case, "layered")
    checks = [(check.load.name, check.value > 0) for check in comparison.checks if check.kind == "observation"]
    assert checks == [("dead", False), ("wind", True)]
    assert [tick.get_text() for tick in next(load_curves(comparison, Display())).axes.get_xticklabels()] == [
        "dead",
        "wind",
    ]
    swept = comparisons.sweep(case, {"load_cases[1].moment_y": [100]}, workers=1)
    assert (swept.plan.pairing.method, swept.outcomes[0]["verdict"]) == ("layered", "within")


def test_a_column_table_tells_of_what_it_cannot_use(tmp_path):
    case = with_table(tmp_path, "LC,N (MN),Vx (kN),Mx,My (kN.m)\n1,-1.5,40,n/a,20", load_cases="t.csv")
    assert (case.loads[0], case.loads[0].name, case.loads[0].moment_y) == (-1500, "1", 20)
    for words in "frame needs a p-y law", "uplift on the whole", '"Mx" has no number in row 2':
        assert words in " ".join(case.warnings())


@pytest.mark.slow
def test_capacity_in_uplift_and_under_moments_is_that_of_statics():
    rows = [["up", -1000, 0, 0], ["sway", 0, 0, 1000], ["both", 1000, 0, 1000], ["none", 0, 0, 0]]
    case = group_case(grid(2, 2, 2), load_cases=rows)
    compression, tension = case.pile_limits()
    factors = [case.cap().load_factor(load) for load in case.loads]
    assert factors == pytest.approx([4 * tension / 1000, 4 * tension / 1000, compression / 500, np.inf])
    comparison = compare(case, "layered,fe-axisymmetric")
    assert [(f.load.name, "carry only 85.5%" in f.message) for f in comparison.failures] == [("both", True)] * 2
    assert not comparison.at("fe-axisymmetric", "none").values["pile_loads"].any()
    assert "The table leaves out both, with no solution" in " ".join(repr(comparison).split())


@general_models
def test_a_vanishing_load_is_still_solved(model):
    solver = model(group_case())
    tiny, small = (solver.solve(load).values["settlement"] / load for load in (1e-9, 1e-3))
    assert tiny == pytest.approx(small, rel=1e-4)


def settling_case(profile, group=None, **changes):
    return group_case(group or grid(1, 1), soil_movement={"profile": profile}, **changes)


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("model", [Layered, partial(CoupledPiles, refinement=2), partial(LonePile, refinement=4)])
def test_under_large_settlement_the_neutral_plane_is_where_full_friction_balances(model):
    """With no base, Q + t zn = t (L − zn). The pile then settles as the ground does at zn."""
    case, friction = settling_case([[0, 1.0], [10, 0]], **{"tip.limit_pressure": 0}), 30 * np.pi * 0.4
    values, depth = model(case).solve(100).values, (10 - 100 / friction) / 2
    assert values["neutral_depth"] == pytest.approx(depth, abs=0.1)
    assert values["drag_load"] == pytest.approx(friction * depth, rel=0.03)
    assert values["settlement"] == pytest.approx(1 - depth / 10, rel=0.02)


@pytest.mark.slow
@pytest.mark.parametrize("model", [Layered, continuum, LonePile])
def test_ground_that_settles_as_a_whole_only_carries_the_piles_along(model):
    moved = model(settling_case([[0, 0.2], [10, 0.2]])).solve(300).values
    still = model(settling_case([[0, 0]])).solve(300).values
    assert moved["settlement"] - 0.2 == pytest.approx(still["settlement"], rel=1e-4)
    assert (moved["drag_load"], moved["neutral_depth"]) == (0, 0)


def test_equilibrium_in_settling_ground_is_judged_against_the_load():
    cap = settling_case([[0, 0.1], [10, 0]]).cap()
    assert cap.imbalance(50, np.array([50.001])) == pytest.approx(2e-5)


def test_the_profile_counts_from_the_surface_above_a_buried_head():
    dug = settling_case([[0, 0.12], [12, 0]], layers=[layer(12, 1e4)], **{"pile.head_depth": 2})
    ours, theirs = (LonePile(case).solve(100).values for case in (dug, settling_case([[0, 0.1], [10, 0]])))
    assert ours["drag_load"] == pytest.approx(theirs["drag_load"]) and ours["drag_load"] > 100


@pytest.mark.slow
def test_in_the_continuum_the_outer_piles_shield_the_inner_one_from_drag():
    case = settling_case([[0, 0.03], [8, 0]], grid(3, 3, cap="flexible"), load_cases=[{"load": 0}])
    solution = CoupledPiles(case).solve(case.loads[0])
    corner, edge, centre = solution.tables["drag"]["drag load [kN]"][[0, 1, 4]]
    assert Layered(case).solve(case.loads[0]).values["drag_load"] > corner > edge > centre > 0
    assert solution.values["drag_load"] == pytest.approx(corner) and solution.imbalance < 1e-10


@pytest.mark.slow
@general_models
def test_a_mixed_group_in_settling_ground_balances(model):
    group = grid(2, 3, 1.6, lengths=[10, 14, 10] * 2, diameters=[0.4, 0.6, 0.4] * 2)
    case = settling_case([[0, 0.08], [9, 0]], group, **DEEP, load_cases=[["wind", 1500, 300, -900]])
    assert_balanced(case, model(case).solve(case.loads[0]))
