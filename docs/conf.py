"""How `make docs` builds the manual: a site that needs no network, with its reference made from the code."""

import re
import sys
from pathlib import Path
from typing import Any

from docutils import nodes
from latex2mathml.converter import convert

sys.path.insert(0, str(Path(__file__).parents[1]))

from docs.generate import commands, keys, python_names
from pilecheck import __version__

project, release = "pilecheck", __version__
extensions = ["myst_parser"]
myst_enable_extensions, myst_heading_anchors = ["dollarmath"], 3
html_theme, html_title, html_math_renderer = "furo", f"pilecheck {release}", "mathml"
html_static_path, html_css_files = ["style"], ["manual.css"]
html_show_copyright = html_show_sphinx = html_copy_source = False
exclude_patterns = ["style"]
smartquotes = False  # Quoted values are meant to be copied.

_PARTS = {"keys": keys.page, "methods": keys.methods, "commands": commands.page, "python": python_names.page}


def _fill_in(app: Any, name: str, source: list[str]) -> None:
    """Put each generated part in place of its mark, and caption each block that is a file with the file's name."""
    text = re.sub(r"<!-- make docs fills in: (\w+)(.*) -->", lambda m: _PARTS[m[1]](*m[2].split()), source[0])
    text = re.sub(r"(?m)^```(\w+) \+(\S+)$", r"```{code-block} \1\n:caption: Add to \2\n", text)
    text = re.sub(r"(?m)^```(\w+) (\S+)$", r"```{code-block} \1\n:caption: \2\n", text)
    source[0] = re.sub(r"(?m)^(```|```\{code-block\} )csv$", r"\1text", re.sub(r"(?m)^```console$", "```sh", text))


def _set(latex: str, display: str) -> str:
    """The converter leaves no space around a function's name."""
    return str(convert(re.sub(r"\\(sin|cos|tan|ln)(?=[ \\])(?!\\left)", r"\\,\g<0>\\,", latex), display=display))


def _mathml(translator: Any, node: nodes.Element) -> None:
    """Browsers set MathML themselves, so no script or font is fetched. Parts of a line may wrap on a narrow screen."""
    if isinstance(node, nodes.math):
        translator.body.append(_set(node.astext(), "inline"))
    else:
        parts = (_set(part, "block") for part in node.astext().split(r"\qquad"))
        translator.body.append(f'<div class="equations">{"".join(parts)}</div>')
    raise nodes.SkipNode


def setup(app: Any) -> None:
    app.connect("source-read", _fill_in)
    app.add_html_math_renderer("mathml", (_mathml, None), (_mathml, None))
