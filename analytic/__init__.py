"""The methods that need no mesh. Each takes a case and one load, and returns a `cases.Solution`."""

from typing import TYPE_CHECKING

from cases.lazy import on_first_use

if TYPE_CHECKING:
    from analytic.beams.arching import arching_load, ito_matsui
    from analytic.beams.stress import surcharge_stress
    from analytic.composite.columns import qi2009, shen2003
    from analytic.composite.composite_modulus import jgj79
    from analytic.group.approximate import ApproximateHybrid, approximate_hybrid
    from analytic.group.frame.method import Frame, frame
    from analytic.group.hybrid import Hybrid, hybrid
    from analytic.group.layered import Layered, layered
    from analytic.group.randolph import Randolph, randolph
    from analytic.lateral.passive_pile import zhu2013

__all__ = [
    "ApproximateHybrid",
    "Frame",
    "Hybrid",
    "Layered",
    "Randolph",
    "approximate_hybrid",
    "arching_load",
    "frame",
    "hybrid",
    "ito_matsui",
    "jgj79",
    "layered",
    "qi2009",
    "randolph",
    "shen2003",
    "surcharge_stress",
    "zhu2013",
]

_MODULES = {
    "composite.columns": "qi2009 shen2003",
    "composite.composite_modulus": "jgj79",
    "group.approximate": "ApproximateHybrid approximate_hybrid",
    "group.frame.method": "Frame frame",
    "group.hybrid": "Hybrid hybrid",
    "group.layered": "Layered layered",
    "group.randolph": "Randolph randolph",
    "beams.arching": "arching_load ito_matsui",
    "lateral.passive_pile": "zhu2013",
    "beams.stress": "surcharge_stress",
}
__getattr__, __dir__ = on_first_use(__name__, _MODULES)
