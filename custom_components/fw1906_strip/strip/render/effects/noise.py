"""Randomness that is a function of place and time, so every run looks the same."""

from functools import cache

import numpy as np

from .base import Floats

CELLS = 512
MOMENTS = 61


@cache
def random_table() -> Floats:
    """Return the random numbers, from 0 to 1, that all effects share."""
    return np.random.default_rng(1906).random((MOMENTS, CELLS), np.float32)


def ease[T: (float, Floats)](share: T) -> T:
    """Bend a straight run from 0 to 1 so that it starts and ends at rest."""
    return share * share * (3 - 2 * share)


class Noise:
    """Smooth hills from 0 to 1 that rise, sink and slide along the pixels."""

    def __init__(self, places: Floats, *, churn: float, drift: float = 0) -> None:
        """Put each pixel at a place, measured in hills.

        The hills change shape churn times a second, and move drift hills a second.
        """
        self._places = places % CELLS + CELLS
        self._churn = churn
        self._drift = drift

    def at(self, time: float) -> Floats:
        """Return the height at every pixel."""
        table = random_table()
        moment, share = divmod(time * self._churn, 1)
        before, after = table[int(moment) % MOMENTS], table[int(moment + 1) % MOMENTS]
        hills = before + (after - before) * ease(share)

        places = self._places - time * self._drift % CELLS
        whole = np.floor(places)
        cells = whole.astype(np.intp)
        left = hills.take(cells & (CELLS - 1))
        right = hills.take((cells + 1) & (CELLS - 1))
        heights: Floats = left + (right - left) * ease(places - whole)
        return heights
