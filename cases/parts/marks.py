"""Marks on inputs that nobody measured or chose: estimates from a correlation, and placeholders."""

import math
from collections.abc import Iterator
from typing import Annotated, Any, ClassVar

from pydantic import Field

from cases.schema.model import Model

_Key = Annotated[str, Field(pattern=r"^[a-z_]+(\.[a-z_]+)*$")]
_Source = Annotated[str, Field(min_length=1, max_length=200)]


class Marked(Model):
    """Marks on inputs, in base units. A mark holds only while its input still has the value in its row."""

    unlisted: ClassVar[tuple[str, ...]] = ("estimated", "placeholders")

    estimated: tuple[tuple[_Key, float | str, _Source], ...] = ()
    """Rows of [key, value, source] for inputs that come from a correlation. Editing such an input clears its mark."""
    placeholders: tuple[tuple[_Key, float | str], ...] = ()
    """Rows of [key, value] for inputs that are only stand-ins. The report has a red line until each is edited."""

    def _still(self, key: str, marked: float | str) -> bool:
        value: Any = self
        for name in key.split("."):
            value = getattr(value, name, None)
        value = value[0] if isinstance(value, tuple) and len(value) == 1 else value
        if isinstance(value, int | float) and isinstance(marked, float):
            return math.isclose(value, marked, rel_tol=1e-9)
        return bool(value == marked)

    def is_edited(self, key: str) -> bool:
        """Whether an input was marked, and has since been changed."""
        return any(row[0] == key and not self._still(key, row[1]) for row in (*self.estimated, *self.placeholders))

    def sources(self) -> dict[str, str]:
        """Of each input that is still an estimate."""
        return {key: source for key, value, source in self.estimated if self._still(key, value)}

    def unedited(self) -> Iterator[str]:
        """The inputs that are still placeholders."""
        return (key for key, value in self.placeholders if self._still(key, value))
