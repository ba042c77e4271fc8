"""What every benchmark shares. Each module has `rows()`, which checks that the answers agree and then times them."""

import compileall
import math
import os
import resource
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from statistics import median
from typing import Any

QUICK = "PILECHECK_BENCH_QUICK"
"""The variable by which each module's process is told."""


@dataclass(frozen=True)
class Turns:
    """Our seconds and a peer's, in each of several turns."""

    ours: Sequence[float]
    theirs: Sequence[float]

    @property
    def ratios(self) -> list[float]:
        """The speed-up in each turn."""
        return [theirs / ours for ours, theirs in zip(self.ours, self.theirs, strict=True)]


@dataclass(frozen=True)
class Race:
    """Our time against a peer's. `target` is the least median speed-up, and `memory_limit` is in GB."""

    work: str
    peer: str
    turns: Turns
    target: float
    agreement: str
    memory: float | None = None
    memory_limit: float | None = None

    @property
    def met(self) -> bool:
        return median(self.turns.ratios) >= self.target and (self.memory or 0) <= (self.memory_limit or math.inf)


@dataclass(frozen=True)
class Growth:
    """Our time at two sizes about ten times apart. `target` is the largest exponent allowed."""

    work: str
    sizes: tuple[int, int]
    seconds: tuple[float, float]
    target: float

    @property
    def exponent(self) -> float:
        return math.log(self.seconds[1] / self.seconds[0]) / math.log(self.sizes[1] / self.sizes[0])

    @property
    def met(self) -> bool:
        return self.exponent <= self.target


def is_quick() -> bool:
    """Whether whole commands take one turn, and the longest are left out."""
    return QUICK in os.environ


def rows_of(name: str) -> list[Race | Growth]:
    """Run one module."""
    return list(import_module(f"benchmarks.{name}").rows())


def best_time(work: Callable[[], object], repeats: int = 5) -> float:
    """The shortest of several runs, in seconds."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def take_turns(ours: Callable[[], float], theirs: Callable[[], float], count: int = 3) -> Turns:
    """Each side gives its own seconds. They alternate, and so does which goes first, so that a busy spell hits both."""
    times: tuple[list[float], list[float]] = [], []
    for turn in range(count):
        for side in (turn % 2, 1 - turn % 2):
            times[side].append((ours, theirs)[side]())
    return Turns(*times)


def race(ours: Callable[[], object], theirs: Callable[[], object], count: int = 3, repeats: int = 1) -> Turns:
    """Time two pieces of work in turns. Work of a few milliseconds takes the best of some `repeats` in each."""
    return take_turns(lambda: best_time(ours, repeats), lambda: best_time(theirs, repeats), count)


def run(*command: str | Path, **options: Any) -> bytes:
    """What a command prints. It must succeed."""
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, **options).stdout


def compile_packages(root: Path) -> None:
    """Write the bytecode of the packages in a folder, as installing them does."""
    for package in root.glob("*/__init__.py"):
        compileall.compile_dir(package.parent, quiet=1)


def peak_memory(who: int = resource.RUSAGE_SELF) -> float:
    """This process's peak resident memory in GB. Each module runs in a process of its own: read it before the peer."""
    return resource.getrusage(who).ru_maxrss / (1e9 if sys.platform == "darwin" else 1e9 / 1024)
