"""How a problem declares what the report shows of it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from comparisons.checking.comparison_record import ComparisonRecord
from comparisons.drawing.charts import Chart
from comparisons.drawing.display import Display
from comparisons.drawing.scenes import Scene


@dataclass(frozen=True)
class Presentation:
    """What one problem adds to the load curves, depth profiles and waterfalls that the report draws by itself.

    - `section(case, display)`: the drawing of the inputs.
    - `findings`: sentences for the top of the report. `charts`: plots of its own.
    - `shade(axes, name, comparison, load, display)`: draws zones and guides behind the depth profile `name`.
    - `scenes(comparison, load)`: the 3D views.
    """

    section: Callable[[Any, Display], Chart]
    findings: Callable[[ComparisonRecord, Display], Iterable[str]] = lambda comparison, display: ()
    charts: Callable[[ComparisonRecord, Display], Iterable[Chart]] = lambda comparison, display: ()
    shade: Callable[[Any, str, ComparisonRecord, float, Display], None] = lambda *arguments: None
    scenes: Callable[[ComparisonRecord, float], Iterable[Scene]] = lambda comparison, load: ()
