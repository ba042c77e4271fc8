"""Run a sweep, and write its folder."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from cases.errors import InputError
from cases.files import dumps
from cases.parts.case import Case
from comparisons.checking.cross_check import Progress, method_names
from comparisons.child import core_count
from comparisons.drawing.display import Display
from comparisons.problems import is_registered
from comparisons.report.disk.folder import check_writable, write_files
from comparisons.report.exports.provenance import stored_inputs, versions
from comparisons.report.html.pages import Picture, render
from comparisons.report.words.inputs import inputs_table, layers_table, log_table, title_block
from comparisons.studies.axes import design, parse_axes
from comparisons.studies.sweeps.cluster import on_cluster
from comparisons.studies.sweeps.executors import (
    Finished,
    Points,
    can_start_workers,
    end_if_starting_as_a_worker,
    in_process,
    on_processes,
)
from comparisons.studies.sweeps.journal import Journal
from comparisons.studies.sweeps.maps import sweep_charts
from comparisons.studies.sweeps.plan import Plan, choose_pairing
from comparisons.studies.sweeps.result import Sweep

MOST_WORKERS = 61  # what Windows can wait on


def _execute(plan: Plan, points: Points, workers: int | None, scheduler: str | None) -> Finished:
    """A user's own method exists only in this process, so it runs here."""
    own = any(is_registered(plan.case, name) for name in (plan.pairing.method, plan.pairing.against))
    if scheduler is not None and own:
        raise InputError("scheduler: a registered method runs in this process only; leave the scheduler out")
    if scheduler is not None and points:
        return on_cluster(plan, points, scheduler)
    count = min(workers or core_count(), len(points), MOST_WORKERS)
    return (
        on_processes(plan, points, count) if count > 1 and can_start_workers() and not own else in_process(plan, points)
    )


def _files(result: Sweep, display: Display) -> dict[str, bytes]:
    case, pictures = result.plan.case, [Picture.of(chart) for chart in sweep_charts(result, display)]
    content = {
        "answer": result.answer(display),
        "table": result.table(display),
        "given": inputs_table(case, display, True),
        "layers": [log_table(case, display), layers_table(case, display)],
    }
    page = render(
        "sweep.html",
        title=case.title,
        title_block=title_block(case),
        pictures=pictures,
        seed=result.seed,
        versions=versions(),
        **content,
    )
    files = {**stored_inputs(case).files, "sweep.csv": result.csv(), "report.html": page.encode()}
    if (worst := result.worst_case) is not None:
        files["worst-case.toml"] = dumps(worst).encode()
    return files | {picture.path: picture.content for picture in pictures}


def sweep(
    case: Case,
    vary: Mapping[str, Any],
    *,
    samples: int | None = None,
    seed: int = 0,
    methods: Sequence[str] | str | None = None,
    quantity: str | None = None,
    tolerance: float | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    out: str | os.PathLike[str] | None = None,
    units: str = "si",
    progress: Progress = lambda name, share: None,
) -> Sweep:
    """Compare two `methods` on one `quantity` over many variants of a case.

    `vary` maps each input's path to a list of values, or to a range such as "100 mm:400 mm:4" or "1:100:5:log". The
    points form a grid, or with `samples` a seeded Latin hypercube. They run on `workers` processes (all cores by
    default) or on the Dask `scheduler`. With `out`, the table and the report go there, and a repeated call resumes.
    """
    end_if_starting_as_a_worker()
    if workers is not None and workers < 1:
        raise InputError(f"workers: must be at least 1, not {workers}")
    plan = Plan(case, parse_axes(case, vary), choose_pairing(case, method_names(methods), quantity, tolerance))
    points, display, journal = design(plan.axes, samples, seed), Display(units), None
    if out is not None:
        check_writable(Path(out))
        journal = Journal(Path(out), plan, points)
    outcomes = journal.finished() if journal else {}
    pending = {index: point for index, point in enumerate(points) if index not in outcomes}
    for index, outcome in _execute(plan, pending, workers, scheduler):
        outcomes[index] = outcome
        if journal:
            journal.add(index, outcome)
        progress(f"{len(outcomes)} of {len(points)} points", len(outcomes) / len(points))
    result = Sweep(plan, points, [outcomes[index] for index in range(len(points))], None if samples is None else seed)
    if out is not None:
        write_files(Path(out), _files(result, display), complete=result.exit_code != 3)
    return result
