"""Groups that are summed on grids, against a direct sum that is written here."""

import base64
import zlib

import numpy as np
import pytest
from scipy.spatial.distance import cdist

from analytic.ground.rectangles import Bowl
from analytic.group.approximate import ApproximateHybrid
from analytic.group.layered import Layered
from analytic.group.summing import interaction
from analytic.group.summing.interaction import Interaction
from cases import OutOfScopeError
from cases.group.layout import Group
from cases.results.distances import at_distances
from comparisons import compare
from comparisons.drawing import ground_block
from comparisons.drawing.display import Display
from comparisons.problems.group.charts import charts
from comparisons.report.html.viewer import viewer_data
from comparisons.views.stage import stages
from tests.group.random_cases import grid, group_case, layer, scattered
from tests.group.statics import assert_balanced

_ALONG, _TURN = 1.5 * np.arange(3000), np.linspace(0, 2 * np.pi, 1000, endpoint=False)
LAYOUTS = {
    "row": np.outer(_ALONG, [1, 0]),
    "skew strip": np.vstack([np.outer(_ALONG[:500], [0.8, 0.6]) + np.array([0, 2 * row]) for row in range(4)]),
    "ring": np.vstack([radius * np.column_stack([np.cos(_TURN), np.sin(_TURN)]) for radius in (200, 202)]),
    "clusters on a map": np.vstack([scattered(800) + np.array([5e5, 5.4e6 + north]) for north in (0, 400, 9000)]),
    "dense beside sparse": np.vstack([scattered(1200), scattered(900, 40) + np.array([100, 0])]),
}
SIZES = np.array([0.4, 0.8])


@pytest.fixture
def on_grids(monkeypatch):
    monkeypatch.setattr(interaction, "MOST_DIRECT", 0)


def bowl(spacings, one, other):
    """A made-up α for piles of two sizes, which is level where they would overlap."""
    touching = (one + other) / 2
    return np.arcsinh(10 * touching / np.maximum(spacings, touching)) / 4


def matrix_of(points, kinds, alpha=bowl):
    group = Group(positions=points.tolist())
    return Interaction(np.ones(2), SIZES, lambda s: alpha(s, SIZES[:, None, None], SIZES[:, None]), group, kinds)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_grids_give_the_direct_sum_on_any_layout(on_grids, layout):
    points, random = LAYOUTS[layout], np.random.default_rng(0)
    kinds, loads = random.integers(2, size=len(points)), random.uniform(-0.5, 1, len(points))
    distances = cdist(points[::3], points)
    direct = bowl(distances, SIZES[kinds[::3], None], SIZES[kinds]) * (distances > 0) @ loads
    assert (matrix_of(points, kinds) @ loads)[::3] == pytest.approx(direct, abs=2e-5)


def test_a_factor_that_the_grids_cannot_follow_is_refused(on_grids):
    with pytest.raises(OutOfScopeError, match=r"too uneven .* group\.positions"):
        matrix_of(scattered(900), np.arange(900) % 2, lambda s, *sizes: bowl(s, *sizes) * (s < 20))


@pytest.mark.parametrize(("share", "tolerance"), [(0.9, 1e-4), (1.3, 1e-2)])
@pytest.mark.parametrize("most_direct", [0, 1000], ids=["grids", "direct"])
def test_the_least_eigenvalue_is_close_where_it_is_more_than_the_springs_bear(
    most_direct, share, tolerance, monkeypatch
):
    monkeypatch.setattr(interaction, "MOST_DIRECT", most_direct)
    points, kinds, modes = scattered(600), np.arange(600) % 2, np.ones((600, 1))
    full, balance = bowl(cdist(points, points), SIZES[kinds, None], SIZES[kinds]), np.eye(600) - 1 / 600
    np.fill_diagonal(full, diagonal := 0.1 * kinds)
    cancelled = -np.linalg.eigvalsh(balance @ full @ balance)[0]
    found = matrix_of(points, kinds).most_cancelled(modes, share * cancelled, diagonal)
    assert found == pytest.approx(cancelled, rel=tolerance)


