"""Sweeps: their points, their report, and the same table however they are run."""

import csv
import io
import multiprocessing
import os
import subprocess
import sys
import time
from dataclasses import replace

import distributed
import numpy as np
import psutil
import pytest
from pytest import approx

import cases
import comparisons
import fem
from comparisons import releases
from comparisons.studies.axes import design, parse_axes
from comparisons.studies.sweeps import cluster
from comparisons.studies.sweeps.plan import Plan

NAME = "stress-dependent-friction"
LOCAL = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
VARY = {"cushion.thickness": "50:400 mm:6", "layers[0].shaft.limit_slip": "1 mm:8 mm:4:log"}
OPTIONS = {"methods": "qi2009,fe-1d/local", "tolerance": 0.005}


@pytest.fixture(scope="module")
def serial(qi_test):
    return comparisons.sweep(qi_test, VARY, workers=1, **OPTIONS)


@pytest.mark.parametrize(
    ("key", "spread", "expected"),
    [
        ("pile.length", "1:2.5:4", [1, 1.5, 2, 2.5]),
        ("cushion.thickness", "100 mm:0.3 m:3", [0.1, 0.2, 0.3]),
        ("cushion.thickness", "100,250 mm", [0.1, 0.25]),
        ("layers.0.modulus", "1 MPa:100 MPa:3:log", [1e3, 1e4, 1e5]),
        ("layers[*].unit_weight", np.array([18, 20]), [18, 20]),
        ("ground.water_table", ["1 ft", 2], [0.3048, 2]),
        ("load", "0.1,0.2 MPa", [100, 200]),
    ],
)
def test_ranges(qi_test, key, spread, expected):
    axes = parse_axes(qi_test, {key: spread})
    assert [value for (value,) in design(axes, None, 0)] == approx(expected)
    assert Plan(qi_test, axes, None).variant(expected[:1]) != qi_test.replace({"observations": []})


def test_a_latin_hypercube_is_seeded_and_fills_each_stratum(qi_test):
    axes = parse_axes(qi_test, {"pile.length": "1:2", "cushion.modulus": "1e4:1e5:log"})
    lengths, moduli = np.transpose(design(axes, 10, 7))
    assert (
        sorted(((lengths - 1) * 10).astype(int)) == sorted(((np.log10(moduli) - 4) * 10).astype(int)) == list(range(10))
    )
    assert design(axes, 10, 7) == design(axes, 10, 7) != design(axes, 10, 8)


@pytest.mark.parametrize(
    ("vary", "message"),
    [
        ("pile.lenght=1:2:3", 'did you mean "length"?'),
        ("layers[3].modulus=1:2:3", "no such input"),
        ("title=1,2", "is not a number"),
        ("pile.length=1 kPa:2 kPa:3", "wrong dimension"),
        ("pile.length=0:2:3:log", "log scale"),
        ("pile.length=1:2", "has no count"),
        ("pile.length=1:2:99999999999", "the limit is"),
        ("pile.length", "KEY=RANGE"),
    ],
)
def test_a_bad_range_exits_2(pilecheck, tmp_path, vary, message):
    outcome = pilecheck("sweep", NAME, "--vary", vary, "--out", tmp_path)
    assert outcome.exit_code == 2
    assert message in outcome.stderr


def test_a_failed_point_is_recorded_and_the_worst_case_runs(pilecheck, tmp_path):
    outcome = pilecheck("sweep", NAME, "--vary", "pile.length=1,3,2", "--vary", "load=100,200", "--out", tmp_path)
    rows = list(csv.DictReader(io.StringIO((tmp_path / "sweep.csv").read_text(encoding="utf-8-sig"))))
    assert outcome.exit_code == 0
    assert [row["verdict"] == "failed" for row in rows] == [False, False, True, True, False, False]
    assert "above the pile's tip" in rows[2]["reason"]
    again = comparisons.compare(cases.load(tmp_path / "worst-case.toml"))
    (check,) = (c for c in again.checks if (c.against, c.quantity) == ("fe-axisymmetric", "settlement"))
    assert check.size == approx(max(abs(float(row["difference"] or 0)) for row in rows))


@pytest.mark.slow
def test_processes_give_the_serial_table_and_a_map_with_the_tolerance_contour(qi_test, serial, tmp_path):
    assert comparisons.sweep(qi_test, VARY, workers=2, out=tmp_path, **OPTIONS).rows == serial.rows
    assert {"within", "outside"} <= {row["verdict"] for row in serial.rows}
    assert ">tolerance<" in (tmp_path / "figures/map.svg").read_text(encoding="utf-8")


