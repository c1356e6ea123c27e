"""Pictures that show over the lights for a while."""

from collections.abc import Callable, Sequence
from itertools import count
from typing import NamedTuple

import numpy as np

from ..errors import StripError
from ..hardware.view import View
from ..state.commands import Paint, Request, TurnOff
from ..state.pixel import Pixel
from ..state.pixel_state import PixelState
from .fades import Fading
from .picture import DUTIES, LEVEL, Picture, half_rows, resized
from .renderer import Renderer, Snapshot

MAX_LAYERS = 16
DEFAULT_PRIORITY = 50
NOTICE = "notice"
LIVE = "live"
LIVE_PRIORITY = 25
LIVE_SECONDS = 2.5


class LayerOptions(NamedTuple):
    """What a call says about its layer. What it leaves out stays as it was."""

    name: str | None
    lifetime: float | None
    priority: int | None
    fade_out: float


class SavedLayer(NamedTuple):
    """A layer over a restart. It expires at a Unix time."""

    options: LayerOptions
    is_named: bool
    expires: float | None
    opacity: Picture
    snapshot: Snapshot
    opacity_origin: Picture | None
    """If the snapshot has fades."""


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

    @property
    def content(self) -> tuple[object, ...]:
        """Return all that a call can change, but for the expiry."""
        pixels, opacity = (
            self.renderer.state.pixels.copy(),
            self.opacity.target.tobytes(),
        )
        return pixels, opacity, self.priority, self.lifetime

    def saved(self, snapshot: Snapshot, epoch: float) -> SavedLayer:
        """Return the layer around a snapshot of its renderer."""
        return SavedLayer(
            LayerOptions(self.name, self.lifetime, self.priority, self.fade_out),
            self.is_named,
            None if self.expires is None else round(self.expires + epoch, 3),
            self.opacity.target.copy(),
            snapshot,
            self.opacity.origin.copy() if snapshot.fades else None,
        )

    def covers_part_of(self, view: View) -> bool:
        """Return whether it hides any LED of a view."""
        return bool(self.opacity.target[half_rows(view.halves), :, view.path].any())

    def restart(self, options: LayerOptions, now: float) -> None:
        """Take a call's options, and start the time again."""
        if options.priority is not None:
            self.priority = options.priority
        if options.lifetime is not None:
            self.lifetime = options.lifetime
        self.expires = None if self.lifetime is None else now + self.lifetime
        self.fade_out = options.fade_out

    def draw(
        self, request: Request, opacity: Sequence[float] | float, now: float
    ) -> None:
        """Change some pixels."""
        left, view = self.renderer.fades.left(now), request.view
        if (touched := self.renderer.apply([request], now)) is not None:
            self.opacity.set_out(left, touched)
            self.opacity.target[half_rows(view.halves), 0, view.path] = opacity

    def clear(self, view: View, transition: float, now: float) -> None:
        """Let some pixels show what is beneath. Without any left, the layer ends."""
        self.draw(Request(view, TurnOff(), transition), 0, now)
        self.is_active = self.covers_part_of(self.renderer.state.whole)