@pytest.mark.slow
def test_more_piles_than_are_summed_directly_meet_the_papers_equation():
    case = group_case(grid(130, 160, eccentricity=[20, 5]))
    model, points = ApproximateHybrid(case), case.pile_points
    solution = model.solve(0.6 * model.cap.capacity)
    loads, distances = solution.values["pile_loads"], cdist(points[::211], points)
    factors = model.elastic.factor(distances.clip(1)) * (distances > 0)
    own = solution.values["pile_settlements"][::211] - model.elastic.unit_settlement * factors @ loads
    assert model.curve.force(own) == pytest.approx(loads[::211], abs=1e-4 * loads.max())
    assert np.mean(loads > 0.999999 * case.pile_limits()[0]) > 0.1
    assert_balanced(case, solution)


def test_two_sizes_on_a_rigid_base_meet_the_equation_of_layered(on_grids):
    layout = {"positions": scattered(1200).tolist(), "lengths": [9, 12] * 600}
    case = group_case(layout, layers=[layer(7, 6e3), layer(13, 3e4)], ground={"rigid_base": 20})
    model, distances = Layered(case), cdist(case.pile_points, case.pile_points)
    solution = model.solve(0.6 * model.cap.capacity)
    loads, own = solution.values["pile_loads"], solution.values["pile_settlements"].copy()
    for a, b in np.ndindex(2, 2):
        apart = distances[a::2, b::2]
        added = at_distances(*model.piles[min(a, b)].interaction(model.piles[max(a, b)]), apart.clip(0.4))
        own[a::2] -= added * (apart > 0) @ loads[b::2]
    for size, curve in enumerate(model.curves):
        assert curve.force(own[size::2]) == pytest.approx(loads[size::2], abs=2e-5 * loads.max())


@pytest.mark.parametrize("places", [scattered(8000), np.outer(np.arange(8000), [0.0, 1.0])], ids=["field", "row"])
def test_lumped_forces_settle_the_ground_as_they_do_one_by_one(places):
    random, distances = np.random.default_rng(0), np.geomspace(0.4, 2e4, 100)
    points, forces = random.uniform(-20, 170, (2600, 2)), random.uniform(0, 1, len(places))
    found = Bowl.around_pile(distances, bowl(distances, 0.4, 0.4)[:, None]).of_forces(points, places, forces)
    assert found[::20, 0] == pytest.approx(bowl(cdist(points[::20], places), 0.4, 0.4) @ forces, rel=1e-4)


def test_the_envelope_of_many_piles_is_ranked_and_keeps_its_extremes():
    rows = [{"name": "Dead", "load": 9e4}, {"name": "Wind", "load": 2e4, "moment_x": 3e5}]
    comparison = compare(group_case(grid(23, 23), load_cases=rows), "approximate-hybrid")
    loads = np.array([result.values["pile_loads"] for result in comparison.results["approximate-hybrid"]])
    (chart,) = (chart for chart in charts(comparison, Display("si")) if chart.name == "envelope")
    largest, least = (line.get_ydata() for line in chart.axes.lines[:2])
    assert (least[0], largest[-1]) == (loads.min(), loads.max()) and (np.diff([least, largest]) >= 0).all()


def test_of_too_many_piles_a_spread_is_drawn_under_their_own_numbers_with_the_extremes(monkeypatch):
    monkeypatch.setattr(ground_block, "_MOST_DRAWN", 30)
    comparison = compare(group_case({"positions": scattered(150).tolist()}, loads=[2e4]), "approximate-hybrid")
    (stage,), loads = stages(comparison, Display("si")), comparison.at("approximate-hybrid", 2e4).values["pile_loads"]
    volume = stage.scene.solids[1].volume
    drawn = np.unique(volume.nodes)
    assert 15 < len(drawn) <= 35 and f"Only {len(drawn)} of the 150 piles are drawn" in stage.scene.caption
    assert {loads.argmin(), loads.argmax()} <= set(drawn)
    assert volume.points[:, :2].reshape(len(drawn), -1, 2).mean(axis=1) == pytest.approx(
        comparison.case.pile_points[drawn]
    )
    data = viewer_data([stage])
    planes = zlib.decompress(base64.b64decode(data["arrays"][data["stages"][0]["solids"][1]["numbers"]]))
    steps = np.frombuffer(planes, np.uint8).reshape(4, -1).T.copy().view("<i4")
    assert steps.cumsum().tolist() == volume.nodes.tolist()
