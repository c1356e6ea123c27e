"""What a strip's lights were asked, and what they say of themselves."""

from collections.abc import Sequence

from ..hardware.leds import COLOR, WHITE
from ..hardware.view import View
from ..state.commands import Flash, Put, Request, TurnOn
from ..state.edit import Edit
from ..state.pixel import Mix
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
        requests = taking_part(requests)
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
        state = self.state
        if not state.is_on(view):
            state = Edit(state, [Request(view, TurnOn())]).state
        target, mix = state.exact_report(view)
        return shown._replace(effect=target and target.effect), mix

    def shown_brightness(self, view: View) -> float:
        """Return the brightness that a view has reached, in a fade or as the sun."""
        now, renderer = self._clock.now(), self.renderer
        picture = renderer.asked(
            renderer.fades.left(now), now if self._truthful else None
        )
        return 255 * float(picture[half_rows(view.halves), LEVEL, view.path].max())

    def held(self, view: View) -> Request:
        """Return what leaves each pixel of a view at the brightness that it shows."""
        picture = self.renderer.asked(self.renderer.fades.left(self._clock.now()))
        pixels = []
        for index in view.indices:
            pixel, levels = self.state.pixels[index], picture[:, LEVEL, index].tolist()
            for half, mask, level in zip(
                pixel[:2], (COLOR, WHITE), levels, strict=True
            ):
                shown = max(round(255 * level, 2), 0.01)
                pixel = pixel.scaled(mask & view.halves, shown, half.brightness)
            pixels.append(pixel)
        return Request(view, Put(pixels))

    def _starts(self) -> list[float]:
        return [p.started for p in self.renderer.players.values() if p.is_playing]

    def _long_end(self, now: float) -> float | None:
        end = self.renderer.fades.last_long_end
        return end if end > now else None
