"""The methods for a lateral pile."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import lru_cache, partial

from analytic.beams.arching import ito_matsui
from analytic.lateral.passive_pile import TransferPile
from cases.arrays import Array
from cases.beams.fills import first_yield, highest_pressure
from cases.beams.winkler import WinklerBeam
from cases.errors import NoSolutionError
from cases.lateral.case import LateralPile
from cases.results.solution import Solution
from comparisons.checking.problem import SERIES, Method, Refinement, Setting, per_load
from comparisons.problems.lateral.curves import with_curves
from comparisons.problems.solid import SOLID, in_3d, sideways_bias
from fem.beams.ground import SidewaysGround
from fem.lateral import solid
from fem.lateral.arching.depths import NEEDS_SURCHARGE, PlanSections
from fem.lateral.beam import LateralBeam
from fem.lateral.continuum import section
from fem.lateral.continuum.pile import LateralContinuum, springs_in_moving_ground

FORMULA, BEAM, FLOW_FORMULA = "zhu2013", "fe-1d", "ito-matsui"
CONTINUUM, PLAN = "fe-axisymmetric", "fe-plane-strain"
MOVEMENT, LONE, ROW, YIELD = (f"{CONTINUUM}/{rung}" for rung in ("movement", "continuum", "row", "yield"))
CONTINUA = CONTINUUM, YIELD, ROW, LONE
"""The methods that put the pile in the ground, the richest first."""
LOAD_PROFILES = ("surcharge_stress", "passive_load")

_QUICK_ROW = 10
"""Piles in a row for which one more load takes the continuum about a tenth of a second, at most."""
_LIMITS = (
    "The soil is a bed of independent springs, and the pile stays elastic and turns little. Cracking and plastic "
    "hinges are not modelled, so check the moment against the section's capacity.",
    "The load is raised once. A cyclic p-y curve is an envelope, not a history.",
    "The passive load takes the piles as rigid and the soil between them as fully plastic. It does not fall as the "
    "pile moves, and it says nothing of consolidation, creep or the stability of the fill.",
)


def flow_load(beam: WinklerBeam, depth: Array) -> Array:
    """Ito and Matsui's force along a pile in a row."""
    assert beam.case.row is not None
    cohesion, angle, _, diameter = beam.soil(depth)
    force = ito_matsui(beam.case.effective_stress(depth), cohesion, angle, beam.case.row.spacing, diameter)
    return force * beam.embedded(depth)


def _flow_formula(case: LateralPile, load: float) -> Solution:
    depth = (beam := WinklerBeam(case)).profile_depths()
    return Solution(float(load), {}, {"depth": depth, "flow_load": flow_load(beam, depth)})


_ground = lru_cache(maxsize=SERIES)(SidewaysGround)
"""Every rung uses the same three meshes."""


def _continuum(rung: str, case: LateralPile, setting: Setting) -> Callable[[float], Solution]:
    """Only the last rung that a case can have keeps its block of ground, and only at the case's own loads."""
    rung = last_rung_of(case) if rung == CONTINUUM else rung
    field, ground = setting.is_reported and rung == last_rung_of(case), _ground(case, setting.level)
    model = LateralContinuum(case, setting.level, neighbours=rung != LONE, ground=ground, yields=rung == YIELD)

    def solve(load: float) -> Solution:
        try:
            solution = model.solve(load, field=field and load in case.loads)
            return replace(solution, values={**solution.values, **model.collapse}) if setting.fields else solution
        except NoSolutionError:
            if setting.level:
                raise
        # The coarsest mesh fails up to a few percent early. With the next in its place, the mesh error is cautious.
        return _continuum(rung, case, Setting(1, fields=setting.fields))(load)

    return solve


def _no_fill(case: LateralPile) -> str | None:
    return None if case.surcharges else NEEDS_SURCHARGE


def _no_continuum(case: LateralPile) -> str | None:
    return case.lacks_moduli or case.drags_without_bound


def _no_row(case: LateralPile) -> str | None:
    return _no_continuum(case) or (None if case.has_neighbours else f"needs a row of piles; use {CONTINUUM}")


def _no_yield(case: LateralPile) -> str | None:
    return _no_continuum(case) or section.unsuited(case)


def last_rung_of(case: LateralPile) -> str:
    """The richest continuum that a case can have."""
    return LONE if _no_row(case) else ROW if _no_yield(case) else YIELD


def _solid_bias(case: LateralPile) -> str:
    pushed = case.head.shear or case.head.moment or case.head.displacement or any(case.pile.free_load or ())
    return sideways_bias(case, bool(pushed))


