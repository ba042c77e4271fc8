"""The pile in the continuum against 3D solids, a solid pile in the first harmonic, and exact solutions."""

import numpy as np
import pytest
from pytest import approx

from analytic import zhu2013
from cases import NoSolutionError
from cases.errors import OutOfScopeError
from fem import LateralContinuum
from fem.axisymmetric import Constraints, Continuum, Elastic, ElasticSolver, Symmetry
from fem.axisymmetric.symmetry import VERTICAL
from fem.beams import row
from fem.beams.ground import SidewaysGround
from meshes import FIRST_LAYER, PILE, half_space_mesh
from meshes.block import block_lines
from tests.lateral.grounds import ENDLESS, FILL, SHEAR, SOFT_OVER_STIFF, STRIP, UNIFORM, layer
from tests.lateral.random_cases import SECOND_SET, with_moduli

HEADLINE = "head_displacement", "max_moment"
LIMITED = {"layers[0].lateral.yield_displacement": 0.005}
"""In `UNIFORM`, a limit of 120 kN/m."""


def solved(case, load=1.0, level=1, **options):
    return LateralContinuum(case, level, **options).solve(load)


def headline(case, load=1.0, level=1):
    values = solved(case, load, level).values
    return [values[name] for name in HEADLINE]


@pytest.mark.slow_after(2)
@pytest.mark.parametrize(
    ("case", "changes", "millimetres", "moment"),
    [
        (UNIFORM, SHEAR, 1.78, 97),
        (UNIFORM, FILL, -3.08, 177),
        (SOFT_OVER_STIFF, SHEAR, 5.25, 153),
        (SOFT_OVER_STIFF, FILL, 13.92, 367),
        (SOFT_OVER_STIFF, SHEAR | ENDLESS, 9.08, 165),
        (SOFT_OVER_STIFF, FILL | ENDLESS, 12.46, 285),
    ],
)
def test_3d_solids(case, changes, millimetres, moment):
    """The solids' own mesh error is 0.5% in displacement and 2% in moment."""
    solution = solved(case.replace(changes), level=2)
    assert solution.values["head_displacement"] == approx(millimetres / 1e3, 0.01)
    assert solution.values["max_moment"] == approx(moment, 0.025)
    assert solution.imbalance < 1e-10


@pytest.mark.parametrize(
    ("length", "fixity", "action", "tolerance"),
    [
        (20, "sliding", "shear", 0.02),
        (20, "free", "moment", 0.02),
        (4, "free", "shear", 0.02),
        (2, "free", "shear", 0.03),
    ],
)
def test_a_solid_pile_in_the_first_harmonic(length, fixity, action, tolerance):
    """It has no beam, no segments and no couples, and a base of its own."""
    mesh = half_space_mesh(0.5, length, refinement=1, rigid_base=40)
    body = Continuum(mesh, {PILE: Elastic(3e7, 0.2), FIRST_LAYER: Elastic(2e4, 0.3)}, symmetry=Symmetry.FIRST_HARMONIC)
    head, held = mesh.point_sets["head"], Constraints(body).fix(mesh.point_sets["base"]).fix(mesh.point_sets["side"])
    shear = body.traction(head, (1, 0, 1)) / (np.pi / 4)
    moment = body.traction(head, lambda r, z: (0, r, 0)) / (np.pi / 64)
    solver = ElasticSolver(body, held.fix(head, VERTICAL) if fixity == "sliding" else held)
    expected = shear @ solver.solve(shear if action == "shear" else moment)
    case = UNIFORM.replace({"pile.length": length, "head": {"fixity": fixity, action: 1}})
    assert solved(case).values["head_displacement"] == approx(expected, tolerance)


@pytest.mark.parametrize("poisson", [0.3, 0.5])
def test_the_ground_beside_a_strip_moves_as_flamants_solution_says(poisson):
    case = UNIFORM.replace({**FILL, "ground": {}, "layers[0].poisson": poisson})
    depth, found = SidewaysGround(case, 2).movement_on_axis().T
    x = np.linspace(3, 15, 2001)[:, None]
    line_load = x * depth / (x**2 + depth**2) - (1 - 2 * poisson) * np.arctan2(x, depth)
    exact = 40 * (1 + poisson) / (np.pi * 2e4) * np.trapezoid(line_load, x, axis=0)
    assert np.abs(found - exact).max() < 0.01 * np.abs(exact).max()


