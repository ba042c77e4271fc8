"""The principal soil of a description, as BS 5930 and ISO 14688 write one.

They put it in the first sentence, after its adjectives and often in capitals: "Soft grey sandy SILT with pockets of
peat. Sand is fine. (ALLUVIUM)". What follows "with", the later sentences and the brackets are side remarks. Made ground
is a soil of its own, whatever it is made of.
"""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from cases.reading.layers.soils.words import MADE_GROUND, NOUN, ROCK, TOPSOIL, Soil, soil_called

_LONGEST = 2000
_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)(?:[)\]}]|$)")
_FULL_STOP = re.compile(r"(?<!\d)\.|\.(?!\d)|[;。\n^]| - ")
_ASIDE = re.compile(
    r"(?i)\b(?:with|w/|contain\w*|includ\w*|compris\w*|composed|consist\w*|becom\w*|grad(?:es|ing)|tending|recovered|"
    r"locally|occasional\w*|occ|rare\w*|frequent\w*|some|traces?|little|numerous|abundant|many|few|in(?!\s+places)|within|"
    r"of|from|over\w*|on|onto|above|below|under\w*|(?:low|medium|high) (?:cobble|boulder)|mit|met|avec)\b|[夹含混]"
)
"""After the principal soil, each of these words starts a side remark."""
_WITH = re.compile(r"(?i)\b(?:with|containing|including)\b|[夹含混]")
_PARTS = r"pockets?|lens(?:es)?|bands?|partings?|lamina[es]?|laminations?|seams?|veins?|nodules?|inclusions?|traces?"
_A_PART_AFTER = re.compile(
    rf"(?i)[\s-]*(?:{_PARTS}|content|fraction|matrix|infill\w*|filled|coat\w*|smear\w*|stain\w*|(?<=-)rich|free|bound|cutter|bit|roller)\b"
)
_A_PART_BEFORE = re.compile(rf"(?i)\b(?:{_PARTS}|matrix) of\b[^,:]*$|\b(?:no|not|non|without)[\s-]+$")
_BANDED = re.compile(r"(?i)\W*(?:alternating|(?:hard|soft|weak|strong) and \w+) bands of")
_SIZED = re.compile(r"(?i)(?:\W+(?:and|to|or)\W+\w+)?[\s-]*(?:siz|grade\b)")
_SUBJECT = re.compile(r"(?i)\s+(?:is|are)\b")
_OF_DETAIL = re.compile(
    r"(?i)\W*(?:with|occasional|rare|frequent|some|locally|becom|weathering|fractures?|discontinuit|joints?|fissures)"
)
_AT_A_DEPTH = re.compile(r"(?i)\W*(?:from|at|below|between)\s+\d")
_ROCK_STRENGTH = re.compile(r"(?i)\W*(?:(?:very|extremely|medium|moderately)\s+)?(?:strong|weak)\b")
"""Only rock is described in these terms, so they tell a rock whose name is rare or misspelt."""
_COVER = re.compile(
    r"(?i)^[^.:]{0,40}?\b(?:grass\w*|turf|moss|vegetation|crops?|stubble|heather)\s+(?:over\w*|on|onto)\b"
)
_FORMATION = re.compile(r"(?i)\s+(?:formation|fm|member|group|subgroup|beds|measures|deposits?|series)\b")
_EXCUSE = re.compile(r"(?i)\b(?:due to|because|caused by|eroded by|ero(?:sion|ding) of|pushing|blocked by)\b[^.()]*")
"""Why a core was lost, which tells nothing of the soil that it held."""
_GUESS = re.compile(r"(?i)\W*(?:possibl|probabl|presum)\w+(?:\s+\w+){1,2}\W*")
_NOT_ITS_OWN = re.compile(r"(?i)\b(?:below|beneath|under\w*|above|base of|from|with|no|not|of)\s+(?:the\s+)?$")


@dataclass(frozen=True)
class Description:
    """The principal `soils`, of which a mixture has several, the `clause` that names them, and any `labels`.

    A label stands in brackets, before a colon or as a short sentence, and commonly names the formation.
    """

    soils: tuple[Soil, ...] = ()
    clause: str = ""
    labels: tuple[str, ...] = ()


def _soil(noun: re.Match[str]) -> Soil:
    return soil_called(noun[0]) or ()


def _nouns(sentence: str) -> list[re.Match[str]]:
    """The soils of a sentence, but for those of a formation's name, and of a pocket or a band in some other soil."""
    nouns = [noun for noun in NOUN.finditer(sentence) if not _FORMATION.match(sentence, noun.end())]
    whole = (noun for noun in nouns if not _A_PART_AFTER.match(sentence, noun.end()))
    whole = (noun for noun in whole if not _A_PART_BEFORE.search(sentence, 0, noun.start()))
    banded = _BANDED.match(sentence)
    return list(whole) or [
        noun for noun in nouns if noun[0].isupper() and (banded or not _NOT_ITS_OWN.search(sentence, 0, noun.start()))
    ]


