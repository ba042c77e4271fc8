"""`layered`: the approximate method, with the exact solution for layered ground in place of Mindlin's."""

import numpy as np

from analytic.group.factors.layered_pile import LayeredPile, interactions, kinds_of, layers_of
from analytic.group.pile.load_transfer import measured_curve
from analytic.group.pile.slipping_pile import SlippingPile
from analytic.group.raft.bending_raft import BendingRaft, unsuited
from analytic.group.raft.piled_raft import PiledRaft
from analytic.group.raft.raft_ground import RaftGround
from analytic.group.raft.reinforced_ground import ReinforcedGround
from analytic.group.summing.factor_group import FactorGroup, cap_on, plainly_stable
from analytic.group.summing.interaction import MOST_DIRECT, Interaction
from analytic.group.summing.stability import STABLE
from cases.arrays import Array
from cases.errors import OutOfScopeError
from cases.group.case import PileGroup
from cases.parts.loads import as_load
from cases.results.drag import drag_results
from cases.results.solution import Solution

MOST_SIZES = 500
"""Each size of pile has its own curve, which takes a few tenths of a second."""


class Layered(FactorGroup):
    """Each size of pile has a curve from its own boundary elements with local slip, and each pair of sizes an α.

    It sees the layers, a rigid base and ground that settles, and has no mesh. The set-up serves every load. A rigid
    raft takes its load from a Ritz solution of the ground that the piles hold up, and one that bends is a Ritz series.
    """

    def __init__(self, case: PileGroup) -> None:
        case.require_sizes(MOST_SIZES)
        if why := unsuited(case):
            raise OutOfScopeError(f"it {why}")
        if case.load_test and (case.size_count > 1 or case.soil_movement):
            raise OutOfScopeError("a load test gives the curve of one size of pile, in ground that stands still")
        (sizes, which), ground, self.settling = case.sizes(), layers_of(case), bool(case.soil_movement)
        self.piles = [LayeredPile(size, ground) for size in sizes]
        self.slipping = [] if case.load_test else [SlippingPile(size, ground) for size in sizes]
        curves = [measured_curve(case.load_test)] if case.load_test else [pile.curve for pile in self.slipping]
        cap, (kinds, kind_of_size) = cap_on(case.model_copy(update={"raft": None}), curves[0]), kinds_of(self.piles)
        (of_the_first, tabulate), own = interactions(kinds), [(kind.unit_settlement, 2 * kind.radius) for kind in kinds]
        unit_settlements, diameters = np.transpose(own)
        interaction = Interaction(unit_settlements, diameters, tabulate, case.group, kind_of_size[which])
        super().__init__(cap, curves, which, interaction)
        self.elastic = self.piles[0].factors(of_the_first) if len(sizes) == 1 else None
        self._require_stable(case)
        self.raft: BendingRaft | PiledRaft | None = None
        under_raft = case.raft and RaftGround(case, kinds, kind_of_size[which])
        if under_raft and case.raft_bends:
            self.raft = BendingRaft(case, self, under_raft, ground)
        elif under_raft:
            is_held_up = self.cap.rigid and case.group.count <= MOST_DIRECT
            reinforced = ReinforcedGround(case.mean_pile(), ground, curves[0], under_raft) if is_held_up else None
            self.raft = PiledRaft(case, self, under_raft, reinforced)
        self.notes = [f"Each of the {len(sizes)} sizes takes its α from the nearest of {len(kinds)}."]
        self.notes *= len(kinds) < len(sizes)

    def _require_stable(self, case: PileGroup) -> None:
        """A load test may be stiffer than the layers allow. No flexibility is added to hide that."""
        if not self.indeterminate or (self.elastic and plainly_stable(case, self.curves[0], self.elastic)):
            return
        own = np.array([1 / curve.stiffest for curve in self.curves])[self.which]
        margin = STABLE if case.load_test else 1.0
        bearable = margin * own.min()
        if self.interaction.most_cancelled(self.cap.modes, bearable, margin * (own - own.min())) > bearable:
            cause = "the load test is stiffer than the layers' moduli allow" if case.load_test else "α is too near 1"
            raise OutOfScopeError(f"{cause} at this spacing, which leaves the sharing of load unstable")

    def _drag(self, own_settlements: Array) -> Array:
        """Rows of each pile's drag load and neutral depth, as if it stood alone under its load."""
        found = np.empty((2, len(own_settlements)))
        for index, pile in enumerate(self.slipping):
            found[:, self.which == index] = pile.drag(own_settlements[self.which == index])
        return found

    def _bowls(self) -> dict[str, Array]:
        """The surface's settlement around each size of pile, which is named by the first pile that has it."""
        first = np.unique(self.which, return_index=True)[1]
        return {
            "pile": np.repeat(first, [len(pile.distances) for pile in self.piles]),
            "distance [m]": np.concatenate([pile.distances for pile in self.piles]),
            "ground settlement [m/kN]": np.concatenate([pile.surface for pile in self.piles]),
        }

    def solve(self, load: float) -> Solution:
        """The answer at one load on the cap."""
        cap = self.raft.cap if self.raft else self.cap
        cap.require(load)
        if self.raft:
            (values, own, on_soil, notes, tables, pressures), of_raft = self.raft.solve(load), self.raft.cap
            beside = self.raft.ground.settlement(of_raft.raft.beside, load, values["pile_loads"], pressures)[:, 0]
            values |= of_raft.raft.ground_values(
                load + of_raft.permanent[0], float(on_soil[0]), of_raft.diameters, beside
            )
            imbalance = of_raft.imbalance(load, values["pile_loads"], on_soil)
        else:
            loads, settlements, own = self._share(load)
            values, tables, notes = cap.values(loads, settlements), {}, cap.notes(loads)
            imbalance = cap.imbalance(load, loads)
        values |= cap.reserve(load)
        if self.settling:
            drag_loads, depths = self._drag(own)
            dragged, along = drag_results(
                drag_loads, depths, lambda pile: self.slipping[self.which[pile]].along(own[pile])
            )
            values, tables = values | dragged, tables | along
        if self.elastic:
            values |= ({} if self.raft else self._lone_pile(load)) | self.elastic.values()
        tables = tables | {"interaction": self.elastic.table() if self.elastic else self._bowls()}
        return Solution(as_load(load), values, {}, tables, notes + self.notes, imbalance)


def layered(case: PileGroup, load: float) -> Solution:
    """A pile group in layered ground, without a mesh. For several loads, keep one `Layered(case)`.

    >>> import cases
    >>> case = cases.example("nine-pile-group").replace({"ground.rigid_base": 15})
    >>> round(1000 * layered(case, 2000).values["settlement"])
    13
    """
    return Layered(case).solve(load)
