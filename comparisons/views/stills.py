"""Which pictures of a stage a report holds."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from comparisons.views.stage import Choice, Panel, Stage


class Still(NamedTuple):
    """One panel as a picture, and its name in the output folder."""

    name: str
    stage: Stage
    panel: Panel
    choice: Choice


def stills(stages: Sequence[Stage]) -> Iterator[Still]:
    """The pictures that each scene asks for, where it has something to colour. Failing that, its first such panel."""
    for stage in stages:
        for name, (field, side) in (each for each in stage.scene.stills.items() if each[1][0] in stage.scene.fields):
            choice = stage.first_choice(field)
            panels = [panel for panel in stage.panels(choice.formula, field, choice.load) if panel.bar]
            asked = [panel for panel in panels if panel.side == side]
            alone = sum(field == each for each, _ in stage.scene.stills.values()) == 1
            yield from (Still(name, stage, panel, choice) for panel in asked or panels[:alone])
