"""The cases of the 3D solids: a bored pile 1 m across and 20 m long, bonded to elastic ground."""

import cases

STRIP = {"distance": 3, "width": 12, "pressure": 40}
SHEAR, FILL = {"head.shear": 100}, {"surcharges": [STRIP]}
ENDLESS = {"row": {"spacing": 3}}


def layer(thickness, modulus, poisson, **strength):
    """With elastic springs of k D = 1.2 E."""
    springs = {"law": "power", "m": 1.2 * modulus, "n": 0}
    soil = {"modulus": modulus, "poisson": poisson, "unit_weight": 18, "cohesion": 25, "friction_angle": 0} | strength
    return {"thickness": thickness, "lateral": springs, **soil}


def _lone_pile(layers):
    pile, base = {"diameter": 1, "length": 20, "modulus": 3e7}, sum(each["thickness"] for each in layers)
    site = {"layers": layers, "ground": {"rigid_base": base}, "row": {"spacing": 3, "count": 1}}
    return cases.from_dict({"problem": "lateral-pile", "pile": pile, **site})


UNIFORM = _lone_pile([layer(40, 2e4, 0.3)])
SOFT_OVER_STIFF = _lone_pile([layer(10, 5e3, 0.45), layer(20, 4e4, 0.3, cohesion=0, friction_angle=33)])
