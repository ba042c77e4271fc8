"""The two rafts that were solved as full 3D solids, with the piles bonded to the soil."""

import cases

PILED = 1.327, 0.213, (0.043, 0.077, 0.109)
"""The settlement in mm/MN, the raft's share, and the shares of the centre pile, an edge pile and a corner pile."""
CUSHIONED = 3.293, 0.63


def piled(**changes):
    """Under 1 kN the piles hardly slip."""
    return cases.example("piled-raft").replace({"loads": [1], "raft": {"width": 10, "length": 10}} | changes)


def cushioned(**changes):
    return cases.example("raft-on-cushioned-piles").replace({"loads": [100]} | changes)


def bonded(**changes):
    shaft = {"law": "bilinear", "stiffness": 1e7, "limit_slip": 0.1}
    return cushioned(**{"layers[0].shaft": shaft, "layers[1].shaft": shaft} | changes)
