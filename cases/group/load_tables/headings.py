"""The headings of load tables: the usual ones, and those of ETABS, SAP2000, SAFE, STAAD, Robot and SOFiSTiK."""

from cases.reading.tables.columns import Column
from cases.schema.measures import FORCE, LENGTH, MOMENT

FORCES, MOMENTS = ("fx", "fy", "fz"), ("mx", "my", "mz")
"""The components along and about the table's own axes."""
INPUTS = (
    *(Column(name, FORCE) for name in ("load", "force_x", "force_y")),
    *(Column(name, MOMENT) for name in ("moment_x", "moment_y", "torsion")),
)
"""The same in the case's terms."""

_NAMES = "case|load case|lc|combination|load combination|combo|comb|output case|case name|工况|组合|荷载组合"
_MORE_NAMES = "load case/combo|case/combo|load case name|load comb|load combo|load/comb|lf|lastfall|lc no|case no"
_SUPPORTS = (
    "joint|node|point|unique name|joint label|point label|joint no|node no|joint number|node number|joint id|node id|"
    "support no|node/case|node/case/component|joint/case|knoten|noeud|节点|节点号"
)
_AXIAL = "n|p|vertical load|axial load|vertical force|axial force|force|轴力|竖向力"
_MAYBE_AXIAL = ("v", "q", "f", "ned", "nk", "fk", "vertical", "axial")

PLAIN = (
    Column("name", None, _NAMES.split("|"), ("id", "no", "label", "column")),
    Column("load", FORCE, ("fz", "nz", "pz", *_AXIAL.split("|")), ("rz", *_MAYBE_AXIAL)),
    Column("moment_x", MOMENT, ("mx", "mxx", "moment about x"), ("mxed", "medx", "mxk", "弯矩x")),
    Column("moment_y", MOMENT, ("my", "myy", "moment about y"), ("myed", "medy", "myk", "弯矩y")),
)
"""What is read by its heading where the case gives no axes."""


def _along(axis: str, number: int) -> Column:
    """SAP2000 numbers its axes. Shears and the like yield to a force that is named as one."""
    firm = f"f{number}|p{axis}|force {axis}|{axis} force|global f{axis}|reaction {axis}|reaction f{axis}"
    loose = f"r{axis}|n{axis}|h{axis}|v{axis}|q{axis}|f{axis}ed|h{axis}ed|v{axis}ed|f{axis}k|shear {axis}|剪力{axis}"
    return Column(f"f{axis}", FORCE, firm.split("|"), loose.split("|"))


def _about(axis: str, number: int, *more: str) -> Column:
    firm = f"m{number}|m{axis * 2}|mom {axis}|moment {axis}|moment about {axis}|{axis} moment|global m{axis}"
    loose = f"m{axis}ed|med{axis}|m{axis}k|reaction m{axis}|弯矩{axis}"
    return Column(f"m{axis}", MOMENT, firm.split("|"), (*loose.split("|"), *more))


def _position(axis: str) -> Column:
    return Column(axis, LENGTH, (f"global {axis}", f"{axis} coordinate", f"coord {axis}", f"{axis} coord"))


COMPONENTS = (
    Column("support", None, _SUPPORTS.split("|"), ("label", "column", "nr", "number", "no", "column id", "柱号")),
    Column("step", None, ("step type",), ("max/min", "envelope", "step number", "step num")),
    *(_along(axis, number) for number, axis in enumerate("xyz", 1)),
    _about("x", 1),
    _about("y", 2),
    _about("z", 3),
    *map(_position, "xyz"),
    Column("axial", FORCE, (), (*_AXIAL.split("|"), *_MAYBE_AXIAL)),
    Column("torque", MOMENT, (), ("torsion", "t", "mt", "扭矩")),
)
"""All that a table may give but the load case's name. An axial force and a torque name no axis."""

NAME = Column("name", None, f"{_NAMES}|{_MORE_NAMES}".split("|"), ("id", "load", "lc title"))
"""STAAD and older ETABS head the load case "Load"."""
