"""The public address of the two names that declare a table. The reader itself is in `cases.reading.tables`."""

from cases.reading.tables.columns import Column
from cases.reading.tables.rows import Columns

__all__ = ["Column", "Columns"]