def _heads(nouns: list[re.Match[str]], sentence: str, has_lower_case: bool) -> list[re.Match[str]]:
    """Of nouns in a row, as in "flint gravel", the last is the soil. Capitals go first, unless they name a boulder."""

    def is_adjective(noun: re.Match[str], following: re.Match[str]) -> bool:
        outranks = has_lower_case and noun[0].isupper() and not following[0].isupper()
        is_piece = "cobbles" in _soil(following)
        return not sentence[noun.end() : following.start()].strip(" -") and (is_piece or not outranks)

    dropped = [noun for noun, following in pairwise(nouns) if is_adjective(noun, following)]
    heads = [noun for noun in nouns if noun not in dropped]
    capitals = [noun for noun in heads if noun[0].isupper()]
    return capitals or [noun for noun in heads if not _SIZED.match(sentence, noun.end())] or heads


def _principal(sentence: str) -> tuple[list[re.Match[str]], str]:
    """The principal nouns of a sentence, and its words up to the first side remark."""
    nouns = _nouns(sentence)
    has_lower_case = sentence != sentence.upper()
    capitals = [noun for noun in nouns if noun[0].isupper()] if has_lower_case else []
    if not nouns or (not capitals and _SUBJECT.search(sentence, nouns[0].end(), nouns[0].end() + 25)):
        return [], sentence
    if not capitals and (_AT_A_DEPTH.match(sentence) or _WITH.search(sentence, 0, nouns[0].start())):
        return [], sentence
    # Where capitals mark the soil, a noun before them is the soil only if a side remark plainly follows it.
    plainly = capitals and _WITH.search(sentence, nouns[0].end(), capitals[0].start())
    in_remark = _WITH.search(sentence, 0, nouns[0].start())
    first = capitals[0] if capitals and (in_remark or not plainly) else nouns[0]
    aside = _ASIDE.search(sentence, first.end())
    end = aside.start() if aside else len(sentence)
    return _heads([noun for noun in nouns if noun.start() < end], sentence, has_lower_case), sentence[:end]


def _says(kind: str, text: str, labels: list[str]) -> bool:
    """Whether a description is labelled as made ground, or as topsoil."""
    for noun in (noun for noun in NOUN.finditer(text) if _soil(noun) == (kind,)):
        is_label = any(re.fullmatch(rf"(?i)\W*(\w+\W+){{0,2}}{re.escape(noun[0])}\W*", label) for label in labels)
        is_plain = noun[0].lower().startswith("made") or (noun[0].isupper() and text != text.upper())
        before = text[: noun.start()]
        if (is_label or is_plain or not before.strip()) and not _NOT_ITS_OWN.search(before):
            return True
    return False


def _sentences(text: str) -> Iterator[str]:
    """What follows a label and its colon goes first, as in "BOULDER CLAY: dense SAND"."""
    for sentence in _FULL_STOP.split(text):
        label, colon, rest = sentence.partition(":")
        is_label = colon and len(label.split()) < 5 and not _OF_DETAIL.match(label) and not _OF_DETAIL.match(rest)
        yield from (rest, label) if is_label and label.isupper() else (sentence,)


@lru_cache(maxsize=4096)
def describe(text: str) -> Description:
    """Read a layer's description or name."""
    text = unicodedata.normalize("NFKC", text[:_LONGEST]).replace("_", " ")
    bracketed, bare = _BRACKETS.findall(text), _BRACKETS.sub(" ", _BRACKETS.sub(" ", text))
    parts = [part.strip() for part in re.split(r"[.:;]| - ", bare)]
    labels = [*bracketed, *(part for part in parts if len(part.split()) < 5 and not _ASIDE.search(part))]
    sentences = [each for each in _sentences(_EXCUSE.sub(" ", _COVER.sub(" ", bare, 1))) if each.strip()]
    if sentences[1:] and _GUESS.fullmatch(sentences[0]) and any(n[0].isupper() for n in _principal(sentences[1])[0]):
        del sentences[0]
    first, *later = sentences or [""]
    is_rock = bool(_ROCK_STRENGTH.match(first))
    later = [
        each for each in (*later, *bracketed, bare[:40]) if not (_OF_DETAIL.match(each) or _AT_A_DEPTH.match(each))
    ]
    read = (_principal(each) for each in (first, *(() if is_rock else later)))
    nouns, clause = next((each for each in read if each[0]), ([], _ASIDE.split(first)[0]))
    soils = tuple(dict.fromkeys(map(_soil, nouns)))
    if any("cobbles" not in soil and ROCK not in soil for soil in soils):  # "clay and boulders" is a clay
        soils = tuple(soil for soil in soils if "cobbles" not in soil or "gravel" in soils[0])
    if is_rock and soils in ((), (("ash", MADE_GROUND),)):
        soils = ((ROCK,),)
    if _says(MADE_GROUND, text, labels) or (MADE_GROUND,) in soils:
        soils = (soils[0] if soils and MADE_GROUND in soils[0] else (MADE_GROUND,),)
    elif _says(TOPSOIL, text, labels) or (TOPSOIL,) in soils:
        material = next((soil for soil in soils if soil != (TOPSOIL,)), ())
        soils = (tuple(dict.fromkeys((TOPSOIL, *material, MADE_GROUND))),)
    return Description(soils, clause, tuple(labels))
