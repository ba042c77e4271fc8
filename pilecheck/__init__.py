"""Can a closed-form pile calculation be trusted? Solve it by finite elements too, and see where the two differ.

>>> import pilecheck
>>> comparison = pilecheck.compare(pilecheck.example("pile-beside-fill"), "zhu2013,fe-1d")
>>> comparison.verified
True

These are the names that most work needs. The rest are in `cases`, `analytic`, `fem`, `meshes` and `comparisons`.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from pilecheck.shadowing import refuse_hidden_packages

if TYPE_CHECKING:
    from cases import example, load
    from comparisons import compare, fit, reproduce, sweep, verify
    from comparisons.releases import VERSION as __version__

__all__ = ["__version__", "compare", "example", "fit", "load", "reproduce", "sweep", "verify"]

refuse_hidden_packages()


def __getattr__(name: str) -> Any:
    """Each name is loaded on first use, so that the command line starts without numpy."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    if name == "__version__":
        return import_module("comparisons.releases").VERSION
    return getattr(import_module("cases" if name in ("example", "load") else "comparisons"), name)


def __dir__() -> list[str]:
    return __all__
