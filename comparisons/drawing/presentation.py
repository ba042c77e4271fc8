"""How a problem declares what the report shows of it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from cases.schema.measures import Quantity
from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.drawing.charts import Chart
from comparisons.drawing.display import Display
from comparisons.drawing.scenes import Scene


@dataclass(frozen=True)
class Sheet:
    """A table for the page and for the file tables/`name`.csv. A float in it is in its column's base unit."""

    name: str
    title: str
    columns: Sequence[Quantity]
    rows: Sequence[Sequence[str | int | float]]


@dataclass(frozen=True)
class Presentation:
    """What one problem adds to the load curves, depth profiles and waterfalls that the report draws by itself.

    - `section(case, display)`: the drawing of the inputs.
    - `cautions`: (lead, text) for what must be read with the answer. `findings`: sentences for the full text.
    - `doubts`: words that mark a solver's note as one that casts doubt on its answer, so that it goes under the table.
    - `charts` and `sheets`: plots and tables of its own.
    - `shade(axes, name, comparison, load, display)`: draws zones and guides behind the depth profile `name`.
    - `scenes(comparison)`: the case in 3D, by each finite element method. The report leads with the first.
    """

    section: Callable[[Any, Display], Chart]
    findings: Callable[[ComparisonRecord, Display], Iterable[str]] = lambda comparison, display: ()
    charts: Callable[[ComparisonRecord, Display], Iterable[Chart]] = lambda comparison, display: ()
    shade: Callable[[Any, str, ComparisonRecord, float, Display], None] = lambda *arguments: None
    scenes: Callable[[ComparisonRecord], Iterable[Scene]] = lambda comparison: ()
    cautions: Callable[[ComparisonRecord, Display], Iterable[tuple[str, str]]] = lambda comparison, display: ()
    doubts: Sequence[str] = ()
    sheets: Callable[[ComparisonRecord], Iterable[Sheet]] = lambda comparison: ()
