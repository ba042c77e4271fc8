"""How many piles that bend the finite elements take. The limits keep three meshes at once within 2 GB."""

from collections.abc import Sequence

from cases.errors import OutOfScopeError
from cases.group.case import PileGroup
from cases.group.frame.piles import Kind

MOST_BEAMS = 600
"""Of about 25 diameters, at a usual spacing. Slenderer piles, or more layers, meet one of the next two limits first."""
_MOST_ENTRIES = 3e7
"""In the matrices of one step. With their copies and factors they take 25 bytes each, which is 0.75 GB."""
_MOST_BETWEEN = 2.6e8
"""In the interaction of one mesh, at 2 bytes each. The two coarser meshes add as many again, which makes 1 GB."""


def _require(case: PileGroup, room: float) -> None:
    """There is `room` for so many times the case's piles."""
    if (count := case.group.count) > (most := min(MOST_BEAMS, int(count * room))):
        raise OutOfScopeError(f"the group has {count:,} piles that bend, and its limit is {most:,}")


def require_room(case: PileGroup, entries: Sequence[int] = (), kinds: Sequence[Kind] = ()) -> None:
    """Refuse too many piles, or more than suit a mesh that has so many `entries` for one of each kind."""
    total = sum(each * len(kind.piles) for each, kind in zip(entries, kinds, strict=True))
    _require(case, _MOST_ENTRIES / max(total, 1))


def require_room_between(case: PileGroup, entries: int) -> None:
    """Refuse piles whose interaction has too many `entries`. Far pairs have few, so they grow as the count to 1.5."""
    _require(case, (_MOST_BETWEEN / entries) ** (1 / 1.5))
