"""Nine piles in seven grounds, as full 3D solids of 18-node prisms gave them, with the piles bonded to the soil."""

from tests.group.random_cases import grid, group_case, layer

SOLIDS = {
    "uniform": ([(18, 25)], {}, 2.275, (0.047, 0.095, 0.143)),
    "rigid base": ([(18, 25)], {"ground.rigid_base": 27}, 1.565, (0.049, 0.096, 0.142)),
    "soft over stiff": ([(12, 8), (20, 60)], {}, 1.558, (0.065, 0.100, 0.134)),
    "stiff crust": ([(8, 60), (20, 10)], {}, 3.748, (0.026, 0.089, 0.155)),
    "end bearing": ([(17, 10), (20, 200)], {}, 0.913, (0.082, 0.104, 0.125)),
    "soft below the tips": ([(22, 40), (10, 5), (10, 80)], {}, 1.959, (0.050, 0.096, 0.142)),
    "three lengths": (
        [(12, 8), (20, 60)],
        {"group.lengths": [14, 18, 14, 18, 24, 18, 14, 18, 14]},
        1.581,
        (0.149, 0.121, 0.092),
    ),
}
"""Layers as (m, MPa), other changes, the settlement in mm/MN, and the shares of the centre, an edge and a corner."""


def solid_case(name):
    """Under 1 kN the piles hardly slip."""
    layers, changes, *_ = SOLIDS[name]
    return group_case(
        grid(3, 3, 1.8),
        loads=[1],
        pile={"diameter": 0.6, "length": 18, "modulus": 3e7},
        tip={"limit_pressure": 3000},
        layers=[layer(thickness, 1e3 * modulus, 60, 0.3) for thickness, modulus in layers],
        **changes,
    )
