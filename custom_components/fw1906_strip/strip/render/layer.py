"""One picture that shows over the lights for a while."""

from collections.abc import Sequence

import numpy as np

from ..hardware.view import View
from ..state.commands import Adjust, Paint, Request, TurnOff
from ..state.pixel_state import PixelState
from .aim import change_of
from .fades import Fading, Left
from .picture import DUTIES, LEAST, LEVEL, Picture, half_rows, resized
from .renderer import Renderer
from .saved import LayerOptions, SavedLayer

DEFAULT_PRIORITY = 50


class Layer:
    """Pixels of its own, and how far each hides what is beneath.

    Its picture fades in step with its opacity, so it is already multiplied by that.
    """

    def __init__(self, name: str, state: PixelState, now: float) -> None:
        """Start transparent."""
        self.name = name
        self.is_named = True
        self.priority = DEFAULT_PRIORITY
        self.lifetime: float | None = None
        self.expires: float | None = None
        self.fade_out = 0.0
        self.news_at = -np.inf
        """When its later expiry is worth storing."""
        self.is_active = True
        """False while it fades out for good."""
        self.renderer = Renderer(state, now)
        self.opacity = Fading(np.zeros((2, 1, len(state.pixels)), np.float32))
        self._live_pixels = 0

    @property
    def content(self) -> tuple[object, ...]:
        """Return all that a call can change, but for the expiry."""
        pixels, opacity = self.renderer.state.pixels, self.opacity.target.tobytes()
        return pixels, opacity, self.priority, self.lifetime

    def save(self, now: float, epoch: float, *, for_restart: bool) -> SavedLayer:
        """Return what a later layer needs to go on."""
        pixels = self.renderer.save(now, epoch, for_restart=for_restart)
        expires = self.expires if self.is_active else None
        return SavedLayer(
            LayerOptions(self.name, self.lifetime, self.priority, self.fade_out),
            self.is_named,
            None if expires is None else round(expires + epoch, 3),
            self.opacity.target.copy(),
            pixels,
            self.opacity.origin.copy() if pixels.fades else None,
        )

    def resume(self, saved: SavedLayer, now: float, epoch: float) -> None:
        """Go on from a saved layer."""
        self.renderer.resume(saved.pixels, now, epoch)
        self.restart(saved.options, now)
        self.is_named, shape = saved.is_named, self.opacity.target.shape
        if saved.expires is not None and self.expires is not None:
            self.expires = min(self.expires, saved.expires - epoch)
        self.opacity = Fading(resized(saved.opacity, shape))
        if saved.opacity_origin is not None:
            self.opacity.origin = resized(saved.opacity_origin, shape)
            self.is_active = self.covers_part_of(self.renderer.state.whole)

    def covers_part_of(self, view: View) -> bool:
        """Return whether it hides any LED of a view."""
        return bool(self.opacity.target[half_rows(view.halves), :, view.path].any())

    def hides_all(self, left: Left) -> bool:
        """Return whether nothing beneath it shows."""
        rows = half_rows(self.renderer.state.whole.halves)
        return left is None and self.opacity.target[rows].min() == 1

    def restart(self, options: LayerOptions, now: float) -> None:
        """Take a call's options, and start the time again."""
        if options.priority is not None:
            self.priority = options.priority
        if options.lifetime is not None:
            self.lifetime = options.lifetime
        self.expires = None if self.lifetime is None else now + self.lifetime
        self.fade_out = options.fade_out

    def draw(self, requests: Sequence[Request], now: float, lag: float) -> None:
        """Change some pixels."""
        left = self.renderer.fades.left(now)
        change = change_of(self.renderer.state, requests)
        self.renderer.apply(change, now, lag)
        self.opacity.set_out(left, change.aim.touched)
        for request in requests:
            view, command = request.view, request.command
            opacity = command.opacity if isinstance(command, Paint) else None
            if not isinstance(command, Adjust):
                self.opacity.target[half_rows(view.halves), 0, view.path] = opacity or 1

    def clear(self, view: View, transition: float, now: float) -> None:
        """Let some pixels show what is beneath. Without any left, the layer ends."""
        self.draw([Request(view, TurnOff(), transition)], now, 0)
        self.opacity.target[half_rows(view.halves), 0, view.path] = 0
        self.is_active = self.covers_part_of(self.renderer.state.whole)

    def show(self, triplets: bytes) -> None:
        """Show RGB duties on the first pixels, but not on those that were cleared."""
        duties = np.frombuffer(triplets, np.uint8).reshape(-1, 3).T / np.float32(255)
        count, leds = duties.shape[1], self.renderer.state.kind.calibration.leds
        self.opacity.target[:, :, self._live_pixels : count] = 1
        self._live_pixels = max(self._live_pixels, count)
        picture = self.renderer.still.target[:, :, :count]
        if leds.rgb:
            picture[0, DUTIES], picture[0, [LEVEL, LEAST]] = duties, 1
        else:
            white = duties.max(axis=0)
            picture[1, 0], picture[1, 1] = white * leds.cold, white * leds.warm
            picture[1, [LEVEL, LEAST]] = 1
        picture *= self.opacity.target[:, :, :count]

    def over(self, picture: Picture, drawn: Picture, left: Left) -> Picture:
        """Return a picture with this layer's on it."""
        return picture * (1 - self.opacity.at(left)) + drawn
