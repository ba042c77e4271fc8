"""Run points on a Dask cluster, whose workers must all run the same pilecheck as this process."""

import time
from collections.abc import Sequence
from functools import cache, partial
from importlib import import_module
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any

from cases.errors import InputError
from comparisons import releases
from comparisons.report.disk.folder import digest
from comparisons.studies.sweeps.executors import DIED, Finished, Points
from comparisons.studies.sweeps.plan import Outcome, Plan, failed

PATIENCE = 20.0
"""In seconds: how long a sweep waits with no worker. Dask takes a few to restart one that died."""
_PACKAGES = ("cases", "meshes", "analytic", "fem", "comparisons")
_RESUME = "then run the same command to resume"


@cache
def _source_hash() -> str:
    """Two checkouts may share a version number. Line ends do not count, since git changes them on Windows."""
    folders = (Path(import_module(package).__path__[0]) for package in _PACKAGES)
    hashes = sorted(
        digest(b"\n".join(file.read_bytes().splitlines())) for each in folders for file in each.rglob("*.py")
    )
    return digest("".join(hashes).encode())[:8]


def build() -> str:
    """This process's pilecheck."""
    return f"{releases.VERSION} (source {_source_hash()})"


def _another(theirs: str, ours: str) -> InputError:
    return InputError(f"scheduler: a worker has pilecheck {theirs}, and this is {ours}; install this one, {_RESUME}")


def _evaluate(plan: Plan, expected: str, point: Sequence[float]) -> Outcome:
    """Each point checks its worker, since one may join at any time."""
    if build() != expected:
        raise _another(build(), expected)
    return plan.evaluate(point)


def _connect(address: str) -> Any:
    try:
        import distributed
    except ImportError:
        raise InputError('scheduler: needs Dask; install the cluster extra with pip install ".[cluster]"') from None
    try:
        distributed.comm.resolve_address(address)  # a client that is given a malformed one hangs as it closes
        return distributed.Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"scheduler: no Dask scheduler answers at {address} ({error}); check the address") from None


def _outcomes(client: Any, plan: Plan, points: Points) -> Finished:
    import distributed

    for theirs in set(client.run(build).values()) - {build()}:
        raise _another(theirs, build())
    tasks = client.map(partial(_evaluate, plan, build()), list(points.values()), pure=False)
    futures, finished, last_alive = dict(zip(tasks, points, strict=True)), SimpleQueue[Any](), time.monotonic()
    for future in tasks:
        future.add_done_callback(finished.put)
    while futures:
        try:
            future = finished.get(timeout=1)
        except Empty:
            if client.nthreads():
                last_alive = time.monotonic()
            elif time.monotonic() - last_alive > PATIENCE:
                mend = f"start one that has pilecheck {releases.VERSION}, {_RESUME}"
                raise InputError(f"scheduler: has had no workers for {PATIENCE:g} s; {mend}") from None
            continue
        try:
            outcome = future.result()
        except distributed.KilledWorker:
            outcome = failed(DIED)
        yield futures.pop(future), outcome
        last_alive = time.monotonic()


def on_cluster(plan: Plan, points: Points, address: str) -> Finished:
    """Dask itself gives a lost worker's points to the others."""
    with _connect(address) as client:
        try:
            yield from _outcomes(client, plan, points)
        except InputError:
            raise
        except Exception as error:
            advice = f"check that it is up, and that it and its workers have pilecheck {releases.VERSION}, {_RESUME}"
            raise InputError(f"scheduler: the cluster failed ({type(error).__name__}: {error}); {advice}") from None
