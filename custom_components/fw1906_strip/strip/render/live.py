"""The layer that shows live input."""

import asyncio
from collections.abc import Callable

import numpy as np

from ..state.commands import LayerOptions
from ..state.edit import finished
from ..state.halves import NEVER, Mask
from ..state.pixel_state import PixelState
from ..state.pixel_type import HALF_OF_ROW
from .fades import OPACITY, STILL
from .layer import Layer, LayerFacts
from .layers import LIVE, Layers
from .picture import DUTIES, LEAST, LEVEL

LIVE_PRIORITY = 25
LIVE_SECONDS = 2.5


class LiveLayer:
    """Shows frames that go past the queue, on the halves that may show them."""

    def __init__(
        self, layers: Layers, lights: PixelState, on_new: Callable[[], None]
    ) -> None:
        """Wait for a first frame."""
        self._layers = layers
        self._kind = lights.kind
        self._on_new = on_new
        self._triplets = b""
        self._heard_at = NEVER
        self.cleared: Mask = np.zeros(lights.halves.lit.shape, bool)
        """The halves that stay away until the sender pauses."""
        self.turned_off = self.cleared.copy()
        """Those that stay away until then, or until their light is turned on."""

    def continue_from(self, other: LiveLayer) -> None:
        """Stay away from the same halves as before a reload."""
        if other.cleared.shape == self.cleared.shape:
            self.cleared, self.turned_off = other.cleared, other.turned_off
            self._heard_at = other._heard_at

    def let_all_show(self) -> None:
        """Stay away from no half."""
        self.cleared[:] = self.turned_off[:] = False

    def show(self, triplets: bytes, fade_out: float, now: float) -> bool:
        """Show RGB duties on the first pixels, and return whether any may show."""
        if (
            heard_at := asyncio.get_running_loop().time()
        ) >= self._heard_at + LIVE_SECONDS:
            self.let_all_show()
        self._heard_at, self._triplets = heard_at, triplets
        allowed = ~(self.cleared | self.turned_off) & (
            HALF_OF_ROW & self._kind.halves != 0
        )
        allowed[:, len(triplets) // 3 :] = False
        if is_new := (layer := self._layers.find(LIVE)) is None:
            if not allowed.any():
                return False
            blank = PixelState(self._kind, self._kind.blank(allowed.shape[1]))
            layer = Layer(LayerFacts(LIVE), blank)
            self._layers.stack = [x for x in self._layers.stack if x.name != LIVE]
            self._layers.stack.append(layer)
        assert layer
        renderer = layer.renderer
        if (allowed > renderer.state.halves.opacity).any():
            halves, shown = renderer.state.halves.copy(), renderer.target[STILL]
            halves.opacity[allowed] = 1
            renderer.commit(
                finished(renderer.prepare(PixelState(self._kind, halves))), now
            )
            renderer.target[STILL] = shown
        layer.restart(LayerOptions(LIVE, LIVE_SECONDS, LIVE_PRIORITY, fade_out), now)
        self.draw_again()
        if is_new:
            self._on_new()
        return True

    def draw_again(self) -> None:
        """Put the latest frame on the layer, whose state knows only where it covers."""
        if (layer := self._layers.find(LIVE)) is None:
            return
        duties = np.frombuffer(self._triplets, np.uint8).reshape(-1, 3).T / np.float32(
            255
        )
        sheets, leds = layer.renderer.target, self._kind.calibration.leds
        picture = sheets[STILL][:, :, : duties.shape[1]]
        if leds.rgb:
            picture[0, DUTIES], picture[0, [LEVEL, LEAST]] = duties, 1
        else:
            white = duties.max(axis=0)
            picture[1, 0], picture[1, 1] = white * leds.cold, white * leds.warm
            picture[1, [LEVEL, LEAST]] = 1
        picture *= sheets[OPACITY][:, :, : duties.shape[1]]
