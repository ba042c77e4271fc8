"""Two layers of elastic ground under a loaded circle, against NGSolve, CalculiX and scikit-fem, and its growth.

All four solve on one grid of quadratic quadrilaterals. Each time runs from the mesh to the displacements. CalculiX's
includes reading its input file, and its eight-node elements have a quarter fewer unknowns.
"""

import math
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import meshio
import numpy as np

from benchmarks.harness import Growth, Race, best_time, peak_memory, race
from fem.axisymmetric.constraints import Constraints
from fem.axisymmetric.continuum import Continuum
from fem.axisymmetric.elastic import ElasticSolver
from fem.axisymmetric.materials import Elastic
from fem.axisymmetric.symmetry import RADIAL
from meshes.grid import FIRST_LAYER, grid_mesh

SIDE, HALF, PRESSURE = 10.0, 5.0, 100.0  # the circle's edge and the layers' boundary are both halfway
SOILS = Elastic(1e4, 0.3), Elastic(4e4, 0.25)
SMALL, LARGE = 50, 158  # elements along each side
AGREEMENT = 1e-4


def _mesh(count: int) -> meshio.Mesh:
    lines = np.linspace(0, SIDE, count + 1)
    return grid_mesh(lines, lines, lambda r, z: FIRST_LAYER + (z > HALF))


def _ours(mesh: meshio.Mesh) -> float:
    """The settlement of the circle's centre, which is the first point."""
    body, top = Continuum(mesh, dict(enumerate(SOILS, FIRST_LAYER))), mesh.point_sets["top"]
    held = Constraints(body).fix(mesh.point_sets["base"]).fix(mesh.point_sets["side"], RADIAL)
    load = body.traction(top[mesh.points[top, 0] < HALF + 1e-9], (0, PRESSURE))
    return float(ElasticSolver(body, held).solve(load)[1])


def _ngsolve(count: int) -> Callable[[], float]:
    """The quickest of the ways tried: a compiled form, the elements' centres condensed out, and its sparse Cholesky."""
    import ngsolve as ng
    from ngsolve.meshes import MakeStructured2DMesh

    ng.SetNumThreads(1)
    mesh, r = MakeStructured2DMesh(nx=count, ny=count, mapping=lambda x, y: (SIDE * x, SIDE * y)), ng.x

    def run() -> float:
        space = ng.VectorH1(mesh, order=2, dirichletx="left|right|top", dirichlety="top")  # its "top" is our base
        (u, v), (upper, lower) = space.TnT(), SOILS
        shear, bulk = (ng.IfPos(ng.y - HALF, getattr(lower, name), getattr(upper, name)) for name in ("shear", "bulk"))
        strains = ng.InnerProduct(ng.Sym(ng.grad(u)), ng.Sym(ng.grad(v))) + u[0] * v[0] / r / r
        volumes = (ng.Trace(ng.grad(u)) + u[0] / r) * (ng.Trace(ng.grad(v)) + v[0] / r)
        stiffness = ng.BilinearForm(space, symmetric=True, condense=True)
        stiffness += ((2 * shear * strains + (bulk - 2 * shear / 3) * volumes) * r).Compile() * ng.dx
        load = ng.LinearForm(PRESSURE * ng.IfPos(HALF - r, 1, 0) * v[1] * r * ng.ds("bottom")).Assemble()
        solved = ng.GridFunction(space)
        solved.vec.data = stiffness.Assemble().mat.Inverse(space.FreeDofs(True), inverse="sparsecholesky") * load.vec
        solved.vec.data += stiffness.harmonic_extension * solved.vec
        return float(solved(mesh(0, 0))[1])

    return run


