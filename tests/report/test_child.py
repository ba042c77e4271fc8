"""Work that is given to a child process."""

import gc

import psutil
import pytest

import cases
import comparisons
from comparisons.checking import coarse_meshes, schedule, second_core
from comparisons.checking.curves import Tracing
from comparisons.checking.problem import Setting
from comparisons.child import Child, standing_by
from comparisons.drawing.display import Display
from comparisons.papers import reproduction
from comparisons.problems import problem_of
from comparisons.report.html.plots import result_plots
from comparisons.views import rendering
from pilecheck.cli.common import head_start


@pytest.fixture
def child_with(tmp_path, monkeypatch):
    def start(body):
        (tmp_path / "job.py").write_text(f"import os, time\n\ndef main(x):\n    {body}\n", encoding="utf-8")
        monkeypatch.setenv("PYTHONPATH", str(tmp_path))
        return Child("job")

    return start


def test_what_a_child_prints_does_not_spoil_its_answer(child_with):
    with child_with("print('noise', flush=True); os.write(1, b'more'); return x * 2") as child:
        answers = [child.submit("main", each) for each in (b"\r\n" * 100_000, lambda: "cannot be sent", 21)]
        assert [answer.result() for answer in answers] == [b"\r\n" * 200_000, None, 42]


@pytest.mark.parametrize("body", ["os.abort()", "raise ValueError", "os._exit(0)", "time.sleep(600)"])
def test_a_child_that_fails_gives_none_and_is_not_left_running(child_with, body):
    before = psutil.Process().children()
    with child_with(body) as child:
        assert [child.submit("main", 1, 0.2 if "sleep" in body else 600).result() for _ in range(2)] == [None, None]
    assert psutil.Process().children() == before


@pytest.mark.slow
@pytest.mark.renders
def test_a_report_is_the_same_whichever_process_draws_it(opengl):
    comparison = comparisons.compare(cases.example("pile-beside-fill"), "zhu2013,fe-1d")
    charts = [list(result_plots(comparison, Display())) for _ in range(3)]
    here = [chart.svg() for chart in charts[0]]
    with rendering.standby():
        there = [standing_by[0].submit("comparisons.views.worker:svg", chart).result() for chart in charts[1]]
        assert [finish() for finish in list(map(rendering.start_svg, charts[2]))] == here
    assert there == here


def test_coarse_meshes_are_the_same_from_another_core_and_keep_their_failures(field_test, monkeypatch):
    plasticity = next(method for method in problem_of(field_test).methods if method.name.endswith("plasticity"))
    stresses = []
    for spare in True, False:
        monkeypatch.setattr(coarse_meshes, "has_spare_core", lambda spare=spare: spare)
        with monkeypatch.context() as patch, coarse_meshes.coarse_meshes(plasticity.solver, field_test, [-1, 20]) as at:
            if spare:
                patch.setattr(coarse_meshes, "outcomes", None)
            stresses.append([at(20, level).values["pile_head_stress"] for level in (0, 1)])
            with pytest.raises(cases.InputError, match="load"):
                at(-1, 1)
    assert stresses[0] == pytest.approx(stresses[1], 1e-9)
    assert stresses[0][0] != stresses[0][1]


def test_a_large_raft_has_its_coarse_meshes_solved_by_a_child(monkeypatch):
    small = cases.example("raft-on-cushioned-piles").replace({"raft": {"width": 3.2, "length": 3.2}})
    raft, load = next(method for method in problem_of(small).methods if method.name == "fe-raft"), small.loads[0]
    assert raft.refinement.slow(small.replace({"raft": {"width": 24, "length": 40}}))
    assert not raft.refinement.slow(small)
    monkeypatch.setattr(coarse_meshes, "has_spare_core", lambda: True)
    monkeypatch.setattr(coarse_meshes, "outcomes", None)
    with coarse_meshes.coarse_meshes(raft.solver, small, [load]) as at:
        here = raft.solver(small, Setting(1))(load)
        assert at(load, 1).values["pile_loads"] == pytest.approx(here.values["pile_loads"], 1e-9)


@pytest.mark.renders
def test_a_command_that_fails_ends_its_renderer_and_restores_the_collector():
    before, threshold = psutil.Process().children(), gc.get_threshold()
    with pytest.raises(KeyboardInterrupt), head_start():
        assert len(psutil.Process().children()) == len(before) + 1
        raise KeyboardInterrupt
    assert (psutil.Process().children(), gc.get_threshold(), standing_by) == (before, threshold, [])


@pytest.mark.parametrize("why", ["it fails", "a user's method"])
def test_reproduce_runs_every_paper_itself_where_its_child_cannot(why, monkeypatch):
    monkeypatch.setattr(reproduction, "compare", lambda case, methods, progress: case.title)
    monkeypatch.setattr(reproduction.MeasuredTest, "solve", lambda test: None)
    monkeypatch.setattr(Child, "_call", lambda *_: None if why == "it fails" else {"results": {}})
    if why == "a user's method":
        monkeypatch.setattr(comparisons.problems, "_PLUGINS", {})
        comparisons.register_method("composite-ground", "mine", lambda case, load: {})
    titles = [(paper.case, cases.example(paper.case).title) for paper in reproduction.PAPERS]
    assert list(reproduction.reproduce().comparisons.items()) == titles


@pytest.mark.renders
@pytest.mark.parametrize("child_fails", [False, True])
def test_methods_are_the_same_from_another_core_or_where_the_child_fails(monkeypatch, child_fails):
    case = cases.example("nine-pile-group").replace({"loads": [1000, 3600, 9000], "observations": []})
    methods, ran_here, run_method = "approximate-hybrid,fe-1d", [], schedule.run_method
    alone = comparisons.compare(case, methods)

    def after_the_child(problem, method, *others):
        ran_here.append(method.name)
        standing_by[0].submit("builtins:int", 0).result()  # which waits its turn behind the offers
        return run_method(problem, method, *others)

    monkeypatch.setattr(second_core, "has_spare_core", lambda: True)
    monkeypatch.setattr(schedule, "run_method", after_the_child)
    if child_fails:
        monkeypatch.setattr(second_core, "SOLVER", "no.such.module")
    with rendering.standby():
        shared = comparisons.compare(case, methods)
    assert ran_here == ["approximate-hybrid", *["fe-1d"] * child_fails]
    assert list(shared.results) == list(alone.results)
    assert shared.failures == alone.failures and len(shared.failures) == 2
    assert [check.difference for check in shared.checks] == pytest.approx(
        [c.difference for c in alone.checks], abs=1e-9
    )


@pytest.mark.parametrize(("name", "method"), [("axial-oneill", "approximate-hybrid"), ("shenton-273-1500", "zhu2013")])
def test_curves_traced_while_waiting_for_the_child_change_no_digit(name, method):
    plain, waited = (comparisons.compare(cases.example(name), method) for _ in range(2))
    assert Tracing(waited.case, waited.tried, waited.headline, {}, waited._responses).curves
    assert (waited.readings, waited.curves) == (plain.readings, plain.curves)
