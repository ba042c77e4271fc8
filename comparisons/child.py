"""Call one of pilecheck's functions in a child process: on another core, and where a crash costs only that call."""

import gc
import os
import pickle
import subprocess
import sys
from collections.abc import Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any, Self


def _launch(module: str, *arguments: str, variables: Mapping[str, str], **pipes: Any) -> subprocess.Popen[bytes]:
    """With this interpreter, and without the working folder on its path."""
    path = os.pathsep.join(filter(None, [str(Path(__file__).parents[1]), os.environ.get("PYTHONPATH")]))
    environment = os.environ | {"PYTHONPATH": path, "OPENBLAS_NUM_THREADS": "1", **variables}
    command = [sys.executable, "-P", "-m", module, *arguments]
    return subprocess.Popen(command, env=environment, stderr=subprocess.DEVNULL, **pipes)


def run_module(module: str, *arguments: str) -> bool:
    """Run a module to its end, and say whether it succeeded."""
    with _launch(module, *arguments, variables={}, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL) as process:
        return process.wait() == 0


class Child:
    """It imports `module` at once, and then waits for one call of its `main`. Leaving a `with` block ends it."""

    def __init__(self, module: str, **variables: str) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        with suppress(OSError):
            pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
            self._process = _launch(__name__, module, variables=variables, **pipes)

    def call(self, argument: Any, timeout: float | None = None) -> Any:
        """What `main` returns, or None if the child fails in any way."""
        with suppress(subprocess.TimeoutExpired, OSError):
            if self._process:
                answer = self._process.communicate(pickle.dumps(argument), timeout)[0]
                return None if self._process.returncode or not answer else pickle.loads(answer)
        return None

    def start(self, argument: Any) -> Future[Any]:
        """Make the call, and do not wait for it."""
        pool = ThreadPoolExecutor(1)
        answer = pool.submit(self.call, argument)
        pool.shutdown(wait=False)
        return answer

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._process:
            self._process.kill()
            with suppress(OSError), self._process:  # which closes its pipes, and waits for it
                pass


def _serve(module: str) -> None:
    """The answer goes out on the standard output, which is first taken from any library that might print to it."""
    with os.fdopen(os.dup(sys.stdout.fileno()), "wb") as answer:
        os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
        gc.disable()  # imports make many objects and no garbage
        main = import_module(module).main
        gc.freeze()
        gc.enable()
        pickle.dump(main(pickle.load(sys.stdin.buffer)), answer)
    os._exit(0)  # nothing is left to save, and VTK is slow to tear down


if __name__ == "__main__":
    _serve(sys.argv[1])
