"""The methods for a pile group."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import lru_cache, partial

import numpy as np

from analytic.group.approximate import ApproximateHybrid
from analytic.group.hybrid import Hybrid
from analytic.group.layered import Layered
from analytic.group.raft.bending_raft import unsuited as not_for_layered
from analytic.group.raft.ritz_plate import is_cut_short
from analytic.group.randolph import Randolph
from analytic.group.randolph import unsuited as not_for_randolph
from analytic.group.summing.interaction import MOST_DIRECT
from cases.group.bending import beyond_axial, is_pushed
from cases.group.block import ground_capacity
from cases.group.case import NEEDS_SPRINGS, PileGroup
from cases.group.frame.piles import kinds_of
from cases.parts.strength import strong_layers
from cases.results.solution import Solution
from comparisons.checking.comparison_record import MOST_DRAWN, prominence
from comparisons.checking.problem import SERIES, Method, Refinement, Setting
from comparisons.problems.bending_raft import on_springs
from comparisons.problems.group import frame_methods
from comparisons.problems.group.frame_methods import bends_in_the_ground
from comparisons.problems.solid import SOLID, in_3d, sideways_bias
from fem.foundation.limits import MOST_PILES
from fem.group import solid
from fem.group.bonded_pile import BondedPile
from fem.group.coupled import CoupledPiles, require_size
from fem.group.frame.limits import MOST_BEAMS
from fem.group.lone_pile import LonePile
from fem.group.rungs import Rung, ground_of

FORMULA, HYBRID, LAYERED, BARS = "approximate-hybrid", "hybrid", "layered", "fe-1d"
RANDOLPH = "randolph"
COUPLED, BONDED = "fe-axisymmetric", "fe-axisymmetric/single"

PAPER_TOLERANCE = 0.01
"""Both sides are discretised, and differ by up to about half of this where the piles are very compressible."""
_MOST_CLIMBING = 200
"""Piles for which the lower rungs run: as many as `hybrid` takes, from which they start."""
_QUICK_BY_FACTORS, _QUICK_BY_SEGMENTS = 2_000, 40
"""Piles for which one more load takes under a tenth of a second: with one unknown a pile, and with many."""
_GROUND_YIELDS = 0.6
"""Of the capacity. A solid of yielding clay under a piled raft agrees with elastic ground at 49%, and not at 70%."""
_OF_REFERENCE = Refinement.of_reference(
    "settlement", "max_pile_load", "drag_load", "raft_share", "sway", "max_pile_moment"
)

_GROUP_LIMITS = (
    "The piles are vertical, and carry axial force only. The cap is clear of the ground, unless it is a raft.",
    "The soil between the piles stays elastic, and consolidation is ignored. The capacity is checked against the "
    "block's only where the soil under the tips gives its strength.",
)
_NO_LIMIT = "Soil with no p-y law never yields sideways here, which errs unsafe: real piles sway and bend more. "
_HALF_SPACE = (
    "It takes equal piles in ground that stands still, and no raft. The interaction is that of a half-space, which "
    "misses a rigid base and any change of soil below the tips."
)
_LABELS = {
    Rung.PAPER: "Bars as in the paper",
    Rung.SPRINGS: "Half-space, no springs",
    Rung.LAYERS: "Layers along the piles",
    Rung.SUBSTRATUM: "Layers below the tips",
}
_RUNGS = {
    Rung.PAPER: "Every pile as a bar on the paper's springs, with a meshed half-space between the piles only.",
    Rung.SPRINGS: "The continuum in the hybrid method's ground: a half-space with each two parts' mean modulus.",
    Rung.LAYERS: "The continuum with the layers down to the tips, and the one under them continued downward.",
    Rung.SUBSTRATUM: "The continuum with the ground below the tips as it is given.",
}

_ground = lru_cache(maxsize=len(Rung))(ground_of)
"""Rungs that see the same ground solve it once."""


@lru_cache(maxsize=SERIES)
def _bonded(case: PileGroup, level: int) -> BondedPile:
    """Two methods use the same three meshes."""
    return BondedPile(case, level, ground=_ground(case.equal_piles(), Rung.SUBSTRATUM))


def rung_name(rung: Rung) -> str:
    return f"{COUPLED}/{rung.label}"


def for_the_papers_methods(case: PileGroup) -> bool:
    """Whether the piles are equal and vertical, the ground stands still and the cap is clear of it."""
    return case.size_count == 1 and not (case.soil_movement or case.raft or beyond_axial(case))


def rungs(case: PileGroup) -> list[Rung]:
    """The rungs that release something in this ground. The paper's is for verifying `hybrid` in uniform soil."""
    below = case.rigid_base is not None or case.change_below_tips() is not None
    telling = not case.layered_along_piles, True, case.layered_along_piles, below
    return [rung for rung, tells in zip(Rung, telling, strict=True) if tells]


