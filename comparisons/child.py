"""Call pilecheck's functions in a child process: on another core, and where a crash costs only that call."""

import gc
import multiprocessing
import os
import pickle
import re
import subprocess
import sys
import threading
from collections.abc import Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any, Self

_IS_CHILD = "PILECHECK_CHILD"
_at_work: set[Child] = set()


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
    """It imports `module` at once, and then runs its functions one call at a time. Leaving a `with` block ends it."""

    def __init__(self, module: str, **variables: str) -> None:
        self._calls = ThreadPoolExecutor(1)
        self._process: subprocess.Popen[bytes] | None = None
        with suppress(OSError):
            pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
            self._process = _launch(__name__, module, variables=variables, **pipes)

    def submit(self, function: str, argument: Any, timeout: float = threading.TIMEOUT_MAX) -> Future[Any]:
        """What the function returns, or None if the argument cannot be sent or the child fails in any way."""
        return self._calls.submit(self._call, function, argument, timeout)

    def _call(self, function: str, argument: Any, timeout: float) -> Any:
        if not (self._process and self._process.stdin and self._process.stdout):
            return None
        watchdog = threading.Timer(timeout, self._process.kill)
        watchdog.start()
        _at_work.add(self)
        try:
            self._process.stdin.write(pickle.dumps((function, argument)))
            self._process.stdin.flush()
            return pickle.load(self._process.stdout)
        except pickle.PickleError, AttributeError, TypeError, OSError, EOFError:  # pickle raises the first three
            return None
        finally:
            _at_work.discard(self)
            watchdog.cancel()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._process:
            self._process.kill()
            with suppress(OSError), self._process:  # which then closes its pipes, and waits for it
                self._calls.shutdown(cancel_futures=True)


def _serve(name: str) -> None:
    """Answers go out on the standard output, which is first taken from any library that might print to it."""
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    gc.disable()  # imports make many objects and no garbage
    module = import_module(name)
    gc.freeze()
    gc.enable()
    while True:  # until it is killed, or its input ends with its parent
        function, argument = pickle.load(sys.stdin.buffer)
        answers.write(pickle.dumps(getattr(module, function)(argument)))
        answers.flush()


if __name__ == "__main__":
    _serve(sys.argv[1])
