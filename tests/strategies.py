"""Hypothesis strategies for valid cases of each problem, over ranges wider than practice."""

import math

from hypothesis import strategies as st

import cases


def spread(low, high):
    """Even on a log scale."""
    return st.floats(math.log(low), math.log(high)).map(math.exp)


def table(**fields):
    return st.fixed_dictionaries({k: v if isinstance(v, st.SearchStrategy) else st.just(v) for k, v in fields.items()})


def zero_or(strategy):
    return st.just(0.0) | strategy


BILINEAR = table(law="bilinear", stiffness=spread(1e3, 2e5), limit_slip=spread(5e-4, 2e-2))
EFFECTIVE_STRESS = table(
    law="effective-stress",
    adhesion=zero_or(spread(1, 80)),
    friction_angle=zero_or(st.floats(5, 40)),
    earth_pressure=st.floats(0.3, 1.5),
    limit_slip=spread(5e-4, 2e-2),
)
HYPERBOLIC = table(law="hyperbolic", limit_stress=spread(5, 200), failure_ratio=zero_or(st.floats(0.1, 0.99)))
LATERAL = st.one_of(
    table(law="power", m=spread(500, 1e5), z0=zero_or(spread(0.1, 2)), yield_displacement=spread(1e-3, 0.05)),
    table(law="api-sand", subgrade_modulus=spread(3e3, 6e4), loading=st.sampled_from(["static", "cyclic"])),
    table(law="matlock-clay", undrained_strength=spread(5, 100), strain=spread(0.004, 0.03)),
)


@st.composite
def _site(draw, **law):
    """A pile, and one to three layers that reach its tip or pass it."""
    layer = table(
        thickness=spread(1, 15),
        modulus=spread(2e3, 2e5),
        poisson=zero_or(st.floats(0.1, 0.5)),
        unit_weight=st.floats(14, 22),
        friction_angle=st.floats(15, 42),
        **law,
    )
    layers = draw(st.lists(layer, min_size=1, max_size=3))
    length = sum(layer["thickness"] for layer in layers) * draw(st.sampled_from([1, 0.7]))
    pile = {"diameter": min(draw(spread(0.15, 1.5)), length / 2), "length": length, "modulus": draw(spread(2e6, 2e8))}
    return {"layers": layers, "pile": pile, "ground": draw(st.just({}) | table(water_table=zero_or(spread(0.1, 20))))}


@st.composite
def composite_cases(draw):
    return cases.CompositeGround(
        **draw(_site(shaft=draw(st.sampled_from([BILINEAR, EFFECTIVE_STRESS])))),
        loads=[draw(spread(10, 2000))],
        cell=draw(table(replacement_ratio=spread(0.01, 0.3))),
        cushion=draw(table(thickness=spread(0.02, 1), modulus=spread(5e3, 3e5))),
    )


@st.composite
def group_cases(draw):
    site, rows, columns = draw(_site(shaft=HYPERBOLIC | BILINEAR)), draw(st.integers(1, 3)), draw(st.integers(1, 3))
    spacing = site["pile"]["diameter"] * draw(st.floats(2, 8))
    group = {"grid": {"rows": rows, "columns": columns, "spacing": spacing}}
    group["eccentricity"] = [spacing * draw(zero_or(st.floats(0.01, 0.5))) * (columns > 1), 0]
    tip = draw(table(limit_pressure=zero_or(spread(100, 1e4))))
    return cases.PileGroup(**site, loads=[draw(spread(10, 1e4))], group=group, tip=tip)


@st.composite
def lateral_cases(draw):
    site = draw(_site(lateral=LATERAL))
    fixity = st.sampled_from(["free", "sliding", "pinned", "fixed"])
    fills = draw(
        st.lists(table(distance=zero_or(spread(0.5, 10)), width=spread(2, 30), pressure=spread(5, 100)), max_size=1)
    )
    return cases.LateralPile(
        **site,
        head=draw(table(fixity=fixity, shear=spread(1, 2000), axial=zero_or(spread(10, 2e4)))),
        toe=draw(table(fixity=st.sampled_from(["free", "pinned", "fixed"]))),
        row={"spacing": site["pile"]["diameter"] * draw(st.floats(1.5, 6))},
        surcharges=fills,
    )
