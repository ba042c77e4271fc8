"""The inputs that a sweep or a fit varies, and the points that a sweep visits."""

import itertools
import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from pydantic import BaseModel
lazy from scipy.stats import qmc

from cases.errors import InputError
from cases.parts.case import Case
from cases.schema import limits
from cases.schema.fields import holds, marker, models_in, path_steps, path_text
from cases.schema.measures import NUMBER, Measure
from cases.schema.messages import suggest
from cases.schema.units import UnitError, split_quantity

_FORMS = "write LOW:HIGH:COUNT, LOW:HIGH:COUNT:log or a list A,B,C"
_TIMES = re.compile(r"(?i)(?<![a-z])[x×](?![a-z])")
"""What marks a number as a factor, as in "0.5x"."""


def _tidy(value: float) -> float:
    """Without the last digits, which are rounding."""
    return float(f"{value:.12g}")


@dataclass(frozen=True)
class Axis:
    """One varied input. `paths` are the inputs that it sets, and `whole` says that they take whole numbers.

    Without a `count`, `values` is a list. With one, it holds the two ends of a range, and 0 leaves the count open.
    `originals` are the case's own values at the paths. If the axis `scales`, its values are factors on those.
    """

    key: str
    paths: tuple[str, ...]
    measure: Measure
    whole: bool
    values: tuple[float, ...]
    count: int | None = None
    log: bool = False
    originals: tuple[Any, ...] = ()
    scales: bool = False

    @property
    def label(self) -> str:
        return f"factor on {self.key}" if self.scales else self.key

    def at(self, shares: Any) -> list[float]:
        """The values at shares, from 0 to 1, of the way along the range or the list."""
        if self.count is None:
            return [self.values[min(int(share * len(self.values)), len(self.values) - 1)] for share in shares]
        low, high = self.values
        spread = low * (high / low) ** shares if self.log else low + (high - low) * shares
        return [float(round(value)) if self.whole else _tidy(value) for value in spread]

    def grid(self) -> list[float]:
        return list(dict.fromkeys(self.values if self.count is None else self.at(np.linspace(0, 1, self.count))))

    def changes(self, value: float) -> dict[str, Any]:
        """What to replace in the case."""
        if self.scales:
            scaled = (np.vectorize(_tidy)(np.multiply(value, original)).tolist() for original in self.originals)
            return dict(zip(self.paths, scaled, strict=True))
        return (
            {"loads": [value]} if self.key == "load" else dict.fromkeys(self.paths, int(value) if self.whole else value)
        )


def _value(holder: Any, steps: Iterable[str | int], absent: Any = None) -> Any:
    for step in steps:
        if isinstance(step, int):
            holder = holder[step] if isinstance(holder, tuple) and step < len(holder) else absent
        else:
            holder = getattr(holder, step, absent)
    return holder


def _paths(case: Case, key: str) -> tuple[str, ...]:
    """The key itself. "layers[*].shaft.stiffness" is that input in each layer that can have it, and [2-5] in those."""
    steps = path_steps(key)
    span = re.fullmatch(r"\*|(\d+)-(\d+)", str(steps[1])) if len(steps) > 1 else None
    if span is None or not isinstance(items := getattr(case, str(steps[0]), None), tuple):
        return (key,)
    indices = range(int(span[1]), int(span[2]) + 1) if span[1] else range(len(items))
    if not indices or indices[-1] >= len(items):
        raise InputError(f"--vary {key}: the case has {len(items)} {steps[0]}; count them from 0, in rising order")
    having = [index for index in indices if _value(items[index], steps[2:], ...) is not ...]
    return tuple(path_text([steps[0], index, *steps[2:]]) for index in having or indices[:1])


def _scaled(case: Case, key: str, paths: Iterable[str]) -> tuple[str, ...]:
    """The paths at which the case has a number for a factor to act on."""
    values = {path: np.asarray(_value(case, path_steps(path))) for path in paths}
    if not (given := tuple(path for path, value in values.items() if value.dtype == float and value.any())):
        raise InputError(f"--vary {key}: has no value in the case for a factor to scale; give it one, or drop the x")
    return given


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


def read_numbers(texts: list[Any], measure: Measure) -> tuple[float, ...]:
    """A unit after the last number alone holds for all of them."""
    units = [split_quantity(text)[1] if isinstance(text, str) else None for text in texts]
    if units and units[-1] and all(unit == "" for unit in units[:-1]):
        texts = [f"{text} {units[-1]}" for text in texts[:-1]] + texts[-1:]
    return tuple(measure.read(text) for text in texts)


def parse_axis(case: Case, key: str, spread: str | Iterable[Any]) -> Axis:
    """An axis from a range such as "100 mm:400 mm:4", "1:100:5:log" or "2,3,5 m", or from a list of values.

    Numbers with an x, as in "0.5x:2x:4", are factors on the case's own values.
    """
    paths = () if key == "load" else _paths(case, key)
    measure, whole = _measure(case, paths[0]) if paths else (case.load_quantity.measure, False)
    if scales := isinstance(spread, str) and bool(_TIMES.search(spread)):
        paths, measure, whole, spread = _scaled(case, key, paths), NUMBER, False, _TIMES.sub("", str(spread))
    originals = tuple(_value(case, path_steps(path)) for path in paths)
    axis = partial(Axis, key, paths, measure, whole, originals=originals, scales=scales)
    try:
        if not isinstance(spread, str) or ":" not in spread:
            listed = spread.strip("[] ").split(",") if isinstance(spread, str) else spread
            values = read_numbers(list(itertools.islice(listed, limits.SWEEP_POINTS + 1)), measure)
            if not values or (whole and any(value % 1 for value in values)):
                raise UnitError("give at least one value" + ", in whole numbers" * whole)
            return axis(values)
        match = re.fullmatch(r"([^:]+):([^:]+)(?::\s*0*([1-9]\d{0,17})\s*)?(:\s*log\s*)?", spread)
        if match is None or match[3] == "1":
            raise UnitError(f"{_FORMS}, with a COUNT of 2 or more")
        ends = read_numbers([match[1], match[2]], measure)
        if ends[0] == ends[1] or (match[4] and ends[0] * ends[1] <= 0):
            raise UnitError("the two ends must differ, and on a log scale have one sign")
    except (UnitError, TypeError) as error:
        raise InputError(f"--vary {key}: {error}") from None
    return axis(ends, int(match[3] or 0), bool(match[4]))


def parse_axes(case: Case, vary: Mapping[str, Any], forms: str = _FORMS) -> tuple[Axis, ...]:
    """An axis for each key."""
    axes = tuple(parse_axis(case, key, spread) for key, spread in vary.items())
    paths = [path_text(path_steps(path)) for axis in axes for path in axis.paths]
    if not axes or len(set(paths)) < len(paths):
        raise InputError(f"--vary: name at least one input, and each only once; {forms}")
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
    shares = qmc.LatinHypercube(len(axes), seed=seed).random(samples)
    return list(zip(*(axis.at(column) for axis, column in zip(axes, shares.T, strict=True)), strict=True))
