"""The inputs that a sweep varies, and the points that it visits."""

import itertools
import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from pydantic import BaseModel

from cases.errors import InputError
from cases.parts.case import Case
from cases.schema import limits
from cases.schema.fields import holds, marker, models_in, path_steps, path_text
from cases.schema.measures import NUMBER, Measure
from cases.schema.messages import suggest
from cases.schema.units import UnitError, split_quantity

_FORMS = "write LOW:HIGH:COUNT, LOW:HIGH:COUNT:log or a list A,B,C"


@dataclass(frozen=True)
class Axis:
    """One varied input. `paths` are the inputs that it sets, and `whole` says that they take whole numbers.

    Without a `count`, `values` is a list. With one, it holds the two ends of a range, and 0 leaves the count open.
    """

    key: str
    paths: tuple[str, ...]
    measure: Measure
    whole: bool
    values: tuple[float, ...]
    count: int | None = None
    log: bool = False

    def at(self, shares: Any) -> list[float]:
        """The values at shares, from 0 to 1, of the way along the range or the list."""
        if self.count is None:
            return [self.values[min(int(share * len(self.values)), len(self.values) - 1)] for share in shares]
        low, high = self.values
        spread = low * (high / low) ** shares if self.log else low + (high - low) * shares
        return [float(round(value)) if self.whole else float(f"{value:.12g}") for value in spread]

    def grid(self) -> list[float]:
        return list(dict.fromkeys(self.values if self.count is None else self.at(np.linspace(0, 1, self.count))))

    def changes(self, value: float) -> dict[str, Any]:
        """What to replace in the case."""
        return (
            {"loads": [value]} if self.key == "load" else dict.fromkeys(self.paths, int(value) if self.whole else value)
        )


def _paths(case: Case, key: str) -> tuple[str, ...]:
    """The key itself, or with "layers[*].modulus" that input in every layer that has the table it belongs to."""
    steps = path_steps(key)
    if "*" not in steps[1:2] or not isinstance(items := getattr(case, str(steps[0]), None), tuple):
        return (key,)
    having = [n for n, item in enumerate(items) if len(steps) < 4 or getattr(item, str(steps[2]), True) is not None]
    return tuple(path_text([steps[0], index, *steps[2:]]) for index in having) or (key,)


def _measure(case: Case, path: str) -> tuple[Measure, bool]:
    """The measure of the input at a path, and whether it is a whole number."""
    value: Any = case
    model: type[BaseModel] | None = type(case)
    field = None
    for step in path_steps(path):
        if isinstance(step, int) and isinstance(value, tuple) and step < len(value):
            value = value[step]
        elif model is not None and step in model.model_fields:
            field, value = model.model_fields[str(step)], getattr(value, str(step), None)
        else:
            advice = suggest(step, model.model_fields) if model else "write it like layers[0].modulus, counting from 0"
            raise InputError(f"--vary {path}: the case has no such input; {advice}")
        absent = models_in(field) if field and value is None else []
        model = type(value) if isinstance(value, BaseModel) else next(iter(absent), None)
    if field is not None and model is None and not isinstance(value, tuple | str):
        if measure := marker(field, Measure):
            return measure, False
        if holds(field, int):
            return NUMBER, True
    if field is not None and isinstance(value, tuple) and path != "loads" and (measure := marker(field, Measure)):
        return measure, False
    raise InputError(f'--vary {path}: is not a number; name one input, such as pile.length, or "load"')


def _numbers(texts: list[Any], measure: Measure) -> tuple[float, ...]:
    """A unit after the last number alone holds for all of them."""
    units = [split_quantity(text)[1] if isinstance(text, str) else None for text in texts]
    if units and units[-1] and all(unit == "" for unit in units[:-1]):
        texts = [f"{text} {units[-1]}" for text in texts[:-1]] + texts[-1:]
    return tuple(measure.read(text) for text in texts)


def parse_axis(case: Case, key: str, spread: str | Iterable[Any]) -> Axis:
    """An axis from a range such as "100 mm:400 mm:4", "1:100:5:log" or "2,3,5 m", or from a list of values."""
    paths = () if key == "load" else _paths(case, key)
    measure, whole = _measure(case, paths[0]) if paths else (case.load_quantity.measure, False)
    try:
        if not isinstance(spread, str) or ":" not in spread:
            listed = spread.strip("[] ").split(",") if isinstance(spread, str) else spread
            values = _numbers(list(itertools.islice(listed, limits.SWEEP_POINTS + 1)), measure)
            if not values or (whole and any(value % 1 for value in values)):
                raise UnitError("give at least one value" + ", in whole numbers" * whole)
            return Axis(key, paths, measure, whole, values)
        match = re.fullmatch(r"([^:]+):([^:]+)(?::\s*0*([1-9]\d{0,17})\s*)?(:\s*log\s*)?", spread)
        if match is None or match[3] == "1":
            raise UnitError(f"{_FORMS}, with a COUNT of 2 or more")
        ends = _numbers([match[1], match[2]], measure)
        if ends[0] == ends[1] or (match[4] and ends[0] * ends[1] <= 0):
            raise UnitError("the two ends must differ, and on a log scale have one sign")
    except (UnitError, TypeError) as error:
        raise InputError(f"--vary {key}: {error}") from None
    return Axis(key, paths, measure, whole, ends, int(match[3] or 0), bool(match[4]))


def parse_axes(case: Case, vary: Mapping[str, Any]) -> tuple[Axis, ...]:
    """An axis for each key."""
    axes = tuple(parse_axis(case, key, spread) for key, spread in vary.items())
    paths = [path_text(path_steps(path)) for axis in axes for path in axis.paths]
    if not axes or len(set(paths)) < len(paths):
        raise InputError(f"--vary: name at least one input, and each only once; {_FORMS}")
    return axes


def design(axes: tuple[Axis, ...], samples: int | None, seed: int) -> list[tuple[float, ...]]:
    """Every point of the grid, or a Latin hypercube of `samples` points."""
    if samples is None and (open_ended := [axis.key for axis in axes if axis.count == 0]):
        raise InputError(f"--vary {open_ended[0]}: has no count; {_FORMS}, or give --samples")
    count = math.prod(axis.count or len(axis.values) for axis in axes) if samples is None else samples
    if not 1 <= count <= limits.SWEEP_POINTS:
        name = "--vary" if samples is None else "--samples"
        raise InputError(f"{name}: asks for {count:,} points; the limit is 1 to {limits.SWEEP_POINTS:,}")
    if samples is None:
        return list(itertools.product(*(axis.grid() for axis in axes)))
    if seed < 0:
        raise InputError(f"--seed: must be at least 0, not {seed}")
    from scipy.stats import qmc

    shares = qmc.LatinHypercube(len(axes), seed=seed).random(samples)
    return list(zip(*(axis.at(column) for axis, column in zip(axes, shares.T, strict=True)), strict=True))
