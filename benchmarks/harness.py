"""What every benchmark shares. Each module has `rows()`, which checks that the answers agree and then times them."""

import math
import resource
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module


@dataclass(frozen=True)
class Race:
    """Our time against a peer's, in seconds. `target` is the least speed-up, and `memory_limit` is in GB."""

    work: str
    peer: str
    ours: float
    theirs: float
    target: float
    agreement: str
    memory: float | None = None
    memory_limit: float | None = None

    @property
    def met(self) -> bool:
        return self.theirs / self.ours >= self.target and (self.memory or 0) <= (self.memory_limit or math.inf)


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


def peak_memory(who: int = resource.RUSAGE_SELF) -> float:
    """This process's peak resident memory in GB. Each module runs in a process of its own: read it before the peer."""
    return resource.getrusage(who).ru_maxrss / (1e9 if sys.platform == "darwin" else 1e9 / 1024)
