"""A fade for each half of each pixel, as a function of time."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from ..color.calibration import Floats
from ..hardware.view import Columns
from ..state.slow_fades import INSTANT
from .picture import LEAST, LEVEL, Picture

type Sheets = dict[int, Picture]
"""The picture of the still pixels, that of each effect by its number, and a layer's
opacity. What shows is their sum, so an effect keeps moving while it fades."""
type Paths = Mapping[int, Columns]
"""The pixels of each sheet."""

STILL = 0
OPACITY = -1
# At the dim end of a long strip, each of this many frames lights a few more LEDs.
STEPS = 2000


class Fades:
    """The way from some sheets to others. A new fade makes a new one of these."""

    def __init__(
        self,
        origin: Sheets,
        target: Sheets,
        paths: Paths,
        ends: Floats,
        lengths: Floats,
    ) -> None:
        """Take when each half's fade ends, and how long it is."""
        self.origin = origin
        self.ends = ends
        self.lengths = np.maximum(lengths, INSTANT)
        self.last_end = float(ends.max())
        self._paths = paths
        self._handed = self._levels_to_hand_over(target)

    def left(self, now: float) -> NDArray[np.float32]:
        """Return how much of each fade is yet to come, shaped (2, 1, pixels)."""
        left: Floats = ((self.ends - now) / self.lengths).clip(0, 1)
        return left.astype(np.float32)[:, None]

    def blend(self, target: Sheets, left: NDArray[np.float32]) -> Sheets:
        """Return the sheets that are part of the way to a target."""
        sheets = {}
        for key in self.origin.keys() | target.keys():
            goal = target.get(key, np.float32(0))
            way = self.origin.get(key, np.float32(0)) - goal
            sheets[key] = goal + way * left[..., self._paths[key]]
        if self._handed:
            (first, last), share = self._handed, left[:, 0]
            is_under_way = (share > 0) & (share < 1)
            sheets[STILL][:, LEVEL] += (last + (first - last) * share) * is_under_way
        return sheets

    def next_change(self, now: float) -> float | None:
        """Return the seconds until a frame can differ, or None once all are done."""
        if now >= self.last_end:
            return None
        left = self.ends - now
        waits = np.maximum(left - self.lengths, np.minimum(self.lengths / STEPS, left))
        return float(waits[left > 0].min())

    def _levels_to_hand_over(self, target: Sheets) -> tuple[Picture, Picture] | None:
        """Where one half hands over to the other, let both follow one level.

        Fading each by its own would dim the pixel halfway.
        """
        totals = np.zeros((2, 2, 2, self.ends.shape[1]), np.float32)
        for total, sheets in zip(totals, (self.origin, target), strict=True):
            for key, sheet in sheets.items():
                if key != OPACITY:
                    total[..., self._paths[key]] += sheet[:, LEVEL : LEAST + 1]
        levels, (was_lit, will_be_lit) = totals[:, :, 0], totals[:, :, 1] > 0
        leaves = was_lit & ~will_be_lit & (will_be_lit & ~was_lit)[::-1]
        leaves &= self.ends == self.ends[::-1]
        if not leaves.any():
            return None
        return (levels[0] * leaves)[::-1], levels[1, ::-1] * leaves
