"""The springs on which the plate alone, in a structural program, settles as it does on the continuum."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from cases.arrays import Array, Indices
from cases.parts.rafts.polygons import lattice
from fem.axisymmetric.tangent import factorise
from fem.foundation.plate.bending import BendingRaft
from fem.foundation.plate.elements import PER_NODE

POOR_SPRINGS = "The exported springs do not return this answer"
_ZONES, _AIM, _POOR = (8, 16, 32, 64, 1024), 0.01, 0.02
"""Zones each way, tried in turn until the plate misses by under the first share of the largest settlement.

The last are the patches themselves.
"""


def _zone_lines(count: int, zones: int) -> Indices:
    """Among the lines between `count` patches. They crowd toward the edges, where the pressure peaks."""
    return np.unique(np.round(count / 2 * (1 - np.cos(np.linspace(0, np.pi, zones + 1))))).astype(int)


def _secants(forces: Array, settlements: Array) -> Array:
    return np.asarray(forces / np.where(settlements, settlements, np.inf) + 0.0)


def _zones(bending: BendingRaft, count: int, forces: Array, settlements: Array) -> tuple[dict[str, Array], Array]:
    """Their table, and each patch's spring. A modulus is for a zone's whole area on the raft, with any pile's head."""
    patches, lines = bending.patches, [_zone_lines(each, count) for each in bending.patches.counts]
    along_x, along_y = (np.arange(len(each) - 1).repeat(np.diff(each)) for each in lines)
    zone_of = np.add.outer(along_x * (along_y[-1] + 1), along_y).ravel()
    areas, pressing, sinking = (
        np.bincount(zone_of, v).astype(float) for v in (patches.areas, forces, patches.areas * settlements)
    )
    x, y = (edges[at] + datum for edges, at, datum in zip(patches.edges, lines, patches.raft.datum, strict=True))
    names = "x from [m]", "y from [m]", "x to [m]", "y to [m]", "area [m^2]", "subgrade modulus [kN/m^3]", "force [kN]"
    moduli = _secants(pressing, sinking)
    columns = *lattice(x[:-1], y[:-1]).T, *lattice(x[1:], y[1:]).T, areas, moduli, pressing
    return {name: column[areas > 0] for name, column in zip(names, columns, strict=True)}, moduli[
        zone_of
    ] * patches.areas


def matching_springs(
    bending: BendingRaft, loads: Array, unknowns: Array, forces: Sequence[Array]
) -> tuple[dict[str, dict[str, Array]], list[str]]:
    """Tables of linear springs, each a force over its settlement, and notes on how nearly they serve."""
    (on_piles, on_patches), root, on_raft = (
        (bending.on_piles, bending.on_patches),
        bending.plate.root,
        bending.patches.areas > 0,
    )
    pile_loads, settlements, miss = forces[0].sum(axis=1), on_patches @ unknowns, 1.0
    stiffnesses = _secants(pile_loads, on_piles @ unknowns)
    held = root.T @ root + on_piles.T * stiffnesses @ on_piles
    for count in _ZONES:
        zones, springs = _zones(bending, count, forces[1].ravel(), settlements)
        with suppress(np.linalg.LinAlgError):
            again = on_patches @ factorise(held + on_patches.T * springs @ on_patches, PER_NODE)(loads)
            miss = np.abs(again - settlements)[on_raft].max() / (np.abs(settlements[on_raft]).max() or 1.0)
        if miss < _AIM:
            break
    x, y = (bending.points + bending.patches.raft.datum).T
    piles = {
        "pile": np.arange(len(x)),
        "x [m]": x,
        "y [m]": y,
        "stiffness [kN/m]": stiffnesses,
        "force [kN]": pile_loads,
    }
    notes = [f"On the exported springs, the plate alone settles within {max(miss, 1e-3):.1%} of this."]
    if not miss < _POOR:
        notes = [f"{POOR_SPRINGS}, as the ground moves the raft and its loads do not. Apply their forces instead."]
    if negative := int(np.sum(stiffnesses < 0) + np.sum(zones["subgrade modulus [kN/m^3]"] < 0)):
        notes.append(f"Negative springs in the export: {negative}. If a program refuses one, apply its force.")
    return {"pile-springs": piles} | ({"subgrade-zones": zones} if springs.any() else {}), notes