def _needs_springs(case: PileGroup) -> str | None:
    return None if case.has_springs else NEEDS_SPRINGS


def _off_the_ladder(rung: Rung, case: PileGroup) -> str | None:
    if not (for_the_papers_methods(case) and case.group.count <= _MOST_CLIMBING):
        return f"is for up to {_MOST_CLIMBING} equal piles in ground that stands still, with no raft; use {COUPLED}"
    if rung not in rungs(case):
        return f"has nothing to show in this ground; use {COUPLED}"
    return _needs_springs(case)


def _axial(method: Method) -> Method:
    """A method for axial force alone. Where the piles bend, it runs only on request or for want of p-y laws."""

    def unsuited(case: PileGroup) -> str | None:
        keys = beyond_axial(case)
        return f"is for axial force in vertical piles, and the case has {keys[0]}" if keys else method.unsuited(case)

    return replace(method, unsuited=unsuited, default=lambda case: case.is_axial)


def _misses_of_layered(case: PileGroup) -> Iterator[str]:
    if case.raft and case.raft_bends and is_cut_short(case.raft):
        yield "its series is too short for so wide a raft, so its peak moments may be too low, which errs unsafe."
    if case.raft and case.group.cap == "rigid" and case.group.count > MOST_DIRECT:
        yield (
            f"with over {MOST_DIRECT:,} piles it misses how they hold up the ground, so the raft's share and its "
            "contact pressure are too low, and the pile loads too high."
        )


def _near_failure(case: PileGroup) -> str:
    """Under a clear cap the continuum's piles fail as they should, so it errs less unless the block fails first."""
    load, block = max(case.loads), ground_capacity(case).block
    if case.raft and case.raft.bears:
        cap = case.cap()
        share = max((cap.reserve(each)["utilisation"] or 0.0 for each in case.loads if each > 0), default=0.0)
        error = "errs unsafe: a piled raft settles twice as much at 80%"
    elif load > _GROUND_YIELDS * block:
        share, error = load / block, "errs unsafe, as it cannot fail as a block"
    else:
        sizes = ((len(kind.piles), kind.straightened) for kind in kinds_of(case)) if beyond_axial(case) else ()
        piles = sum(count * size.pile_limits()[0] for count, size in sizes) or case.group.count * np.mean(
            case.cap().compression
        )
        share, error = load / float(piles) * (case.group.count > 1), "may settle about a tenth too little"
    mend = f"Add {SOLID} to the methods" if strong_layers(case) else f"Give the layers their strength, for {SOLID}"
    text = f"A load is over {_GROUND_YIELDS:.0%} of the capacity. Real ground then yields, and this elastic ground"
    return f"{text} {error}. {mend}." * bool(share > _GROUND_YIELDS)


def _continuum_bias(case: PileGroup) -> str:
    """Where soil cannot yield sideways, and where a load is near the capacity."""
    return _NO_LIMIT * bool(bends_in_the_ground(case) and case.lacks_laws) + _near_failure(case)


def _solid_bias(case: PileGroup) -> str:
    return sideways_bias(case, is_pushed(case)) * case.bends + ("" if strong_layers(case) else _near_failure(case))


def _model(rung: Rung, case: PileGroup, level: int, field: bool) -> CoupledPiles:
    require_size(case, level)
    last = rungs(case)[-1]
    bonded = _bonded(case, level) if rung >= last and case.size_count == 1 else None
    seen = max(rung, Rung.SPRINGS)  # the paper's rung has the same half-space
    ground = _ground(case, Rung.SUBSTRATUM) if seen >= last else _ground(case.equal_piles(), seen)
    return CoupledPiles(case, level, bonded=bonded, rung=rung, field=field, ground=ground)


_under_a_plate = lru_cache(maxsize=3)(_model)
"""The plate on springs uses the same three meshes."""


def _built(rung: Rung, case: PileGroup, setting: Setting) -> CoupledPiles:
    return (_under_a_plate if case.raft_bends else _model)(rung, case, setting.level, setting.is_reported)


def _coupled(rung: Rung, case: PileGroup, setting: Setting) -> Callable[[float], Solution]:
    return _built(rung, case, setting).solve


def _continuum(case: PileGroup, setting: Setting) -> Callable[[float], Solution]:
    build = frame_methods.in_the_ground if bends_in_the_ground(case) else partial(_coupled, Rung.SUBSTRATUM)
    return build(case, setting)


def _lone_bonded(case: PileGroup, setting: Setting) -> Callable[[float], Solution]:
    """Its field is in proportion to the load, so of many loads only the leading one keeps it."""
    pile, leading = _bonded(case, setting.level), max(case.loads, key=partial(prominence, case))
    is_few = len(case.loads) <= MOST_DRAWN
    return lambda load: pile.solve(load) if is_few or load == leading else replace(pile.solve(load), mesh=None)