def test_the_block_of_ground_agrees_with_the_pile_and_with_the_fills_harmonic():
    """The block sums point loads with no harmonic, so this is Betti's theorem between the two kinds of element."""
    fills = [STRIP | {"pressure": [10, 60], "length": 9, "offset": 2}, {"distance": 0, "width": 2, "pressure": 15}]
    case = SOFT_OVER_STIFF.replace({**SHEAR, "surcharges": fills, "row.count": 3})
    solution = LateralContinuum(case, 1).solve(2.0, field=True)
    on_axis = (np.abs(solution.mesh.points[:, :2]).max(axis=1) < 1e-9) & (solution.mesh.points[:, 2] <= 20)
    depth, fields = block_lines(solution.mesh)[2][: on_axis.sum()], solution.mesh.point_data
    free = 2 * np.interp(depth, *SidewaysGround(case, 1).movement_on_axis().T)
    assert fields["without_piles"][on_axis] == approx(free, abs=0.02 * np.abs(free).max())
    pile = np.interp(depth, solution.profiles["depth"], solution.profiles["displacement"])
    assert fields["displacement"][on_axis, 0] == approx(pile, abs=0.03 * np.abs(pile).max())


def test_below_the_toe_the_block_follows_the_given_movement():
    case = UNIFORM.replace({"soil_movement.profile": [[0, 0.21], [21, 0]]})
    mesh = LateralContinuum(case, 0).solve(1.0, field=True).mesh
    assert mesh.points[:, 2].max() > 22
    assert mesh.point_data["without_piles"] == approx((0.21 - 0.01 * mesh.points[:, 2]).clip(0))


def test_a_short_pile_fails_at_bromss_load_and_never_passes_its_limit():
    case = UNIFORM.replace({**SHEAR, **LIMITED, "pile.length": 5})
    capacity = (np.sqrt(2) - 1) * 120 * 5
    with pytest.raises(NoSolutionError, match="critical load factor") as failure:
        solved(case, 3.0)
    assert 100 * failure.value.limit == approx(capacity, 0.005)
    solution = solved(case, 0.0095 * capacity)
    assert np.abs(solution.profiles["soil_reaction"]).max() == approx(120)
    assert solution.tables["plastic-zones"]["direction [-]"].tolist() == [1, -1]


def test_the_soil_reaction_converges_at_the_piles_ends_and_adds_up_to_the_load():
    middle, fine = (solved(UNIFORM.replace(SHEAR | FILL), level=level).profiles for level in (1, 2))
    assert np.abs(middle["soil_reaction"]).max() == approx(np.abs(fine["soil_reaction"]).max(), 0.05)
    assert np.abs(middle["soil_reaction"] - fine["soil_reaction"]).mean() < 0.05 * np.abs(fine["soil_reaction"]).mean()
    assert np.trapezoid(fine["soil_reaction"], fine["depth"]) == approx(100, 0.05)


def test_a_tiny_load_does_not_slip_and_a_large_one_does():
    bonded, limited = headline(UNIFORM.replace(SHEAR)), UNIFORM.replace(SHEAR | LIMITED)
    assert np.multiply(headline(limited, 1e-4), 1e4) == approx(bonded, 1e-6)
    # Under a yielded top the moment peaks where the shear is spent, at H/pu.
    assert headline(limited, 6)[1] == approx(600**2 / (2 * 120), 1e-4)


def test_soil_that_flows_past_a_socketed_pile_pushes_with_its_limit():
    moving = {"soil_movement.profile": [[0, 5], [4, 5], [4, 0]], "pile.length": 4, "toe.fixity": "fixed"}
    solution = solved(UNIFORM.replace(LIMITED | moving))
    assert solution.values["max_moment"] == approx(120 * 4**2 / 2)
    assert solution.values["head_displacement"] == approx(120 * 4**4 / (8 * UNIFORM.pile.rigidity), 1e-4)


def test_a_pile_rides_with_ground_that_shifts_as_one():
    solution = solved(UNIFORM.replace({"soil_movement.profile": [[0, 0.05], [20, 0.05]]}))
    assert solution.profiles["displacement"] == approx(0.05, 1e-8)
    assert solution.imbalance < 1e-8


