"""This release's number, and every result that was corrected since the first. CHANGELOG.md gives the same list."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

VERSION = "0.2.0"
FIRST_VERSION = "0.1.0"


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


CORRECTIONS: tuple[Correction, ...] = ()


def _numbers(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", version)[:3]]


def corrections_since(version: str, case: Any) -> list[Correction]:
    """The corrections to a case's results that came after the release `version`."""
    later = (correction for correction in CORRECTIONS if _numbers(correction.release) > _numbers(version))
    return [correction for correction in later if correction.problem == case.problem and correction.applies(case)]
