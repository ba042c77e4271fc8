"""This release's number, and every result that was corrected since the first. CHANGELOG.md gives the same list."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

lazy from cases import InputError
lazy from cases.files import parse

VERSION = "0.3.0"
FIRST_VERSION = "0.1.0"
EVERY_PROBLEM = "all"


@dataclass(frozen=True)
class Correction:
    """A wrong result that `release` mended. `summary` is one short sentence, which `verify` prints beside each value.

    `methods` names the methods or families whose results it moves. With none, it moves them all, as an input that was
    misread does. `applies(case)` narrows it to some of the problem's cases.
    """

    release: str
    problem: str
    summary: str
    methods: Sequence[str] = ()
    applies: Callable[[Any], bool] = lambda case: True

    def moves(self, method: str) -> bool:
        return not self.methods or method in self.methods or method.partition("/")[0] in self.methods


def _has_cyclic_clay(case: Any) -> bool:
    laws = (layer.lateral for layer in case.layers if layer.lateral)
    return any(law.law == "matlock-clay" and law.loading == "cyclic" for law in laws)


def _was_misread(before: str, after: str, case: Any) -> bool:
    """Whether two releases make different cases of the same files, or only the first makes one at all."""
    if not (case.origin.tables and case.origin.content):
        return False
    readings: list[object] = []
    for release in before, after:
        try:
            readings.append(parse(case.origin.as_release(release)))
        except InputError:
            readings.append(None)
    return bool(readings[0] != readings[1])


def _has_unloading(case: Any) -> bool:
    test = getattr(case, "load_test", None)
    return any(each.envelope is not None for each in case.observations) or bool(
        test and test.envelope != list(test.curve)
    )


MISREADINGS = tuple(
    Correction(after, EVERY_PROBLEM, summary, applies=partial(_was_misread, before, after))
    for before, after, summary in (
        ("0.1.0", "0.2.0", "A table was misread, or one of its inputs left out."),
        ("0.2.0", "0.3.0", "A layer took a side remark's stratum or an unfit specimen, or a table was misread."),
    )
)
UNREACHED = Correction(
    "0.2.0", EVERY_PROBLEM, "Readings above a method's capacity were not judged.", applies=lambda case: False
)
"""It moves no number and only adds checks, so `verify` names it beside those alone."""


def _ground_governs(case: Any) -> bool:
    return bool(case.has_springs and case.is_axial and (cap := case.cap()).most_by_the_ground < cap.capacity)


CORRECTIONS: tuple[Correction, ...] = (
    *MISREADINGS,
    UNREACHED,
    Correction(
        "0.2.0",
        EVERY_PROBLEM,
        "Readings on unloading or within a hold were taken for first loading.",
        applies=_has_unloading,
    ),
    Correction(
        "0.2.0",
        "composite-ground",
        "The estimate of Kp lacked the factor 1 + 2ν² + 2ν⁴, and was too stiff.",
        ("shen2003", "qi2009", "fe-1d", "fe-axisymmetric"),
        lambda case: case.tip.pile_stiffness is None,
    ),
    Correction(
        "0.2.0", "composite-ground", "jgj79 summed all the listed soil, and not to the code's depth.", ("jgj79",)
    ),
    Correction(
        "0.2.0",
        "composite-ground",
        "Plasticity balanced its steps so loosely that rounding moved its results by up to 1%.",
        ("fe-axisymmetric/plasticity",),
    ),
    Correction(
        "0.2.0",
        "pile-group",
        "The estimate of rm lacked the term for a tip on stiffer soil.",
        applies=lambda case: (
            case.group.influence_radius is None
            and case.base_layer.shear_modulus > case.slices()[-1].layer.shear_modulus
        ),
    ),
    Correction(
        "0.2.0",
        "pile-group",
        "fe-axisymmetric kept the paper's springs for each pile's own soil, and loaded its base evenly.",
        ("fe-axisymmetric",),
    ),
    Correction(
        "0.2.0",
        "pile-group",
        "The flexibility added to stiff springs under more than 500 piles was good to only three digits.",
        ("approximate-hybrid",),
        lambda case: case.group.count > 500,
    ),
    Correction(
        "0.2.0", "lateral-pile", "Matlock's cyclic curve lacked the floor of 2.5 D on zr.", applies=_has_cyclic_clay
    ),
    Correction(
        "0.3.0",
        "composite-ground",
        "jgj79 could end its sum just below the tips, and took a last slice of 1 m at every width.",
        ("jgj79",),
    ),
    Correction(
        "0.3.0",
        "composite-ground",
        "jgj79 lacked the code's factor over rock.",
        ("jgj79",),
        lambda case: bool(case.rigid_base and case.raft),
    ),
    Correction(
        "0.3.0",
        "composite-ground",
        "Soil with no dilation held any tension, and plasticity could stall or leave a large mesh error.",
        ("fe-axisymmetric/plasticity",),
    ),
    Correction(
        "0.3.0",
        "composite-ground",
        "A mesh error above 5% got no finer mesh, and on rock fe-raft stopped short of equilibrium.",
        ("fe-axisymmetric", "fe-raft"),
    ),
    Correction(
        "0.3.0",
        "pile-group",
        "The soil in a pile's place stiffened its base, so settlement was up to 20% too low once shafts had slipped.",
        ("layered", "fe-axisymmetric"),
        lambda case: case.has_springs,
    ),
    Correction(
        "0.3.0",
        "pile-group",
        "layered gave a rigid raft too small a share of the load, or none.",
        ("layered",),
        lambda case: bool(case.raft) and case.group.cap == "rigid",
    ),
    Correction(
        "0.3.0",
        "pile-group",
        "Settling ground held a pile at one node, so its settlement jumped by up to 30% with the mesh.",
        ("layered", "fe-axisymmetric"),
        lambda case: bool(case.soil_movement),
    ),
    Correction(
        "0.3.0",
        "pile-group",
        "The capacity could be more than the ground carries as a block, or under the raft.",
        applies=_ground_governs,
    ),
    Correction(
        "0.3.0",
        "lateral-pile",
        "The ground stayed elastic under a fill, so the moment in a row beside soft clay was up to 40% too low.",
        ("fe-axisymmetric",),
        lambda case: bool(case.surcharges) and case.has_neighbours,
    ),
)


def _numbers(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", version)[:3]]


def corrections_since(version: str, case: Any) -> list[Correction]:
    """The corrections to a case's results that came after the release `version`."""
    later = (correction for correction in CORRECTIONS if _numbers(correction.release) > _numbers(version))
    return [each for each in later if each.problem in (case.problem, EVERY_PROBLEM) and each.applies(case)]
