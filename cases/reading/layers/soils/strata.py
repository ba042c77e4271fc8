"""Which of a case's strata a layer takes: by its whole name, by a code, or by its principal soil."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from cases.reading.layers.soils.description import describe
from cases.reading.layers.soils.words import FAMILIES, MADE_GROUND, Soil, soil_called
from cases.reading.tables.columns import key


@dataclass(frozen=True)
class Fit:
    """The strata that fit a layer equally, in the order of preference.

    With `unlike`, they fit only some of a mixture of soils that behave differently, such as clay and sand.
    """

    strata: Sequence[str] = ()
    unlike: bool = False


def _stands_in(words: str, text: str, flags: int = re.IGNORECASE) -> bool:
    pattern = re.escape(" ".join(words.split()))
    return bool(words.strip() and re.search(rf"(?<![A-Za-z\d]){pattern}(?![A-Za-z\d])", text, flags))


def _fullest(fitting: Sequence[str], name: str) -> list[str]:
    """Of "clay" and "soft clay" the second, and then those that the name has in capitals."""
    fullest = [
        one for one in fitting if not any(key(one) != key(other) and key(one) in key(other) for other in fitting)
    ]
    return [stratum for stratum in fullest if _stands_in(stratum.upper(), name, 0)] or fullest


def _phrase_fits(phrase: str, name: str, soils: Sequence[Soil]) -> bool:
    """A phrase such as "soft clay" must speak of the layer's own soil. A formation's name need not."""
    description, own = describe(name), {word for soil in soils for word in soil}
    named = {soil[0] for soil in describe(phrase).soils}
    labels = [label for label in description.labels if _stands_in(phrase, label)]
    if not named or not own or named & own:
        return bool(labels) or _stands_in(phrase, description.clause)
    is_formation = any(label.istitle() or (label.isupper() and not name.isupper()) for label in labels)
    return is_formation and MADE_GROUND not in own


def _of_soil(soil: Soil, name: str, strata: Collection[str]) -> str | None:
    """The most particular stratum, as "mudstone" before "rock". Of "fill" and "made ground", the one in the name."""
    for word in soil:
        if alike := [stratum for stratum in strata if (soil_called(stratum) or ("",))[0] == word]:
            return max(alike, key=lambda stratum: _stands_in(stratum, name))
    return None


def fit(name: str, codes: Collection[str], soils: Sequence[Soil], strata: Collection[str]) -> Fit:
    """A stratum that is the word for a soil goes by the principal `soils`, whatever a code says."""
    phrases = [stratum for stratum in strata if not soil_called(stratum)]
    coded = [stratum for stratum in (phrases if soils else strata) if key(stratum) in set(map(key, codes)) - {""}]
    if exact := [stratum for stratum in strata if key(stratum) and key(stratum) == key(name)] or coded:
        return Fit(exact)
    by_soil = list(dict.fromkeys(stratum for soil in soils if (stratum := _of_soil(soil, name, strata))))
    fitting = by_soil + [phrase for phrase in phrases if _phrase_fits(phrase, name, soils)]
    if len(soils) > 1 and by_soil and fitting == by_soil:
        return Fit(by_soil, not any(all(family & set(soil) for soil in soils) for family in FAMILIES))
    return Fit(_fullest(sorted(fitting, key=list(strata).index), name))


def fit_by_any_word(name: str, codes: Collection[str], strata: Collection[str]) -> Fit:
    """As release 0.2.0 chose, side remarks and all. It serves only to open that release's folders."""
    exact = [stratum for stratum in strata if key(stratum) in set(map(key, (name, *codes))) - {""}]
    return Fit(exact or _fullest([stratum for stratum in strata if _stands_in(stratum, name)], name))
