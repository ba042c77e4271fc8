"""The nouns for soils and rocks. Each has its names from the most particular to the most general."""

import re
from functools import lru_cache

Soil = tuple[str, ...]
MADE_GROUND, TOPSOIL, ROCK = "made ground", "topsoil", "rock"

_SOILS: dict[str, Soil] = {
    r"made ?-?(?:up ?)?g\w{3,5}d|made gr?nd|(?:back|land|rock)?fill(?:ed ground)?|[人工杂素冲]*填土": (MADE_GROUND,),
    r"top ?-?s?oil|tops[a-z]{1,2}l|turf|sod|耕植?土|表土": (TOPSOIL,),
    r"peat|泥炭土?": ("peat",),
    r"clays?|[黏粘]性?土": ("clay",),
    r"silts?|粉土": ("silt",),
    r"sands?|砂土?": ("sand",),
    r"gravels?|shingle|[圆角]砾|砾石": ("gravel",),
    r"cobbles?|[卵碎]石": ("cobbles", "gravel"),
    r"boulders?|[漂块]石": ("boulders", "cobbles", "gravel"),
    r"chalk": ("chalk",),
    r"marl": ("marl",),
    r"loam": ("loam",),
    r"淤泥": ("mud",),
    r"(?:bed)?rock(?:head)?|基岩|岩石": (ROCK,),
}
_ROCKS = (
    r"(?!cobble|kerb|flag|road|set)\w{3,}stone|agglomerate|basalt|breccia|chert|coal|conglomerate|flint|gabbro|gneiss|"
    r"gr[ae]ywacke|gypsum|igneous|lava|marble|metamorphic|porphyry|schist|seat ?earth|shale|slate|trap|tuff|whin|"
    r"\w*(?:amphibol|andes|anhydr|apl|aren|argill|dac|dior|doler|dolom|fels|gran|hal|lign|lut|monzon|mylon|pegmat|pel|"
    r"perid|phyll|psamm|quartz|rhyol|serpentin|sparag|syen|teschen|tonal|tuff)ite|trachyte|[泥砂页灰砾板]岩|花岗岩|岩"
)
_MAN_MADE = (
    r"asphalt|ash|ballast|bitmac|bitumen|bituminous material|blaes|bricks?|brickwork|clinker|concrete|hard ?core|"
    r"hardstanding|macadam|cinders?|cobblestones?|masonry|pavement|paving|refuse|roadstone|rubble|setts|slag|spoil|"
    r"sub ?-?base|tar ?mac(?:adam)?|waste"
)
NOUN = re.compile(rf"(?i)(?<![a-z])(?:{_ROCKS}|{'|'.join(_SOILS)}|{_MAN_MADE})(?!(?!with\b)[a-z]|[质岩])")
"""In Chinese, 质 makes an adjective of the word before it."""

FAMILIES = ({"clay", "silt"}, {"sand", "gravel"}, {ROCK}, {MADE_GROUND, TOPSOIL})
"""Soils near enough to each other that a mixture of them may take the law of either."""


@lru_cache(maxsize=1024)
def soil_called(word: str) -> Soil | None:
    """The soil that a word names, alone and with no other word."""
    word = " ".join(word.lower().replace("_", " ").split())
    if soil := next((soil for pattern, soil in _SOILS.items() if re.fullmatch(pattern, word)), None):
        return soil
    return (
        (word, ROCK) if re.fullmatch(_ROCKS, word) else (word, MADE_GROUND) if re.fullmatch(_MAN_MADE, word) else None
    )
