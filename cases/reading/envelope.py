"""The loading envelope of a load test: its readings on first loading, each at the end of its hold."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

DRIFT = 0.01
"""A jack holds a load to about this share of it."""


def _steps(loads: Sequence[float]) -> Iterator[int]:
    """The readings in order, with only the last of each hold. A load that keeps rising, however slowly, is no hold."""
    start = 0
    for end in range(1, len(loads) + 1):
        if end == len(loads) or abs(loads[end] - loads[start]) > DRIFT * abs(loads[start]):
            rising = all(before < after for before, after in pairwise(loads[start:end]))
            yield from range(start if rising else end - 1, end)
            start = end


def _first_loading(loads: Sequence[float]) -> list[int]:
    """The steps that pass every earlier load. After unloading, a return to the same load does not."""
    kept, peak, unloaded = [], 0.0, False
    for index in _steps(loads):
        unloaded = loads[index] <= peak * (1 + DRIFT * unloaded)
        if not unloaded:
            kept.append(index)
            peak = loads[index]
    return kept


def _is_unordered(
    loads: list[float], movements: Sequence[float] | None, envelope: list[int], loaded: list[int]
) -> bool:
    """Whether the readings are of one loading, and only listed from the last to the first, or in no order.

    A pile that is unloaded rebounds less than it settled, so its readings lie beyond the envelope's chords.
    """
    if len({loads[index] for index in loaded}) < len(loaded):
        return False
    if len(loaded) > 2 and all(loads[before] > loads[after] for before, after in pairwise(loaded)):
        return True
    if movements is None:
        return len(loads) == 2
    sizes, rest = np.abs(movements), sorted(set(loaded) - set(envelope))
    chords = np.interp(np.take(loads, rest), [0, *np.take(loads, envelope)], [0, *sizes[envelope]])
    rising = (np.diff(sizes[sorted(loaded, key=loads.__getitem__)]) > 0).all()
    return bool(rising and (sizes[rest] <= chords * (1 + DRIFT)).all())


def loading_envelope(loads: Sequence[float], movements: Sequence[float] | None = None) -> list[int]:
    """The indices of the envelope's readings, in both directions of load, and of those at the origin.

    >>> loading_envelope([0, 400, 800, 800, 400, 800, 1200, 0], [0, 1.5, 3.4, 3.6, 2.9, 3.8, 7, 3])
    [0, 1, 3, 6]
    """
    kept = [i for i, load in enumerate(loads) if load == 0 and (i == 0 or (movements is not None and not movements[i]))]
    for direction in 1, -1:
        along = [direction * load for load in loads]
        envelope, loaded = _first_loading(along), [index for index, load in enumerate(along) if load > 0]
        unordered = envelope != loaded and _is_unordered(along, movements, envelope, loaded)
        kept += loaded if unordered else envelope
    return sorted(kept)


def envelope_note(count: int, kept: int) -> str:
    """What a report says of the readings that are not on the envelope."""
    return (
        f"{count - kept} of its {count} readings are of unloading, reloading or a hold before its end. Only the "
        "loading envelope is used, and the rest are plotted in grey."
    )
