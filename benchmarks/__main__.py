"""Run the benchmarks that are named, or all, and print the tables of the manual. `--quick` takes a few minutes."""

import multiprocessing
import os
import platform
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import median

from benchmarks.harness import QUICK, Growth, Race, compile_packages, rows_of
from comparisons.drawing.display import figures

MODULES = (
    "lateral",
    "axisymmetric",
    "group",
    "continuum",
    "frame",
    "frame_continuum",
    "composite",
    "raft",
    "bending_raft",
    "solid",
    "commands",
    "released",
)
QUICK_MODULES = ("lateral", "composite", "released")


def _time(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 1 else f"{1e3 * seconds:.3g} ms"


def _race(row: Race) -> tuple[str, ...]:
    ratios, ours, target = row.turns.ratios, _time(median(row.turns.ours)), f"{float(f'{row.target:.2g}'):g}×"
    ratio = f"{figures(median(ratios), 2)}× ({figures(min(ratios), 2)} to {figures(max(ratios), 2)})"
    if row.memory is not None:
        ours, target = f"{ours}, {row.memory:.2f} GB", f"{target}, {row.memory_limit:g} GB"
    return row.work, row.peer, ours, _time(median(row.turns.theirs)), ratio, target, row.agreement


def _growth(row: Growth) -> tuple[str, ...]:
    sizes, times = " to ".join(f"{size:,}" for size in row.sizes), " to ".join(map(_time, row.seconds))
    return row.work, sizes, times, f"{row.exponent:.2f}", f"{row.target:g}"


def _print(header: str, lines: list[tuple[tuple[str, ...], bool]]) -> None:
    print(f"\n| {header} | Met |\n|{'---|' * (header.count('|') + 2)}")
    for cells, met in lines:
        print(f"| {' | '.join(cells)} | {'yes' if met else '**missed**'} |")


def main(names: list[str]) -> None:
    """Each module gets a fresh process on one thread, which its peers inherit."""
    os.environ.update(dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1"))
    if "--quick" in names:
        os.environ[QUICK], names = "1", [name for name in names if name != "--quick"] or list(QUICK_MODULES)
    rows: list[Race | Growth] = []
    compile_packages(Path(__file__).parents[1])
    for name in names or MODULES:
        print(f"running {name}", file=sys.stderr)
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            rows += pool.submit(rows_of, name).result()
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    _print(
        "Work | Peer | Ours | Peer's | Speed-up | Target | Agreement",
        [(_race(r), r.met) for r in rows if isinstance(r, Race)],
    )
    _print("Model | Size | Time | Exponent | Target", [(_growth(r), r.met) for r in rows if isinstance(r, Growth)])


if __name__ == "__main__":
    main(sys.argv[1:])
