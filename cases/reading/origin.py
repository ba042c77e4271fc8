"""The files that a case was read from, kept so that a report can carry them."""

from dataclasses import dataclass, field
from pathlib import Path

from cases.errors import InputError
from cases.reading.account import Account
from cases.schema import limits


def read_bytes(path: Path) -> bytes:
    """A file's content, or an error that says why it cannot be had."""
    try:
        if not path.is_file():
            raise InputError(f"{path}: {'is not a file' if path.exists() else 'no such file'}; check the path")
        if path.stat().st_size > limits.FILE_BYTES:
            raise InputError(f"{path}: is larger than the limit of {limits.FILE_BYTES // 10**6} MB")
        return path.read_bytes()
    except (OSError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        mend = "; close it in any program that has it open, or check its permissions"
        mend *= isinstance(error, PermissionError)
        raise InputError(f"{path}: cannot be read ({getattr(error, 'strerror', error)}){mend}") from None


@dataclass(frozen=True)
class Site:
    """The inputs that tables may lean on: `ground.level`, `pile.head_depth`, the head's load and `raft.width`."""

    level: float | None = None
    head_depth: float | None = None
    head_shear: float | None = None
    head_displacement: float | None = None
    raft_width: float | None = None


@dataclass(eq=False)
class Origin:
    """The case file's bytes, each file that it names (by the name as written), and how they were understood.

    A `forgiving` origin is for a folder that the first release wrote, and whose case is now refused. Its tables are
    read as they were then, with a warning for each refusal.
    """

    folder: Path | None = field(default_factory=Path)
    content: bytes | None = None
    files: dict[str, bytes] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    tables: dict[tuple[str, str], Account] = field(default_factory=dict)
    site: Site = Site()
    forgiving: bool = False

    @staticmethod
    def of(context: object) -> "Origin":
        """The origin in a validator's context. Without one, names are relative to the working folder."""
        return context if isinstance(context, Origin) else Origin()

    def read(self, name: str) -> bytes:
        """The content of a file that the case names, relative to the case file. Each file is read once."""
        if name not in self.files:
            if self.folder is None:
                raise InputError(f"{name}: is not among the stored inputs")
            self.files[name] = read_bytes(self.folder / name.replace("\\", "/"))
        return self.files[name]

    def warnings(self) -> list[str]:
        """What was guessed or left out in reading the files."""
        return [*self.notes, *(warning for table in self.tables.values() for warning in table.warnings())]

    def __eq__(self, other: object) -> bool:
        """Where a case came from has no bearing on whether two cases are equal."""
        return isinstance(other, Origin)