class Layers:
    """The layers over one strip's lights."""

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
    def active(self) -> list[Layer]:
        """Return the layers that have not ended, the top one first."""
        return [layer for layer in self._bottom_up()[::-1] if layer.is_active]

    def check(self, name: str | None) -> None:
        """Raise StripError if there is no room to draw on a layer."""
        if name and name.casefold() == LIVE:
            raise StripError("layer_is_live")
        if self._is_full() and not (self._find(name) if name else self._unnamed()):
            raise StripError("too_many_layers", limit=MAX_LAYERS)

    def draw(
        self, requests: Sequence[Request], options: LayerOptions, now: float
    ) -> None:
        """Draw on a named layer, or on a new one."""
        if (layer := self._find(options.name)) is None:
            if self._is_full():
                # Calls that repeat without a name would pile up.
                self._unnamed()[0].clear(self._lights.whole, options.fade_out, now)
            # Dark, but with the lights' colours for a call that gives none.
            pixels = [Pixel(p.color, p.white, 0, p.last) for p in self._lights.pixels]
            layer = self._add(options.name or self._free_name(), pixels, now)
            layer.is_named = options.name is not None
        before = layer.content
        layer.restart(options, now)
        for request in requests:
            command = request.command
            opacity = command.opacity if isinstance(command, Paint) else None
            layer.draw(request, 1 if opacity is None else opacity, now)
        # A call that only keeps a layer alive need not be stored every time.
        if layer.content != before or now >= layer.news_at:
            layer.news_at = now + (layer.lifetime or np.inf) / 2
            self._on_change()

    def clear(
        self, name: str | None, view: View, transition: float, now: float
    ) -> None:
        """Take some pixels out of a layer, or out of all."""
        for layer in self.active:
            if name is None or layer is self._find(name):
                layer.clear(view, transition, now)
        self._on_change()

    def drop_ended(self) -> None:
        """Forget the layers that are only fading out."""
        self._stack = [layer for layer in self._stack if layer.is_active]

    def show_live(self, triplets: bytes, fade_out: float, now: float) -> None:
        """Show RGB duties on the first pixels."""
        if is_new := (layer := self._find(LIVE)) is None:
            layer = self._add(LIVE, (), now)
        assert layer
        layer.restart(LayerOptions(LIVE, LIVE_SECONDS, LIVE_PRIORITY, fade_out), now)
        duties = np.frombuffer(triplets, np.uint8).reshape(-1, 3).T / np.float32(255)
        picture = layer.renderer.still.target[:, :, : duties.shape[1]]
        leds = self._lights.kind.calibration.leds
        if leds.rgb:
            picture[0, DUTIES], picture[0, LEVEL] = duties, 1
        else:
            white = duties.max(axis=0)
            picture[1, 0], picture[1, 1] = white * leds.cold, white * leds.warm
            picture[1, LEVEL] = 1
        layer.opacity.target[:, :, : duties.shape[1]] = 1
        if is_new:
            self._on_change()

    def over(self, picture: Picture, now: float) -> Picture:
        """Return a picture with the layers on it."""
        for layer in self._bottom_up():
            renderer, changed = layer.renderer, False
            if layer.is_active and layer.expires is not None and layer.expires <= now:
                layer.clear(self._lights.whole, layer.fade_out, layer.expires)
                changed = True
            left = renderer.fades.left(now)
            if layer.is_active or left is not None:
                changed |= bool(renderer.finish_effects(now))
                beneath = picture * (1 - layer.opacity.at(left))
                picture = beneath + renderer.render(now, left)
            else:
                self._stack.remove(layer)
            if changed:
                self._on_change()
        return picture

    def lasting_over(self, picture: Picture, now: float) -> Picture:
        """Return a picture with only the layers that never expire."""
        for layer in self.active[::-1]:
            if layer.expires is None:
                left = layer.renderer.fades.left_after_restart(now)
                beneath = picture * (1 - layer.opacity.at(left))
                picture = beneath + layer.renderer.render(now, left)
        return picture

    def next_changes(self, now: float) -> list[float | None]:
        """Return the seconds until each layer can look different."""
        waits = [layer.renderer.next_change(now) for layer in self._stack]
        ends = [layer.expires for layer in self._stack if layer.is_active]
        return [*waits, *(end - now for end in ends if end is not None)]

    def snapshot(
        self, now: float, epoch: float, *, for_restart: bool
    ) -> list[SavedLayer]:
        """Return the layers that last over a reload or a restart."""
        return [
            layer.saved(
                layer.renderer.snapshot(now, epoch, for_restart=for_restart), epoch
            )
            for layer in self._stack
            if layer.is_active and layer.name != LIVE
        ]

    def resume(
        self, saved_layers: Sequence[SavedLayer], now: float, epoch: float
    ) -> None:
        """Take back the layers whose time is not up."""
        pixel_count = len(self._lights.pixels)
        for saved in saved_layers:
            if saved.expires is not None and saved.expires - epoch <= now:
                continue
            layer = self._add(saved.options.name or NOTICE, saved.snapshot.pixels, now)
            layer.renderer.resume(saved.snapshot, now, epoch)
            layer.restart(saved.options, now)
            layer.is_named = saved.is_named
            if saved.expires is not None and layer.expires is not None:
                layer.expires = min(layer.expires, saved.expires - epoch)
            layer.opacity = Fading(resized(saved.opacity, pixel_count))
            if saved.opacity_origin is not None:
                layer.opacity.origin = resized(saved.opacity_origin, pixel_count)

    def _add(self, name: str, pixels: Sequence[Pixel], now: float) -> Layer:
        state = PixelState(self._lights.kind, len(self._lights.pixels), pixels)
        self._stack.append(layer := Layer(name, state, now))
        return layer

    def _find(self, name: str | None) -> Layer | None:
        key = name and name.casefold()
        return next((x for x in self.active if x.name.casefold() == key), None)

    def _unnamed(self) -> list[Layer]:
        return [x for x in self._stack if x.is_active and not x.is_named]

    def _is_full(self) -> bool:
        return sum(layer.name != LIVE for layer in self.active) >= MAX_LAYERS

    def _free_name(self) -> str:
        names = (f"{NOTICE} {number}" for number in count(1))
        return next(name for name in names if not self._find(name))

    def _bottom_up(self) -> list[Layer]:
        return sorted(self._stack, key=lambda layer: layer.priority)
