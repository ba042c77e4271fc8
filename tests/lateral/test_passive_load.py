"""The surcharge stress and the arching load, against quadrature, step-by-step integration and published values."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp, tplquad

from analytic.beams.arching import REGIMES, arching_load, ito_matsui
from analytic.beams.stress import surcharge_stress
from cases import InputError
from cases.beams.parts import Surcharge
from cases.beams.winkler import WinklerBeam
from fem.beams.passive import PassiveLoad, integrated_stress

DEPTHS = np.array([1.0, 5.0, 15.0])
STRESS, LOAD = [12.447, 21.640, 7.138], [43.088, 88.576, 32.978]


def test_reference_values_by_closed_form(fill):
    stress = surcharge_stress(fill.surcharges, DEPTHS, 3)
    rest = (1 - np.sin(np.radians(20))) * 18 * DEPTHS
    assert stress == pytest.approx(STRESS, abs=5e-4)
    assert arching_load(stress, rest, 10, 20, 3, 1)[0] == pytest.approx(LOAD, abs=5e-4)


def test_reference_values_by_integration(fill):
    load = PassiveLoad(WinklerBeam(fill), DEPTHS)
    assert load.stress == pytest.approx(STRESS, abs=5e-4)
    assert load.at(1.0) == pytest.approx(LOAD, abs=5e-4)


@pytest.mark.parametrize(("pressure", "length", "offset"), [((40, 40), 9, 0), ((0, 40), 2, 1), ((50, 20), 6, -7)])
def test_mean_stress_of_a_rectangle_is_the_triple_integral(pressure, length, offset):
    load, z = Surcharge(distance=2, width=5, pressure=pressure, length=length, offset=offset), 3.0

    def point(along, y, x):
        return 3 * np.interp(x, (2, 7), pressure) * x**2 * z / (np.pi * (x**2 + (y - along) ** 2 + z**2) ** 2.5)

    exact = tplquad(point, 2, 7, offset - length / 2, offset + length / 2, -1.5, 1.5, epsabs=1e-7)[0] / 3
    assert surcharge_stress([load], z, 3) == pytest.approx(exact, rel=1e-8)
    assert integrated_stress(load, np.array([z]), 3) == pytest.approx(exact, rel=1e-8)


def test_limits_and_superposition():
    def stress(spacing=0.0, **changes):
        return surcharge_stress([Surcharge(**{"distance": 3, "width": 12, "pressure": 40} | changes)], DEPTHS, spacing)

    assert stress(3, length=1e5, pressure=(10, 40)) == pytest.approx(stress(pressure=(10, 40)), rel=1e-8)
    assert stress(1e-3, length=8, offset=3) == pytest.approx(stress(length=8, offset=3), rel=1e-6)
    halves = [Surcharge(distance=3, width=12, pressure=ends) for ends in ((0, 40), (40, 0))]
    assert surcharge_stress(halves, DEPTHS) == pytest.approx(stress())
    assert stress(distance=0, width=1e9) == pytest.approx(40)  # half of an endless load, doubled as at a wall


def _marched(added, rest, c, angle, spacing, diameter):
    """Follow the soil through the row, and stop where its stress is down to that at rest."""
    phi, gap = np.radians(angle), spacing - diameter
    slope = np.tan(np.pi / 4 + phi / 2)
    wedge, throat = diameter / 2 / slope, np.tan(np.pi / 8 + phi / 4) * diameter / 2

    def width(x):
        return max(spacing - 2 * slope * x, gap)

    def change(x, force):
        normal = force / width(x) * slope**2 + 2 * c * slope
        return -2 * (normal * np.tan(phi) + c + normal * slope * (x < wedge))

    def at_rest(x, force):
        return force[0] - rest * width(x)

    at_rest.terminal = True
    path = solve_ivp(change, (0, wedge + throat), [(added + rest) * spacing], events=at_rest, rtol=1e-11, atol=1e-11)
    regime = "flow" if path.status == 0 else "wedge" if path.t[-1] < wedge else "throat"
    return (added + rest) * spacing - path.y[0, -1], regime


@pytest.mark.parametrize(
    ("added", "c", "angle", "regime"),
    [(10, 10, 20, "wedge"), (65, 10, 20, "throat"), (200, 10, 20, "flow"), (130, 0, 30, "throat")]
    + [(added, 10, 0, regime) for added, regime in [(5, "wedge"), (13, "throat"), (50, "flow")]],
)
def test_arching_in_each_regime(added, c, angle, regime):
    load, index = arching_load(added, 40, c, angle, 3, 1)
    assert (pytest.approx(float(load), rel=1e-7), REGIMES[index]) == _marched(added, 40, c, angle, 3, 1)
    assert REGIMES[index] == regime


def test_ito_and_matsui():
    assert ito_matsui(0, 1, 10, 2.5, 1) == pytest.approx(3.2298, abs=5e-5)
    assert ito_matsui(1, 0, 10, 2.5, 1) == pytest.approx(1.5695, abs=5e-5)
    undrained = 10 * (2.5 * (3 * np.log(2.5 / 1.5) + np.tan(np.pi / 8) / 1.5) - 2) + 50
    assert ito_matsui(50, 10, 0, 2.5, 1) == pytest.approx(undrained)
    with pytest.raises(InputError, match="spacing"):
        ito_matsui(50, 10, 0, 1, 1)
