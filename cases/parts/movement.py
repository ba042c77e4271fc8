"""Ground that moves past a pile."""

from typing import Annotated

import numpy as np

from cases.arrays import Array
from cases.parts.ground import SAME_DEPTH
from cases.schema.measures import DISPLACEMENT, Depth, Usual
from cases.schema.model import Conflicts, Model

MovementRow = tuple[Depth, Annotated[float, DISPLACEMENT, Usual(1e-9, 2)]]


class Movement(Model):
    """How the ground would move without piles: [depth, movement] rows, joined by straight lines.

    A depth given twice is a jump, as at a slip surface. Above the first row its movement holds. Each problem narrows
    `profile` to say how a file heads it.
    """

    profile: tuple[MovementRow, ...]
    """Rows of [depth, movement], or a file. A depth given twice is a jump, as at a slip surface."""

    @property
    def rows(self) -> tuple[tuple[float, float], ...]:
        """The profile from the top down. An inclinometer is read from the bottom up, so it may come either way."""
        return self.profile if self.profile[0][0] <= self.profile[-1][0] else self.profile[::-1]

    def conflicts(self) -> Conflicts:
        depths = [depth for depth, _ in self.rows]
        if depths != sorted(depths) or any(a == b for a, b in zip(depths, depths[2:], strict=False)):
            yield "profile", "needs its depths in order, each at most twice; check the rows"

    def stops_short(self, toe: float, key: str = "soil_movement") -> Conflicts:
        """A conflict of the case, if the ground still moves where the rows end above the depth `toe`."""
        depth, last = self.rows[-1]
        if last and depth < toe * (1 - SAME_DEPTH):
            advice = "extend it to the toe, or end it with a row of no displacement"
            yield f"{key}.profile", f"stops at {depth:g} m, where the soil still moves; {advice}"

    def assumptions(self, head_depth: float) -> list[str]:
        """What stands in for rows that are not given."""
        first = self.rows[0][0]
        return [f"The soil above {first:g} m is taken to move as it does there."] * (first > head_depth)


def together(*movements: Movement | None) -> Array:
    """Rows of a depth and each movement there, which is 0 for None. A depth at which any of them jumps has two."""
    profiles = [np.array(movement.rows if movement else [(0.0, 0.0)]).T for movement in movements]
    depths = np.unique([depth for movement in movements if movement for depth, _ in movement.rows])
    above, below = (
        np.array([np.interp(np.nextafter(depths, side), *each) for each in profiles]) for side in (-1, np.inf)
    )
    jumps = np.isin(depths, np.concatenate([z[1:][np.diff(z) == 0] for z, _ in profiles]))
    rows = np.vstack([np.vstack([depths, above]).T[jumps], np.vstack([depths, below]).T])
    return np.asarray(rows[np.argsort(rows[:, 0], kind="stable")])
