"""TOML to plain data, with the likely mend for a line that is not valid."""

import re
import tomllib
from typing import Any

from cases.errors import InputError
from cases.reading.origin import Origin
from cases.reading.text import decode

_SLIPS = {
    "[“”‘’„]": "use straight quotes",
    "[\u00a0\u3000＝，［］]": "retype the special spaces or full-width marks",
    r"\\": "write paths with forward slashes",
    r"=\s*-?\d+,\d": "use a decimal point",
    r"=\s*-?[\d.]+\s*[^\W\d_]|=\s*[\d.]+°": 'put a value with a unit in quotes, as in "2.5 m"',
    r"=\s*[^\W\d]": "put text in quotes",
}


def _advice(text: str, error: str) -> str:
    """The line that TOML stumbled on, and the likely mend."""
    place = re.search(r"at line (\d+)", error)
    if place is None:
        return ""
    line = text.split("\n")[int(place[1]) - 1].strip()[:100]
    mend = next((mend for pattern, mend in _SLIPS.items() if re.search(pattern, line)), "check this line")
    return f"; {mend}: {line}"


def read_toml(origin: Origin) -> dict[str, Any]:
    """The data in the case file that `origin` holds."""
    text = decode(origin.content or b"", "the case file", origin.notes)
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"the case file is not valid TOML: {error}{_advice(text, str(error))}") from None
