"""Both methods against exact solutions and published values."""

import numpy as np
import pytest
from scipy.integrate import solve_bvp

from cases import InputError, NoSolutionError, OutOfScopeError
from fem.lateral.beam import LateralBeam

EI, K, H = 1e6, 1e4, 100.0
BETA = (K / (4 * EI)) ** 0.25
YIELDING = {"layers[0].lateral.yield_displacement": 0.01}  # a limit of 100 kN/m
NO_SOIL = {"pile.length": 10, "layers[0].p_multiplier": 0}


def test_reference_case(solve, fill):
    values = solve(fill).values
    assert values["head_displacement"] == pytest.approx(12.576e-3, abs=5e-7)
    assert values["max_moment"] == pytest.approx(280.70, abs=5e-3)
    assert (values["max_moment_depth"], values["plastic_depth"]) == pytest.approx((5.44, 1.48), abs=5e-3)


@pytest.mark.parametrize("length", [80, 100 / BETA, 500])
def test_hetenyi(solve, uniform, length):
    case = uniform.replace({"pile.length": length})
    values = solve(case).values
    assert values["max_moment"] * BETA / H == pytest.approx(0.3224, abs=5e-5)
    assert values["max_moment_depth"] == pytest.approx(np.pi / (4 * BETA), rel=1e-4)
    profiles = solve(case.replace({"head.moment": 300})).profiles
    x = BETA * profiles["depth"]
    exact = 2 * BETA / K * np.exp(-x) * (H * np.cos(x) + BETA * 300 * (np.cos(x) - np.sin(x)))
    assert profiles["displacement"] == pytest.approx(exact, abs=1e-5 * exact[0])


@pytest.mark.parametrize(
    ("reach", "fixity", "displacement", "moment"),
    [(4, "free", 2.441, 0.768), (4, "sliding", 0.940, 0.926), (40, "free", 2.429, 0.772)],
)
def test_m_method_coefficients(solve, uniform, reach, fixity, displacement, moment):
    alpha = (1e4 / EI) ** 0.2
    case = uniform.replace({"layers[0].lateral.n": 1, "pile.length": reach / alpha, "head.fixity": fixity})
    values = solve(case).values
    assert values["head_displacement"] * alpha**3 * EI / H == pytest.approx(displacement, abs=5e-4)
    assert values["max_moment"] * alpha / H == pytest.approx(moment, abs=5e-4)


@pytest.mark.parametrize("ratio", [0.9, 0.3, -0.5, -2, -10])
def test_axial_force_on_a_long_pile(solve, uniform, ratio):
    """Hetenyi's beam-column. Tension of 2√(k EI) gives a double root, and more gives real roots."""
    axial = ratio * np.sqrt(K * EI)
    alpha = np.sqrt(BETA**2 - axial / (4 * EI))
    exact = 2 * H * alpha / (K * (1 - ratio))
    case = uniform.replace({"head.axial": axial, "pile.length": 300})
    case = case.replace({"toe.fixity": "fixed"})
    assert solve(case).values["head_displacement"] == pytest.approx(exact, rel=5e-5)


def test_compression_above_the_double_root(solve, uniform):
    """A short pile with pinned ends stands under N > 2√(k EI). The exact answer is a sine series."""
    axial, length = 3 * np.sqrt(K * EI), 5.0
    ends = {"head": {"fixity": "pinned", "axial": axial}, "toe.fixity": "pinned", "pile.length": length}
    case = uniform.replace({**ends, "soil_movement.profile": [[0, 0.01], [length, 0.01]]})
    n = np.arange(1, 200, 2)
    wave = n * np.pi / length
    exact = np.sum(4 * K * 0.01 / (n * np.pi) * np.sin(n * np.pi / 2) / (EI * wave**4 - axial * wave**2 + K))
    assert solve(case).values["max_displacement"] == pytest.approx(exact, rel=1e-6)