@pytest.mark.slow
def test_a_killed_sweep_resumes_without_losing_or_repeating_points(qi_test, serial, tmp_path, monkeypatch):
    arguments = [f"--vary={key}={spread}" for key, spread in VARY.items()] + [f"--{k}={v}" for k, v in OPTIONS.items()]
    process = subprocess.Popen(
        [sys.executable, "-m", "comparisons", "sweep", NAME, *arguments, "--workers=2", "--out", tmp_path]
    )
    while not any(path.read_bytes().count(b"}") >= 3 for path in tmp_path.glob("*.jsonl")):
        assert process.poll() is None
        time.sleep(0.01)
    workers = psutil.Process(process.pid).children()
    process.kill()
    process.wait()
    (journal,) = tmp_path.glob("*.jsonl")
    finished = journal.read_bytes().count(b"}")
    journal.write_bytes(journal.read_bytes() + b'\n{"point": 23, "lo')
    evaluate, evaluated = Plan.evaluate, []
    monkeypatch.setattr(Plan, "evaluate", lambda plan, point: evaluated.append(point) or evaluate(plan, point))
    assert comparisons.sweep(qi_test, VARY, workers=1, out=tmp_path, **OPTIONS).rows == serial.rows
    assert 0 < len(evaluated) == 24 - finished
    assert all(worker.status() == psutil.STATUS_ZOMBIE for worker in psutil.wait_procs(workers, timeout=1)[1])


@pytest.mark.skipif(sys.platform != "linux", reason="workers must inherit the planted fault")
def test_a_point_that_kills_its_worker_fails_alone(qi_test, monkeypatch):
    monkeypatch.setattr(multiprocessing, "get_start_method", lambda allow_none: None)
    variant = Plan.variant
    monkeypatch.setattr(Plan, "variant", lambda plan, point: os._exit(1) if point == (2,) else variant(plan, point))
    rows = comparisons.sweep(qi_test, {"pile.length": [1, 1.5, 2, 2.2, 2.5]}, workers=2, **OPTIONS).rows
    assert ["died" in row["reason"] for row in rows] == [False, False, True, False, False]


@pytest.mark.slow
def test_dask_gives_the_serial_table_with_a_worker_killed_midway(qi_test, serial):
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **LOCAL) as pair:
        victim = psutil.Process(pair.workers[0].pid)

        def kill_midway(_, share):
            if share == 0.25:
                victim.kill()

        result = comparisons.sweep(qi_test, VARY, scheduler=pair.scheduler_address, progress=kill_midway, **OPTIONS)
        assert not victim.is_running() or victim.status() == psutil.STATUS_ZOMBIE
    assert result.rows == serial.rows


def test_a_cluster_with_no_workers_is_not_waited_on_for_ever(qi_test, monkeypatch):
    monkeypatch.setattr(cluster, "PATIENCE", 0.5)
    with distributed.LocalCluster(n_workers=0, **LOCAL) as empty, pytest.raises(cases.InputError, match="no workers"):
        comparisons.sweep(qi_test, VARY, scheduler=empty.scheduler_address, **OPTIONS)


@pytest.mark.slow
@pytest.mark.parametrize("joins_late", [False, True])
def test_a_worker_with_another_version_is_refused(qi_test, monkeypatch, joins_late):
    monkeypatch.setattr(releases, "VERSION", "9.9.9")
    with distributed.LocalCluster(n_workers=0 if joins_late else 1, threads_per_worker=1, **LOCAL) as other:
        if joins_late:
            other.adapt(minimum=0, maximum=1, interval="100ms")
        with pytest.raises(cases.InputError, match=r"a worker has pilecheck .*, and this is 9\.9\.9"):
            comparisons.sweep(qi_test, VARY, scheduler=other.scheduler_address, **OPTIONS)


def test_a_malformed_scheduler_address_is_bad_input(qi_test):
    with pytest.raises(cases.InputError, match="scheduler: no Dask scheduler answers"):
        comparisons.sweep(qi_test, VARY, scheduler="nonsense://127.0.0.1:1", **OPTIONS)


def test_a_range_in_the_wrong_unit_is_warned_of(qi_test, serial, tmp_path):
    result = comparisons.sweep(qi_test, {"cushion.thickness": "100,400"}, workers=1, out=tmp_path, **OPTIONS)
    assert 'Did you mean "400 mm"' in repr(result)
    assert "outside the usual" in (tmp_path / "report.html").read_text(encoding="utf-8")
    assert serial.warnings == []


def test_a_point_out_of_equilibrium_is_not_mapped(qi_test, monkeypatch):
    solve = fem.CompositeColumns.solve
    monkeypatch.setattr(fem.CompositeColumns, "solve", lambda *given: replace(solve(*given), imbalance=1e-3))
    (row,) = comparisons.sweep(qi_test, {"load": [146]}, workers=1, **OPTIONS).rows
    assert (row["verdict"], row["reason"]) == ("failed", "fe-1d/local is out of equilibrium at load 146")
