"""The loads of a lateral test, which are factors on the case's loads, or forces on the head."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from cases.errors import InputError
from cases.reading.tables.columns import Column, fits
from cases.reading.tables.table import Table
from cases.schema.measures import FORCE, NUMBER, Measure
from cases.schema.units import UnitError, split_quantity

_FORCE = Column("load", FORCE)
_NEEDS_SHEAR = "a force is read as the head's shear; give head.shear, or give load factors"
_HEADINGS = "lateral load|horizontal load|lateral force|horizontal force|force|head shear|h|p|q|水平荷载|水平力"


@dataclass(frozen=True)
class _FactorOrForce(Measure):
    """A force stands for the factor that gives the head that shear."""

    shear: float | None = None

    def factor(self, unit: str) -> float:
        if not is_force(unit):
            return super().factor(unit)
        if not self.shear:
            raise UnitError(_NEEDS_SHEAR)
        return FORCE.factor(unit) / self.shear

    @property
    def example(self) -> str:
        return "a load factor, or a force such as kN"


def is_force(unit: str) -> bool:
    return bool(unit) and fits(unit, _FORCE)


def load_column(shear: float | None, displaced: bool = False) -> Column:
    """The column of loads in a table of observations. Where the head is `displaced`, its shear is a result."""
    measure = _FactorOrForce(NUMBER.name, "", "", "", shear)
    return Column("load", measure, ("loads", "load factor", "factor"), () if displaced else _HEADINGS.split("|"))


def gives_forces(table: Table, shear: float | None) -> bool:
    """Whether a table's loads hold forces. Its account says what they were taken for, unless the heading does."""
    heading, units = table.headings.get("load", "factor"), table.stated.get("load", set())
    if forces := "load" in table.headings and any(map(is_force, units)):
        table.units["load"] += f"; head shears, with {shear:g} kN as a load factor of 1"
    if "" in units and shear and shear != 1 and "factor" not in heading.lower():
        mend = f"If they are head shears in kN, {table.to_read('load', f'{heading} (kN)')}."
        table.warn(f'column "{heading}" has no unit, so its bare numbers were read as load factors. {mend}')
    return forces


def _force(load: Any, unit_shear: Any) -> float | None:
    """The force that a load stands for, if it does. Validation judges a load that cannot be read."""
    with suppress(UnitError):
        if isinstance(load, str) and is_force(split_quantity(load)[1]):
            return FORCE.read(load)
        return None if unit_shear is None else NUMBER.read(load) * FORCE.read(unit_shear)
    return None


def as_factors(entry: Mapping[str, Any], shear: float | None) -> Mapping[str, Any]:
    """An observation with its forces turned into factors. `unit_shear` keeps them forces if `head.shear` changes."""
    factors = dict(entry)

    def factor(load: Any) -> Any:
        if (force := _force(load, entry.get("unit_shear"))) is None:
            return load
        if not shear:
            raise InputError(f"{entry.get('source') or entry.get('file')}: {_NEEDS_SHEAR}")
        factors["unit_shear"] = shear
        return float(f"{force / shear:.15g}")

    if isinstance(entry.get("loads"), list | tuple):
        factors["loads"] = [factor(load) for load in entry["loads"]]
    if "load" in entry:
        factors["load"] = factor(entry["load"])
    return factors
