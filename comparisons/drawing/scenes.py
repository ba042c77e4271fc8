"""A 3D view as plain data, so that a problem can describe one without touching a renderer."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import meshio

from cases.arrays import Array
from cases.schema.measures import Quantity
from comparisons.drawing.charts import Chart
from comparisons.drawing.display import Display


@dataclass(frozen=True)
class Scale:
    """A colour scale, which parts may share. A diverging one is centred on zero. `limits` are in base units."""

    quantity: Quantity
    diverging: bool = False
    limits: tuple[float, float] | None = None


@dataclass(frozen=True, eq=False)
class Part:
    """Quadrilaterals, triangles or lines in metres, with z up and the ground surface at z = 0.

    It is coloured by `values` (one a point, in base units) on `scale`, or else plainly by `colour`, and then `label`
    names it in the key. `displacement` (one vector a point) is added to the points, exaggerated.
    """

    mesh: meshio.Mesh
    values: Array | None = None
    scale: Scale | None = None
    colour: str = "#b8b8b8"
    label: str = ""
    opacity: float = 1.0
    displacement: Array | None = None


@dataclass(frozen=True, eq=False)
class Scene:
    """One view. The camera looks at it from the direction `eye`. `flat` draws a stand-in where there is no OpenGL.

    Without an `exaggeration`, one is chosen that makes the movement easy to see.
    """

    name: str
    title: str
    caption: str
    parts: Sequence[Part]
    eye: tuple[float, float, float] = (1.0, -1.4, 0.7)
    exaggeration: float | None = None
    flat: Callable[[Display], Chart] | None = None
