"""Runs the formulas and the finite elements on one case, judges the differences, and reports them."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from comparisons.checking.answer import Row
    from comparisons.checking.records import Check, Result
    from comparisons.comparison import Comparison, compare, load_report
    from comparisons.papers.reproduction import reproduce
    from comparisons.problems import register_method
    from comparisons.recomputing.folder import verify
    from comparisons.studies.fits.runner import Fit, fit
    from comparisons.studies.sweeps.result import Sweep
    from comparisons.studies.sweeps.runner import sweep

__all__ = [
    "Check",
    "Comparison",
    "Fit",
    "Result",
    "Row",
    "Sweep",
    "compare",
    "fit",
    "load_report",
    "register_method",
    "reproduce",
    "sweep",
    "verify",
]

# Loaded on first use, so that the command line starts without numpy. Not by `cases.lazy`: a file may still hide that.
_MODULES = {
    "Check": "checking.records",
    "Comparison": "comparison",
    "Fit": "studies.fits.runner",
    "Result": "checking.records",
    "Row": "checking.answer",
    "Sweep": "studies.sweeps.result",
    "compare": "comparison",
    "fit": "studies.fits.runner",
    "load_report": "comparison",
    "register_method": "problems",
    "reproduce": "papers.reproduction",
    "sweep": "studies.sweeps.runner",
    "verify": "recomputing.folder",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