def _scikit_fem(count: int) -> float:
    import skfem

    @skfem.BilinearForm
    def stiffness(u: Any, v: Any, w: Any) -> Any:
        r, (du, dv) = w.x[0], (u.grad, v.grad)
        hoop_u, hoop_v = u[0] / r, v[0] / r
        normal = du[0, 0] * dv[0, 0] + du[1, 1] * dv[1, 1] + hoop_u * hoop_v
        shear = (du[0, 1] + du[1, 0]) * (dv[0, 1] + dv[1, 0])
        volume = (du[0, 0] + du[1, 1] + hoop_u) * (dv[0, 0] + dv[1, 1] + hoop_v)
        return (w.shear * (2 * normal + shear) + w.lame * volume) * r

    lines = np.linspace(0, SIDE, count + 1)
    basis = skfem.Basis(skfem.MeshQuad.init_tensor(lines, lines), skfem.ElementVector(skfem.ElementQuad2()), intorder=5)
    layer = (np.asarray(basis.global_coordinates())[1] > HALF).astype(int)
    shear, bulk = np.array([(soil.shear, soil.bulk) for soil in SOILS]).T
    matrix = stiffness.assemble(basis, shear=shear[layer], lame=(bulk - 2 * shear / 3)[layer])
    circle = basis.boundary(lambda x: (x[1] == 0) & (x[0] < HALF))
    load = skfem.LinearForm(lambda v, w: PRESSURE * v[1] * w.x[0]).assemble(circle)
    base, sides = basis.get_dofs(lambda x: x[1] == SIDE), basis.get_dofs(lambda x: (x[0] == 0) | (x[0] == SIDE))
    solved = skfem.solve(*skfem.condense(matrix, load, D=np.union1d(base.all(), sides.all("u^1"))))
    return float(solved[basis.nodal_dofs[1, 0]])


def _deck(mesh: meshio.Mesh) -> Iterator[str]:
    cells, regions = mesh.cells[0].data, mesh.cell_data["region"][0]
    yield "*NODE"
    yield from (
        f"{node + 1},{mesh.points[node, 0]:.12g},{mesh.points[node, 1]:.12g}" for node in np.unique(cells[:, :8])
    )
    for region, soil in enumerate(SOILS, FIRST_LAYER):
        yield f"*ELEMENT,TYPE=CAX8,ELSET=E{region}"
        yield from (",".join(map(str, [cell + 1, *cells[cell, :8] + 1])) for cell in np.flatnonzero(regions == region))
        yield f"*MATERIAL,NAME=M{region}\n*ELASTIC\n{soil.modulus},{soil.poisson}"
        yield f"*SOLID SECTION,ELSET=E{region},MATERIAL=M{region}"
    yield "*NSET,NSET=CENTRE\n1\n*BOUNDARY"
    for side, directions in ("base", "1,2"), ("axis", "1,1"), ("side", "1,1"):
        yield from (f"{node + 1},{directions}" for node in mesh.point_sets[side])
    yield "*STEP\n*STATIC\n*DLOAD"
    radius, depth = mesh.points[cells[:, 4], :2].T
    yield from (f"{cell + 1},P1,{PRESSURE}" for cell in np.flatnonzero((depth == 0) & (radius < HALF)))
    yield "*NODE PRINT,NSET=CENTRE\nU\n*END STEP\n"


def _calculix(folder: Path) -> float:
    """CalculiX exits with 0 even when it fails, so its printed result is the only evidence."""
    run = subprocess.run(["ccx", "ground"], cwd=folder, check=True, capture_output=True, text=True)
    words = (folder / "ground.dat").read_text(encoding="ascii").split()
    assert words, f"CalculiX gave no result:\n{run.stdout[-2000:]}"
    return float(words[-2])


def rows() -> Iterator[Race | Growth]:
    if shutil.which("ccx") is None:
        raise SystemExit("CalculiX is not installed: ccx must be on the path (on Debian, the package calculix-ccx)")
    small, large = _mesh(SMALL), _mesh(LARGE)
    answer, sizes = _ours(large), (2 * len(small.points), 2 * len(large.points))
    ours, memory = best_time(partial(_ours, large), 3), peak_memory()
    yield Growth("axisymmetric elastic, unknowns", sizes, (best_time(partial(_ours, small)), ours), 1.5)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "ground.inp").write_text("\n".join(_deck(large)), encoding="ascii")
        peers: list[tuple[str, Callable[[], float], float, int]] = [
            ("NGSolve, order 2", _ngsolve(LARGE), 1.5, 9),
            ("CalculiX CAX8", partial(_calculix, Path(folder)), 3, 3),
            ("scikit-fem, default solver", partial(_scikit_fem, LARGE), 3, 3),
        ]
        for name, peer, target, count in peers:
            theirs = peer()
            assert math.isclose(answer, theirs, rel_tol=AGREEMENT), f"{name} gives {theirs}, against our {answer}"
            work = f"axisymmetric elastic, {sizes[1]:,} unknowns, assemble and solve"
            agreement = f"centre settlement to {abs(theirs / answer - 1):.0e}"
            yield Race(work, name, race(partial(_ours, large), peer, count), target, agreement, memory, 2)