@pytest.mark.parametrize(
    ("head", "toe", "factor"), [("free", "fixed", 0.25), ("pinned", "pinned", 1), ("fixed", "fixed", 4)]
)
def test_in_ground_that_gives_no_support_it_buckles_at_eulers_load(head, toe, factor):
    ends = {"head": {"fixity": head, "axial": 1e6}, "toe.fixity": toe, "layers[0].p_multiplier": 0}
    with pytest.raises(NoSolutionError, match="buckles") as failure:
        solved(UNIFORM.replace(ends), level=0)
    assert failure.value.limit == approx(factor * np.pi**2 * UNIFORM.pile.rigidity / 20**2, 1e-3)


def test_the_axial_force_adds_to_the_moment_above_the_ground():
    solution = solved(UNIFORM.replace({"pile.free_length": 6, "head": {"shear": 100, "axial": 8000}}))
    u, moment = (
        np.interp(0, solution.profiles["depth"], solution.profiles[name]) for name in ("displacement", "moment")
    )
    assert moment == approx(600 + 8000 * (solution.values["head_displacement"] - u), 1e-6)
    assert moment > 700


@pytest.mark.parametrize("action", [SHEAR, FILL])
def test_a_row_lies_between_a_lone_pile_and_an_endless_one(action):
    case = SOFT_OVER_STIFF.replace(action)
    lone, three, many, endless, apart = (
        headline(case.replace({"row": {"spacing": 3} | row}))
        for row in ({"count": 1}, {"count": 3}, {"count": 400}, {}, {"spacing": 150})
    )
    assert (np.subtract(three, lone) * np.subtract(endless, three) > 0).all()
    assert many == approx(endless, 5e-3)  # each has a mesh of its own
    assert apart == approx(lone, 5e-3)


@pytest.mark.slow
@pytest.mark.parametrize(("count", "level"), [(24, 0), (None, 1)])
def test_sets_of_piles_stand_for_the_piles_one_by_one(monkeypatch, count, level):
    """Beside a short fill, neighbours do not carry what the pile does. An endless row is matched by a long one."""
    case = SOFT_OVER_STIFF.replace({"surcharges": [STRIP | {"length": 10, "offset": 2}], "row.count": count})
    gathered = headline(case, level=level)
    monkeypatch.setattr(row, "_sets", lambda case, places: np.arange(len(places)))
    assert gathered == approx(headline(case.replace({"row.count": count or 41}), level=level), 0.01)


def test_splitting_a_layer_or_burying_the_head_changes_nothing():
    case = UNIFORM.replace(SHEAR | FILL)
    split = case.replace({"layers": [layer(0.5, 2e4, 0.3)] * 80})
    buried = case.replace(
        {"layers": [layer(3, 1e3, 0.2), layer(40, 2e4, 0.3)], "pile.head_depth": 3, "ground.rigid_base": 43}
    )
    assert headline(split) == approx(headline(case), 0.01)
    assert headline(buried) == approx(headline(case), 1e-9)


def test_each_section_bears_on_the_ground_with_its_own_width():
    """The bending stiffness is the same all along, and the soil below 9 m hardly works."""
    wide, narrow = ({"diameter": diameter, "bending_stiffness": 1e6} for diameter in (1.5, 0.6))
    for top, below in (wide, narrow), (narrow, wide):
        plain = UNIFORM.replace({**SHEAR, "pile": {"length": 20, **top}})
        assert headline(plain.replace({"pile.sections": [{"top": 9, **below}]})) == approx(headline(plain), 0.01)


def test_it_refuses_what_has_no_answer():
    with pytest.raises(OutOfScopeError, match=r"ground\.rigid_base or row\.count"):
        LateralContinuum(UNIFORM.replace({**SHEAR, **ENDLESS, "ground": {}}))
    with pytest.raises(OutOfScopeError, match=r"modulus and poisson of layers\[1\]"):
        LateralContinuum(SOFT_OVER_STIFF.replace({"layers[1].modulus": None, "pile.length": 8}))


@pytest.mark.slow
def test_random_cases_balance_and_fail_only_where_the_springs_do():
    """Every fixity, law and action, with rows, on the coarsest mesh. Both sides have the same limits."""
    count = 0
    for seed in (*range(60), *range(SECOND_SET, SECOND_SET + 12)):
        case = with_moduli(seed)
        try:
            solution = solved(case, level=0, neighbours=not case.drags_without_bound)
        except NoSolutionError:
            with pytest.raises(NoSolutionError):
                zhu2013(case, 1.1)
            continue
        count += 1
        assert solution.imbalance < 1e-8, seed
        assert solution.tables["segments"]["share of limit [-]"].max() <= 1, seed
    assert count >= 66
