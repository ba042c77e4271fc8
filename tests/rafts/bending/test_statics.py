"""Balance on seeded rafts that lift off, and the springs that are exported."""

import numpy as np
import pytest
from scipy.sparse.linalg import spsolve

from analytic import Layered
from cases import NoSolutionError
from cases.parts.rafts.polygons import lattice
from fem import CompositeRaft, CoupledPiles
from fem.foundation.plate.elements import Plate
from tests.rafts.bending.rafts import COLUMN, L_SHAPE, UNDER_THE_L, bending, random_raft
from tests.rafts.solids import cushioned


def applied(case):
    """The force, ΣQx and ΣQy about the piles' centroid, from the inputs alone."""
    raft, load = case.raft, case.loads[0]
    shares = np.array([each.share for each in (*raft.columns, *raft.walls)])
    places = [(c.x, c.y) for c in raft.columns] + [np.mean([w.start, w.end], axis=0) for w in raft.walls]
    over = raft.quadrature()
    weights = over.areas * over.thickness * (raft.unit_weight or 0)
    moments = load * shares @ (places - case.group.points().mean(axis=0)) / shares.sum() + weights @ over.points
    return np.append(load + weights.sum(), moments + np.array([load.moment_y, load.moment_x]))


@pytest.mark.slow_after(2)
@pytest.mark.parametrize("seed", range(100))
def test_forces_and_moments_balance_with_lift_off(seed):
    case = random_raft(seed)
    raft = CoupledPiles(case, 0, field=False).raft
    state, along, imbalance = raft.solve(case.loads[0], exports=False)
    patches, on_soil = raft.ground.patches, state.forces[1].ravel()
    forces, points = np.append(along.sum(axis=1), on_soil), np.vstack([case.pile_points, patches.centres])
    assert np.append(forces.sum(), forces @ points) == pytest.approx(
        applied(case), abs=1e-8 * np.abs(applied(case)).max()
    )
    assert imbalance < 1e-8 and on_soil[patches.soil > 0].min() == 0
    assert np.all(on_soil <= case.raft.bearing_limit * patches.soil.clip(1e-30) * (1 + 1e-9))


@pytest.mark.slow
def test_layered_and_the_plate_on_springs_balance_too():
    case = random_raft(0)
    for model in Layered(case), CoupledPiles(case, 0, field=False).on_springs():
        solution = model.solve(case.loads[0])
        assert solution.imbalance < 1e-8
        assert solution.values["pile_loads"].sum() == pytest.approx(
            applied(case)[0] * (1 - solution.values["raft_share"])
        )


def on_exported_springs(case, solution):
    """The plate on a mesh of its own, from the two tables alone. Gives its settlements and the continuum's."""
    raft, piles, zones = case.raft, solution.tables["pile-springs"], solution.tables["subgrade-zones"]
    plate = Plate(raft, raft.lines([40, 40]))
    around = 0.15 * lattice([-1, 1], [-1, 1]) - raft.datum
    heads = sum(plate.reading(np.column_stack([piles["x [m]"], piles["y [m]"]]) + each) for each in around) / 4
    edges = (np.union1d(zones[f"{axis} from [m]"], zones[f"{axis} to [m]"]) for axis in "xy")
    over = raft.quadrature(
        *(np.union1d(each - datum, lines) for each, datum, lines in zip(edges, raft.datum, plate.lines, strict=True))
    )
    x, y = (over.points + raft.datum).T[..., None]
    within = (x > zones["x from [m]"]) & (x <= zones["x to [m]"]) & (y > zones["y from [m]"]) & (y <= zones["y to [m]"])
    soil, springs = plate.reading(over.points), within @ zones["subgrade modulus [kN/m^3]"] * over.areas
    stiffness = plate.root.T @ plate.root + heads.T * piles["stiffness [kN/m]"] @ heads + soil.T * springs @ soil
    points, forces = case.raft_load(solution.load).forces(plate.over, 0.1)
    found, table = spsolve(stiffness.tocsc(), forces @ plate.reading(points)), solution.tables["raft"]
    on_raft = table["on the raft"] == 1
    places = np.column_stack([table["x [m]"], table["y [m]"]])[on_raft] - raft.datum
    return plate.reading(places) @ found, table["settlement [m]"][on_raft]


SPRUNG = {
    "even": lambda: bending(0.6, loads=[12_000]),
    "corners that lift": lambda: bending(0.4, COLUMN, loads=[3000]),
    "an L": lambda: bending(0.6, COLUMN | {"outline": L_SHAPE, "unit_weight": 25}, group=UNDER_THE_L, loads=[5000]),
    "cushioned": lambda: cushioned(
        **{"raft.thickness": 0.6, "raft.modulus": 3e7, "raft.columns": [[1, 0, 1, 1], [-2, 1, 1, 1]]}
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", SPRUNG)
def test_the_exported_springs_return_the_settlements(name):
    case = SPRUNG[name]()
    solution = (CompositeRaft if name == "cushioned" else CoupledPiles)(case, 1).solve(case.loads[0])
    found, expected = on_exported_springs(case, solution)
    assert found == pytest.approx(expected, abs=0.02 * expected.max())


def test_the_raft_s_weight_takes_from_its_capacity():
    raft = {"limit_pressure": 100}
    light, heavy = (bending(1, raft | more, loads=[20_000]) for more in ({}, {"unit_weight": 25, "pressure": 5}))
    assert light.cap().capacity - heavy.cap().capacity == pytest.approx(3000)
    with pytest.raises(NoSolutionError, match="carry only"):
        heavy.cap().require(light.cap().capacity - 2000)
