"""Call pilecheck's functions in a child process: on another core, and where a crash costs only that call."""

import gc
import multiprocessing
import os
import pickle
import re
import subprocess
import sys
import threading
from collections.abc import Iterator, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from functools import cache
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any, BinaryIO, Self

_IS_CHILD = "PILECHECK_CHILD"
_IMPORT_TIMEOUT = 300
"""In seconds. A graphics driver may hang as it loads."""
_at_work: set[Child] = set()
standing_by: list[Child] = []
"""The child of a `standby` block, if this is in one."""


def core_count() -> int:
    """Those that this process may use."""
    return os.process_cpu_count() or 1


def is_frozen() -> bool:
    """Whether `sys.executable` is no Python but a packed program, or a host that embeds one, which would run again."""
    name = Path(sys.executable or "").name.lower()
    return bool(getattr(sys, "frozen", False)) or "__compiled__" in globals() or not re.search("python|pypy", name)


def has_spare_core() -> bool:
    """Beside those of children at work. Never in a child or a sweep's worker, whose parent has shared them out."""
    return core_count() > 1 + len(_at_work) and _IS_CHILD not in os.environ and multiprocessing.parent_process() is None


def _launch(module: str, *arguments: str, variables: Mapping[str, str], **pipes: Any) -> subprocess.Popen[bytes]:
    """With this interpreter, and without the working folder on its path."""
    if is_frozen():
        raise ChildProcessError("there is no Python to start")
    path = os.pathsep.join(filter(None, [str(Path(__file__).parents[1]), os.environ.get("PYTHONPATH")]))
    environment = os.environ | {"PYTHONPATH": path, "OPENBLAS_NUM_THREADS": "1", _IS_CHILD: "1", **variables}
    command = [sys.executable, "-P", "-m", module, *arguments]
    return subprocess.Popen(command, env=environment, stderr=subprocess.DEVNULL, **pipes)


def run_module(module: str, *arguments: str) -> bool:
    """Run a module to its end, and say whether it succeeded."""
    pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.DEVNULL}
    with suppress(OSError), _launch(module, *arguments, variables={}, **pipes) as process:
        return process.wait() == 0
    return False


class Child:
    """It imports `module` at once, and then runs functions one call at a time. Leaving a `with` block ends it.

    A function is one of that module, or "MODULE:FUNCTION". `progress` is the share of the present call that it
    has told is done.
    """

    def __init__(self, module: str, later: str | None = None, **variables: str) -> None:
        self._calls, self._later, self.progress = ThreadPoolExecutor(1), later, 0.0
        self._process: subprocess.Popen[bytes] | None = None
        with suppress(OSError):
            pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
            self._process = _launch(__name__, module, variables=variables, **pipes)

    def submit(self, function: str, argument: Any, timeout: float = threading.TIMEOUT_MAX) -> Future[Any]:
        """What the function returns, or None if the argument cannot be sent or the child fails in any way."""
        return self._calls.submit(self._call, function, argument, timeout)

    def prepare(self) -> None:
        """After the calls so far, have it import the module that it needs `later`. That does not count as work."""
        if later := self._later:
            self._later = None
            self._calls.submit(self._call, f"{later}:", None, _IMPORT_TIMEOUT)

    def _call(self, function: str, argument: Any, timeout: float) -> Any:
        if not (self._process and self._process.stdin and self._process.stdout):
            return None
        watchdog = threading.Timer(timeout, self._process.kill)
        watchdog.start()
        if not function.endswith(":"):
            _at_work.add(self)
        try:
            self._process.stdin.write(pickle.dumps((function, argument)))
            self._process.stdin.flush()
            while isinstance(message := pickle.load(self._process.stdout), float):
                self.progress = message
            return message[0]
        except pickle.PickleError, AttributeError, TypeError, OSError, EOFError:  # pickle raises the first three
            return None
        finally:
            self.progress = 0.0
            _at_work.discard(self)
            watchdog.cancel()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._process:
            self._process.kill()
            with suppress(OSError), self._process:  # which then closes its pipes, and waits for it
                self._calls.shutdown(cancel_futures=True)


@contextmanager
def standby(module: str, later: str) -> Iterator[None]:
    """Start a child now for all the work of a block, so that its imports run beside our own."""
    with Child(module, later) as child:
        standing_by.append(child)
        try:
            yield
        finally:
            standing_by.clear()


@cache
def _answers() -> BinaryIO:
    """In a child, the standard output. It is taken from any library that might print to it."""
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    return answers


def tell_parent(message: float | tuple[Any]) -> None:
    """From a child: the share of a call that is done, or its answer in a tuple."""
    _answers().write(pickle.dumps(message))
    _answers().flush()


@cache
def _imported(name: str) -> ModuleType:
    gc.disable()  # imports make many objects and no garbage
    module = import_module(name)
    gc.freeze()
    gc.enable()
    return module


def serve(first: str) -> None:
    """Run functions for the parent, until it is killed or its input ends."""
    _answers()
    _imported(first)
    while True:
        name, argument = pickle.load(sys.stdin.buffer)
        home, _, function = name.rpartition(":")
        module = _imported(home or first)
        tell_parent((getattr(module, function)(argument) if function else None,))


if __name__ == "__main__":
    import_module("comparisons.child").serve(sys.argv[1])  # the module that others import, and not this copy of it
