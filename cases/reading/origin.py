"""The files that a case was read from, kept so that a report can carry them."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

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
    """The inputs that tables may lean on, of `ground`, `pile`, `head` and `raft`."""

    level: float | None = None
    water_table: float | None = None
    head_depth: float | None = None
    pile_length: float | None = None
    head_shear: float | None = None
    head_displacement: float | None = None
    has_raft: bool = False
    raft_takes_columns: bool = False


@dataclass(eq=False)
class Origin:
    """The case file's bytes, each file that it names (by the name as written), and how they were understood.

    A `dated` origin is for a folder that an earlier release wrote. Its tables are read as release 0.2.0 read them or,
    if it is `forgiving` too, as the first release did. What is now refused earns a warning.
    """

    folder: Path | None = field(default_factory=Path)
    content: bytes | None = None
    files: dict[str, bytes] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    tables: dict[tuple[str, str], Account] = field(default_factory=dict)
    site: Site = Site()
    forgiving: bool = False
    dated: bool = False
    field_test: dict[str, Any] | None = None
    """The readings from which the layers were estimated."""

    @staticmethod
    def of(context: object) -> Origin:
        """The origin in a validator's context. Without one, names are relative to the working folder."""
        return context if isinstance(context, Origin) else Origin()

    def as_release(self, release: str) -> Origin:
        """The same files, to be read afresh as a release read them."""
        return Origin(None, self.content, self.files, forgiving=release == "0.1.0", dated=release in ("0.1.0", "0.2.0"))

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

    def alarms(self) -> list[str]:
        """Those of the warnings that tell of a meaning which the case should state."""
        return [alarm for table in self.tables.values() for alarm in table.alarms]

    def __eq__(self, other: object) -> bool:
        """Where a case came from has no bearing on whether two cases are equal."""
        return isinstance(other, Origin)
