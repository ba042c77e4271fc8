"""The papers' methods. Each takes a case and one load, and returns a `cases.Solution`."""

from analytic.composite.columns import qi2009, shen2003
from analytic.composite.composite_modulus import jgj79

__all__ = [
    "jgj79",
    "qi2009",
    "shen2003",
]
