"""From a picture to a frame for each run, within the current limit."""

from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..hardware.layout import Layout, Run
from ..hardware.leds import CHANNELS, COLOR, WHITE
from ..hardware.view import View
from ..hardware.wiring import UNUSED
from ..render.picture import Picture
from .dimming import Bytes, Dimmer, Flags
from .glide import Dither, Glide

ROWS = CHANNELS + UNUSED
NEARLY_ALL = 1 - 1e-9
"""The share of a frame that only its rounding would have taken over the limit."""


class Frame(NamedTuple):
    """One picture, as the strip gets it."""

    data: list[bytes]
    """For each run."""
    currents_ma: list[float]
    duties: Bytes
    share: float
    """How much of the exact duties the current limit has left."""
    exact: Picture
    """The duties before the current limit."""
    unrounded: Picture | Bytes
    """What the next fade starts from."""

    def pixels(self, view: View) -> bytes:
        """Return five duties for each pixel of a view, in its own direction."""
        duties = self.duties.reshape(6, -1)[:5, view.path].copy()
        if not view.halves & COLOR:
            duties[:3] = 0
        if not view.halves & WHITE:
            duties[3:] = 0
        return duties.T.tobytes()


class Framer:
    """Makes the frames of one strip."""

    def __init__(
        self,
        layout: Layout,
        dimmer: Dimmer,
        *,
        channel_current_ma: float | None = None,
        max_current_ma: float = 0,
    ) -> None:
        """Work out where each LED's byte goes."""
        runs, count = layout.runs, layout.pixel_count
        self._dimmer = dimmer
        self._dither = Dither(count)
        self._limit_ma = max_current_ma + 1e-6 if max_current_ma else np.inf
        self._idle_ma = [run.idle_ma for run in runs]
        self._budget_ma = max(self._limit_ma - sum(self._idle_ma), 0)
        self._step_ma = [
            (channel_current_ma or run.chip.output_ma) / 255 for run in runs
        ]
        self._pixel_step_ma = np.repeat(
            self._step_ma, [run.pixel_count for run in runs]
        )
        self._sources = np.concatenate([_sources(*x, count) for x in layout.starts])
        self._bounds = [0, *accumulate(run.frame_size for run in runs)]
        dark = np.zeros((2, 3, count), np.uint8)
        self.black = self._pack(dark, 1, dark.astype(np.float32), dark)

    def at_rest(self, picture: Picture, ceiling: float = 1) -> Frame:
        """Return the frame for a picture that is not in a fade, at most at a share."""
        exact = self._dimmer.curve(picture)
        temperatures = self._dimmer.temperatures(picture)
        duties = self._dimmer.round(exact, temperatures)
        frame = self._pack(duties, 1, exact, duties)
        if ceiling == 1 and sum(frame.currents_ma) <= self._limit_ma:
            return frame
        duties, share = self._scale_down(exact, temperatures, duties, ceiling)
        return self._pack(duties, share, exact, duties)

    def glide(self, shown: Frame, goal: Picture, ceiling: float) -> Glide:
        """Return the way from a frame to a picture at rest."""
        end = self.at_rest(goal, ceiling)
        start, stop = (frame.exact * frame.share for frame in (shown, end))
        return Glide(start, shown.unrounded, stop, end.duties)

    def in_fade(
        self, picture: Picture, moving: Flags, glide: Glide, last: Frame, ceiling: float
    ) -> Frame:
        """Return the frame that follows another while some pixels fade."""
        exact = self._dimmer.curve(picture)
        share = min(self.share(exact), ceiling)
        bent = glide.bent(exact * share if share < 1 else exact)
        if share == 1 and not moving.all():
            still = self._dimmer.round(exact, self._dimmer.temperatures(picture))
            np.copyto(bent, still, where=~moving)
        frame = self._pack(self._dither.round(bent), share, exact, bent)
        if sum(frame.currents_ma) <= self._limit_ma:
            return frame
        duties = self._rise_later(frame.duties, last.duties)
        return self._pack(duties, min(share, NEARLY_ALL), exact, bent)

    @property
    def has_limit(self) -> bool:
        """Return whether there is a current limit."""
        return self._budget_ma < np.inf

    def share(self, exact: Picture) -> float:
        """Return how much of some duties the current limit allows."""
        if not self.has_limit:
            return 1
        return min(1, self._budget_ma / (self._draw_ma(exact) or 1e-30))

    def _draw_ma(self, duties: Picture | Bytes) -> float:
        total = duties.sum(axis=(0, 1), dtype=np.float64) @ self._pixel_step_ma
        # The margin keeps rounding errors from lifting a duty over a whole step.
        return float(total) * (1 + 1e-6)

    def _pack(
        self, duties: Bytes, share: float, exact: Picture, unrounded: Picture | Bytes
    ) -> Frame:
        wire = duties.take(self._sources)
        totals = np.add.reduceat(wire, self._bounds[:-1], dtype=np.uint32).tolist()
        data = wire.tobytes()
        figures = zip(self._idle_ma, self._step_ma, totals, strict=True)
        return Frame(
            [data[start:stop] for start, stop in pairwise(self._bounds)],
            [idle + step * total for idle, step, total in figures],
            duties,
            share,
            exact,
            unrounded,
        )

    def _scale_down(
        self,
        exact: Picture,
        temperatures: Flags | None,
        unlimited: Bytes,
        ceiling: float,
    ) -> tuple[Bytes, float]:
        """Scale every LED alike, so that together they draw at most the limit."""
        total = self._draw_ma(exact) or 1e-30

        def within(budget_ma: float) -> tuple[Bytes, float]:
            share = min(ceiling, budget_ma / total)
            duties = self._dimmer.whole_steps(exact * share, temperatures, np.floor)
            return duties, min(share, NEARLY_ALL)

        duties, share = within(self._budget_ma)
        lit = exact.max(axis=1) >= 0.5
        if self._dimmer.leaves_pixels_dark:
            lit |= unlimited.any(axis=1)
        reserve = float(lit.sum(axis=0) @ self._pixel_step_ma)
        if (lit == duties.any(axis=1)).all() or reserve > self._budget_ma:
            return duties, share
        # Dim halves were rounded away: pay for one step on each first.
        duties, share = within(self._budget_ma - reserve)
        halves, pixels = np.nonzero(lit & ~duties.any(axis=1))
        duties[halves, exact[halves, :, pixels].argmax(axis=1), pixels] = 1
        return duties, share

    def _rise_later(self, duties: Bytes, last: Bytes) -> Bytes:
        """Keep to the limit by letting some LEDs rise later, as none may step back."""
        kept = np.minimum(duties, last)
        room = max(self._budget_ma - self._draw_ma(kept), 0) // max(self._step_ma)
        rises = (duties - kept).cumsum(dtype=np.int64)
        wanted = max(int(rises[-1]), 1)
        allowed = np.diff(rises * min(int(room), wanted) // wanted, prepend=0)
        risen: Bytes = kept + allowed.astype(np.uint8).reshape(kept.shape)
        return risen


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
