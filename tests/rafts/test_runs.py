"""Rafts from the case to the output folder."""

import meshio
import numpy as np
import pytest

import cases
from comparisons import compare, load_report, verify
from comparisons.checking.ladder import steps
from comparisons.studies.sweeps.plan import choose_pairing
from tests.rafts.solids import cushioned, piled

FIGURES = {"raft_share", "max_tilt", "contact_pressures", "pile_loads", "neutral_depths", "settlements_beside"}
FIGURES |= {f"{name}_settlement" for name in ("centre", "edge", "corner", "differential")}


def assert_whole(comparison, method, folder):
    """Every figure has a small mesh error, and the stored block has both fields."""
    result = comparison.at(method, comparison.governing_load)
    given = {name for name, value in result.values.items() if value is not None}
    assert FIGURES <= given <= set(result.mesh_errors) and comparison.exit_code == 0
    assert result.mesh_errors["settlement"].bound < 0.005 * result.values["settlement"]
    comparison.write(folder)
    mesh = meshio.read(next(folder.glob(f"meshes/{method}-at-*.vtu")))
    cells, fields = mesh.points[mesh.cells_dict["hexahedron"]], mesh.point_data
    assert (np.linalg.det(cells[:, [1, 3, 4]] - cells[:, :1]) > 0).all()
    assert fields["settlement_difference"] == pytest.approx(fields["formula_settlement"] - fields["settlement"])
    assert {"bowl-x.svg", "contact-pressure.svg"} <= {path.name for path in folder.glob("figures/*")}
    assert len((folder / "tables/piles.csv").read_text(encoding="utf-8").splitlines()) == 1 + len(
        result.values["pile_loads"]
    )
    assert repr(load_report(folder)) == repr(comparison) and len(repr(comparison).split()) < 245


@pytest.mark.slow
def test_the_whole_raft_is_the_reference_for_a_composite_settlement(tmp_path):
    comparison = compare(cushioned())
    assert_whole(comparison, "fe-raft", tmp_path)
    pairs = {(c.method, c.against) for c in comparison.checks if (c.kind, c.quantity) == ("model", "settlement")}
    assert pairs == {(method, "fe-raft") for method in ("shen2003", "jgj79", "fe-axisymmetric")}
    last = steps(comparison, 100, "settlement")[-1]
    assert (last.label, last.assumption) == ("finite raft", "one cell stands for the whole raft")
    assert last.restored == ["the cushion acts as two separate springs"]
    assert steps(comparison, 100, "pile_head_stress")[-1].label == "finite raft"
    assert {row.model for row in comparison.answer} == {"fe-raft"}
    settlement, by_the_code, *_ = comparison.answer
    assert (settlement.formula, settlement.side) == ("shen2003", "unsafe")
    assert (by_the_code.formula, by_the_code.side) == ("jgj79", "unsafe")
    assert not comparison.warnings


@pytest.mark.slow
def test_a_piled_raft_is_checked_in_every_load_case(tmp_path):
    comparison = compare(
        cases.example("piled-raft").replace(
            {"load_cases": [{"load": 2e4}, {"name": "Wind", "load": 1.6e4, "moment_y": 1.4e4}]}
        )
    )
    assert_whole(comparison, "fe-axisymmetric", tmp_path)
    assert set(comparison.skipped) == {"approximate-hybrid", "hybrid", "fe-1d"}
    assert {check.load for check in comparison.checks if check.quantity == "raft_share"} == set(comparison.case.loads)
    result = comparison.at("fe-axisymmetric", "Wind")
    x, y, depth = result.mesh.points.T
    under = (depth == 0) & (np.abs(x) < 3) & (np.abs(y) < 3) & (np.hypot(x, y) > 0.6)
    plane = result.values["settlement"] + x[under] * result.values["tilt_x"]
    assert result.mesh.point_data["settlement"][under] == pytest.approx(plane, rel=0.005)
    assert verify(tmp_path) == []


@pytest.mark.slow
def test_qi_is_checked_against_the_raft_which_warns_of_its_ground_and_layout():
    case = cases.example("stress-dependent-friction")
    comparison = compare(
        case.replace({"raft": {"width": 1.9, "length": 1.6}, "loads": [300], "observations": []}), "qi2009,fe-raft"
    )
    assert {(c.method, c.against) for c in comparison.checks if c.kind == "model"} == {("qi2009", "fe-raft")}
    layout, ground = comparison.warnings
    assert "its 9 piles take 5.2% of the raft" in layout and "rigid below 2.5 m" in ground


@pytest.mark.parametrize(
    ("width", "reason"), [(1e5, "312,500 piles, and its limit is 2,500"), (0.3, "narrower than a pile")]
)
def test_a_raft_out_of_range_is_skipped_before_any_mesh(monkeypatch, width, reason):
    monkeypatch.delattr("fem.axisymmetric.strata.Strata.fixed_body")
    comparison = compare(cushioned(**{"raft.width": width}), "shen2003,fe-raft")
    assert reason in comparison.skipped["fe-raft"] and comparison.exit_code == 0
    assert "No model check" in repr(comparison) and "fe-raft is skipped" in repr(comparison)


def test_a_sweep_takes_the_reference_that_has_its_quantity():
    assert choose_pairing(cushioned(), None, None, None).against == "fe-raft"
    assert choose_pairing(cushioned(), None, "pile_head_stress", None).against == "fe-raft"
    assert choose_pairing(cushioned(), None, "reinforced_zone_compression", None).against == "fe-axisymmetric"
    assert choose_pairing(cushioned(raft={"width": 500, "length": 500}), None, None, None).against == "fe-axisymmetric"
    assert choose_pairing(piled(), None, None, None).method == "layered"


def test_a_raft_that_hangs_level_is_given_no_tilt():
    comparison = compare(piled(**{"group.cap": "flexible", "load_cases": [{"load": -3000}]}), "layered")
    values, told = comparison.at("layered", "1").values, " ".join(comparison.text(verbose=True).split())
    assert values["differential_settlement"] > 0 and values["max_tilt"] == 0
    assert "Its largest difference is" in told and "tilt 1 in" not in told
