"""Surcharges in 3D."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import meshio
import numpy as np
from scipy.interpolate import interpn

from cases.beams.parts import Surcharge
from cases.parts.case import Case
from comparisons.drawing.scenes import FILL_REGION, Solid, State
from comparisons.drawing.sections import fill_heights
from meshes.block import block_lines, block_mesh, upright


def fill_solids(
    case: Case,
    fills: Sequence[Surcharge],
    block: meshio.Mesh,
    ground: Mapping[tuple[str, float], State],
    push: Sequence[float] = (1.0, 0.0),
    start: float = 0.0,
) -> Iterator[Solid]:
    """The part of each that stands on the block, and rides on it. Distances count against `push`, from `start`."""
    x, y, depths = block_lines(block)
    surfaces = {key: s.displacement[:: len(depths)].reshape(len(x), len(y), 3) for key, s in ground.items()}
    turn = np.array([push, [-push[1], push[0]]])
    shrink = 1.0 if push[0] == 1 else min(x[-1], y[-1]) / (np.abs(turn) @ [x[-1], y[-1]]).max()  # to stay on the block
    own_x, own_y = shrink * x, shrink * y
    for fill, heights in zip(fills, fill_heights(fills, case.deepest_tip), strict=True):
        near, half = start - fill.distance, fill.length / 2 if fill.length else np.inf
        across = np.unique(own_x.clip(max(near - fill.width, own_x[0]), max(near, own_x[0])))
        along = np.unique(own_y.clip(*np.clip([fill.offset - half, fill.offset + half], own_y[0], own_y[-1])))
        if len(across) > 1 and len(along) > 1 and any(heights):
            volume = upright(block_mesh(across, along, np.array([0.0, 1.0]), case))
            plan = (volume.points[:, :2] @ turn).clip((x[0], y[0]), (x[-1], y[-1]))
            height = (1 + volume.points[:, 2]) * np.interp(near - volume.points[:, 0], (0, fill.width), heights)
            volume = replace(volume, points=np.c_[plan, height], regions=np.full(len(volume.cells), FILL_REGION))
            yield Solid("fill", volume, {key: State({}, interpn((x, y), each, plan)) for key, each in surfaces.items()})
