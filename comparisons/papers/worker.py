"""The child process that runs one paper's case."""

from collections.abc import Sequence
from dataclasses import fields
from typing import Any

import cases
from comparisons.comparison import compare


def record(job: tuple[str, Sequence[str] | None]) -> dict[str, Any]:
    """The comparison of a bundled case by some methods, without the case and its problem, which the parent has."""
    name, methods = job
    comparison = compare(cases.example(name), methods)
    left_out = "case", "problem", "_responses"
    return {f.name: getattr(comparison, f.name) for f in fields(comparison) if f.name not in left_out}
