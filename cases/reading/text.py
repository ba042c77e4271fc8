"""Decode text files as editors and spreadsheets save them."""

import codecs
import re

lazy from charset_normalizer import from_bytes

from cases.errors import InputError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


def _reads_as(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _code_page(content: bytes) -> str:
    """GBK or Windows-1252. Chinese has its high bytes in pairs, and Western text mostly has them alone."""
    if not _reads_as(content, "gb18030") or not re.search(rb"[\x80-\xff]{2}|\x81[0-9]", content):
        return "cp1252"
    if _reads_as(content, "gb2312") or not _reads_as(content, "cp1252"):
        return "gb18030"
    best = from_bytes(content, cp_isolation=["gb18030", "cp1252"]).best()
    return best.encoding if best else "cp1252"


def decode(content: bytes, name: str, notes: list[str]) -> str:
    """The text, with plain line ends. A code page that had to be guessed is noted."""
    encoding = next((known for mark, known in _MARKS.items() if content.startswith(mark)), None)
    if encoding is None and content[:200].count(0) > len(content[:200]) / 5:
        encoding = "utf-16-le" if content[1:200:2].count(0) > content[:200:2].count(0) else "utf-16-be"
    if encoding is None and not _reads_as(content, "utf-8"):
        encoding = _code_page(content)
        page = "GBK" if encoding == "gb18030" else "Windows-1252"
        notes.append(f"{name}: is not UTF-8, and was read as {page}. If its text looks wrong, save it as UTF-8.")
    try:
        text = content.decode(encoding or "utf-8").rstrip("\0\x1a")
    except UnicodeDecodeError:
        text = "\0"
    if "\0" in text:
        raise InputError(f"{name}: is not text in a known encoding; save it as UTF-8")
    text = text.replace("\ufeff", "").replace("\r\n", "\n")
    return re.sub(r"\r*\n|\r", "\n", text) if "\r" in text else text
