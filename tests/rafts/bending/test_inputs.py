"""What a raft that bends is given, and what is refused."""

import tomllib

import numpy as np
import pytest

import cases
from cases import InputError
from tests.rafts.bending.rafts import COLUMN, L_SHAPE, UNDER_THE_L, bending
from tests.rafts.solids import cushioned, piled

BOW_TIE = [[-5, -5], [5, 5], [5, -5], [-5, 5]]
OWN = [{"columns": [{"x": 0, "y": 0, "load": 900}]}]
REACTIONS = """Joint,Output Case,X (m),Y (m),FX (kN),FZ (kN),MX (kN-m),MY (kN-m)
C1,Dead,-3,0,0,1000,0,0
C2,Dead,3,2,0,3000,0,0
C1,Wind,-3,0,-40,-500,0,-200
C2,Wind,3,2,-40,500,100,-200
"""


@pytest.mark.parametrize(
    ("raft", "changes", "message"),
    [
        (
            {"columns": [[0, 0], {"name": "C7", "x": 6, "y": 1}]},
            {},
            r'raft.columns\[1\]: "C7" is off the raft at \(6, 1\)',
        ),
        ({"outline": L_SHAPE, "columns": [[4, 4]]}, {"group": UNDER_THE_L}, r"raft.columns\[0\]: is off the raft"),
        (
            {"outline": L_SHAPE, "walls": [{"start": [0, 4.5], "end": [4.5, 0]}]},
            {"group": UNDER_THE_L},
            r"raft.walls\[0\]: is off",
        ),
        ({"outline": BOW_TIE}, {}, r"raft.outline: crosses or touches itself at \(0, 0\)"),
        ({"outline": [[0, 0], [1, 1], [3, 3]]}, {}, "raft.outline: encloses no area"),
        ({"outline": L_SHAPE}, {}, r"raft.outline: leaves pile 8 at \(3.6, 3.6\) outside"),
        ({"outline": L_SHAPE, "width": 10}, {}, "raft.width: stands beside outline"),
        ({"zones": [{"outline": BOW_TIE, "thickness": 1}]}, {}, r"raft.zones\[0\].outline: crosses"),
        (
            {"zones": [{"outline": [[9, 9], [9, 12], [12, 9]], "thickness": 1}]},
            {},
            r"raft.zones\[0\].outline: lies off",
        ),
        ({"modulus": None}, {}, "raft.modulus: is missing"),
        ({"thickness": None}, {}, "raft.modulus: is for a raft that bends"),
        ({"columns": [[0, 0, 1, 1], [1, 0, 1, -1]]}, {}, "raft.columns: have shares that add up to nothing"),
        ({"columns": [[1, 0], [1, 0]]}, {}, r"raft.columns: has 2 columns at \(1, 0\)"),
        ({}, {"group.cap": "flexible"}, "group.cap: .* give raft.thickness"),
        ({"bears": False}, {"group.grid.rows": 1}, "raft.bears: .* mechanism"),
        ({"bears": False, "limit_pressure": 100}, {}, "raft.limit_pressure: is of soil that the cap does not touch"),
        (COLUMN, {"load_cases": OWN}, "raft.columns: .* only one"),
        ({}, {"load_cases": [*OWN, {"load": 5}]}, r"load_cases\[1\].columns: is missing"),
        ({}, {"load_cases": [OWN[0] | {"load": 5}]}, r"load_cases\[0\].load: is the sum"),
        ({}, {"load_cases": [{"columns": [{"x": 7, "y": 0, "load": 1}]}]}, r"load_cases\[0\].columns\[0\]: is off"),
    ],
)
def test_a_bad_raft_is_refused_by_name(raft, changes, message):
    with pytest.raises(InputError, match=message):
        bending(0.5, raft, **changes)


def resultants(case, load):
    points, forces = case.raft_load(load).forces(case.raft.quadrature(), 0.1)
    return np.append(forces.sum(), forces @ points)


def test_a_table_of_reactions_keeps_each_column_on_a_raft_that_bends(tmp_path):
    (tmp_path / "reactions.csv").write_text(REACTIONS, encoding="utf-8")
    table = {"load_cases": {"file": str(tmp_path / "reactions.csv"), "axes": "z-up", "reactions": True}}
    case, rigid = bending(0.5, **table), piled(**table)
    assert case.loads == rigid.loads and [len(row.columns) for row in (*case.load_cases, *rigid.load_cases)] == [
        2,
        2,
        0,
        0,
    ]
    for load in *case.loads, case.loads[1].times(0.25):
        assert resultants(case, load) == pytest.approx([load, load.moment_y, load.moment_x], abs=1e-8)
    points, forces = case.raft_load(case.loads[0]).forces(case.raft.quadrature(), 0.1)
    assert forces[np.hypot(*(points - (3, 2)).T) < 0.5].sum() == pytest.approx(3000)
    assert cases.from_dict(tomllib.loads(cases.dumps(case))) == case


def test_a_table_of_columns_gives_their_shares_by_its_forces(tmp_path):
    (tmp_path / "columns.csv").write_text(
        "Column;X (mm);Y (mm);Width (mm);Load (kN)\nA;-3000;0;400;250\nB;1000;0;600;750\n", encoding="utf-8"
    )
    case = cushioned(**{"raft.thickness": 0.5, "raft.modulus": 3e7, "raft.columns": str(tmp_path / "columns.csv")})
    assert [(each.name, each.x, each.width, each.share) for each in case.raft.columns] == [
        ("A", -3, 0.4, 250),
        ("B", 1, 0.6, 750),
    ]
    assert resultants(case, 100) == pytest.approx([100 * case.raft.area, 0, 0], abs=1e-8)


def test_the_raft_s_weight_adds_to_a_group_s_load_and_is_part_of_a_cushioned_one():
    heavy = {"raft.thickness": 1, "raft.modulus": 3e7, "raft.unit_weight": 25, "raft.columns": [[0, 0]]}
    assert resultants(piled(**heavy), 1000)[0] == pytest.approx(3500)
    case = cushioned(**heavy)
    assert resultants(case, 100)[0] == pytest.approx(100 * case.raft.area)
    with pytest.raises(InputError, match=r"loads: must include .* at least 25 kPa"):
        case.replace({"loads": [20]})


def test_an_outline_takes_the_place_of_the_sides_and_a_cushioned_grid_fills_it():
    case = cushioned().replace({"raft.outline": (np.array(L_SHAPE) + 1e5).tolist()})
    assert (
        case.raft.width is None
        and case.raft.area == pytest.approx(87.75)
        and case.raft.rectangle.prod() == pytest.approx(87.75)
    )
    assert case.pile_count == len(case.pile_points) == 32 and (case.pile_points.min(axis=1) < 1.5).all()