def _rung(rung: Rung) -> Method:
    refinement = Refinement(finest=3, target=PAPER_TOLERANCE / 8) if rung == Rung.PAPER else _OF_REFERENCE
    unsuited = partial(_off_the_ladder, rung)
    return Method(
        rung_name(rung), _LABELS[rung], _RUNGS[rung], partial(_coupled, rung), refinement, unsuited=unsuited, main=False
    )


_FOR_AXIAL_FORCE = (
    Method(
        FORMULA,
        "Interaction factors",
        "One load-settlement curve for every pile, and Poulos's elastic interaction factors between them.",
        lambda case, setting: ApproximateHybrid(case).solve,
        limits=(*_GROUP_LIMITS, _HALF_SPACE),
        citation="Shen Biwen et al. (2003). Approximate hybrid method for computing the settlement of pile groups. "
        "In Chinese.",
        quick=lambda case: case.group.count <= _QUICK_BY_FACTORS,
    ),
    Method(
        HYBRID,
        "Hybrid method",
        "Every pile in segments on nonlinear springs, with Mindlin's solution between the segments of different piles.",
        lambda case, setting: Hybrid(case).solve,
        limits=(_HALF_SPACE, "It takes up to about 200 piles."),
        citation="Chow's hybrid method, as given by Shen Biwen et al. (2003).",
        unsuited=_needs_springs,
        quick=lambda case: case.group.count <= _QUICK_BY_SEGMENTS,
    ),
    Method(
        LAYERED,
        "Factors in layers",
        "The approximate method on the exact solution for layered ground, with local slip in each pile's curve.",
        lambda case, setting: Layered(case).solve,
        limits=(
            "Its factors are those of two elastic piles pressed down. They overstate the settlement of end-bearing "
            "groups, understate their rise in uplift, and miss how piles shield each other from drag.",
            "A rigid raft takes its load from a Ritz solution in which every pile is of the mean size. One that "
            "bends is a Ritz series over every pile's segments, and gives no shear.",
        ),
        warnings=_misses_of_layered,
        unsuited=not_for_layered,
        quick=lambda case: case.group.count <= _QUICK_BY_FACTORS and not case.raft_bends,
    ),
    Method(
        RANDOLPH,
        "Randolph's formula",
        "Closed form for the stiffness of a piled raft and its share of the load, with the published factor a.",
        lambda case, setting: Randolph(case).solve,
        citation="Randolph (1983, 1994), as in Poulos (2001), Géotechnique 51(2), and as commonly quoted.",
        limits=("It is linear until the piles or the raft reach their limit, and it takes no moment.",),
        unsuited=not_for_randolph,
        quick=lambda case: case.group.count <= _QUICK_BY_FACTORS,
    ),
    Method(
        BARS,
        "Lone bar on springs",
        "One pile alone, as a bar on the paper's springs, under the mean pile load.",
        lambda case, setting: LonePile(case, setting.level).solve,
        Refinement(finest=6),
        limits=("It has no interaction, so it verifies the single-pile curve and not the group's settlement.",),
        unsuited=_needs_springs,
    ),
    *map(_rung, Rung),
)
_BONDED = Method(
    BONDED,
    "Lone bonded pile",
    "One elastic pile bonded to the layered ground, which gives Su, α and the ground's settlement for any group.",
    _lone_bonded,
    Refinement(),
    main=False,
)
METHODS = (
    *frame_methods.ON_SPRINGS,
    on_springs(partial(_built, Rung.SUBSTRATUM)),
    *map(_axial, _FOR_AXIAL_FORCE),
    frame_methods.WITH_MULTIPLIERS,
    Method(
        COUPLED,
        "Continuum",
        "The continuum: every pile as a bar or a beam in the meshed, layered ground, with slip up to each law's limit.",
        _continuum,
        _OF_REFERENCE,
        limits=(
            f"It takes up to {MOST_PILES:,} piles, or {MOST_BEAMS:,} that bend. Each has its borehole under its own "
            "forces, but between piles the ground is whole.",
            "A raft is smooth. One that bends stays elastic, rests on pinned heads, and has no building to stiffen it.",
        ),
        unsuited=frame_methods.not_in_the_ground,
        bias=_continuum_bias,
        same_as=lambda case: None if bends_in_the_ground(case) else rung_name(rungs(case)[-1]),
        quick=lambda case: (
            case.group.count <= _QUICK_BY_SEGMENTS and case.size_count == 1 and not (case.raft or case.bends)
        ),
    ),
    _axial(_BONDED),
    in_3d(solid.site_of, solid.GroupSolid, solid.unsuited, _solid_bias),
)
