"""Rafts that bend on the ground, against 3D solids, boundary elements and their two limits."""

import numpy as np
import pytest

from analytic import Layered
from fem import CompositeRaft, CoupledPiles
from tests.rafts.bending.rafts import COLUMN, L_SHAPE, UNDER_THE_L, bending, circle
from tests.rafts.solids import cushioned, piled

NO_PILES = {"pile.modulus": 2.5e4}
SOLIDS = {
    "0.8 m under a column": (0.8, COLUMN, 5, {}, (9.28, 6.39, 4.77), (895, 468, 319), 4487),
    "0.4 m": (0.4, {}, 10, {}, (15.39, 13.36, 11.19), (912, 884, 817), -183),
    "0.8 m": (0.8, {}, 10, {}, (14.16, 13.33, 12.35), (635, 827, 976), 942),
    "0.4 m with no piles": (0.4, {}, 10, NO_PILES, (33.33, 27.37, 21.45), None, 1066),
}
"""A load in MN. The centre, an edge and a corner in mm, the piles there in kN, and the middle section's kN·m."""
POINTS = ("centre_settlement", "edge_settlement", "corner_settlement")


def values(case, level=0):
    return CoupledPiles(case, level, field=False).solve(case.loads[0]).values


@pytest.mark.slow_after(1)
@pytest.mark.parametrize(
    ("name", "method"), [*((name, "continuum") for name in SOLIDS), *((name, "layered") for name in list(SOLIDS)[:2])]
)
def test_it_settles_and_loads_its_piles_as_a_solid_does(name, method):
    """A thousandth of the solid's load, at which the piles are bonded."""
    thickness, raft, load, changes, settlements, pile_loads, moment = SOLIDS[name]
    case = bending(thickness, raft, loads=[load], **changes)
    found = values(case) if method == "continuum" else Layered(case).solve(load).values
    assert [1e6 * found[point] for point in POINTS] == pytest.approx(settlements, rel=0.05)
    assert 1e3 * found["section_moments"] == pytest.approx(moment, abs=449)
    if pile_loads:
        assert 1e3 * found["pile_loads"][[4, 1, 0]] == pytest.approx(pile_loads, abs=0.07 * max(pile_loads))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("stiffness", "centre", "edge", "moment"),
    [(0.1, 1.954, 1.398, 0.0147), (1, 1.701, 1.517, 0.0587), (10, 1.588, 1.565, 0.0775)],
)
def test_a_circular_plate_on_a_half_space_matches_multifebe(stiffness, centre, edge, moment):
    """Its one short pile is of soil. The radius is 5 m, and the pressure 1 kPa."""
    raft = {"outline": circle(5), "poisson": 0.3, "modulus": stiffness * 2.5e4 / 0.75 / 0.02**3}
    ground = {"ground": {}, "layers[0].poisson": 0.5, "group": {"positions": [[0, 0]]}, "pile.length": 1, **NO_PILES}
    found = values(bending(0.1, raft, loads=[25 * np.pi], **ground), 1)
    assert [found[point] * 2.5e4 / 0.75 / 5 for point in POINTS] == pytest.approx([centre, edge, edge], rel=0.03)
    assert found["max_raft_moment"] / 25 == pytest.approx(moment, rel=0.05)


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("plan", [{}, {"outline": L_SHAPE}], ids=["square", "L"])
def test_a_very_thick_raft_is_the_rigid_one(plan):
    changes = {"load_cases": [{"load": 9000, "moment_x": 6000}], "group": UNDER_THE_L} if plan else {"loads": [9000]}
    rigid = values(piled(raft=plan or {"width": 10, "length": 10}, **changes))
    found = values(bending(30, plan | {"modulus": 3e9}, **changes))
    for name in "settlement", "pile_loads", "raft_share", "corner_settlement", "contact_pressures":
        assert found[name] == pytest.approx(rigid[name], rel=1e-4, abs=1e-7)


@pytest.mark.slow
def test_a_very_thin_raft_is_the_flexible_one():
    flexible = values(piled(loads=[1000], **{"group.cap": "flexible"}), 1)
    found = values(bending(0.005, loads=[1000]), 1)
    assert found["settlement"] == pytest.approx(flexible["settlement"], rel=0.02)
    assert found["raft_share"] == pytest.approx(flexible["raft_share"], abs=0.02)
    assert found["pile_settlements"] == pytest.approx(flexible["pile_settlements"], rel=0.03)


@pytest.mark.slow
def test_a_thick_cap_clear_of_the_ground_is_the_rigid_cap_and_a_thin_one_loads_the_pile_under_its_column():
    loads = {"load_cases": [{"load": 4000, "moment_y": 900}]}
    rigid = values(piled(raft=None, **loads))
    thick, thin = (values(bending(t, COLUMN | {"bears": False}, **loads)) for t in (30, 0.3))
    assert thick["pile_loads"] == pytest.approx(rigid["pile_loads"], rel=0.02) and thick["raft_share"] == 0
    assert thin["pile_loads"][4] > 0.45 * 4000 and thin["pile_loads"].sum() == pytest.approx(4000)


@pytest.mark.slow
def test_a_cushioned_raft_is_rigid_when_thick_and_dishes_under_a_column():
    rigid = CompositeRaft(case := cushioned(), 0, field=False).solve(100).values
    thick, thin = (
        CompositeRaft(
            case.replace({"raft.thickness": t, "raft.modulus": 3e7, "raft.columns": [[0, 0, 1, 1]]}), 0, field=False
        )
        .solve(100)
        .values
        for t in (60, 0.5)
    )
    assert thick["pile_loads"] == pytest.approx(rigid["pile_loads"], rel=2e-3)
    assert (
        thin["centre_settlement"] > 1.3 * rigid["settlement"] and thin["corner_settlement"] < 0.8 * rigid["settlement"]
    )


def test_on_springs_a_column_on_a_wide_plate_settles_as_hertz_found():
    """P/8√(kD), for a thin plate. Under an even pressure it stays level."""
    raft = {"subgrade_modulus": 5e4, "pile_stiffness": 1e-3, "pressure": 20, "columns": [[0, 0, 0.1, 1]]}
    case = bending(0.02, raft | {"modulus": 3e10}, loads=[100])
    found = CoupledPiles(case, 1, field=False).on_springs().solve(100).values
    expected = 100 / (8 * np.sqrt(5e4 * 3e7 * 0.2**3 / 12 / 0.96))
    assert found["centre_settlement"] - 20 / 5e4 == pytest.approx(expected, rel=0.05)
    assert found["corner_settlement"] == pytest.approx(20 / 5e4, rel=0.05)
