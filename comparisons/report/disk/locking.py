"""Let one process at a time write to a folder.

The system drops the lock when its holder dies, so a kill never leaves a folder locked. The lock's file is gone after
each write, which a locking library would not see to, and an output folder is something that people send on.
"""

import errno
import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from cases.errors import InputError

LOCK = ".pilecheck-lock"
PATIENCE = 60.0
"""In seconds. A write takes one or two."""


def _try_creating(path: Path) -> int | None:
    """Windows deletes no file that a process has open, so a lock that can be deleted has no holder."""
    with suppress(OSError):
        path.unlink()
    try:
        return os.open(path, os.O_CREAT | os.O_EXCL | os.O_RDWR)
    except FileExistsError:
        return None


def _try_flock(path: Path) -> int | None:
    """A lock on a file that its last holder has since deleted guards nothing."""
    import fcntl

    others = path.exists() and not os.access(path, os.W_OK)  # as another user's killed run leaves it
    descriptor = os.open(path, os.O_CREAT | os.O_NOFOLLOW | (os.O_RDONLY if others else os.O_RDWR), 0o666)
    with suppress(BlockingIOError, FileNotFoundError):
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:
            if error.errno not in (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP):  # some network drives have none
                raise
        if os.path.samestat(os.fstat(descriptor), path.stat()):
            return descriptor
    os.close(descriptor)
    return None


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Wait for any other writer to finish."""
    deadline, on_windows = time.monotonic() + PATIENCE, sys.platform == "win32"
    while (descriptor := (_try_creating if on_windows else _try_flock)(folder / LOCK)) is None:
        if time.monotonic() > deadline:
            mend = f"wait for it or choose another --out folder, or if none is running, delete {LOCK} there"
            raise InputError(f"{folder}: another pilecheck is writing here; {mend}")
        time.sleep(0.05)
    try:
        yield
    finally:
        if on_windows:
            os.close(descriptor)
        with suppress(OSError):
            (folder / LOCK).unlink()
        if not on_windows:  # where the next writer must not lock a file that is about to go
            os.close(descriptor)
