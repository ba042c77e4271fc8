"""Cases whose danger was once left out of the verdict, and where the answer is shown."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from markdown_it import MarkdownIt
from pytest import approx

import cases
from comparisons import compare, load_report, verify
from tests.answer.reading import text
from tests.group.random_cases import grid, group_case


def bilinear(thickness, modulus, poisson, stiffness, slip, **others):
    shaft = {"law": "bilinear", "stiffness": stiffness, "limit_slip": slip}
    return {"thickness": thickness, "modulus": modulus, "poisson": poisson, "shaft": shaft, **others}


def rows(comparison):
    return {row.name: row for row in reversed(comparison.answer)}


def test_a_row_of_lateral_piles_that_moves_further_than_its_springs_is_unsafe():
    def clay(thickness, modulus, weight, strength, strain):
        law = {"law": "matlock-clay", "undrained_strength": strength, "strain": strain}
        return {"thickness": thickness, "modulus": modulus, "poisson": 0.499, "unit_weight": weight, "lateral": law}

    sand = {"thickness": 2.2, "modulus": 6e4, "poisson": 0.326, "unit_weight": 20.2, "friction_angle": 38}
    sand["lateral"] = {"law": "api-sand", "subgrade_modulus": 25000}
    case = cases.LateralPile(
        layers=[clay(16.9, 2370, 16.7, 23.2, 0.02), sand, clay(24.8, 10600, 17.4, 62.5, 0.01)],
        ground={"water_table": 1, "rigid_base": 43.9},
        pile={"diameter": 1, "modulus": 3e7, "length": 18},
        head={"fixity": "sliding", "shear": 331},
        row={"spacing": 4, "count": 8},
    )
    assert "Head displacement 1 12.13 mm 33.70 mm ±1.4% −64.0% unsafe" in text(compare(case, "zhu2013,fe-axisymmetric"))


@pytest.mark.slow
def test_compression_leads_and_uplift_has_rows_of_its_own():
    soils = [(2.3, 97000, 0.415, 17500), (2.2, 114000, 0.317, 18400), (4, 839, 0.38, 1940)]
    soils += [(1.3, 80400, 0.323, 13300), (6.7, 93800, 0.283, 15700)]
    case = cases.PileGroup(
        load_cases=[["Dead", 3560, 0, 0], ["Wind", 1070, 95.9, 2000], ["Uplift", -2330, 0, 2030]],
        layers=[bilinear(*soil, 0.005) for soil in soils],
        ground={"rigid_base": 16.5},
        pile={"diameter": 0.35, "length": 8, "modulus": 3.5e7},
        group={"grid": {"rows": 2, "columns": 5, "spacing": 1.4}},
        tip={"limit_pressure": 64.6},
        limits={"tension": 0},
    )
    comparison = compare(case, "approximate-hybrid,fe-axisymmetric")
    found = {name: (row.governing.load.name, row.governing.reference) for name, row in rows(comparison).items()}
    assert comparison.governing_load.name == "Dead" and comparison.answer[0].name == "settlement"
    assert found["settlement"] == ("Dead", approx(0.026, abs=5e-4))
    assert (found["pile_load"], found["tension"]) == (("Dead", approx(477, abs=1)), ("Uplift", approx(469, abs=1)))
    assert rows(comparison)["tension"].meets_limit is False


def test_no_tension_meets_a_limit_of_none_and_is_otherwise_left_out():
    assert list(rows(compare(group_case(loads=[2000]), "approximate-hybrid,layered"))) == ["pile_load", "settlement"]
    tension = rows(compare(group_case(loads=[2000], limits={"tension": 0}), "approximate-hybrid,layered"))["tension"]
    assert (tension.governing.reference, tension.side, tension.meets_limit) == (0, "negligible", True)


def test_a_piled_raft_near_its_capacity_says_that_elastic_ground_errs_unsafe():
    case = cases.example("piled-raft").replace({"raft.limit_pressure": 300})
    bias = compare(case, "randolph").method("fe-axisymmetric").bias
    near, far = (bias(case.replace({"loads": [share * case.cap().capacity]})) for share in (0.65, 0.55))
    assert "errs unsafe" in near and "errs unsafe" not in far


def test_a_tilt_that_is_not_unique_is_said_under_the_table():
    case = group_case(grid(1, 2), loads=[100])
    comparison = compare(case, "approximate-hybrid")
    result = comparison.results["approximate-hybrid"][0]
    assert "Caution" not in text(comparison)
    result.notes.extend(case.cap().notes(np.full(2, case.cap().compression)))
    assert "Caution. By approximate-hybrid at cap load 100 kN: Too few piles" in text(comparison)


@pytest.mark.slow
def test_one_table_opens_every_output_and_strict_changes_only_the_exit_code(pilecheck, case_file, tmp_path):
    path = case_file("steel-tube-in-sand")
    block = {"project": '"</style> Quay *7*', "job_number": "1234", "revision": "B", "checker": "复合"}
    extra = '\n[limits]\nmoment = "5 MN*m"\n[report]\n' + "".join(f"{key} = '{text}'\n" for key, text in block.items())
    path.write_text(path.read_text(encoding="utf-8") + extra, encoding="utf-8")
    short, full = (pilecheck("run", path, "--out", tmp_path / "out", flag) for flag in ("--strict", "--verbose"))
    assert (short.exit_code, full.exit_code) == (4, 0)
    assert len(short.stdout.split()) < 250 < len(full.stdout.split())
    stored, comparison = json.loads((tmp_path / "out/results.json").read_bytes()), load_report(tmp_path / "out")
    moment = stored["answer"][-1]
    assert (moment["quantity"], moment["meets_limit"], stored["title_block"]) == ("max_moment", False, block)
    assert moment["utilisation"] == approx(comparison.at("fe-axisymmetric", 3).values["max_moment"] / 5000)
    page, summary = ((tmp_path / "out" / name).read_text(encoding="utf-8") for name in ("report.html", "summary.md"))
    summary = MarkdownIt("commonmark").enable("table").render(summary)
    for shown in short.stdout, full.stdout, repr(comparison), comparison._repr_html_(), page, summary:
        assert shown.index("102% of 5000") < shown.index("Verified")
    assert page.count("</style>") == 1 and "Quay *7*" in page and "Quay *7*" in summary

    assert verify(tmp_path / "out") == []
    stored["answer"][0]["side"] = "safe"
    (tmp_path / "out/results.json").write_text(json.dumps(stored), encoding="utf-8")
    (line,) = verify(tmp_path / "out")
    assert line.endswith("side: stored safe, recomputed unsafe")


@pytest.mark.slow
def test_the_manual_shows_what_is_printed():
    manual = (Path(__file__).parents[2] / "docs/how-to/read-the-answer.md").read_text(encoding="utf-8")
    comparison = compare(cases.example("raft-on-cushioned-piles"), "shen2003,jgj79,fe-raft")
    assert manual.split("```")[1].removeprefix("text") in repr(comparison)


def test_a_model_that_fails_brings_no_row_for_what_does_not_arise():
    comparison = compare(group_case(loads=[1000, 2000]), "approximate-hybrid,layered")
    failed = replace(comparison, results={**comparison.results, "layered": comparison.results["layered"][:1]})
    assert [(row.name, row.side) for row in failed.answer] == [("settlement", "undecided"), ("pile_load", "undecided")]
    assert "Lone pile's settlement" in text(compare(comparison.case, "fe-1d"))
