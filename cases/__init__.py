"""What a problem is: validated inputs with units, and the shape of an answer."""

lazy from cases import tables as tables
lazy from cases.beams.parts import Surcharge
lazy from cases.composite.case import CompositeGround
lazy from cases.errors import InputError, NoSolutionError, OutOfScopeError, PilecheckError
lazy from cases.files import dumps, example, example_names, from_dict, load, measured_names
lazy from cases.group.case import PileGroup
lazy from cases.lateral.case import LateralPile
lazy from cases.parts.case import Case
lazy from cases.results.solution import Solution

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
