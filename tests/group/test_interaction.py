"""The compressed interaction of piles that bend, against every pair's whole block."""

import numpy as np
import pytest

import cases
from cases.errors import OutOfScopeError
from fem.group.frame import interaction, limits
from fem.group.frame.rings import COMPONENTS, Rings


@pytest.fixture(scope="module")
def rings():
    return Rings(cases.example("bridge-pier"), np.array([0, 1, 2.5, 4.5, 7, 10, 14, 17, 19, 20]), 0, 60.0)


@pytest.mark.parametrize("most_fine", [np.inf, 0], ids=["4 bytes", "2 bytes"])
@pytest.mark.parametrize("rake", [0, 0.2])
def test_compression_keeps_the_ground_s_movement(rings, monkeypatch, rake, most_fine):
    monkeypatch.setattr(interaction, "_MOST_FINE", most_fine)
    points, stations = np.array([[-2.4, 0], [0, 0], [2.4, 0.5], [0, 6], [14, -9], [-20, 25]]), len(rings.stations)
    slopes = rake * np.sign(points) * (1, 0)
    forces = np.random.default_rng(0).uniform(0, 1, (len(points), stations, COMPONENTS))
    places = points[:, None] + rings.stations[:, None] * slopes[:, None]
    whole = np.zeros_like(forces)
    for read, loaded in zip(*np.nonzero(1 - np.eye(len(points))), strict=True):
        block = rings.blocks((places[read, :, None] - places[loaded])[None], np.arange(stations))[0]
        whole[read] += np.tensordot(block, forces[loaded])
    gaps = np.abs(interaction.Interaction(rings, points, slopes, 1)(forces) - whole).max(axis=(0, 1))
    assert np.all(gaps < 0.01 * np.abs(whole).max(axis=(0, 1)))


def test_an_interaction_too_large_to_keep_is_refused(rings, monkeypatch):
    monkeypatch.setattr(limits, "_MOST_BETWEEN", 1e4)
    with pytest.raises(OutOfScopeError, match="12 piles that bend, and its limit is"):
        interaction.Interaction(rings, rings.case.group.at_ground(), rings.case.group.slopes(), 0)
