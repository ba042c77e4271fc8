"""Runs the formulas and the finite elements on one case, judges the differences, and reports them."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from comparisons.comparison import Comparison
    from comparisons.problems import register_method
    from comparisons.records import Check, Result
    from comparisons.report.stored import load_report
    from comparisons.reproduction import reproduce
    from comparisons.runner import compare
    from comparisons.sweeps.result import Sweep
    from comparisons.sweeps.runner import sweep
    from comparisons.verification import verify

__all__ = [
    "Check",
    "Comparison",
    "Result",
    "Sweep",
    "compare",
    "load_report",
    "register_method",
    "reproduce",
    "sweep",
    "verify",
]

# Loaded on first use, so that the command line starts without numpy.
_MODULES = {
    "Check": "records",
    "Comparison": "comparison",
    "Result": "records",
    "Sweep": "sweeps.result",
    "compare": "runner",
    "load_report": "report.stored",
    "register_method": "problems",
    "reproduce": "reproduction",
    "sweep": "sweeps.runner",
    "verify": "verification",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
