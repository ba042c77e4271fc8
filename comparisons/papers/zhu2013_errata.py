"""Three misprints in the available text of Zhu et al. (2013), each evaluated three ways."""

from collections.abc import Iterator

import numpy as np

from analytic.beams.stress import surcharge_stress
from cases.beams.parts import CrossSection, Surcharge
from cases.schema.measures import BENDING_STIFFNESS, LENGTH, STRESS, Quantity
from comparisons.papers import zhu2013_printed as printed
from comparisons.papers.paper import Erratum


def _strip_stress() -> Erratum:
    a, b, _, pressure = printed.GEOMETRY
    depth = 5.0
    return Erratum(
        "equation (7), a triangular strip load",
        "… + b(a+b) [1/((a+b)² + z²) + ln(((a+b)² + z²)/(a² + z²))]",
        "… − b(a+b)/((a+b)² + z²) + ln(((a+b)² + z²)/(a² + z²))",
        Quantity(f"Stress at z = {depth:g} m, for a = {a:g} m, b = {b:g} m and P = {pressure:g} kPa", STRESS),
        printed.triangular_strip(depth),
        float(surcharge_stress([Surcharge(distance=a, width=b, pressure=(0, pressure))], depth)) / 2,
        printed.quadrature(depth, 0.0, np.inf),
        "Adaptive quadrature of the point-load formula (1) over the half strip.",
    )


def _root() -> Erratum:
    rigidity, axial, stiffness = 1.5e6, 1000.0, 2e4
    system = np.array([[0, 1, 0, 0], [0, 0, 1 / rigidity, 0], [0, -axial, 0, 1], [-stiffness, 0, 0, 0]])
    return Erratum(
        "the root (46)",
        "ω² = −N/(2EI) ± √((N/(2EI))² − kb/(4EI))",
        "ω² = −N/(2EI) ± √((N/(2EI))² − kb/EI)",
        Quantity(
            f"Decay length 1/Re ω, for EI/kb = {rigidity / stiffness:g} m⁴ and N/kb = {axial / stiffness:g} m²", LENGTH
        ),
        1 / printed.decay_rate(rigidity, axial, stiffness),
        1 / printed.decay_rate(rigidity, axial, stiffness, divisor=1),
        float(1 / np.linalg.eigvals(system).real.max()),
        "The eigenvalues of the paper's own system (44), found numerically.",
    )


def _modulus() -> Erratum:
    as_printed, mended = (
        CrossSection(diameter=0.04, wall_thickness=1.33e-3, modulus=e).rigidity for e in (216e6, 210e6)
    )
    return Erratum(
        "the model pile's modulus",
        "E ≈ 216 GPa",
        "E = 210 GPa",
        Quantity("EI of the tube, 40 mm across with a wall of 1.33 mm", BENDING_STIFFNESS),
        as_printed,
        mended,
        printed.model_test().pile.rigidity,
        "The bending stiffness that the paper states for the same pile.",
    )


def errata() -> Iterator[Erratum]:
    yield from (_strip_stress(), _root(), _modulus())