def test_plastic_zone_of_a_long_pile(solve, uniform):
    """Below the plastic zone the pile is Hetenyi's, with the yield displacement at its top."""
    values = solve(uniform.replace(YIELDING), 5.0).values
    assert values["plastic_depth"] == pytest.approx(2 * 500 / 100 - 1 / BETA, rel=1e-5)
    assert (values["max_moment"], values["max_moment_depth"]) == pytest.approx((500**2 / 200, 5.0), rel=1e-5)


def test_stepped_cantilever_with_a_free_load(solve, uniform):
    pile = {"pile.free_length": 4, "pile.free_load": [6, 0], "pile.length": 6, "toe.fixity": "fixed"}
    lower = [{"top": 1, "diameter": 1, "bending_stiffness": 3 * EI}]
    solution = solve(uniform.replace({**pile, "layers[0].p_multiplier": 0, "pile.sections": lower}))
    s = (np.arange(100_000) + 0.5) / 10_000
    moment = H * s + np.where(s < 4, 3 * s**2 - s**3 / 4, 12 * (s - 4 / 3))
    by_virtual_work = np.sum(moment * s / np.where(s < 5, EI, 3 * EI)) / 10_000
    assert solution.values["head_displacement"] == pytest.approx(by_virtual_work, rel=1e-7)
    assert (solution.values["max_moment"], solution.values["max_moment_depth"]) == pytest.approx((1104, 6))


def test_varying_axial_force_against_collocation(solve, uniform):
    changes = {"pile.free_length": 3, "pile.length": 12, "pile.free_axial_gradient": 2e3, "pile.axial_gradient": -1e3}
    case = uniform.replace({**changes, "head.axial": 8e3, "layers[0].lateral.n": 1})

    def slopes(z, state):
        u, turn, moment, shear = state
        axial = np.interp(z, [-3, 0, 12], [8e3, 14e3, 2e3])
        return np.array([turn, moment, shear - axial * turn / EI, -K * z.clip(0) * u / EI])

    def ends(top, bottom):
        return np.array([top[2], top[3] - 1, bottom[2], bottom[3]])

    exact = solve_bvp(slopes, ends, np.linspace(-3, 12, 151), np.zeros((4, 151)), tol=1e-7).y[0, 0] * H / EI
    assert solve(case).values["head_displacement"] == pytest.approx(exact, rel=1e-6)


def test_a_slip_surface_bends_a_long_pile_as_a_step_load(solve, uniform):
    case = uniform.replace({"pile.length": 160, "head.shear": 0, "soil_movement.profile": [[0, 1], [80, 1], [80, 0]]})
    solution = solve(case, 0.01)
    assert solution.values["max_moment"] == pytest.approx(0.3224 * K * 0.01 / (4 * BETA**2), rel=1e-4)
    assert solution.profiles["soil_reaction"][solution.profiles["depth"] == 80] == pytest.approx([-50, 50], rel=1e-5)


def test_api_sand_is_within_two_percent_of_other_programs(solve, tube):
    for theirs in (11.58e-3, 11.54e-3):  # openpile and OpenSeesPy
        assert solve(tube).values["head_displacement"] == pytest.approx(theirs, rel=0.02)


@pytest.mark.parametrize(
    ("changes", "critical"),
    [
        ({"pile.length": 200, "toe.fixity": "fixed"}, np.sqrt(K * EI)),
        ({**NO_SOIL, "toe.fixity": "fixed"}, np.pi**2 * EI / 400),
        ({**NO_SOIL, "toe.fixity": "fixed", "head.fixity": "fixed"}, 4 * np.pi**2 * EI / 100),
        ({**NO_SOIL, "toe.fixity": "pinned", "head.fixity": "sliding"}, np.pi**2 * EI / 400),
        (
            {"pile.length": 10, "toe.fixity": "pinned", "head.fixity": "pinned"},
            np.pi**2 * EI / 100 + K * 100 / np.pi**2,
        ),
    ],
)
@pytest.mark.parametrize("excess", [1.001, 1e4])
def test_buckling(solve, uniform, changes, critical, excess):
    with pytest.raises(NoSolutionError, match="buckles") as caught:
        solve(uniform.replace({**changes, "head.axial": excess * critical}))
    assert caught.value.limit == pytest.approx(critical, rel=2e-5)


