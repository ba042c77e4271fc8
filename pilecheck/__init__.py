"""Can a closed-form pile calculation be trusted? Solve it by finite elements too, and see where the two differ.

>>> import pilecheck
>>> comparison = pilecheck.compare(pilecheck.example("pile-beside-fill"), "zhu2013,fe-1d")
>>> comparison.verified
True

These are the names that most work needs. The rest are in `cases`, `analytic`, `fem`, `meshes` and `comparisons`.
"""

from pilecheck.shadowing import refuse_hidden_packages
lazy from cases import example, load
lazy from comparisons import compare, fit, reproduce, sweep, verify
lazy from comparisons.releases import VERSION as __version__

__all__ = ["__version__", "compare", "example", "fit", "load", "reproduce", "sweep", "verify"]

refuse_hidden_packages()


def __dir__() -> list[str]:
    return __all__
