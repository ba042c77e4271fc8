"""The ground around one kind of pile under its own forces: that of a vertical pile, turned to its axis."""

from dataclasses import replace
from functools import partial

import numpy as np
from scipy import linalg, sparse

from cases.arrays import Array
from cases.group.frame.piles import Kind
from cases.group.springs import Springs
from fem.assembly import gauss_points, one_thread
from fem.beams.ground import SidewaysGround
from fem.beams.interpolation import line_weights
from fem.beams.layout import cell_edges
from fem.beams.row import Row
from fem.beams.segments import bonded_beam_mesh, segment_shares, summed
from fem.foundation.bars import Bars
from fem.foundation.ground import Ground
from fem.foundation.springs import Bilinear, moved_to_springs
from fem.group.frame.members import Beams, Members, joined, torsion_springs
from fem.group.frame.rings import COMPONENTS, Rings
from fem.group.own_block import own_block, with_borehole
from fem.group.rungs import Rung

_COARSENESS = 2
"""A group has many piles, so each has half as many segments and elements as a lateral pile."""
_LEAST_TWISTING = 1e-6
"""In kN·m/rad. The ground behind a shaft with no friction keeps this, so that its stiffness is definite."""


def _slide(sliders: Bilinear, slips: Array) -> tuple[Array, Array]:
    return sliders.force(slips), sliders.stiffness(slips)


