"""From a picture to a frame for each run, within the current limit."""

from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..color.calibration import Calibration
from ..hardware.layout import Layout, Run
from ..hardware.leds import CHANNELS, COLOR, WHITE
from ..hardware.view import View
from ..hardware.wiring import UNUSED
from ..render.picture import Picture
from .dimming import Bytes, dimming_of

ROWS = CHANNELS + UNUSED


class Frame(NamedTuple):
    """One picture, as the strip gets it."""

    data: list[bytes]
    """For each run."""
    currents_ma: list[float]
    duties: Bytes
    limited: bool

    def pixels(self, view: View) -> bytes:
        """Return five duties for each pixel of a view, in its own direction."""
        duties = self.duties.reshape(6, -1)[:5, view.path].copy()
        if not view.halves & COLOR:
            duties[:3] = 0
        if not view.halves & WHITE:
            duties[3:] = 0
        return duties.T.tobytes()


class Output:
    """Makes the frames of one strip."""

    def __init__(
        self,
        layout: Layout,
        calibration: Calibration,
        *,
        channel_current_ma: float | None = None,
        max_current_ma: float = 0,
    ) -> None:
        """Work out where each LED's byte goes."""
        runs, count = layout.runs, layout.pixel_count
        self._dimming = dimming_of(calibration, count)
        self._limit_ma = max_current_ma + 1e-6 if max_current_ma else np.inf
        self._idle_ma = [run.idle_ma for run in runs]
        self._step_ma = [
            (channel_current_ma or run.chip.output_ma) / 255 for run in runs
        ]
        self._pixel_step_ma = np.repeat(
            self._step_ma, [run.pixel_count for run in runs]
        )
        firsts = zip(runs, [0, *layout.joints], strict=True)
        self._sources = np.concatenate([_sources(*first, count) for first in firsts])
        self._bounds = [0, *accumulate(run.frame_size for run in runs)]
        self.black = self._pack(np.zeros((2, 3, count), np.uint8), limited=False)

    def frame(self, picture: Picture) -> Frame:
        """Return the frame that shows a picture."""
        exact = self._dimming.curve(picture)
        frame = self._pack(self._dimming.round(exact), limited=False)
        if sum(frame.currents_ma) <= self._limit_ma:
            return frame
        return self._pack(self._scale_down(exact), limited=True)

    def _pack(self, duties: Bytes, *, limited: bool) -> Frame:
        wire = duties.take(self._sources)
        totals = np.add.reduceat(wire, self._bounds[:-1], dtype=np.uint32).tolist()
        data = wire.tobytes()
        figures = zip(self._idle_ma, self._step_ma, totals, strict=True)
        return Frame(
            [data[start:stop] for start, stop in pairwise(self._bounds)],
            [idle + step * total for idle, step, total in figures],
            duties,
            limited,
        )

    def _scale_down(self, exact: Picture) -> Bytes:
        """Scale every LED alike, so that together they draw at most the limit."""
        budget, step_ma = (
            max(self._limit_ma - sum(self._idle_ma), 0),
            self._pixel_step_ma,
        )
        # The margin keeps rounding errors from lifting a duty over a whole step.
        total = float(exact.sum(axis=(0, 1), dtype=np.float64) @ step_ma) * (1 + 1e-6)
        duties = (exact * min(1, budget / total)).astype(np.uint8)
        lit = exact.max(axis=1) >= 0.5
        reserve = float(lit.sum(axis=0) @ step_ma)
        if (lit == duties.any(axis=1)).all() or reserve > budget:
            return duties
        # Dim halves were rounded away: pay for one step on each first.
        duties = (exact * min(1, (budget - reserve) / total)).astype(np.uint8)
        halves, pixels = np.nonzero(lit & ~duties.any(axis=1))
        duties[halves, exact[halves, :, pixels].argmax(axis=1), pixels] = 1
        return duties


def _sources(run: Run, first_pixel: int, pixel_count: int) -> NDArray[np.intp]:
    """Return, for each byte of a run's frame, its place among the strip's duties."""
    pixels = np.arange(first_pixel, first_pixel + run.pixel_count)
    pixels = pixels[:: -1 if run.reverse else 1]
    outputs = pixels.repeat(len(run.wiring.pixels[0])).reshape(-1, run.chip.outputs)
    rows = np.array([ROWS.index(letter) for letter in run.wiring.letters])
    sources = np.full(
        (run.chip_count, run.chip.outputs), ROWS.index(UNUSED) * pixel_count
    )
    used = [chip for chip in range(run.chip_count) if chip not in run.skip]
    sources[used] = rows * pixel_count + outputs
    return sources.ravel()
