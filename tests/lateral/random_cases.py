"""Seeded random lateral cases."""

import numpy as np

from cases.beams.winkler import WinklerBeam
from cases.lateral.case import LateralPile

HEADS, TOES = ("free", "pinned", "fixed", "sliding"), ("free", "pinned", "fixed")
AXIAL = ("zero", "tensile", "moderate", "high", "zero")
LAWS = ("power", "api-sand", "matlock-clay", "table")
SECOND_SET, SECOND_LAWS = 1000, ("stiff-clay", "weak-rock", "jeanjean-clay", "power")
"""From this seed on, cases have these laws, and end springs or a given displacement."""


def random_case(seed):
    """Fixities, axial forces and actions cycle with the seed. βL runs from 0.5 to 100, and both ends occur.

    Loads are sized on the soil's strength, so that most cases yield and few fail.
    """
    rng = np.random.default_rng(seed)

    def spread(low, high):
        return float(np.exp(rng.uniform(np.log(low), np.log(high))))

    turns = {0: 0.5, 1: 100.0}.get(seed % 23, spread(0.5, 100))
    length, diameter, stiffness = spread(6, 50), rng.uniform(0.3, 1.5), spread(3e3, 5e4)
    reach = length / max(turns, 1)
    rigidity, yields_at = stiffness * (length / turns) ** 4 / 4, reach * spread(5e-4, 3e-3)
    shares, layers, top = rng.uniform(0.2, 1, rng.integers(1, 6)), [], 0.0
    for thickness in shares / shares.sum() * length:
        law = "power" if seed % 2 == 0 or turns in (0.5, 100) else rng.choice(LAWS)
        if seed >= SECOND_SET and turns < 30:
            law = rng.choice(SECOND_LAWS)
        angle = 0.0 if law != "api-sand" and rng.random() < 0.3 else rng.uniform(15, 40)
        own = stiffness * (1 if turns in (0.5, 100) else spread(0.3, 2))
        layers.append(
            {
                "thickness": thickness,
                "unit_weight": rng.uniform(16, 21),
                "friction_angle": angle,
                "cohesion": spread(3, 40) if not angle or rng.random() < 0.5 else 0.0,
                "p_multiplier": 1.0 if turns in (0.5, 100) else rng.choice([1, rng.uniform(0.4, 1)]),
                "lateral": _law(rng, law, own, yields_at, diameter, length, top, thickness, turns in (0.5, 100)),
            }
        )
        top += thickness

    force = stiffness * yields_at * reach * (1.0 if turns > 2 else 0.15)
    head = {
        "fixity": HEADS[seed % 4],
        "shear": force * rng.uniform(-1, 3),
        "moment": force * reach * rng.uniform(-1, 1),
    }
    pile = {"diameter": diameter, "length": length, "bending_stiffness": rigidity}
    if rng.random() < 0.4:
        pile |= {
            "free_length": reach * rng.uniform(0.05, 1),
            "free_load": (force / reach * rng.uniform(-1, 1, 2)).tolist(),
        }
    if rng.random() < 0.3:
        lower = {"diameter": diameter * rng.uniform(0.7, 1), "bending_stiffness": rigidity * spread(0.3, 2)}
        pile["sections"] = [{"top": length * rng.uniform(0.05, 0.9), **lower}]
    critical = min(np.sqrt(stiffness * rigidity), stiffness * length**2 / 12)
    head["axial"] = critical * {"zero": 0, "tensile": -spread(0.05, 3), "moderate": 0.02, "high": 0.15}[AXIAL[seed % 5]]
    if AXIAL[seed % 5] == "high" and head["fixity"] != "free":
        head["axial"] *= 2
    pile["axial_gradient"] = -head["axial"] / length * rng.uniform(0, 1)

    extras, toe = {}, {"fixity": TOES[seed // 4 % 3]}
    if seed >= SECOND_SET:
        if head["fixity"] in ("free", "sliding") and rng.random() < 0.6:
            head |= {"shear": 0, "displacement": yields_at * spread(0.3, 20) * rng.choice([-1, 1])}
        if head["fixity"] in ("free", "pinned") and rng.random() < 0.7:
            head["rotational_stiffness"] = stiffness * reach**3 * spread(0.01, 100)
        if toe["fixity"] == "free" and rng.random() < 0.7:
            toe["shear_stiffness"] = stiffness * reach * spread(0.01, 100)
        if toe["fixity"] != "fixed" and rng.random() < 0.7:
            toe["rotational_stiffness"] = stiffness * reach**3 * spread(0.01, 100)
    if seed % 7 in (0, 1, 2):
        pressure = stiffness * yields_at / diameter * spread(0.02, 0.3)
        extras["row"] = {"spacing": diameter * rng.uniform(1.5, 5)}
        extras["surcharges"] = [_surcharge(rng, spread, pressure, length) for _ in range(rng.integers(1, 4))]
    elif seed % 7 in (3, 4):
        depth = np.sort(rng.uniform(0, length, 5))
        depth[2] = depth[1] if rng.random() < 0.4 else depth[2]
        moved = yields_at * spread(0.5, 8) * np.append(rng.uniform(-0.3, 1, 4), 0)
        extras["soil_movement"] = {"profile": np.column_stack([depth, moved]).tolist()}
    return LateralPile(
        pile=pile,
        head=head,
        toe=toe,
        ground={"water_table": rng.uniform(0, length)} if rng.random() < 0.5 else {},
        layers=layers,
        **extras,
    )


def with_moduli(seed):
    """The same with moduli near the springs' stiffness, often a rigid base, and rows of any length."""
    case, rng = random_case(seed), np.random.default_rng(seed + 999)
    bottoms = np.cumsum([layer.thickness for layer in case.layers])
    springs = WinklerBeam(case).springs(bottoms - np.diff(bottoms, prepend=0) / 2)
    changes = {}
    for index, stiffness in enumerate(springs.secant(np.minimum(springs.yield_displacement / 2, 1))):
        changes[f"layers[{index}].modulus"] = max(stiffness, 500) * np.exp(rng.uniform(-1, 1))
        changes[f"layers[{index}].poisson"] = rng.choice([0.2, 0.3, 0.45, 0.5])
    if rng.random() < 0.7:
        changes["ground.rigid_base"] = case.pile.length * rng.choice([1, 1.01, 1.5, 4])
    if case.row or rng.random() < 0.3:
        changes["row.spacing"] = case.row.spacing if case.row else case.pile.diameter * rng.uniform(1.02, 5)
        changes["row.count"] = int(rng.choice([1, 2, 3, 8, 40])) if rng.random() < 0.6 else None
    return case.replace(changes)


def _law(rng, law, stiffness, yields_at, diameter, length, top, thickness, uniform):
    loading = str(rng.choice(["static", "cyclic"]))
    if law == "power":
        n, z0 = 0 if uniform else rng.choice([0, 0.5, 1, 2]), rng.choice([0, 0.1, 0.5]) * length
        m = stiffness / diameter / (z0 + length / 3) ** n
        return {"law": "power", "m": m, "z0": z0, "n": n} | (
            {"yield_displacement": yields_at} if rng.random() < 0.9 else {}
        )
    if law == "api-sand":
        return {"law": "api-sand", "subgrade_modulus": 3 * stiffness / length, "loading": loading}
    if law != "table":
        strength = stiffness * yields_at / (6 * diameter) * rng.uniform(0.7, 1.5, rng.integers(1, 3))
        clay, strain = {"law": str(law), "undrained_strength": strength.tolist()}, yields_at / (8 * diameter)
        if law == "weak-rock":
            rock = {"compressive_strength": (3 * strength).tolist(), "rock_modulus": stiffness / rng.uniform(20, 300)}
            return {"law": "weak-rock", "rqd": rng.uniform(0, 1), "krm": strain / 2, **rock}
        if law == "jeanjean-clay":
            return clay | {"shear_modulus": (strength * 100 * np.sqrt(diameter / yields_at)).tolist()}
        return clay | {"strain": strain} | ({"loading": loading} if law == "matlock-clay" else {})
    rows = []
    for depth in top + thickness * np.sort(rng.uniform(0, 1, rng.integers(1, 4))):
        y = yields_at * np.cumsum(rng.uniform(0.2, 0.8, 4))
        p = stiffness * np.cumsum(np.diff(y, prepend=0) * [1.5, 0.7, 0.3, rng.uniform(-0.1, 0.1)])
        rows += [[depth, *row] for row in zip(y, p, strict=True)]
    return {"law": "table", "curves": rows}


def _surcharge(rng, spread, pressure, length):
    load = {"distance": rng.choice([0, spread(0.1, length)]), "width": spread(1, 40)}
    load["pressure"] = (pressure * np.array([[1, 1], [0, 1], [1, 0], [0.4, 1]][rng.integers(4)])).tolist()
    return load | ({"length": spread(1, 60), "offset": rng.uniform(-8, 8)} if rng.random() < 0.6 else {})
