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


SLIPPING = {
    "clay": ([(36, 20, 30, 0.49)], {4639: 10, 8619: 20, 12895: 40, 18418: 80}),
    "end bearing": ([(17, 8, 15, 0.3), (19, 120, 80, 0.3)], {3214: 4, 5909: 8, 10977: 16}),
}
"""The same piles with rigid-plastic shafts. Layers as (m, MPa, limit in kPa, ν), and the mm at each load in kN."""


def slipping_case(name):
    layers = [layer(h, 1e3 * modulus, limit, nu, failure_ratio=0) for h, modulus, limit, nu in SLIPPING[name][0]]
    tip = {"limit_pressure": 4e4, "failure_ratio": 0}
    return solid_case("uniform").replace({"layers": layers, "tip": tip, "ground.rigid_base": 36})
