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

if sys.platform == "win32":

    def _try_lock(path: Path) -> int | None:
        """Windows deletes a temporary file with its last handle."""
        try:
            return os.open(path, os.O_CREAT | os.O_EXCL | os.O_RDWR | os.O_TEMPORARY)
        except (FileExistsError, PermissionError):
            return None

else:
    import fcntl

    def _try_lock(path: Path) -> int | None:
        """A lock on a file that its last holder has since deleted guards nothing."""
        descriptor = os.open(path, os.O_CREAT | os.O_RDWR | os.O_NOFOLLOW, 0o666)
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
    deadline = time.monotonic() + PATIENCE
    while (descriptor := _try_lock(folder / LOCK)) is None:
        if time.monotonic() > deadline:
            raise InputError(
                f"{folder}: another pilecheck is writing here; wait for it, or choose another --out folder"
            )
        time.sleep(0.05)
    try:
        yield
    finally:
        with suppress(OSError):
            (folder / LOCK).unlink()
        os.close(descriptor)
