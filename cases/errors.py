"""The errors that pilecheck raises on purpose."""

from typing import ClassVar


class PilecheckError(Exception):
    """Base of every expected error. Its text is written for the user."""

    exit_code: ClassVar[int] = 2


class InputError(PilecheckError, ValueError):
    """Bad input. Each of `problems` names a field and how to mend it."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)


class NoSolutionError(PilecheckError):
    """The load is above capacity, the pile buckles, or the iteration does not converge.

    `limit` is the capacity, critical load or last load carried, where one is known.
    """

    exit_code = 3

    def __init__(self, message: str, limit: float | None = None) -> None:
        super().__init__(message)
        self.limit = limit


class OutOfScopeError(PilecheckError):
    """A valid case that one method cannot take, for its size or its kind. A run skips that method with a note."""
