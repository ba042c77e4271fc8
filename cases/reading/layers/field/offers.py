"""Values that a field test offers a layer. Whatever the case or the laboratory gives goes before them."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from cases.correlations import alpha_beta, p_y
from cases.schema.fields import models_in
from cases.schema.model import Model

HALF_AND_TWICE = 0.5, 2.0
"""The least spread of an estimated modulus. The sources give no bounds, and load tests scatter by more than this."""
STIFF_CLAY = 100.0
"""In kPa: the su above which Matlock's curve gives way to Welch and Reese's."""
STRENGTH = "undrained_strength"


class Offer(NamedTuple):
    """A value in base units, its correlation's `source`, and `how` it follows from the readings.

    With no source it is a placeholder, unless it `is_choice`: a law's name, a spread, or what was measured.
    """

    value: Any
    source: str = ""
    how: str = ""
    is_choice: bool = False

    def as_placeholder(self, why: str) -> Offer:
        return self if self.is_choice or not self.source else Offer(self.value, how=f"{why} ({self.how})")


Offers = dict[str, Offer]
"""By the input's key, as in "lateral.strain"."""


def rounded(value: float) -> float:
    """To the three figures that a printed case has."""
    return float(f"{value:.3g}")


def spread(high: float, how: str) -> Offer:
    """Of a modulus for which some other correlation gives `high` times as much."""
    if high <= HALF_AND_TWICE[1]:
        return Offer(list(HALF_AND_TWICE), how="the report also solves with half and twice it", is_choice=True)
    return Offer([HALF_AND_TWICE[0], rounded(high)], how=f"the report also solves with half, and {how}", is_choice=True)


def clay_laws(strength: Offer) -> Offers:
    """The shaft's law takes su from the p-y law, where the layer has one."""
    su, most = strength.value, p_y.CLAY_STRENGTHS.high
    how = "for this su" if su <= most else p_y.CLAY_STRENGTHS.fault(su)
    source = "Matlock (1970), and Reese et al. (1975)" * (su <= most)
    offers = {
        "shaft.law": Offer(
            "alpha", how="friction is α su, with α by pile.installation; a base takes 9 su", is_choice=True
        ),
        "lateral.law": Offer("stiff-clay" if su > STIFF_CLAY else "matlock-clay", is_choice=True),
        f"lateral.{STRENGTH}": strength,
        f"shaft.{STRENGTH}": strength,
        "lateral.strain": Offer(p_y.clay_strain(min(su, most)), source, how),
    }
    if fault := alpha_beta.CLAY_STRENGTHS.fault(su):
        offers["shaft.alpha"] = Offer(rounded(0.3 * most / su), how=fault)
    return offers


def sand_laws(angle: Offer) -> Offers:
    """An estimate of φ is held to the range of the laws that follow from it."""
    low, high = p_y.SAND_ANGLES.low, p_y.SAND_ANGLES.high
    held = min(max(angle.value, low), high)
    if not angle.is_choice and angle.value > high:
        angle = angle._replace(value=held, how=f"{angle.how}, held to {high}°")
    elif not angle.is_choice and angle.value < low:
        angle = Offer(held, how=p_y.SAND_ANGLES.fault(angle.value))
    bored, driven = (f"{alpha_beta.beta(held, is_driven):.2f}" for is_driven in (False, True))
    fault, how = (
        p_y.SAND_ANGLES.fault(angle.value),
        f"friction is β σv', with β = {bored} if bored and {driven} if driven",
    )
    offers = {
        "friction_angle": angle,
        "shaft.law": Offer("beta", how=how, is_choice=True),
        "lateral.law": Offer("api-sand", is_choice=True),
        "lateral.subgrade_modulus": Offer(
            rounded(p_y.subgrade_modulus(held)), "API RP 2GEO" * (not fault), fault or "for this φ"
        ),
    }
    if angle.value < low:
        offers |= {"shaft.beta": Offer(0.15, how=fault), "shaft.bearing_factor": Offer(3.0, how=fault)}
    return offers


def _wanted(data: dict[str, Any], model: type[Model], key: str) -> dict[str, Any] | None:
    """The table that an offer would go in, unless that gives the input already or has no use for it."""
    parent, _, leaf = key.rpartition(".")
    if not parent:
        return None if data.keys() & {key, *model.rivals(key)} else data
    if (
        parent not in model.model_fields
        or not isinstance(holder := data.setdefault(parent, {}), dict)
        or leaf in holder
    ):
        return None
    if leaf == "law":
        return holder
    laws = (
        law for law in models_in(model.model_fields[parent]) if law.model_fields["law"].default == holder.get("law")
    )
    shares_strength = (
        key == f"shaft.{STRENGTH}" and isinstance(data.get("lateral"), Mapping) and STRENGTH in data["lateral"]
    )
    return holder if any(leaf in law.model_fields for law in laws) and not shares_strength else None


def accept(data: dict[str, Any], model: type[Model], offers: Offers) -> Offers:
    """Fill what a layer's data lack, and mark it. Returns the offers that were taken."""
    taken: Offers = {}
    for key, offer in offers.items():
        if (key != "modulus_spread" or "modulus" in taken) and (holder := _wanted(data, model, key)) is not None:
            holder[key.rpartition(".")[2]], taken[key] = offer.value, offer
    data |= marks(taken)
    return taken


def marks(offers: Offers) -> dict[str, list[list[Any]]]:
    """The keys `estimated` and `placeholders` of whatever took these offers. A list of one is marked by its item."""
    values = {key: each.value[0] if isinstance(each.value, list) else each.value for key, each in offers.items()}
    found = {
        "estimated": [[key, values[key], each.source] for key, each in offers.items() if each.source],
        "placeholders": [[key, values[key]] for key, each in offers.items() if not (each.source or each.is_choice)],
    }
    return {name: rows for name, rows in found.items() if rows}
