"""Follow a value up a problem's ladder, to find what each assumption of the formula costs."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from comparisons.checking.comparison_record import ComparisonRecord


@dataclass(frozen=True)
class Step:
    """A value after one more release: what was released, the change that made, and the mesh error of each.

    `restored` has the assumptions that were released below, and that this step's model makes again.
    """

    method: str
    label: str
    assumption: str
    value: float
    error: float
    change: float
    change_error: float
    restored: Sequence[str] = ()


def steps(comparison: ComparisonRecord, load: float, name: str) -> list[Step]:
    """One value on each rung that has it. A step over rungs that do not takes their assumptions too.

    If such a step reaches the top, it bears the top's name and not that of its last release.
    """
    ladder = comparison.problem.ladder(comparison.case)
    found: list[Step] = []
    released: list[str] = []
    for rung in (rung for rung in (ladder.rungs if ladder else ()) if name in (rung.only or [name])):
        if rung.assumption and found:
            released.append(rung.assumption)
        result = comparison.at(rung.method, load)
        if result is None or (value := result.values.get(name)) is None or np.ndim(value):
            continue
        error = result.mesh_errors[name].bound if name in result.mesh_errors else 0.0
        change = (value - found[-1].value, error + found[-1].error) if found else (0.0, 0.0)
        released = [each for each in released if each not in rung.restores]
        restored = [each for each in rung.restores if any(each in step.assumption for step in found)]
        label = rung.method if ladder and rung.method == ladder.top and len(released) > 1 else rung.label
        found.append(
            Step(rung.method, label, " and that ".join(released), value, error, change[0], change[1], restored)
        )
        released = []
    return found


def climbs(comparison: ComparisonRecord, load: float, names: Sequence[str] = ()) -> dict[str, list[Step]]:
    """The steps of each named value, or else of those that the ladder follows, where they say something.

    That takes a step by the ladder's top or a variant of it, a step that releases an assumption, and a first value
    other than zero, since each cost is told as a share of it.
    """
    ladder = comparison.problem.ladder(comparison.case)
    if ladder is None:
        return {}
    climbed = {}
    for name in names or ladder.quantities:
        found = steps(comparison, load, name)
        reaches_top = any(ladder.tops & {step.method, step.method.partition("/")[0]} for step in found)
        if reaches_top and any(step.assumption for step in found) and found[0].value:
            climbed[name] = found
    return climbed
