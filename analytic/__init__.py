"""The methods that need no mesh. Each takes a case and one load, and returns a `cases.Solution`."""

lazy from analytic.beams.arching import arching_load, ito_matsui
lazy from analytic.beams.stress import surcharge_stress
lazy from analytic.composite.columns import qi2009, shen2003
lazy from analytic.composite.composite_modulus import jgj79
lazy from analytic.group.approximate import ApproximateHybrid, approximate_hybrid
lazy from analytic.group.frame.method import Frame, frame
lazy from analytic.group.hybrid import Hybrid, hybrid
lazy from analytic.group.layered import Layered, layered
lazy from analytic.group.randolph import Randolph, randolph
lazy from analytic.lateral.passive_pile import zhu2013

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
