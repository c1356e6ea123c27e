"""The layers over a strip's lights."""

from collections.abc import Callable, Sequence
from itertools import count

import numpy as np

from ..errors import StripError
from ..hardware.view import View
from ..state.commands import Request
from ..state.pixel import Pixel
from ..state.pixel_state import PixelState
from .layer import Layer
from .saved import LayerOptions, SavedLayer

MAX_LAYERS = 16
NOTICE = "notice"
LIVE = "live"
LIVE_PRIORITY = 25
LIVE_SECONDS = 2.5


class Layers:
    """Makes, orders and ends them."""

    def __init__(self, lights: PixelState, on_change: Callable[[], None]) -> None:
        """Start with none. The listener hears of all that is worth saving."""
        self._lights = lights
        self._on_change = on_change
        self._stack: list[Layer] = []
        """The oldest first."""

    def __bool__(self) -> bool:
        """Return whether anything shows over the lights."""
        return bool(self._stack)

    @property
    def top_down(self) -> list[Layer]:
        """Return all, with those that are fading out."""
        return sorted(self._stack, key=lambda layer: layer.priority)[::-1]

    @property
    def active(self) -> list[Layer]:
        """Return the layers that have not ended, the top one first."""
        return [layer for layer in self.top_down if layer.is_active]

    def find(self, name: str | None) -> Layer | None:
        """Return the layer of a name, unless it has ended."""
        key = name and name.casefold()
        return next((x for x in self.active if x.name.casefold() == key), None)

    def check(self, name: str | None) -> None:
        """Raise StripError if there is no room to draw on a layer."""
        if name and name.casefold() == LIVE:
            raise StripError("layer_is_live")
        if self._is_full() and not (self.find(name) if name else self._unnamed()):
            raise StripError("too_many_layers", limit=MAX_LAYERS)

    def draw(
        self, requests: Sequence[Request], options: LayerOptions, now: float, lag: float
    ) -> None:
        """Draw on a named layer, or on a new one."""
        if is_new := (layer := self.find(options.name)) is None:
            # Dark, but with the lights' colours for a call that gives none.
            pixels = [
                Pixel(p.color, p.white, 0, p.last, p.black, p.beneath)
                for p in self._lights.pixels
            ]
            layer = self._create(NOTICE, pixels, now)
        assert layer
        before = layer.content
        layer.draw(requests, now, lag)
        layer.restart(options, now)
        if is_new:
            self._make_room()
            layer.name = options.name or self._free_name()
            layer.is_named = options.name is not None
            self._stack.append(layer)
        # A call that only keeps a layer alive need not be stored every time.
        if layer.content != before or now >= layer.news_at:
            layer.news_at = now + (layer.lifetime or np.inf) / 2
            self._on_change()

    def clear(
        self, name: str | None, view: View, transition: float, now: float
    ) -> None:
        """Take some pixels out of a layer, or out of all. No fade-out gets longer."""
        for layer in self._stack:
            if (name is None or layer.name.casefold() == name.casefold()) and (
                layer.is_active or now + transition < layer.renderer.fades.last_end
            ):
                layer.clear(view, transition, now)
        self._on_change()

    def drop_ended(self) -> None:
        """Forget the layers that are only fading out."""
        self._stack = [layer for layer in self._stack if layer.is_active]

    def show_live(self, triplets: bytes, fade_out: float, now: float) -> None:
        """Show a frame of live input."""
        if is_new := (layer := self.find(LIVE)) is None:
            self._stack = [layer for layer in self._stack if layer.name != LIVE]
            self._stack.append(layer := self._create(LIVE, (), now))
        assert layer
        layer.restart(LayerOptions(LIVE, LIVE_SECONDS, LIVE_PRIORITY, fade_out), now)
        layer.show(triplets)
        if is_new:
            self._on_change()

    def advance(self, now: float) -> bool:
        """End the layers and effects whose time is up. Return whether any did."""
        changed = False
        for layer in list(self._stack):
            if layer.is_active and layer.expires is not None and layer.expires <= now:
                layer.clear(self._lights.whole, layer.fade_out, layer.expires)
                changed = True
            changed |= bool(layer.renderer.advance(now))
            if not layer.is_active and layer.renderer.fades.last_end <= now:
                self._stack.remove(layer)
        if changed:
            self._on_change()
        return changed

    def next_changes(self, now: float) -> list[float | None]:
        """Return the seconds until each layer can look different, or ends."""
        waits = [layer.renderer.next_change(now) for layer in self._stack]
        ends = [
            layer.expires if layer.is_active else layer.renderer.fades.last_end
            for layer in self._stack
        ]
        return [*waits, *(end - now for end in ends if end is not None)]

    def save(self, now: float, epoch: float, *, for_restart: bool) -> list[SavedLayer]:
        """Return the layers that last over a reload or a restart."""
        saved = [
            (layer, layer.save(now, epoch, for_restart=for_restart))
            for layer in self._stack
            if layer.name != LIVE
        ]
        return [one for layer, one in saved if layer.is_active or one.pixels.fades]

    def resume(
        self, saved_layers: Sequence[SavedLayer], now: float, epoch: float
    ) -> None:
        """Take back the layers whose time is not up."""
        for saved in saved_layers:
            if saved.expires is None or now < saved.expires - epoch:
                name = saved.options.name or NOTICE
                self._stack.append(self._create(name, saved.pixels.pixels, now))
                self._stack[-1].resume(saved, now, epoch)

    def _create(self, name: str, pixels: Sequence[Pixel], now: float) -> Layer:
        state = PixelState(self._lights.kind, len(self._lights.pixels), pixels)
        return Layer(name, state, now)

    def _make_room(self) -> None:
        """Drop the oldest that is fading out, or else the oldest without a name."""
        counted = [layer for layer in self._stack if layer.name != LIVE]
        if len(counted) >= MAX_LAYERS:
            ended = [layer for layer in counted if not layer.is_active]
            self._stack.remove((ended or self._unnamed())[0])

    def _unnamed(self) -> list[Layer]:
        return [x for x in self._stack if x.is_active and not x.is_named]

    def _is_full(self) -> bool:
        return sum(layer.name != LIVE for layer in self.active) >= MAX_LAYERS

    def _free_name(self) -> str:
        names = (f"{NOTICE} {number}" for number in count(1))
        return next(name for name in names if not self.find(name))
