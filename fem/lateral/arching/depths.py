"""The plan section at a few depths of a case: the load on a pile, and the most that the soil can put on it."""

from typing import NamedTuple

import meshio
import numpy as np

from cases.arrays import Array
from cases.beams.winkler import WinklerBeam
from cases.errors import OutOfScopeError
from cases.lateral.case import LateralPile
from cases.parts.loads import check_load
from cases.results.solution import Solution
from fem.beams.passive import PassiveLoad
from fem.lateral.arching.section import Arch, Section, Slab, flow
from meshes.plan_section import plan_section_mesh

NEEDS_SURCHARGE = "needs a surcharge and its row; give surcharges and row.spacing"
_THRUSTS = (1 / 6, 1 / 2, 5 / 6)
"""The shares of the surcharge's thrust that lie above the sections, so that each stands for a third of it."""
_MOST_POISSON = 0.49
"""Nearer to 0.5 the stresses do not change, and Newton's method only slows."""
_NEAR_FLOW = 0.98
"""Above this share of its limit, the soil is shown as it flows."""


class _Outcome(NamedTuple):
    """One section's load, its state under that load, and its state as it flows."""

    load: float
    arch: Arch
    flowing: Arch
    is_limit: bool


def section_depths(beam: WinklerBeam) -> Array:
    """To two figures, unless that is a boundary."""
    depth = beam.case.pile.length * np.linspace(0, 1, 201)[1:] ** 2
    thrust = np.cumsum((PassiveLoad(beam, depth).stress + 1e-30) * np.diff(depth, prepend=0))
    exact = np.interp(_THRUSTS, thrust / thrust[-1], depth)
    rounded = np.array([float(f"{z:.2g}") for z in exact])
    return np.unique(np.where(np.isin(rounded, beam.boundaries) | (rounded > depth[-1]), exact, rounded))


class PlanSections:
    """Soil that arches onto an endless row of rigid piles, under the stress σx that the surcharges add before it.

    While the arch stands, the row takes all of σx. Past the limit the soil flows, and the stress behind the row rises
    until the limit that goes with it is the load. With `field`, each section is also solved for its stresses.
    """

    def __init__(self, case: LateralPile, refinement: int = 2, *, field: bool = True) -> None:
        if not (case.surcharges and case.row):
            raise OutOfScopeError(f"the plan section {NEEDS_SURCHARGE}")
        self.refinement, self.field, beam = refinement, field, WinklerBeam(case)
        self.depths = depths = section_depths(beam)
        self.stress, (cohesion, angle, at_rest, diameter) = PassiveLoad(beam, depths).stress, beam.soil(depths)
        poisson = [min(beam.parts[index].layer.poisson, _MOST_POISSON) for index in beam.interval(depths)]
        soils = np.transpose([cohesion, angle, poisson, at_rest, case.effective_stress(depths)]).tolist()
        spacing, roughness = case.row.spacing, case.pile.roughness
        self.slabs = [Slab(d, spacing, roughness, *soil) for d, soil in zip(diameter.tolist(), soils, strict=True)]
        if min(slab.strength(slab.at_rest) for slab in self.slabs) <= 0:
            raise OutOfScopeError("the soil has no strength at a plan section; check its unit_weight and cohesion")

    def _outcome(self, slab: Slab, stress: float) -> _Outcome:
        unit, is_limit = flow(slab.spacing / slab.diameter, slab.roughness, slab.friction_angle, self.refinement)
        factor, strength = unit.force * slab.diameter, slab.strength(slab.at_rest)
        flowing = Arch(factor * strength, unit.stresses * strength, unit.yielded)
        thrust = stress * slab.spacing
        if thrust < _NEAR_FLOW * flowing.force or not is_limit:
            arch = Section(slab, self.refinement).under(stress) if self.field else flowing._replace(force=thrust)
            return _Outcome(arch.force, arch, flowing, is_limit)
        # The load is spacing (σ before − σ behind), and also factor (c + σ behind tan φ).
        load = factor * slab.strength(slab.at_rest + stress) / (1 + factor * slab.friction / slab.spacing)
        rise = max(stress - load / slab.spacing, 0.0)
        stresses = unit.stresses * slab.strength(slab.at_rest + rise) + [rise, rise, 0]
        return _Outcome(min(load, thrust), Arch(load, stresses, unit.yielded), flowing, is_limit)

    def solve(self, load: float = 1.0) -> Solution:
        """`passive_load` and `flow_load` at the sections' depths."""
        check_load(load)
        stresses = load * self.stress
        outcomes = list(map(self._outcome, self.slabs, stresses.tolist()))
        loads, limits = np.array([(each.load, each.flowing.force) for each in outcomes]).T
        is_limit = np.array([each.is_limit for each in outcomes])
        factors = limits / [slab.strength(slab.at_rest) for slab in self.slabs]
        table = {
            "depth [m]": self.depths,
            "added stress [kPa]": stresses,
            "stress at rest [kPa]": np.array([slab.at_rest for slab in self.slabs]),
            "load [kN/m]": loads,
            "flow load [kN/m]": limits,
            "flow load with active pressure behind [kN/m]": factors * [s.strength(s.active) for s in self.slabs],
            "flow load over (c + σ0 tan φ) D [-]": factors / [slab.diameter for slab in self.slabs],
            "flow was reached (1) or the load is a lower bound (0) [-]": is_limit.astype(float),
        }
        notes = [
            f"At {depth:g} m the soil was not brought to flow, so its flow load is only a lower bound."
            for depth in self.depths[~is_limit]
        ]
        profiles = {"depth": self.depths, "passive_load": loads, "flow_load": limits}
        mesh = self._mesh(outcomes) if self.field else None
        return Solution(float(load), {}, profiles, {"plan-sections": table}, notes, mesh=mesh)

    def _mesh(self, outcomes: list[_Outcome]) -> meshio.Mesh:
        """Every section, with points (x, y, depth). Stresses are (xx, yy, xy)."""
        meshes = [plan_section_mesh(slab.diameter, slab.spacing, self.refinement) for slab in self.slabs]
        points = [each.points[:, [1, 0, 2]] + [0, 0, z] for each, z in zip(meshes, self.depths, strict=True)]
        starts = np.cumsum([0, *map(len, points)])
        cells = np.vstack([each.cells[0].data + start for each, start in zip(meshes, starts, strict=False)])
        fields = {}
        for suffix, arches in ("", [o.arch for o in outcomes]), ("_in_flow", [o.flowing for o in outcomes]):
            fields[f"added_stress{suffix}"] = [np.vstack([arch.stresses[:, [1, 0, 2]] for arch in arches])]
            fields[f"yielded{suffix}"] = [np.concatenate([arch.yielded for arch in arches])]
        return meshio.Mesh(np.vstack(points), [("quad9", cells)], cell_data=fields)