def _continuum_warnings(rung: str, case: LateralPile) -> Iterator[str]:
    """Where elastic ground with a fixed limit errs on the unsafe side."""
    if WinklerBeam(case).softens:
        yield "its soil keeps the peak of a p-y curve that softens, so it is too strong once the pile has moved far."
    first = first_yield(case) if case.surcharges and rung != YIELD else None
    if first and (ratio := max(case.loads) * highest_pressure(case) / first.pressure) > 1:
        yield (
            f"the fill is {ratio:.2g} times as heavy as one that starts to yield layers[{first.layer}], and clay "
            "collapses at about 1.6 times. Ground that yields moves much further than this elastic ground, so the "
            f"pile's displacement and moment may be far too low. Add {SOLID} to the methods."
        )


METHODS = (
    Method(
        FORMULA,
        "Zhu's method",
        "Transfer matrices for a beam on yielding springs with P-Δ, under a closed-form surcharge stress and arching.",
        lambda case, setting: with_curves(case, TransferPile(case, series=not setting.fields).solve),
        limits=_LIMITS,
        citation="Zhu Mingxing, Gong Weiming, He Xiaoyuan and Xu Guoping (2013). Semi-analytical solution to "
        "deformation and internal force of passive piles under surcharge loads considering soil arching effect. "
        "In Chinese.",
        quick=lambda case: True,
    ),
    Method(
        BEAM,
        "Beam on springs",
        "Hermite beams on the same springs. Its passive load comes from quadrature of the point-load formula and "
        "numerical integration of the arching equations.",
        lambda case, setting: with_curves(case, LateralBeam(case, setting.level).solve),
        Refinement(order=4, finest=5),
    ),
    Method(
        MOVEMENT,
        "Springs in moving ground",
        "The case's springs, pushed by the elastic ground's own movement under the fill, and by no arching load.",
        lambda case, setting: springs_in_moving_ground(_ground(case, setting.level), setting.level).solve,
        Refinement(),
        unsuited=lambda case: case.lacks_moduli or _no_fill(case),
        main=False,
    ),
    Method(
        LONE,
        "Lone pile in the ground",
        "The pile alone in the meshed, layered ground, in place of springs.",
        partial(_continuum, LONE),
        Refinement(),
        unsuited=lambda case: case.lacks_moduli,
        warnings=lambda case: _continuum_warnings(LONE, case) if case.drags_without_bound else (),
        main=False,
    ),
    Method(
        ROW,
        "Row in the ground",
        "The pile among the neighbours of its row, in that ground.",
        partial(_continuum, ROW),
        Refinement(),
        unsuited=_no_row,
        main=False,
    ),
    Method(
        YIELD,
        "Row in yielding ground",
        "That row, in ground that yields under the fill as a section in plane strain does, with the row as its wall.",
        partial(_continuum, YIELD),
        Refinement(),
        unsuited=_no_yield,
        main=False,
    ),
    Method(
        CONTINUUM,
        "Continuum",
        "The continuum: the pile and its row in the meshed, layered ground, with slip at each p-y law's limit.",
        partial(_continuum, CONTINUUM),
        Refinement(),
        limits=(
            "The ground's modulus must suit the strain. It yields only under a long fill beside a row, and a short "
            "fill that brings it near failure moves it much further than this.",
            "The pile slips at the limit of a lone pile's p-y law. No gap opens behind it, and its ends are held in "
            "space, not by the ground.",
        ),
        unsuited=_no_continuum,
        warnings=lambda case: _continuum_warnings(last_rung_of(case), case),
        same_as=last_rung_of,
        quick=lambda case: not (case.row and case.has_neighbours) or (case.row.count or math.inf) <= _QUICK_ROW,
    ),
    Method(
        FLOW_FORMULA,
        "Flow formula",
        "The load at which soil flows between the piles, with active pressure behind them.",
        per_load(_flow_formula),
        citation="Ito and Matsui (1975), as commonly quoted.",
        unsuited=_no_fill,
        default=lambda case: False,
    ),
    Method(
        PLAN,
        "Plan sections",
        "Plan sections through the row at three depths, in Mohr-Coulomb soil with friction on the shaft.",
        lambda case, setting: PlanSections(case, setting.level, field=setting.is_reported).solve,
        Refinement(),
        limits=(
            "It takes the paper's surcharge stress, rigid piles and an endless row, and checks the arching alone.",
            "Its soil dilates at the friction angle and cannot heave, so its flow load is an upper bound.",
        ),
        unsuited=_no_fill,
        default=lambda case: False,
        brings=FLOW_FORMULA,
        few_depths=True,
    ),
    in_3d(solid.site_of, solid.LateralSolid, solid.unsuited, _solid_bias),
)
