"""The loads of a lateral test, which are factors on the case's loads, or forces on the head."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from cases.errors import InputError
from cases.reading.account import Account
from cases.reading.tables.columns import Column, fits
from cases.schema.measures import FORCE, NUMBER, Measure
from cases.schema.units import UnitError, split_quantity

_FORCE = Column("load", FORCE)
_HEADINGS = "lateral load|horizontal load|lateral force|horizontal force|force|head shear|h|p|q|水平荷载|水平力"


@dataclass(frozen=True)
class _FactorOrForce(Measure):
    """A force stands for the factor that gives the head that shear."""

    shear: float | None = None

    def factor(self, unit: str) -> float:
        if not is_force(unit):
            return super().factor(unit)
        if not self.shear:
            raise UnitError("a force is read as the head's shear; give head.shear, or give load factors")
        return FORCE.factor(unit) / self.shear

    @property
    def example(self) -> str:
        return "a load factor, or a force such as kN"


def is_force(unit: str) -> bool:
    return bool(unit) and fits(unit, _FORCE)


def load_column(shear: float | None) -> Column:
    """The column of loads in a table of observations."""
    measure = _FactorOrForce(NUMBER.name, "", "", "", shear)
    return Column("load", measure, ("loads", "load factor", "factor"), _HEADINGS.split("|"))


def explain_loads(table: Account, shear: float | None) -> None:
    """Say which of the two a table's loads were taken for, unless its heading says so."""
    heading = table.headings.get("load", "factor")
    if is_force(table.units.get("load", "").removesuffix(" in the cell")):
        table.units["load"] += f"; head shears, with {shear:g} kN as a load factor of 1"
    elif shear and shear != 1 and "factor" not in heading.lower():
        mend = f'A unit in its heading, as in "{heading} (kN)", makes it a head shear.'
        table.warn(f'column "{heading}" has no unit, so its bare numbers were read as load factors. {mend}')


def as_factors(entry: Mapping[str, Any], shear: float | None) -> Mapping[str, Any]:
    """An observation with each force among its loads turned into a factor. Validation judges anything else."""

    def factor(load: Any, name: str) -> Any:
        try:
            unit = split_quantity(load)[1] if isinstance(load, str) else ""
        except UnitError:
            return load
        try:
            return _FactorOrForce(NUMBER.name, "", "", "", shear).read(load) if is_force(unit) else load
        except UnitError as error:
            raise InputError(f"{name} of {entry.get('source')}: {error}") from None

    factors = dict(entry)
    if isinstance(loads := entry.get("loads"), list | tuple):
        factors["loads"] = [factor(load, "loads") for load in loads]
    return factors | ({"load": factor(entry["load"], "load")} if "load" in entry else {})
