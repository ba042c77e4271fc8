"""How many piles the meshed ground takes."""

from collections.abc import Callable

from cases.errors import OutOfScopeError
from fem.foundation.bars import Bars

MOST_PILES = 2_500
"""Memory grows with the square of the piles, and a mesh error needs three meshes at once."""
_MOST_ENTRIES = 2e7
"""In the piles' own blocks together. A Newton step holds a few copies, of 8 bytes an entry."""


def require_count(count: int, subject: str, bars: Callable[[int], Bars], refinement: int) -> None:
    """Refuse more piles than suit the `bars` of this refinement, or of the third mesh, which a mesh error needs."""
    most = MOST_PILES
    if count <= most:
        most = min(most, int(_MOST_ENTRIES / len(bars(max(refinement, 2)).shaft) ** 2))
    if count > most:
        raise OutOfScopeError(f"the {subject} has {count:,} piles, and its limit is {most:,}")
