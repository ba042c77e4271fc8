"""Run every bundled case, and write docs/gallery.md with its pictures: python -m docs.generate.gallery

It takes a few minutes and needs OpenGL, so its output is kept in the repository. A test holds the answers current.
"""

import io
import re
from collections.abc import Iterator
from itertools import takewhile
from pathlib import Path

from PIL import Image

import cases
from comparisons import Comparison, compare
from comparisons.drawing.display import Display
from comparisons.report.build import report_files
from comparisons.report.words.answer_table import answer_table
from docs.generate import table

DOCS = Path(__file__).parents[1]
_SIDE = 480
_PARTS = {
    "pile-group": "Pile groups and rafts",
    "composite-ground": "Composite ground",
    "lateral-pile": "Lateral piles",
}
_OPENING = """# Gallery

These cases come with pilecheck. Each has the first 3D picture of its report, and
[its answer](how-to/read-the-answer.md). To start from one, print it with `pilecheck example NAME > case.toml`.

<!-- python -m docs.generate.gallery writes this page. -->"""
_TESTS = """## Load tests

These are real piles, with no input tuned to them.
[Validation](validation.md#load-tests) holds each against its readings."""


def answer(comparison: Comparison) -> str:
    """The table that opens its report."""
    found = answer_table(comparison, Display())
    return f"{found.title}\n\n{table(found.header, found.rows)}"


def _picture(name: str, files: dict[str, bytes], is_test: bool) -> str:
    """A load test shows its curve."""
    path = next(path for path in files if path.startswith("figures/load-" if is_test else "figures/3d-"))
    target = DOCS / "images" / "gallery" / f"{name}{Path(path).suffix}"
    target.parent.mkdir(exist_ok=True)
    if target.suffix == ".svg":
        target.write_bytes(files[path])
    else:
        Image.open(io.BytesIO(files[path])).convert("RGB").resize((_SIDE, _SIDE)).quantize().save(target, optimize=True)
    return target.relative_to(DOCS).as_posix()


def _entry(name: str) -> Iterator[str]:
    case, is_test = cases.example(name), name in cases.measured_names()
    comparison, lines = compare(case), (case.origin.content or b"").decode().splitlines()
    about = " ".join(line.lstrip("# ") for line in takewhile(lambda line: line.startswith("#"), lines))
    yield f"### {case.title}"
    yield "" if is_test else re.split(r"(?<=[a-z]{3}\.) ", about)[0]
    yield f"![{case.title}]({_picture(name, report_files(comparison, Display()), is_test)})"
    yield f"```console\npilecheck run {name}\n```"
    yield answer(comparison)


def _page() -> Iterator[str]:
    yield _OPENING
    for problem, title in _PARTS.items():
        yield f"## {title}"
        for name in cases.example_names():
            yield from _entry(name) if cases.example(name).problem == problem else ()
    yield _TESTS
    for name in cases.measured_names():
        yield from _entry(name)


if __name__ == "__main__":
    (DOCS / "gallery.md").write_text("\n\n".join(filter(None, _page())) + "\n", encoding="utf-8")
