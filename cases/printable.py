"""Text for a stream that lacks some characters, as redirected output on Windows does."""

import codecs
import locale
import sys
import unicodedata

STAND_INS = "pilecheck.stand-ins"
"""The name of an error handler for encoding. Python's own would turn a minus sign into a question mark."""
_SIGNS = {"−": "-", "–": "-", "─": "-", "≤": "<=", "≥": ">=", "≈": "~", "±": "+/-", "×": "x", "·": "*", "√": "sqrt"}
_SIGNS |= {"“": '"', "”": '"', "’": "'", "°": " deg", "…": "...", "→": "->", "∞": "inf"}


def _stand_in(character: str) -> str:
    name = unicodedata.name(character, "")
    if name.startswith(("GREEK SMALL LETTER", "GREEK CAPITAL LETTER")):
        letter = name.partition(" WITH ")[0].split()[-1]
        return letter.lower() if character.islower() else letter.title()
    bare = unicodedata.normalize("NFKD", character).replace("−", "-").encode("ascii", "ignore").decode()
    return _SIGNS.get(character) or "^" * name.startswith("SUPERSCRIPT") + bare or "?"


def _stand_ins(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_stand_in, error.object[error.start : error.end])), error.end


codecs.register_error(STAND_INS, _stand_ins)


def printable(text: str) -> str:
    """The text, with a stand-in for each character that standard output, or a file opened by default, would refuse."""
    for encoding in getattr(sys.stdout, "encoding", None) or "utf-8", locale.getpreferredencoding(False):
        text = text.encode(encoding, STAND_INS).decode(encoding)
    return text