class OwnGround:
    """Across the pile it is a lateral pile's ground, and along it that of a bar in its borehole. About it, each disc of
    soil shears by itself. The three do not act on each other.

    A raked pile meets thicker layers than a vertical one. Shrunk by the cosine, it is a thinner vertical pile in the
    true layers, whose flexibility is then too large by 1/cosine.
    """

    def __init__(self, kind: Kind, refinement: int) -> None:
        self.kind, size = kind, kind.straightened
        ground = SidewaysGround(kind.as_beam(kind.cosine), refinement, _COARSENESS)
        self._ends, nodes = ground.ends, bonded_beam_mesh(ground.beam, refinement - 1).points[:, 2]
        self.beams = beams = Beams(kind, nodes, cell_edges(kind.beam, nodes, 0, ground.ends))
        self.shares = segment_shares(ground.ends, beams.depth, beams.weights * kind.cosine)
        with one_thread():
            row = Row(ground, neighbours=False)
        self._of_shifts, of_tilts = row.felt
        self._middles = (ground.ends[1:] + ground.ends[:-1]) / 2
        self._of_tilts = of_tilts * np.diff(self._middles)
        self._of_neighbours = self._of_shifts + self._of_tilts @ self._mean_slopes(2 * ground.radius)
        across = kind.cosine * row.flexibility
        moved = moved_to_springs(across)
        self.limits = summed(self.shares, beams.weights * kind.beam.springs(beams.depth).limit)
        self._sliders = Bilinear((self.limits > 0) / moved, -self.limits, self.limits)
        twisting, limits = (summed(self.shares, each) for each in torsion_springs(beams))
        self._twisting = Bilinear(2 * twisting, -limits, limits)  # half of its flexibility is the ground's
        self.bars = bars = Bars(size, refinement, dragged=bool(size.soil_movement or kind.case.surcharges))
        bored = with_borehole(Ground(size), bars, refinement, size, np.zeros((len(bars.depths),) * 2))
        self._axial = own_block(bars, size, bored, Rung.SUBSTRATUM)
        above = kind.free_length / size.pile.axial_stiffness
        self._across = sparse.kron(sparse.coo_array(linalg.inv(across - np.diag(moved))), np.eye(2))
        self._others = sparse.diags_array(2 * twisting + _LEAST_TWISTING), linalg.inv(self._axial.flexibility + above)

    def _mean_slopes(self, reach: float) -> Array:
        """From the segments' shifts, their slope at each joint as a mean over about `reach` each way.

        It stands for the tilt that other piles cause. Their shift has a kink at each stiffer layer where their tilt
        has none, and a pile made to follow that kink would bear a shear that grows without bound as the mesh shrinks.
        """
        joints = self._ends[1:-1]
        weights = np.exp(-(((joints - joints[:, None]) / reach) ** 2))
        return np.asarray(
            weights @ np.diff(np.eye(len(joints) + 1), axis=0) / (weights @ np.diff(self._middles))[:, None]
        )

    def _of_segments(self, lines: Array) -> sparse.csr_array:
        """As (station, segment), the share of a segment's force at each station between `lines`."""
        depths, weights = gauss_points(np.union1d(self._ends, lines[lines < self._ends[-1]]))
        return line_weights(lines, depths).T @ segment_shares(self._ends, depths, weights)

    def stiffness(self, multipliers: Array) -> sparse.csr_array:
        """For all the kind's piles, each with its ground across it scaled by its multiplier."""
        scales = np.ones((len(multipliers), self._across.shape[0] + sum(each.shape[0] for each in self._others)))
        scales[:, : self._across.shape[0]] = multipliers[:, None]
        one = sparse.block_diag([self._across, *self._others], "csr")
        one.eliminate_zeros()
        return sparse.diags_array(scales.ravel()) @ sparse.kron(sparse.eye_array(len(multipliers)), one, "csr")

    def lumping(self, lines: Array, *, vertical: bool = False) -> sparse.csr_array:
        """The forces at the stations between `lines`, from those of the springs of all the kind's piles.

        If `vertical`, only the vertical part of the axial forces is passed on.
        """
        kind, count, of_segments = self.kind, len(self.kind.piles), self._of_segments(lines)
        places, means = self.bars.means(lines / kind.cosine)
        of_bars = line_weights(lines, places * kind.cosine).T @ sparse.csr_array(means.T)
        unit = np.eye(COMPONENTS)
        parts = (of_segments @ self._of_neighbours.T, unit[:, :2]), (of_segments, unit[:, 3:]), (of_bars, unit[:, 2:3])
        in_own_axes = sparse.hstack([sparse.kron(sparse.coo_array(shares), axes) for shares, axes in parts])
        turns = np.zeros((count, COMPONENTS, COMPONENTS))
        turns[:, :3, :3], turns[:, 3, 3] = kind.axes.mT, kind.cosine
        turns = np.repeat(turns * (np.diag(unit[2]) if vertical else 1), of_bars.shape[0], axis=0)
        turned = sparse.bsr_array((turns, np.arange(len(turns)), np.arange(len(turns) + 1))).tocsr()
        return turned @ sparse.kron(sparse.eye_array(count), in_own_axes, "csr")

    def under_fills(self, rings: Rings) -> Array:
        """What the surcharges move the ground by at each spring, from four points round each station of each pile.

        The ground settles more on the fill's side, and that tilt bends a pile as its shift does.
        """
        kind, group, z, radius = self.kind, self.kind.case.group, rings.stations, self.kind.size.pile.circle / 2
        (x, y), at = kind.push, np.arange(len(z))
        round_it = np.array([[x, y], [-x, -y], [-y, x], [y, -x]])
        centres = group.at_ground()[kind.piles, None] + z[:, None] * group.slopes()[kind.piles, None]
        moved = rings.under_fills((centres + radius * round_it[:, None, None]).reshape(-1, 2))
        moved = moved.reshape(len(round_it), *centres.shape[:2], len(z), 3)
        in_plan = np.einsum("rpsi,rj->psij", moved[:, :, at, at], round_it) / (2 * radius)
        shifts, in_depth = moved.mean(axis=0)[:, at, at], np.gradient(moved.mean(axis=0), z, axis=2)[:, at, at]
        gradients = np.concatenate([in_plan, in_depth[..., None]], axis=3)
        tilts = -kind.across(np.einsum("pi,psij->psj", kind.axes[:, 2], gradients)) / kind.cosine
        at_joints = line_weights(rings.lines, (self._middles[1:] + self._middles[:-1]) / 2)
        across = self._of_shifts @ self._of_segments(rings.lines).T @ kind.across(shifts)
        across += self._of_tilts @ at_joints @ tilts
        free = (np.pad(shifts, ((0, 0), (0, 0), (0, 1))).ravel() @ self.lumping(rings.lines)).reshape(len(across), -1)
        return np.hstack([across.reshape(len(across), -1), free[:, across[0].size :]]).ravel()

    def members(self, of_fills: Array | float) -> Members:
        """`of_fills` is what any surcharges move the ground by at each spring."""
        kind, beams, size, count = self.kind, self.beams, self.kind.straightened, len(self.kind.piles)
        across = kind.across(self._of_shifts @ (self.shares.T @ kind.ground_movement(beams.depth)))
        depths, weights = self.bars.means(size.settlement_depths)
        along = np.tile(weights @ size.ground_settlement(depths), (count, 1))
        free = joined(across, np.zeros(across.shape[:2]), along)
        axial = Springs(self._axial.springs, np.indices(along.shape)[1])
        free, applied = (free.ravel() + of_fills).reshape(free.shape), np.zeros((count, len(beams.places), 2))
        sideways = partial(_slide, self._sliders)
        return Members(beams, self.shares, sideways, self.limits, self._twisting, axial, free, applied)

    def weakened(self, members: Members, shares: Array) -> Members:
        """Those members, each with a share of the limit across it."""
        limits = np.outer(shares, self.limits)
        return replace(members, sideways=partial(_slide, Bilinear(self._sliders.slope, -limits, limits)))
