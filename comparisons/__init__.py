"""Runs the formulas and the finite elements on one case, judges the differences, and reports them."""

lazy from comparisons.checking.answer import Row
lazy from comparisons.checking.records import Check, Result
lazy from comparisons.comparison import Comparison, compare, load_report
lazy from comparisons.papers.reproduction import reproduce
lazy from comparisons.problems import register_method
lazy from comparisons.recomputing.folder import verify
lazy from comparisons.studies.fits.runner import Fit, fit
lazy from comparisons.studies.sweeps.result import Sweep
lazy from comparisons.studies.sweeps.runner import sweep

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
