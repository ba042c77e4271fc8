"""The methods for a group whose piles bend."""

from collections.abc import Callable
from functools import lru_cache, partial

from analytic.group.frame.method import Frame
from cases.group.case import NEEDS_SPRINGS, PileGroup
from cases.group.frame.piles import lacks_springs_beside
from cases.results.solution import Solution
from comparisons.checking.problem import Method, Refinement, Setting
from fem.group.frame import continuum
from fem.group.frame.limits import MOST_BEAMS
from fem.group.frame.on_springs import FrameOnSprings

FRAME, BEAMS, MULTIPLIED = "frame", "fe-frame", "fe-axisymmetric/multipliers"

FRAME_TOLERANCE = 0.005
"""`frame` is cut into segments too, and the kinks of a p-y curve cost both sides their order."""
_QUICK = 60
"""Piles for which one more load takes about a tenth of a second."""

_NO_DRAG = (
    "a fill only pushes its piles. It leaves out the settlement and the drag, which errs unsafe; give those as "
    "soil_movement."
)

_frame = lru_cache(maxsize=1)(Frame)
_ground = lru_cache(maxsize=3)(continuum.GroupInGround)
"""Two methods use the same three meshes."""


def bends_in_the_ground(case: PileGroup) -> bool:
    """Of too many piles for beams, the continuum takes the axial force alone where the other methods do."""
    return case.bends and not (case.is_axial and case.group.count > MOST_BEAMS)


def not_in_the_ground(case: PileGroup) -> str | None:
    if not case.has_springs:
        return NEEDS_SPRINGS
    return continuum.unsuited(case) if case.bends else None


def _not_multiplied(case: PileGroup) -> str | None:
    lone = "has nothing to show for one pile" if case.group.count == 1 else None
    return lacks_springs_beside(case) or not_in_the_ground(case) or lone


def in_the_ground(case: PileGroup, setting: Setting, multipliers: bool = False) -> Callable[[float], Solution]:
    ground, stiffness = _ground(case, setting.level), setting.is_reported and not multipliers
    return continuum.FrameInGround(case, multipliers=multipliers, stiffness=stiffness, ground=ground).solve


def _on_springs(case: PileGroup, setting: Setting) -> Callable[[float], Solution]:
    return FrameOnSprings(case, _frame(case).axial, setting.level, stiffness=setting.is_reported).solve


ON_SPRINGS = (
    Method(
        FRAME,
        "Frame on springs",
        "A rigid cap under six loads, on piles with p-y springs and p-multipliers, layered's axial curves and factors, "
        "and torsional springs.",
        lambda case, setting: _frame(case).solve,
        limits=(
            "The cap is rigid and clear of the ground, so it has no passive resistance. The piles stay elastic.",
            "A pile's twist takes nothing from its shaft's friction along its axis, here or in the continuum.",
            "The soil between the piles does not fail as a block, and consolidation is ignored.",
        ),
        citation="The p-multipliers are those of FHWA's GEC 9 (2018), Table 7-1.",
        unsuited=lacks_springs_beside,
        warnings=lambda case: [_NO_DRAG] * bool(case.surcharges and not case.soil_movement),
        quick=lambda case: case.group.count <= _QUICK,
    ),
    Method(
        BEAMS,
        "Beams on springs",
        "The same frame, with each pile as beam elements.",
        _on_springs,
        Refinement(order=4, finest=3, target=FRAME_TOLERANCE / 4),
        limits=("It takes frame's axial curves and factors as given, so it does not verify those.",),
        unsuited=lacks_springs_beside,
    ),
)
WITH_MULTIPLIERS = Method(
    MULTIPLIED,
    "Ground with multipliers",
    "Each pile in its own meshed ground, scaled by frame's p-multipliers. The piles act on each other only vertically.",
    partial(in_the_ground, multipliers=True),
    Refinement(),
    unsuited=_not_multiplied,
    main=False,
)
