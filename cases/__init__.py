"""What a problem is: validated inputs with units, and the shape of an answer."""

from cases.case import Case
from cases.composite import CompositeGround
from cases.errors import InputError, NoSolutionError, OutOfScopeError, PilecheckError
from cases.files import dumps, example, example_names, from_dict, load
from cases.solution import Solution

__all__ = [
    "Case",
    "CompositeGround",
    "InputError",
    "NoSolutionError",
    "OutOfScopeError",
    "PilecheckError",
    "Solution",
    "dumps",
    "example",
    "example_names",
    "from_dict",
    "load",
]
