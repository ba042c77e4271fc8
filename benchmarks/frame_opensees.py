"""`frame`'s piles and springs in OpenSeesPy, as lean a model as was found."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from analytic import Frame
from analytic.group.frame.torsion import torsion_curve
from cases.arrays import Array
from cases.group.frame.piles import Kind
from cases.group.springs import Spring

_SHIFTS = np.geomspace(3e-5, 0.03, 16)
"""In metres, the points of each p-y curve."""
_STAR = 6
"""Springs around a node of a raked pile. Four leave the cap's twist 3.5% out."""
_TOE_POINTS, _STIFF = 41, 1e3
"""The toe's curves hold the pile's own shortening and twist, so the beam is made this many times too stiff in those."""
_FAR = 1e8
"""All springs share one fixed node. OpenSees warns of a spring that is long beside its coordinates."""
_CAP, _ANCHOR = 10**6, 10**6 + 1
_UNBALANCE = 5.0
"""In kN, at which an iteration stops. Four times as much shows in the answer."""

Command = tuple[Any, ...]
"""The name of a function of OpenSeesPy, and its arguments."""


def _polyline(tag: int, curve: Spring) -> Command:
    forces = np.union1d(0, np.linspace(*curve.forces[[0, -1]], _TOE_POINTS))
    points = "-strain", *curve.slip(forces).tolist(), "-stress", *forces.tolist()
    return "uniaxialMaterial", "ElasticMultiLinear", tag, *points


def _lumped(kind: Kind, places: Array) -> Array:
    """The force on each node at each of the shifts. It takes the soil on both sides of it, by the lever rule."""
    edges = np.linspace(0, places[-1], 2000)
    fine = (edges[1:] + edges[:-1]) / 2
    reactions = kind.beam.springs(fine * kind.cosine).respond(np.outer(_SHIFTS, np.ones(len(fine))))[0]
    shares = np.array([np.interp(fine, places, node) for node in np.eye(len(places))])
    return np.asarray(edges[1] * shares @ reactions.T)


def _for_a_star(forces: Array) -> Array:
    """The curve of each spring of a star that gives these forces, in the mean of all directions."""
    cosines, points = np.abs(np.cos(np.radians(np.arange(180)))), np.append(0, _SHIFTS)
    of_points = [np.interp(np.outer(_SHIFTS, cosines), points, each) @ cosines for each in np.eye(len(points))[1:]]
    return np.asarray(forces @ np.linalg.inv(of_points) * len(cosines) / _STAR)


def _pile(frame: Frame, index: int, pile: int, places: Array, load: float, forces: Array) -> Iterator[Command]:
    """Its first element starts at the cap's node with a rigid offset, so that there are no constraints.

    A p-y spring acts on the resultant of two planes. OpenSees has such an element only in its global axes, so a raked
    pile takes a star of plain springs. Below the top layer the soil is still linear, and one pair does.
    """
    kind, cap, first = frame.kinds[index], frame.cap, pile * len(places) + 1
    size, head, (x, y, axis) = kind.size.pile, [*cap.points[pile].tolist(), 0.0], cap.axes[pile]
    inertia = size.rigidity / size.modulus
    section = _STIFF * size.section_area, size.modulus, _STIFF * size.modulus, inertia, inertia, inertia
    turns = np.arctan2(*cap.resultants(load)[1::-1]) + np.arange(_STAR // 2) * np.pi / _STAR
    orients = [("-orient", *axis.tolist(), *(np.cos(turn) * x + np.sin(turn) * y).tolist()) for turn in turns]
    yield "geomTransf", "PDelta", first, 0.0, 1.0, 0.0, "-jntOffset", *head, 0.0, 0.0, 0.0
    for node, (place, plain, starred) in enumerate(zip(places, forces, _for_a_star(forces), strict=True), first):
        yields = place * kind.cosine < kind.case.layers[0].thickness
        curve = np.column_stack([_SHIFTS, starred if yields and kind.cosine < 1 else plain])
        above, transformation = (_CAP, first) if node == first else (node - 1, _CAP)
        yield "node", node, *(_FAR + (head + (kind.free_length + place) * axis)).tolist()
        yield "element", "elasticBeamColumn", node, above, node, *section, transformation
        yield "uniaxialMaterial", "MultiLinear", node, *curve.ravel().tolist()
        if yields and kind.cosine == 1:
            yield "element", "CoupledZeroLength", _CAP + node, _ANCHOR, node, 1, 2, node
            continue
        toe, along = ((_CAP + 2 * index, _CAP + 2 * index + 1), (1, 4)) if place == places[-1] else ((), ())
        for pair, orient in enumerate(orients if yields else orients[:1], 1):
            springs = "-mat", node, node, *toe, "-dir", 2, 3, *along
            yield "element", "zeroLength", pair * _CAP + node, _ANCHOR, node, *springs, *orient


def model(frame: Frame, places: Array, load: float) -> Iterator[Command]:
    """One load case, with nodes at `places` along each pile from the ground to its toe.

    The cap's node is numbered last, which keeps the skyline narrow.
    """
    yield from [("wipe",), ("model", "basic", "-ndm", 3, "-ndf", 6), ("geomTransf", "PDelta", _CAP, 0.0, 1.0, 0.0)]
    yield from [("node", _CAP, *[_FAR] * 3), ("node", _ANCHOR, *[_FAR] * 3), ("fix", _ANCHOR, *[1] * 6)]
    multipliers = frame.cap.multipliers(load)
    for index, (kind, curve) in enumerate(zip(frame.kinds, frame.axial.curves, strict=True)):
        yield _polyline(_CAP + 2 * index, curve.in_series(frame.axial.matrix.diagonal()[kind.piles[0]]))
        yield _polyline(_CAP + 2 * index + 1, torsion_curve(kind))
        forces = _lumped(kind, places)
        for pile in kind.piles.tolist():
            yield from _pile(frame, index, pile, places, load, multipliers[pile] * forces)
    yield from [("timeSeries", "Linear", 1), ("pattern", "Plain", 1, 1)]
    yield "load", _CAP, *frame.cap.resultants(load).tolist()
    yield from [("system", "ProfileSPD"), ("numberer", "Plain"), ("constraints", "Plain")]
    yield from [("test", "NormUnbalance", _UNBALANCE, 50), ("algorithm", "KrylovNewton")]
    yield from [("integrator", "LoadControl", 1.0), ("analysis", "Static")]


def solve(commands: list[Command], heads: range) -> tuple[Array, Array]:
    """Build a model and solve it. Gives the cap's movement, and the forces on the `heads` in those elements' axes."""
    import openseespy.opensees as ops

    for name, *arguments in commands:
        getattr(ops, name)(*arguments)
    assert ops.analyze(1) == 0
    return np.array(ops.nodeDisp(_CAP)), np.array([ops.eleResponse(head, "localForce")[:6] for head in heads])
