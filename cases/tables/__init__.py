"""Tables from CSV and xlsx files, as people save them. `reader.read_table` serves every kind."""

from cases.tables.columns import Column
from cases.tables.rows import Columns

__all__ = ["Column", "Columns"]
