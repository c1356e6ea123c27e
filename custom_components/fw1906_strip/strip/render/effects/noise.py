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


def rolls(turn: int, count: int) -> list[float]:
    """Return a few random numbers, from 0 to 1, that belong to a turn."""
    luck = random_table().ravel()
    return [luck.item((turn * count + roll) % luck.size) for roll in range(count)]


def ease[T: (float, Floats)](share: T) -> T:
    """Bend a straight run from 0 to 1 so that it starts and ends at rest."""
    return share * share * (3 - 2 * share)


class Noise:
    """Smooth hills from 0 to 1 that rise, sink and slide along the pixels."""

    def __init__(self, places: Floats, *, churn: float, drift: float = 0) -> None:
        """Put each pixel at a place, measured in hills.

        The hills change shape churn times a second, and move drift hills a second.
        If the two add up to much over 5, a pixel can flash over three times a second.
        """
        self._places = places % CELLS + CELLS
        self._churn = churn
        self._drift = drift

    def at(self, time: float, shift: float = 0) -> Floats:
        """Return the height at every pixel, with the hills moved on by a shift."""
        table = random_table()
        moment, share = divmod(time * self._churn, 1)
        before, after = table[int(moment) % MOMENTS], table[int(moment + 1) % MOMENTS]
        hills = before + (after - before) * ease(share)

        places = self._places - (time * self._drift + shift) % CELLS
        whole = np.floor(places)
        cells = whole.astype(np.intp)
        left = hills.take(cells & (CELLS - 1))
        right = hills.take((cells + 1) & (CELLS - 1))
        heights: Floats = left + (right - left) * ease(places - whole)
        return heights


class Lives:
    """Things that live life after life, each at its own pace and with its own luck."""

    def __init__(self, count: int, shortest: float, longest: float) -> None:
        """Give each thing a lifetime between two numbers of seconds."""
        self._luck = random_table().ravel()
        pace, start = np.random.default_rng(count).random((2, count))
        self._rates = 1 / (shortest + (longest - shortest) * pace)
        self._starts = start * self._luck.size

    def at(self, time: float) -> tuple[Floats, Floats]:
        """Return the age of each and the luck of its present life, from 0 to 1."""
        lives = self._starts + self._rates * time
        life = lives.astype(np.int64)
        age = (lives - life).astype(np.float32)
        return age, self._luck.take(life % self._luck.size)
