"""What a problem is: validated inputs with units, and the shape of an answer."""

from typing import TYPE_CHECKING

from cases.lazy import on_first_use

if TYPE_CHECKING:
    from cases.beams.parts import Surcharge
    from cases.composite.case import CompositeGround
    from cases.errors import InputError, NoSolutionError, OutOfScopeError, PilecheckError
    from cases.files import dumps, example, example_names, from_dict, load, measured_names
    from cases.group.case import PileGroup
    from cases.lateral.case import LateralPile
    from cases.parts.case import Case
    from cases.results.solution import Solution

__all__ = [
    "Case",
    "CompositeGround",
    "InputError",
    "LateralPile",
    "NoSolutionError",
    "OutOfScopeError",
    "PileGroup",
    "PilecheckError",
    "Solution",
    "Surcharge",
    "dumps",
    "example",
    "example_names",
    "from_dict",
    "load",
    "measured_names",
]

_MODULES = {
    "composite.case": "CompositeGround",
    "errors": "InputError NoSolutionError OutOfScopeError PilecheckError",
    "files": "dumps example example_names from_dict load measured_names",
    "group.case": "PileGroup",
    "lateral.case": "LateralPile",
    "beams.parts": "Surcharge",
    "parts.case": "Case",
    "results.solution": "Solution",
}
__getattr__, __dir__ = on_first_use(__name__, _MODULES)
