"""Finite element models. Each is built from a case and a refinement level, and solves one load at a time."""

from fem.composite.columns import CompositeColumns

__all__ = [
    "CompositeColumns",
]
