"""The p-y laws for clay: Matlock's and Jeanjean's for soft clay, and Welch and Reese's for stiff clay."""

import math
from statistics import fmean
from typing import TYPE_CHECKING, Annotated, Literal

import numpy as np

from cases.beams import py_curves
from cases.beams.py_curves import Curves
from cases.beams.py_laws import TANH_YIELD, Law, Loading, Points, Strain
from cases.correlations import p_y
from cases.parts.ground import Layer
from cases.schema.measures import MODULUS, NOT_NEGATIVE, NUMBER, ONE_OR_TWO, STRESS, Usual
from cases.schema.model import Conflicts

LEAST_TRANSITION_DEPTH = 2.5
"""In diameters: the API's floor on zr, the depth below which cyclic loading leaves soft clay its 0.72 pu."""

SoftStrength = Annotated[tuple[Annotated[float, NOT_NEGATIVE, STRESS, Usual(1, 100)], ...], *ONE_OR_TWO]


class Clay(Law):
    """A law with an `undrained_strength` su: one value, or those at the layer's top and bottom."""

    if TYPE_CHECKING:
        undrained_strength: tuple[float, ...]


class StrainedClay(Clay):
    """One that has a `strain` ε50, which is by default that of its mean strength."""

    estimable = ("strain",)

    if TYPE_CHECKING:
        strain: float | None

    @property
    def _strain(self) -> float:
        return self.strain or p_y.clay_strain(fmean(self.undrained_strength))

    def estimate(self, layer: Layer) -> str:
        return "" if self.strain else f"strain is estimated as {self._strain:g} from su, after Matlock and Reese et al."

    def conflicts(self) -> Conflicts:
        if not self.strain and (fault := p_y.CLAY_STRENGTHS.fault(fmean(self.undrained_strength))):
            yield "strain", f"is missing, and {fault}; give it"


class MatlockClay(StrainedClay):
    """p = 0.5 pu (y/y50)^⅓, where pu = min(3 + σv'/su + J z/D, 9) su D, y50 = 2.5 ε50 D and ε50 is `strain`.

    Cyclic curves peak at 0.72 pu and fall to z/zr of that, with z/zr = (σv'/su + J z/D)/6 taken at each depth,
    and zr at least 2.5 D.
    """

    weighed = True
    assumption = "Matlock's curve is taken as straight up to 0.001 y50, where it carries 5% of its limit."

    law: Literal["matlock-clay"] = "matlock-clay"
    undrained_strength: SoftStrength
    """su, or [top, bottom] of the layer."""
    strain: Strain | None = None
    """ε50. By default it is estimated from su."""
    j: Annotated[float, NOT_NEGATIVE, NUMBER, Usual(0.25, 0.5)] = 0.5
    """Matlock's J."""
    loading: Loading = "static"
    """The cyclic curve is an envelope, and softens."""

    def springs(self, at: Points) -> Curves:
        strength = at.between(self.undrained_strength)
        deep = np.minimum((at.stress / strength + self.j * at.depth / at.diameter) / 6, 1.0)
        limit, reach = (3 + 6 * deep) * strength * at.diameter, 2.5 * self._strain * at.diameter
        shape: py_curves.Shape = py_curves.static_clay
        peak = 1.0
        if self.loading == "cyclic":
            shape, peak = py_curves.cyclic_clay, py_curves.CYCLIC_PEAK
        kept = np.minimum(deep, at.depth / (LEAST_TRANSITION_DEPTH * at.diameter))
        return Curves(shape, limit, reach, (2 * peak) ** 3, peak, 0.5 * py_curves.CLAY_LINEAR_PART ** (-2 / 3), kept)


class StiffClay(StrainedClay):
    """Welch and Reese, without free water: p = 0.5 pu (y/y50)^¼, where y50 = 2.5 ε50 D and ε50 is `strain`.

    pu = min((3 + σv'/ca + 0.5 z/D) ca D, 9 su D), where ca is the mean su of the clay from the surface down to z.
    """

    weighed = True
    assumption = (
        "Stiff clay's curve is taken as straight up to 0.0001 y50, where it carries 5% of its limit. Its mean strength "
        "counts the clay layers above, and no others."
    )

    law: Literal["stiff-clay"] = "stiff-clay"
    undrained_strength: Annotated[tuple[Annotated[float, NOT_NEGATIVE, STRESS, Usual(20, 1e3)], ...], *ONE_OR_TWO]
    """su, or [top, bottom] of the layer."""
    strain: Strain | None = None
    """ε50. By default it is estimated from su."""

    def springs(self, at: Points) -> Curves:
        top = max(at.above.top, 0.0)
        within = (at.depth - top).clip(1e-30)
        total = at.above.clay_strength + within * at.between(self.undrained_strength, top + within / 2)
        mean = total / (at.above.clay_thickness + within)
        wedge = (3 + 0.5 * at.depth / at.diameter) * mean + at.stress
        limit = np.minimum(wedge, 9 * at.between(self.undrained_strength)) * at.diameter
        steepest = 0.5 * py_curves.STIFF_CLAY_LINEAR_PART ** (-3 / 4)
        return Curves(py_curves.stiff_clay, limit, 2.5 * self._strain * at.diameter, 16.0, 1.0, steepest)


class JeanjeanClay(Clay):
    """Jeanjean (2009): p = pu tanh(Gmax/(100 su) √(y/D)), where pu = (12 − 4 exp(−ξ z/D)) su D.

    ξ = min(0.25 + 0.05 λ, 0.55) and λ = su0/(D dsu/dz), with su0 where the layer's line of su meets the surface. Gmax
    is `shear_modulus`: one value, or those at the layer's top and bottom.
    """

    assumption = "Jeanjean's curve is taken as straight up to 0.00001 D, and counts as plastic from 99% of its limit."

    law: Literal["jeanjean-clay"] = "jeanjean-clay"
    undrained_strength: SoftStrength
    """su, or [top, bottom] of the layer."""
    shear_modulus: Annotated[tuple[Annotated[float, NOT_NEGATIVE, MODULUS, Usual(100, 3e5, peat=20)], ...], *ONE_OR_TWO]
    """Gmax, or [top, bottom] of the layer."""

    def conflicts(self) -> Conflicts:
        if any(self.undrained_strength[end] and not self.shear_modulus[end] for end in (0, -1)):
            yield "shear_modulus", "is 0 where the clay has strength; give Gmax, which is some hundreds of times su"

    def springs(self, at: Points) -> Curves:
        ends, strength = self.undrained_strength, at.between(self.undrained_strength)
        gain = (ends[-1] - ends[0]) / at.layer.thickness
        uniformity = max(ends[0] - gain * at.above.top, 0.0) / (gain * at.diameter) if gain > 0 else math.inf  # λ
        factor = 12 - 4 * np.exp(-min(0.25 + 0.05 * uniformity, 0.55) * at.depth / at.diameter)
        rate = at.between(self.shear_modulus) / (100 * strength)
        steepest = py_curves.jeanjean(np.zeros(len(rate)), rate)[1]
        yields_at = np.maximum((math.atanh(TANH_YIELD) / rate) ** 2, TANH_YIELD * py_curves.JEANJEAN_LINEAR_PART)
        return Curves(py_curves.jeanjean, factor * strength * at.diameter, at.diameter, yields_at, 1.0, steepest, rate)
