"""The statics of a rigid cap under six loads.

Its movement is three shifts and three turns about the heads' centroid, in the right-handed axes x, y and depth. A head
moves in its pile's own axes: two shifts across it and their two slopes, a shift along it, and a twist.
"""

import numpy as np

from cases.arrays import Array
from cases.errors import NoSolutionError
from cases.group.cap import moments
from cases.group.case import PileGroup
from cases.group.frame.piles import Kind
from cases.group.frame.shadowing import p_multipliers
from cases.group.load_cases import moment_conflicts
from cases.group.rakes import pile_axes
from cases.parts.loads import NamedLoad, check_load

ACROSS, AXIAL, TWIST = slice(4), 4, 5
"""Of a head's six movements, and of the forces that work on them."""
_AT_THE_LIMIT = 0.99
"""Of a pile's limit. The last load that is carried is found only to about this share of the capacity."""
_ROUNDING = 1e-7


class RigidCap:
    """On piles that carry at most `compression` and `tension` along their axes.

    `heads` is (pile, head's movement, cap's). The columns of `modes` are the cap's movements that the piles resist,
    each scaled to a length: a pinned head is a ball joint, so a row of them lets the cap roll.
    """

    def __init__(self, case: PileGroup, compression: Array, tension: Array) -> None:
        self.case, self.pinned, self.statics = case, case.group.head == "pinned", case.cap_on(compression, tension)
        self.compression, self.tension, self.points = compression, tension, self.statics.points
        self.axes = axes = pile_axes(case.group.slopes())
        levers = np.cross(np.pad(self.points, ((0, 0), (0, 1)))[:, None], axes)
        self.heads = np.zeros((len(axes), 6, 6))
        self.heads[:, [0, 1, AXIAL]] = np.concatenate([axes, levers], axis=2)
        self.heads[:, [2, 3, TWIST], 3:] = axes[:, [1, 0, 2]] * np.array([[1], [-1], [1]]) * (not self.pinned)
        turns = np.eye(3)
        if self.pinned:
            turns = np.array([*((y, -x, 0) for x, y in self.statics.axes), *turns[2:][: len(axes) - 1]]).reshape(-1, 3)
        self.arm = max(float(np.sqrt(2 * np.mean(self.points**2))), float(case.diameters.max()))
        """The heads' radius of gyration, and at least a diameter."""
        self.modes = np.vstack([np.eye(3, 6), np.pad(turns / self.arm, ((0, 0), (3, 0)))]).T

    def resultants(self, load: float) -> Array:
        """The three forces and the three moments."""
        force_x, force_y, torsion = load.sideways if isinstance(load, NamedLoad) else (0.0, 0.0, 0.0)
        along_x, along_y = moments(load) + load * self.statics.eccentricity
        return np.array([force_x, force_y, load, along_y, -along_x, torsion])

    def multipliers(self, load: float) -> Array:
        """As given, or for the way that statics pushes each pile. With no push, the ground or a moment leads."""
        case, (force_x, force_y, _, about_x, about_y, torsion) = self.case, self.resultants(load)
        if case.group.p_multipliers:
            return np.broadcast_to(case.group.p_multipliers, len(self.points))
        pushes = np.array([force_x, force_y]) + torsion * self.points[:, ::-1] * (-1, 1) / self.arm**2
        pushes[np.hypot(*pushes.T) < 1e-9 * np.abs(pushes).max()] = 0.0  # rounding has no direction
        if not pushes.any():
            moved = sum(movement for _, movement in case.horizontal_movement.rows) if case.horizontal_movement else 0
            pushes += np.sign(moved or len(case.surcharges)) * case.group.push
        return p_multipliers(
            case.group.at_ground(), case.diameters, pushes if pushes.any() else pushes + np.array([-about_y, about_x])
        )

    def require(self, load: float) -> None:
        """Refuse a mechanism, and a load that statics alone shows to be too large, as it can for vertical piles."""
        check_load(load)
        for _, message in moment_conflicts([load] * self.pinned, self.statics, self.case.pile.diameter):
            raise NoSolutionError(f"the load {message}")
        if self.case.group.is_raked:
            return
        if self.pinned:
            self.statics.require(load)
        elif load and abs(load) >= (most := float((self.tension if load < 0 else self.compression).sum())) * (1 - 1e-9):
            kind = "uplift" if load < 0 else "load"
            message = f"the {kind} of {abs(load):.6g} kN is not below the piles' axial capacity of {most:.5g} kN"
            raise NoSolutionError(message, np.copysign(most, load))

    def utilisations(self, pile_loads: Array) -> Array:
        """Each pile's axial force over its limit that way."""
        return np.asarray(np.abs(pile_loads) / np.where(pile_loads < 0, self.tension, self.compression).clip(1e-30))

    def has_failed(self, pile_loads: Array) -> bool:
        """Whether every pile is at its axial limit. Beams that never yield could carry more, but piles could not."""
        limits = np.where(pile_loads < 0, self.tension, self.compression)
        return bool(limits.any() and np.all(np.abs(pile_loads) >= (1 - _ROUNDING) * limits))

    def collapse(self, load: float, reached: float, heads: Array, kinds: list[Kind], yielded: float) -> NoSolutionError:
        """The error for a load of which only a share is carried, from each head's six forces there.

        `yielded` is the share of the soil's whole resistance sideways that is then used.
        """
        pile_loads, torques = heads[:, AXIAL], np.abs(heads[:, TWIST])
        failed, count, causes = self.utilisations(pile_loads) > _AT_THE_LIMIT, len(pile_loads), []
        for name, sign in ("compression", 1), ("tension", -1):
            if piles := int(np.sum(failed & (sign * pile_loads > 0))):
                causes.append(f"the axial capacity in {name} is reached in {piles} of the {count} piles")
        causes += ["the soil beside the piles yields"] * (yielded > 1 / 3)
        slip = all(np.all(torques[kind.piles] >= _AT_THE_LIMIT * kind.torsion_limit) for kind in kinds)
        if slip and (torques.any() or not (causes or pile_loads.any())):
            causes.append("each shaft slips under its torsion")
        unit = 10 ** np.floor(np.log10(reached or 1.0) - 1)  # two digits, and rounded down, so never 0% or 100%
        share = np.format_float_positional(100 * unit * np.floor(reached / unit + 1e-9), 10, trim="-")
        cause = " and ".join(causes) or "the piles buckle under their axial forces"
        return NoSolutionError(f"the group carries only {share}% of this load, at which {cause}", reached * load)

    def carried(self, head_forces: Array) -> Array:
        """The six resultants of each head's six forces."""
        return np.asarray(np.einsum("pij,pi->pj", self.heads, head_forces))

    def imbalance(self, load: float, head_forces: Array, within: float) -> float:
        """The share of the load that the heads miss. The forces `within` the piles are the measure where larger."""
        asked, carried = np.array([self.resultants(load), self.carried(head_forces).sum(axis=0)]) @ self.modes
        return float(np.abs(carried - asked).max()) / (max(np.abs(asked).max(), within, self.statics.least_load) or 1.0)
