"""Cases and solvers that the lateral tests share."""

import pytest

import cases
from analytic.lateral.passive_pile import zhu2013
from fem.lateral.beam import LateralBeam


@pytest.fixture(params=["zhu2013", "fe-1d"])
def solve(request):
    """Each method in turn, so that both are held against outside truth."""
    if request.param == "zhu2013":
        return lambda case, load=1.0: zhu2013(case, load)
    return lambda case, load=1.0: LateralBeam(case).solve(load)


@pytest.fixture(scope="session")
def fill():
    return cases.example("pile-beside-fill")


@pytest.fixture(scope="session")
def tube():
    return cases.example("steel-tube-in-sand")


@pytest.fixture(scope="session")
def uniform():
    """A long pile on elastic springs: EI = 1e6 kN·m², k b = 1e4 kN/m², and 100 kN at a free head."""
    return cases.from_dict(
        {
            "problem": "lateral-pile",
            "pile": {"diameter": 1, "length": 80, "bending_stiffness": 1e6},
            "head": {"shear": 100},
            "layers": [{"thickness": 500, "unit_weight": 18, "lateral": {"law": "power", "m": 1e4, "n": 0}}],
        }
    )