def test_buckling_under_its_own_weight(solve, uniform):
    with pytest.raises(NoSolutionError) as caught:
        solve(uniform.replace({**NO_SOIL, "toe.fixity": "fixed", "pile.axial_gradient": 1e4}))
    assert caught.value.limit == pytest.approx(7.8373 * EI / 100, rel=2e-5)  # Greenhill's column


@pytest.mark.parametrize(("fixity", "capacity"), [("free", 5 * (np.sqrt(2) - 1)), ("sliding", 5.0)])
@pytest.mark.parametrize("excess", [1.002, 1e5])
def test_capacity_of_a_short_pile(solve, uniform, fixity, capacity, excess):
    case = uniform.replace({**YIELDING, "pile.length": 5, "head.fixity": fixity})
    with pytest.raises(NoSolutionError, match="cannot carry") as caught:
        solve(case, excess * capacity)
    assert caught.value.limit == pytest.approx(capacity, rel=3e-4)


def test_reverse_yield_at_the_toe(solve, uniform):
    """A rigid pile near its capacity: the elastic core spans the yield displacement each side of the pivot."""
    solution = solve(uniform.replace({**YIELDING, "pile.length": 5, "pile.bending_stiffness": 1e13}), 2.0)
    pivot = (5 + 2) / 2
    core = np.sqrt(3 * (5**2 / 2 - pivot**2))
    top, bottom, direction = solution.tables["plastic-zones"].values()
    assert [*top, *bottom, *direction] == pytest.approx([0, pivot + core, pivot - core, 5, 1, -1], abs=1e-4)


def test_axial_force_topples_a_yielded_pile_below_its_capacity(solve, uniform):
    """A rigid pile pinned at its toe: H L + N u = pu L² (1/2 − (u*/u)²/6), which peaks in u."""
    rigid = {"pile.length": 5, "pile.bending_stiffness": 1e13, "toe.fixity": "pinned", "head.axial": 2e3}
    u = np.linspace(0.01, 0.1, 100_000)
    peak = np.max(2500 * (0.5 - (0.01 / u) ** 2 / 6) - 2e3 * u) / (5 * H)
    with pytest.raises(NoSolutionError, match="axial force") as caught:
        solve(uniform.replace({**YIELDING, **rigid}), 2.45)
    assert caught.value.limit == pytest.approx(peak, rel=2e-4)


def test_tension_holds_a_pinned_pile_after_all_its_soil_has_yielded(solve, uniform):
    """The soil flows past a rigid pile that hangs from its head: pu L²/2 = T u."""
    rigid = {"pile.length": 5, "pile.bending_stiffness": 1e13, "head": {"fixity": "pinned", "axial": -1e4}}
    case = uniform.replace({**YIELDING, **rigid, "soil_movement.profile": [[0, 1], [5, 1]]})
    assert solve(case).values["max_displacement"] == pytest.approx(1250 / 1e4, rel=1e-6)


def test_splitting_a_layer_changes_nothing(solve, fill):
    layer = fill.to_data()["layers"][0]
    split = fill.replace({"layers": [{**layer, "thickness": part} for part in (1.2, 1e-4, 7, 30)]})
    assert dict(solve(split).values) == pytest.approx(dict(solve(fill).values), rel=1e-5)


def test_elements_converge_at_fourth_order(uniform):
    errors = [LateralBeam(uniform, level).solve().values["head_displacement"] - 2 * BETA * H / K for level in range(3)]
    assert np.log2(np.divide(errors[:-1], errors[1:])) == pytest.approx(4, abs=0.15)


def test_limits_of_size_and_load(solve, uniform):
    with pytest.raises(OutOfScopeError):
        solve(uniform.replace({"pile.bending_stiffness": 1e-12}))
    with pytest.raises(InputError, match="load"):
        solve(uniform, float("nan"))
