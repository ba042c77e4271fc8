"""The plate alone, against exact solutions."""

import numpy as np
import pytest
from scipy.sparse.linalg import spsolve

from cases.parts.rafts.plan import Raft
from fem.foundation.plate.elements import Plate
from tests.rafts.bending.rafts import L_SHAPE, circle

E, NU = 3e7, 0.2
UNEVEN = [np.array([-5, -3.1, -2.5, 0.4, 1.1, 3.7, 5]), np.array([-5, -4.2, -1, 0.3, 2.9, 5])]


def rigidity(thickness):
    return E * thickness**3 / (12 * (1 - NU**2))


def unknowns(plate, w, along_x, along_y):
    x, y = plate.mesh.points.T
    return np.column_stack([each(x, y) for each in (w, along_x, along_y)]).ravel()


@pytest.mark.parametrize("thickness", [0.001, 3])
@pytest.mark.parametrize("outline", [[[-5, -5], [5, -5], [5, 5], [-5, 5]], L_SHAPE, circle(4.5, 7)])
def test_even_curvature_and_even_shear_have_their_exact_energy_on_cut_and_uneven_elements(outline, thickness):
    raft = Raft(outline=outline, thickness=thickness, modulus=E)
    plate, (xx, yy, xy) = Plate(raft, UNEVEN), (2.0, -0.7, 1.3)
    bent = unknowns(
        plate,
        lambda x, y: (xx * x**2 + yy * y**2) / 2 + xy * x * y,
        lambda x, y: xx * x + xy * y,
        lambda x, y: yy * y + xy * x,
    )
    energy = rigidity(thickness) * (xx**2 + yy**2 + 2 * NU * xx * yy + 2 * (1 - NU) * xy**2) * raft.area
    assert np.sum((plate.root @ bent) ** 2) == pytest.approx(energy, rel=1e-7)
    sheared = unknowns(plate, lambda x, y: 2 * x - y, lambda x, y: 0 * x, lambda x, y: 0 * x)
    assert np.sum((plate.root @ sheared) ** 2) == pytest.approx(5 * E / 2.4 * thickness * 5 / 6 * raft.area, rel=1e-9)
    rigid = unknowns(plate, lambda x, y: 1 + 2 * x - y, lambda x, y: 2 + 0 * x, lambda x, y: -1 + 0 * x)
    assert np.abs(plate.root @ rigid).max() < 1e-9


def test_even_curvature_leaves_no_force_on_an_inner_node_and_gives_its_moments():
    plate = Plate(Raft(width=10, length=10, thickness=0.5, modulus=E), UNEVEN)
    bent = unknowns(plate, lambda x, y: -(x**2) / 2 + x * y, lambda x, y: y - x, lambda x, y: x)
    forces = (plate.root.T @ (plate.root @ bent)).reshape(7, 6, 3)
    assert np.abs(forces[1:-1, 1:-1]).max() < 1e-10 * np.abs(forces).max()
    found = plate.actions(bent)[:, 1:-1, 1:-1] / rigidity(0.5)
    assert found == pytest.approx(np.array([1, NU, NU - 1, 0, 0])[:, None, None] + 0 * found, abs=1e-9)


def navier(thickness, a=10, b=6):
    """The centre's settlement and Mx of a simply supported Mindlin plate under a unit pressure."""
    m, n = np.meshgrid(np.arange(1, 400, 2), np.arange(1, 400, 2))
    waves = (np.pi * m / a) ** 2, (np.pi * n / b) ** 2
    terms = 16 / (np.pi**2 * m * n) * (-1.0) ** ((m + n) // 2 - 1) / sum(waves) ** 2
    settlement = terms * (1 / rigidity(thickness) + sum(waves) / (5 / 6 * E / 2.4 * thickness))
    return np.array([settlement.sum(), np.sum(terms * (waves[0] + NU * waves[1]))])


@pytest.mark.parametrize("thickness", [0.001, 0.1, 2])
def test_it_converges_to_navier_s_solution_at_second_order(thickness):
    errors = []
    for count in 8, 16, 32:
        raft = Raft(width=10, length=6, thickness=thickness, modulus=E)
        plate = Plate(raft, raft.lines([count, count]))
        on_x, on_y = (np.abs(plate.mesh.points) > (5 - 1e-9, 3 - 1e-9)).T
        free, found = ~np.column_stack([on_x | on_y, on_y, on_x]).ravel(), np.zeros(plate.root.shape[1])
        loads = plate.over.areas @ plate.reading(plate.over.points)
        found[free] = spsolve((plate.root.T @ plate.root).tocsr()[free][:, free], loads[free])
        ours = (plate.reading(np.zeros((1, 2))) @ found)[0], plate.actions(found)[0, count // 2, count // 2]
        errors.append(np.abs(ours / navier(thickness) - 1))
    assert np.log2(errors[1] / errors[2]) == pytest.approx(2, abs=0.1) and errors[2].max() < 2e-3


def test_a_polygon_s_zones_are_summed_exactly_in_any_cells():
    zones = [
        {"outline": [[-9, -2], [0, -2], [0, 2], [-9, 2]], "thickness": 2},
        {"outline": [[-1, 0], [1, 0], [0, 1]], "thickness": 3},
    ]
    raft = Raft(outline=L_SHAPE[::-1], zones=zones, thickness=1, modulus=E)
    for over in raft.quadrature(), raft.quadrature(*UNEVEN):
        assert [over.areas[over.thickness == each].sum() for each in (1, 2, 3)] == pytest.approx([67.25, 19.5, 1])
        assert over.areas @ over.points[:, 0] ** 2 == pytest.approx(1e4 / 12 - 3.5 * (125 - 1.5**3) / 3)
