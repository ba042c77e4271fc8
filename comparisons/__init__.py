"""Runs the formulas and the finite elements on one case, judges the differences, and reports them."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from comparisons.comparison import Comparison
    from comparisons.records import Check, Result
    from comparisons.runner import compare

__all__ = [
    "Check",
    "Comparison",
    "Result",
    "compare",
]

# Loaded on first use, so that the command line starts without numpy.
_MODULES = {
    "Check": "records",
    "Comparison": "comparison",
    "Result": "records",
    "compare": "runner",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
