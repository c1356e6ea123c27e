"""All that shows on a strip: its lights, then flashes, then layers."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from .clock import Clock
from .fades import OPACITY, Sheets
from .flashes import Flashes
from .layer import Layer
from .layers import LIVE, Layers
from .picture import Picture
from .renderer import Renderer


class Stage:
    """Puts them on top of each other. It only reads them."""

    def __init__(self, lights: Renderer, layers: Layers, clock: Clock) -> None:
        """Take the parts."""
        self.lights = lights
        self.flashes = Flashes()
        self.layers = layers
        self._clock = clock

    def picture(self, now: float) -> tuple[Picture, NDArray[np.bool_]]:
        """Return what shows, and which pixels are on their way to `goal`."""
        moving = np.zeros(self.lights.state.whole.length, bool)

        def sheets_of(renderer: Renderer) -> Sheets:
            sheets, fading = renderer.sheets(now)
            if fading is not None:
                np.logical_or(moving, fading, moving)
            renderer.mark_one_shots(moving)
            return sheets

        return self._stack(self.layers.top_down, sheets_of, now, flashes=True), moving

    def goal(self, now: float, *, at_end: bool) -> Picture:
        """Return what will show after the fades, or after one-shot effects too."""
        return self._stack(self.layers.active, lambda r: r.target, now, at_end=at_end)

    def after_restart(self, now: float) -> Picture:
        """Return what shows without short fades, flashes and layers that expire."""
        lasting = [x for x in self.layers.active if x.facts.expires is None]
        return self._stack(lasting, lambda r: r.sheets(now, short=False)[0], now)

    @property
    def only_loops(self) -> bool:
        """Return whether the lights' looping effects are all that moves."""
        return not (self.flashes or self.layers) and self.lights.only_loops()

    @property
    def has_effects(self) -> bool:
        """Return whether an effect or live input runs."""
        return self.lights.has_effects or any(
            layer.name == LIVE or layer.renderer.has_effects
            for layer in self.layers.active
        )

    def next_change(self, now: float) -> float | None:
        """Return the seconds until a frame can differ, or None if all is still."""
        waits = [self.lights.next_change(now), *self.layers.next_changes(now)]
        known = [wait for wait in waits if wait is not None]
        return 0 if self.flashes else min(known, default=None)

    def _stack(
        self,
        layers: Sequence[Layer],
        sheets_of: Callable[[Renderer], Sheets],
        now: float,
        *,
        flashes: bool = False,
        at_end: bool = False,
    ) -> Picture:
        renderer = layers[0].renderer if layers else self.lights
        sheets = sheets_of(renderer)
        drawn = renderer.render(sheets, now, self._clock.lag, at_end=at_end)
        if not layers:
            return self.flashes.over(drawn, now) if flashes else drawn
        if sheets is renderer.target and renderer.state.opacities[0] == 1:
            return drawn
        beneath = self._stack(
            layers[1:], sheets_of, now, flashes=flashes, at_end=at_end
        )
        return beneath * (1 - sheets[OPACITY]) + drawn
