"""Warn of values that are valid but far from anything real, which nearly always means a wrong unit."""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from pydantic import BaseModel

from cases.schema.fields import entries
from cases.schema.measures import Measure, Usual
from cases.schema.messages import some

IsOf = Callable[[str], bool | None]
"""Whether a layer is "peat", or "rock". None if the case does not show it."""

_MISTAKEN = {
    "m": ("mm", "cm"),
    "m^2": ("mm^2", "cm^2"),
    "deg": ("rad",),
    "kPa": ("Pa", "MPa", "GPa"),
    "kN": ("N", "MN"),
    "kN/m^3": ("N/m^3", "MN/m^3", "GN/m^3", "pcf", "tf/m^3", "kgf/m^3"),
    "kN*m^2": ("N*m^2", "MN*m^2", "N*mm^2"),
}


def _hint(value: float, measure: Measure, usual: Usual) -> str:
    """Name the unit that puts the same number nearest to the middle of the usual range."""
    middle = math.sqrt(usual.low * usual.high)
    options = [(unit, value * measure.factor(unit)) for unit in _MISTAKEN.get(measure.base, ())]
    fitting = [(unit, meant) for unit, meant in options if usual.low <= abs(meant) <= usual.high]
    if not fitting:
        return "Check the number and its unit."
    unit, meant = min(fitting, key=lambda option: abs(math.log(abs(option[1]) / middle)))
    return f'Did you mean "{value:g} {unit}", which is {meant:g} {measure.base}?'


def _warning(values: Iterable[Any], measure: Measure | None, usual: Usual | None, is_of: IsOf | None) -> str | None:
    """For the first value outside the usual range. Zero is always taken as meant."""
    for value in values:
        if measure and usual and isinstance(value, float) and value and not usual.low <= abs(value) <= usual.high:
            material = usual.only_in(abs(value))
            if fits := is_of(material) if is_of and material else False:
                continue
            size, span = f"{value:g} {measure.base}".strip(), f"{usual.low:g} to {usual.high:g} {measure.base}".strip()
            if fits is None:
                return f"{size} is usual only in {material}. If the layer is {material}, name it so; if not, check it."
            return f"{size} is outside the usual {span}. {_hint(value, measure, usual)}"
    return None


def implausible(model: BaseModel, layers: Sequence[IsOf] = ()) -> Iterator[str]:
    """A warning for each given input, or column of one, that is outside its usual range."""
    of_layer = {f"layers[{index}]": is_of for index, is_of in enumerate(layers)}
    for entry in (entry for entry in entries(model) if entry.given):
        columns = [([row[index] for row in entry.value], *markers) for index, markers in enumerate(entry.columns)]
        listed = list(entry.value) if isinstance(entry.value, tuple) else [entry.value]
        for column in columns or [(listed, entry.measure, entry.usual)]:
            if warning := _warning(*column, of_layer.get(entry.path.partition(".")[0])):
                yield f"{entry.path}: {warning}"


def once(warnings: Iterable[str]) -> list[str]:
    """Of warnings that differ only in their numbers, as for one input of many layers, the first, naming the rest."""
    alike: dict[str, list[str]] = {}
    for warning in dict.fromkeys(warnings):
        listed = re.match(r"\w+\[\d+\]", warning)
        alike.setdefault(re.sub(r"-?\d[\d.e+-]*", "0", warning) if listed else warning, []).append(warning)
    merged = []
    for first, *rest in alike.values():
        others = some(list(dict.fromkeys(warning.partition("]")[0] + "]" for warning in rest)))
        merged.append(f"{first} Likewise for {others}." if rest else first)
    return merged
