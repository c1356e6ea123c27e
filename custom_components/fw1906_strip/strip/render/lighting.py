"""What a strip's lights were asked, and what they say of themselves."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ..hardware.leds import COLOR, WHITE
from ..hardware.view import View
from ..state.commands import Flash, Put, Request, TurnOn
from ..state.edit import Edit
from ..state.pixel import ActiveEffect, Mix, stretches
from ..state.pixel_state import PixelState
from ..state.report import Report
from ..state.rooms import taking_part
from .aim import Change, change_of
from .clock import Clock
from .flashes import Flashes
from .picture import LEVEL, half_rows
from .progress import LongFade, Progress
from .renderer import Renderer


class Lighting:
    """Joins the pixels' state to the time."""

    def __init__(self, renderer: Renderer, clock: Clock, *, truthful: bool) -> None:
        """With `truthful`, a long fade counts as far as it has come."""
        self.renderer = renderer
        self.state = renderer.state
        self.flashes = Flashes()
        self._clock = clock
        self._truthful = truthful
        self._progress = Progress(renderer)

    def resolve(self, requests: Sequence[Request]) -> list[Request]:
        """Return a batch as it applies now."""
        requests = taking_part(requests, self.state.kind.calibration)
        if self._truthful:
            return self._progress.take_over(requests, self._clock.now())
        return requests

    def apply(self, requests: Sequence[Request], change: Change | None = None) -> bool:
        """Apply a resolved batch, and return whether there is news to store."""
        now, change = self._clock.now(), change or change_of(self.state, requests)
        before = self.state.pixels, self._starts(), self._long_end(now)
        self.renderer.apply(change, now, self._clock.lag)
        self.flashes.cancel(change.aim.touched)
        for request in requests:
            if isinstance(request.command, Flash):
                self.flashes.start(self.state, request.view, request.command, now)
        after = self.state.pixels, self._starts(), self._long_end(now)
        return after != before or after[-1] is not None

    def long_fade(self, view: View) -> LongFade | None:
        """Return the long fades on a view, if there are any."""
        return self._progress.long_fade(view, self._clock.now())

    def reported_fade(self, view: View) -> LongFade | None:
        """Return those whose progress a view reports."""
        return self.long_fade(view) if self._truthful else None

    def is_on(self, view: View) -> bool:
        """Return whether a view counts as on."""
        return self.report(view) is not None

    def report(self, view: View) -> Report | None:
        """Return a view's colour and brightness, or None if it is off."""
        if self.reported_fade(view):
            return self._progress.report(view, self._clock.now())
        return self.state.report(view)

    def exact_report(self, view: View) -> tuple[Report | None, Mix | None]:
        """Return the same with the effect or mix that any fade ends in."""
        if not self.reported_fade(view):
            return self.state.exact_report(view)
        if (shown := self.report(view)) is None:
            return None, None
        target, mix = self._target(view).exact_report(view)
        return shown._replace(effect=target and target.effect), mix

    def effect_on(self, view: View) -> ActiveEffect | None:
        """Return the effect that a view shows, also while it counts as fading out."""
        return self._target(view).effect_on(view)

    def sun_brightness(self, view: View) -> float | None:
        """Return how bright a sunrise or sunset is, if commands start from that."""
        now = self._clock.now()
        return self._progress.sun_brightness(view, now) if self._truthful else None

    def shown_brightness(self, view: View) -> float:
        """Return the brightness that a view has reached, in a fade or as the sun."""
        return 255 * float(self._levels()[half_rows(view.halves), view.path].max())

    def held(self, view: View, share: float = 1) -> Request:
        """Return what leaves each pixel at a share of the brightness that it shows."""
        levels = (255 * share * self._levels()).clip(0.01, 255).T.tolist()
        pixels = []
        shown = zip(view.take(self.state.pixels), view.take(levels), strict=True)
        for count, (pixel, (color, white)) in stretches(shown):
            held = pixel.scaled(view.halves & COLOR, color, pixel.color.brightness)
            held = held.scaled(view.halves & WHITE, white, pixel.white.brightness)
            pixels += [held] * count
        return Request(view, Put(pixels))

    def _levels(self) -> NDArray[np.float64]:
        now, renderer = self._clock.now(), self.renderer
        shown = renderer.asked(
            renderer.fades.left(now), now if self._truthful else None
        )
        return shown[:, LEVEL].astype(float)

    def _target(self, view: View) -> PixelState:
        """Return the state, or for a reported fade-out the state that fades."""
        if self.reported_fade(view) and not self.state.is_on(view):
            return Edit(self.state, [Request(view, TurnOn())]).state
        return self.state

    def _starts(self) -> list[float]:
        return [p.started for p in self.renderer.players.values() if p.is_playing]

    def _long_end(self, now: float) -> float | None:
        end = self.renderer.fades.last_long_end
        return end if end > now else None
