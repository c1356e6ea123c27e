"""Blinks, which show over the pixels and change nothing."""

from typing import NamedTuple

from ..hardware.view import View
from ..state.commands import Flash
from ..state.pixel import Half
from ..state.pixel_state import PixelState
from .picture import Mask, Picture, half_rows, picture_of

BLINK_SECONDS = 0.8


class Blinking(NamedTuple):
    """A flash in progress."""

    lit: Picture
    starts_dark: bool
    started: float
    ends: float


class Flashes(dict[View, Blinking]):
    """The flashes that have yet to end."""

    def start(self, state: PixelState, view: View, flash: Flash, now: float) -> None:
        """Blink some pixels, in a colour or in their own."""
        kind, halves = state.kind, view.halves
        if custom := bool(flash.color or flash.brightness):
            usual = state.report_when_on(view)
            color = kind.calibration.fit(flash.color or usual.color, halves)
            half = Half(color, flash.brightness or usual.brightness)
            shown = [(1, kind.lit_by(half, halves))]
        else:
            shown = state.shown_when_on(view)
        self[view] = Blinking(
            picture_of(kind, shown)[half_rows(halves), :, :: -1 if view.reverse else 1],
            starts_dark=not custom and state.is_on(view),
            started=now,
            ends=now + flash.blinks * BLINK_SECONDS,
        )

    def cancel(self, touched: Mask) -> None:
        """End those whose every pixel got a new command."""
        for view in list(self):
            if touched[half_rows(view.halves), :, view.path].all():
                del self[view]

    def advance(self, now: float) -> None:
        """End those that are over."""
        for view in [view for view, flash in self.items() if flash.ends <= now]:
            del self[view]

    def over(self, picture: Picture, now: float) -> Picture:
        """Return a picture with the flashes on it."""
        picture = picture.copy()
        for view, flash in self.items():
            if now < flash.ends:
                first_part = (now - flash.started) / BLINK_SECONDS % 1 < 0.5
                lit = flash.lit if first_part != flash.starts_dark else 0
                picture[half_rows(view.halves), :, view.path] = lit
        return picture
