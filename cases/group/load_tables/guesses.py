"""What is said of a load table whose axes are not stated, or whose numbers belie the stated ones."""

import re

from cases.group.load_tables.axes import COMPONENT_OF, Frame
from cases.group.load_tables.headings import FORCES, MOMENTS
from cases.reading.tables.columns import key, split_unit
from cases.reading.tables.table import Table
from cases.schema.messages import some

_DWARFS = 5.0
"""A foundation's horizontal force is seldom a fifth of its vertical one, let alone five times it."""
_REACTIONS = re.compile(r"(?i)reaction|auflager|反力")


def _values(table: Table, name: str) -> list[float]:
    return [row[name] for _, row in table.rows if isinstance(row.get(name), float)]


def _peak(table: Table, name: str) -> float:
    return max(map(abs, _values(table, name)), default=0.0)


def _up_by_label(table: Table) -> str | None:
    """The force over which the row above the headings says "Vertical"."""
    above = table.titles[-1] if table.titles else []
    labelled = (name for name in ("fy", "fz") if name in table.headings and table.places[name] < len(above))
    return next((name for name in labelled if key(str(above[table.places[name]])).startswith("vertical")), None)


def y_is_up(table: Table) -> str | None:
    """What in the file shows that its vertical force is Fy, if anything does."""
    if (labelled := _up_by_label(table)) or "fz" not in table.headings:
        return f'the row above says that "{table.headings["fy"]}" is vertical' if labelled == "fy" else None
    if _peak(table, "fy") > _DWARFS * _peak(table, "fz"):
        return f'"{table.headings["fy"]}" is far larger than "{table.headings["fz"]}", so y is the vertical axis'
    return None


def axes_mend(table: Table) -> str:
    """The likeliest axes, as the line to add: those in which the table's loads press down on the whole."""
    by_y = y_is_up(table) or "fz" not in table.headings or _peak(table, "fy") > _peak(table, "fz")
    up = "y" if by_y and "fy" in table.headings and "axial" not in table.headings else "z"
    total = sum(_values(table, f"f{up}") or _values(table, "axial"))
    titled = any(_REACTIONS.search(str(cell)) for title in table.titles for cell in title)
    if total < 0 and titled and up == "z":
        return f"if these are reactions with z down, {table.source.mend(axes='z-down', reactions=True)}"
    if total < 0:
        return f"if these act on the foundation with {up} up, {table.source.mend(axes=f'{up}-up')}"
    likely = f"if these are reactions with {up} up, {table.source.mend(axes=f'{up}-up', reactions=True)}"
    return likely + '. If they act on the foundation with z down, give axes = "z-down" alone' * (up == "z")


def _is_own_name(heading: str, name: str) -> bool:
    return heading == name or split_unit(heading)[0].strip() == name


def as_they_stand(table: Table) -> dict[str, str]:
    """The component that gives each input where no axes are stated."""
    return {**COMPONENT_OF[None], "torsion": "mz" if "mz" in table.headings else "torque"}


def unstated(table: Table) -> dict[str, str]:
    """The headings, by input, of the forces and moments other than the vertical whose sense the case leaves open."""
    at_stake = {name: each for name, each in as_they_stand(table).items() if name != "load" and _peak(table, each)}
    headings = {name: table.headings[each] for name, each in at_stake.items() if name not in table.named}
    return {name: heading for name, heading in headings.items() if not _is_own_name(heading, name)}


def alarm_without_axes(table: Table, components: Table, frame: Frame) -> None:
    """Say how `table` took the forces and moments that `components` shows, and give the line that settles it."""
    if not (open_ := unstated(components)):
        return
    read = {name: heading for name, heading in open_.items() if table.headings.get(name) == heading}
    left = [f'"{heading}"' for name, heading in open_.items() if name not in read]
    taken = [f'"{heading}" was read as {name}' for name, heading in read.items()]
    taken += [f"{some(left)} {'were' if left[1:] else 'was'} left out"] * bool(left)
    mend = axes_mend(components)
    origin = " Moments count about the piles' centroid, unless origin = [x, y] is given." * (frame.origin is None)
    as_is = f" To keep this reading, {table.source.mend(columns=read | dict.fromkeys(open_.keys() - read, False))}."
    table.alarm(f"its axes are not stated, and {some(taken)}. {mend[0].upper()}{mend[1:]}.{origin}{as_is}")


def alarm_at_odds(table: Table, frame: Frame, loads: list[float]) -> None:
    """Stated axes are followed, but not in silence where the table speaks against them."""
    if "load" in table.named:
        return
    up, across = ("fy", "fz") if frame.axes == "y-up" else ("fz", "fy")
    if up in table.headings and (_up_by_label(table) == across or _peak(table, across) > _DWARFS * _peak(table, up)):
        seems = f'"{table.headings[across]}" seems to be the vertical force, and not "{table.headings[up]}"'
        table.alarm(f'with axes = "{frame.axes}", {seems}. Check the axes: {axes_mend(table)}.')
    elif sum(loads) < 0:
        mend = table.source.mend(reactions=not frame.reactions)
        table.alarm(
            f'with axes = "{frame.axes}", the loads pull the piles up on the whole. If they press down, {mend}.'
        )


def has_components(table: Table) -> bool:
    """Whether any heading names an axis."""
    return bool(table.headings.keys() & {*FORCES, *MOMENTS})
