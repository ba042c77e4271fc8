import numpy as np
import pytest

import cases
from cases import InputError
from fem import CompositeRaft
from tests.rafts.solids import cushioned, piled


@pytest.mark.parametrize(
    ("changes", "count"),
    [
        ({}, 25),
        ({"raft": {"width": 24, "length": 40}}, 375),
        ({"raft.width": 9.2}, 25),
        ({"cell.replacement_ratio": 0.049}, 25),
        ({"cell.pattern": "triangular"}, 5 + 4 + 5 + 4 + 5),
        ({"raft.width": 0.5}, 5),
        ({"raft.width": 0.3}, 0),
    ],
)
def test_the_default_piles_are_the_whole_cells_that_fit(changes, count):
    case = cushioned(**changes)
    points = case.pile_points
    assert case.pile_count == len(points) == count
    assert not case.raft.protruding(points, case.diameters).any()
    if count:
        assert points.mean(axis=0) == pytest.approx([0, 0], abs=1e-12)
        assert np.linalg.norm(points[1:] - points[0], axis=1).min() == pytest.approx(1.6, rel=1e-3)


def test_positions_come_from_a_file_in_site_coordinates(tmp_path):
    (tmp_path / "piles.csv").write_text("Pile;Easting [m];Northing [m]\nP1;500001;200001\nP2;500004;200003\n")
    text = cases.dumps(cushioned(**{"raft.positions": None})).replace("[raft]", '[raft]\npositions = "piles.csv"')
    (tmp_path / "case.toml").write_text(text, encoding="utf-8")
    case = cases.load(tmp_path / "case.toml")
    assert case.pile_points.tolist() == [[-1.5, -1], [1.5, 1]]
    assert any("(500002.5, 200002)" in text for text in case.estimates())


@pytest.mark.parametrize(
    ("make", "changes", "message"),
    [
        (piled, {"raft.width": 7}, r"raft\.width: leaves pile 0 outside the raft; .* at least 7\.8 m"),
        (piled, {"raft.limit_pressure": 0}, r"raft\.limit_pressure"),
        (piled, {"raft": {"width": 10}}, r"raft\.length: is missing"),
        (piled, {"group.cap": "flexible", "group.shares": [1] * 9}, r"group\.shares: do not suit a raft"),
        (cushioned, {"raft.positions": [[0, 0], [5, 0]]}, r"raft\.positions: pile 1 at \(5, 0\) is not wholly under"),
        (cushioned, {"raft.positions": [[20, 0]]}, r"raft\.positions: pile 0"),
        (cushioned, {"raft.positions": [[0, 0], [0.3, 0]]}, r"raft\.positions: piles 0 at .* overlap"),
        (cushioned, {"raft.positions": []}, r"raft\.positions"),
    ],
)
def test_a_bad_raft_names_the_field(make, changes, message):
    with pytest.raises(InputError, match=message):
        make(**changes)


def test_the_model_needs_a_raft():
    with pytest.raises(InputError, match="raft: is missing"):
        CompositeRaft(cushioned(raft=None))


@pytest.mark.parametrize(
    ("case", "read"),
    [(cushioned(), []), (piled(raft=None), []), (piled(), ["corner_settlement", "contact_pressure"])],
    ids=["composite", "clear cap", "piled raft"],
)
def test_only_a_piled_raft_reads_a_rafts_columns_of_readings(tmp_path, case, read):
    path = tmp_path / "gauges.csv"
    path.write_text("Load,Settlement (mm),Corner settlement (mm),Contact pressure (kPa)\n100,20,22,30\n")
    (observation,) = case.replace({"observations": [{"file": str(path)}]}).observations
    assert list(observation.values) == ["settlement", *read]
