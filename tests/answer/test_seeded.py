"""On 100 seeded sites, the answer's table holds the worst gap of each design quantity, on its right side.

Each demand is worked out again here from the methods' raw values.
"""

import re

import numpy as np
import pytest
from pytest import approx

from cases.parts.loads import load_name
from comparisons import compare
from comparisons.drawing.display import Display
from comparisons.report.words.answer_table import answer_table
from tests.sites import site

TOLERANCE = 0.05
KINDS = ("beside a fill", "uniform group", "cushioned", "layered group", "beside a fill") * 4
KINDS += ("cushioned", "beside a fill", "effective stress", "piled raft", "downdrag")
"""Those that take long to solve come round less often."""
THROUGH_ZERO = ("tension", "differential_settlement", "drag_load")
CELL, CONTINUUM = "fe-axisymmetric/substratum", "fe-axisymmetric"


def varied(seed):
    """A site with several loads or load cases, then the formula and the model that must judge it."""
    name, random = KINDS[seed % len(KINDS)], np.random.default_rng(1000 + seed)
    case, turn = site(name, seed), seed // len(KINDS)
    load = case.loads[0]
    changes = {"loads": sorted(load * np.append(random.uniform(0.2, 0.9), 1))}
    if case.problem == "composite-ground":
        changes |= {"raft": None} if turn else {}
        return case.replace(changes), "shen2003" if name == "cushioned" else "qi2009", CELL if turn else "fe-raft"
    if case.problem == "lateral-pile":
        changes |= {"head.fixity": ("free", "sliding")[turn % 2], "head.shear": random.uniform(-300, 300)}
        changes |= {"surcharges": []} if turn % 3 == 0 else {}
        changes |= {
            f"layers[{i}].lateral.m": each.modulus * random.uniform(0.1, 2) for i, each in enumerate(case.layers)
        }
        return case.replace(changes), "zhu2013", CONTINUUM
    if turn == 3:
        changes["group.cap"] = "flexible"
    elif turn:
        rows = [[1, 0, 0], [0.3, *random.uniform(-0.3, 0.3, 2)], [-0.25, 0, random.uniform(0, 0.2)]]
        changes = {"load_cases": [[str(n), *(load * np.array(row))] for n, row in enumerate(rows)]}
    return case.replace(changes), "approximate-hybrid" if name.endswith("group") else "layered", CONTINUUM


def demands(case, result):
    values = result.values
    if case.problem == "lateral-pile":
        *_, heads, moments = result.tables.get("row", dict.fromkeys("ab", (0.0,))).values()
        head = np.abs([values["head_displacement"], *heads]).max()
        moved = max(head, np.abs(result.profiles["displacement"]).max(), values["max_displacement"])
        return {"head_displacement": head, "max_displacement": moved, "max_moment": max(values["max_moment"], *moments)}
    if case.problem == "composite-ground":
        found = {name: values[name] for name in ("settlement", "pile_head_stress", "soil_surface_stress")}
        most = values.get("pile_loads", values["pile_head_stress"] * case.pile.section_area)
        return found | ({"pile_load": np.max(most)} if case.raft else {})
    loads, sunk = values["pile_loads"], values["pile_settlements"]
    found = {"pile_load": loads.max(), "tension": -loads.min()}
    if case.group.cap == "rigid":
        found |= {"settlement": values["settlement"], "uplift": -values["settlement"]}
        found["tilt"] = np.hypot(values["tilt_x"], values["tilt_y"])
    else:
        found["settlement"] = max(*sunk, *(values.get(f"{at}_settlement", 0) for at in ("centre", "edge", "corner")))
        found["differential_settlement"] = values.get("differential_settlement", np.ptp(sunk))
    if case.soil_movement:
        found["drag_load"] = values["drag_load"]
        found["axial_force"] = (loads + result.tables["drag"]["drag load [kN]"]).max()
    return found | ({"contact_pressure": values["contact_pressure"]} if case.raft else {})


def matters(name, size, result):
    """Whether a demand is more than a trace."""
    loads, settlement = (np.abs(result.values.get(key, 0.0)).max() for key in ("pile_loads", "pile_settlements"))
    traces = {"tilt": 1e-4, "tension": loads / 100, "pile_load": loads / 100, "contact_pressure": 0.1}
    return size > traces.get(name, settlement / 50 if name in ("uplift", "differential_settlement") else 0.0)


@pytest.mark.slow_after(1)
@pytest.mark.parametrize("seed", range(100))
def test_the_table_holds_each_quantity_at_its_governing_load_and_at_its_worst_gap(seed):
    case, formula, model = varied(seed)
    comparison = compare(case, [formula, model])
    assert not comparison.failures
    own, best = ([demands(case, comparison.at(name, load)) for load in case.loads] for name in (formula, model))
    table = answer_table(comparison, Display())
    lines = {row.name: (row, line) for row, line in zip(comparison.answer, table.rows, strict=True)}
    for name in own[0]:
        ours, theirs = (np.array([each[name] for each in side]).clip(0) for side in (own, best))
        results = [comparison.at(model, load) for load in case.loads]
        real = np.array(list(map(matters, [name] * len(ours), np.maximum(ours, theirs), results)))
        if not real.any():
            continue
        row, line = lines.get(name) or lines["head_displacement"]  # a head that moves most stands for both
        top = int(theirs.argmax()) if theirs.any() else int(ours.argmax())
        assert (row.formula, row.model, row.governing.load) == (formula, model, case.loads[top])
        assert np.abs([row.governing.value, row.governing.reference]) == approx([ours[top], theirs[top]], rel=1e-5)
        if not theirs.any():
            assert row.side == "safe"
            continue
        # Of a quantity that may pass through zero, a gap lies between those on its own and on the governing value.
        gaps = np.array([(ours - theirs) / scale for scale in (theirs.clip(1e-12), theirs[top])])[:, real]
        assert row.governing.gap == approx((ours[top] - theirs[top]) / theirs[top], abs=1e-5)
        gaps = gaps if load_name(case.loads[0]) or name in THROUGH_ZERO else gaps[:1]
        least, most = gaps.min(axis=0), gaps.max(axis=0)
        error = row.coarsest.mesh_error
        if most.min() < -TOLERANCE - error:
            assert row.side == "unsafe" and least.min() - 1e-3 <= row.worst.gap <= most.min() + 1e-3 + 2 * error
        elif least.min() > -TOLERANCE + error:
            sizes = np.abs([least, most])
            assert sizes.min(axis=0).max() - 1e-3 <= abs(row.worst.gap) <= sizes.max() + 1e-3
            assert row.side == ("safe" if row.worst.gap > TOLERANCE else "within")
        printed = [float(text.replace("−", "-")) for text in re.findall(r"([+−][\d.]+)%", " ".join(line))]
        assert any(each == approx(100 * row.worst.gap, abs=0.06, rel=0.005) for each in printed)
        assert ("unsafe" in " ".join(line)) == row.is_unsafe
        assert error <= 0.05 or f"±{100 * error:.{int(error < 0.995)}f}%" in " ".join(line)
    assert comparison.strict_exit_code == 4 * ("unsafe" in str(table.rows))
