"""Run points in this process, or on local processes. Each yields outcomes as they finish."""

import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool

from cases.errors import InputError
from comparisons.child import is_frozen
from comparisons.studies.sweeps.plan import Outcome, Plan, failed

Points = Mapping[int, Sequence[float]]
Finished = Iterator[tuple[int, Outcome]]

DIED = "the worker process died at this point, perhaps for lack of memory"


def can_start_workers() -> bool:
    """A daemon, such as a worker of Dask or of a Pool, may have no children. A frozen program would run again."""
    return not (multiprocessing.current_process().daemon or is_frozen())


def end_if_starting_as_a_worker() -> None:
    """A worker that is not forked first runs its parent's script. If that sweeps, the parent gives the one message."""
    if getattr(multiprocessing.current_process(), "_inheriting", False):
        raise SystemExit(1)


def in_process(plan: Plan, points: Points) -> Finished:
    """One after another."""
    return ((index, plan.evaluate(point)) for index, point in points.items())


def _follow_parent() -> None:
    """Leave Ctrl-C to the parent, and end with it even if it is killed."""

    def watch() -> None:
        parent = multiprocessing.parent_process()
        assert parent is not None
        parent.join()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


def _start_method() -> str | None:
    """The program's own choice. Else Linux forks, so that a script needs no main guard and no worker imports again."""
    return multiprocessing.get_start_method(allow_none=True) or ("fork" if sys.platform == "linux" else None)


def _require_started(pool: ProcessPoolExecutor) -> None:
    """A fork server that has died shows as a broken connection, and a spawned worker as a broken pool."""
    try:
        pool.submit(int).result()
    except BrokenProcessPool, OSError, EOFError:
        mend = 'in a script, call sweep under if __name__ == "__main__":, or else give workers=1'
        raise InputError(f"workers: cannot start; {mend}") from None


def _until_broken(plan: Plan, points: Points, queue: deque[int], workers: int, lost: list[int]) -> Finished:
    """Work through the queue on one pool. If a worker dies, the points then under way go to `lost`."""
    running: dict[Future[Outcome], int] = {}
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context(_start_method()), _follow_parent)
    try:
        _require_started(pool)
        while queue or running:
            while queue and len(running) < 2 * workers:
                future = pool.submit(plan.evaluate, points[queue[0]])
                running[future] = queue.popleft()
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                outcome = future.result()
                yield running.pop(future), outcome
    except BrokenProcessPool:
        lost += running.values()
    finally:
        pool.shutdown(wait=not running, cancel_futures=True)


def on_processes(plan: Plan, points: Points, workers: int) -> Finished:
    """When a worker dies, each point that was under way is tried alone. One that kills its worker again has failed."""
    queue = deque(points)
    while queue:
        suspects: list[int] = []
        yield from _until_broken(plan, points, queue, workers, suspects)
        for index in suspects:
            guilty: list[int] = []
            yield from _until_broken(plan, points, deque([index]), 1, guilty)
            yield from ((index, failed(DIED)) for index in guilty)
