"""The two ends of a lateral pile: their supports, their springs and the head's loads."""

from typing import Annotated, ClassVar, Literal

from cases.schema.measures import DISPLACEMENT, FORCE, MOMENT, NOT_NEGATIVE, ROTATIONAL_STIFFNESS, STIFFNESS, Usual
from cases.schema.model import Conflicts, Model

RotationalStiffness = Annotated[float, NOT_NEGATIVE, ROTATIONAL_STIFFNESS, Usual(1, 1e11)]


class End(Model):
    """Each pair is for the displacement, then the rotation."""

    @property
    def holds(self) -> tuple[bool, bool]:
        """Whether it is prescribed."""
        raise NotImplementedError

    @property
    def springs(self) -> tuple[float, float]:
        """The stiffness of the linear spring on it."""
        raise NotImplementedError

    @property
    def resists(self) -> tuple[bool, bool]:
        """Whether it is held, or has a spring."""
        return self.holds[0] or self.springs[0] > 0, self.holds[1] or self.springs[1] > 0


class Head(End):
    """The head's support and loads."""

    alternatives: ClassVar = ("shear", "displacement")

    fixity: Literal["free", "pinned", "fixed", "sliding"] = "free"
    """An end that is "pinned" allows no movement, one that is "sliding" no rotation, and a "fixed" one neither."""
    shear: Annotated[float, FORCE, Usual(1e-3, 1e5)] = 0.0
    """The horizontal force."""
    displacement: Annotated[float, DISPLACEMENT, Usual(1e-6, 2)] | None = None
    """In place of `shear`, on a free or sliding head. The report then leads with the shear."""
    moment: Annotated[float, MOMENT, Usual(1e-3, 2e6)] = 0.0
    """A positive one bends the pile as a positive shear above the head would."""
    axial: Annotated[float, FORCE, Usual(1e-3, 2e5)] = 0.0
    """Compression is positive."""
    rotational_stiffness: RotationalStiffness = 0.0
    """A linear spring on a head that can turn."""

    @property
    def holds(self) -> tuple[bool, bool]:
        return self.displacement is not None or self.fixity in ("pinned", "fixed"), self.fixity in ("fixed", "sliding")

    @property
    def springs(self) -> tuple[float, float]:
        return 0.0, self.rotational_stiffness

    def conflicts(self) -> Conflicts:
        if self.displacement is not None and self.shear:
            yield "displacement", "stands in place of shear, which follows from it; give only one of the two"
        if self.displacement is not None and self.fixity in ("pinned", "fixed"):
            meant = "sliding" if self.holds[1] else "free"
            yield "displacement", f'moves a {self.fixity} head, which cannot move; write fixity = "{meant}"'
        if self.rotational_stiffness and self.holds[1]:
            meant = "pinned" if self.fixity == "fixed" else "free"
            yield (
                "rotational_stiffness",
                f'is idle on a {self.fixity} head, which cannot turn; write fixity = "{meant}"',
            )


class Toe(End):
    """The toe's support, and linear springs for the shear and the moment under its base."""

    fixity: Literal["free", "pinned", "fixed"] = "free"
    """An end that is "pinned" allows no movement, and "fixed" no rotation either."""
    shear_stiffness: Annotated[float, NOT_NEGATIVE, STIFFNESS, Usual(1, 1e9)] = 0.0
    """A linear spring on a free toe."""
    rotational_stiffness: RotationalStiffness = 0.0
    """A linear spring on a toe that can turn."""

    @property
    def holds(self) -> tuple[bool, bool]:
        return self.fixity != "free", self.fixity == "fixed"

    @property
    def springs(self) -> tuple[float, float]:
        return self.shear_stiffness, self.rotational_stiffness

    def conflicts(self) -> Conflicts:
        if self.shear_stiffness and self.holds[0]:
            yield "shear_stiffness", f'is idle on a {self.fixity} toe, which cannot move; write fixity = "free"'
        if self.rotational_stiffness and self.holds[1]:
            yield "rotational_stiffness", 'is idle on a fixed toe, which cannot turn; write fixity = "pinned"'


def holds_a_beam(head: tuple[bool, bool], toe: tuple[bool, bool]) -> bool:
    """Whether restraints on these displacements and rotations leave no movement as a rigid body."""
    return head[0] + toe[0] + (head[1] or toe[1]) >= 2
