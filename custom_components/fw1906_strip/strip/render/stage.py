"""All that shows on a strip: its lights, then flashes, then layers."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from .fades import Left
from .flashes import Flashes
from .layer import Layer
from .layers import Layers
from .picture import Picture
from .renderer import Renderer


class Stage:
    """Puts them on top of each other. It only reads them."""

    def __init__(self, lights: Renderer, flashes: Flashes, layers: Layers) -> None:
        """Take the parts."""
        self._lights = lights
        self._flashes = flashes
        self._layers = layers

    def picture(self, now: float) -> tuple[Picture, NDArray[np.bool_]]:
        """Return what shows, and which pixels are on their way to `goal`."""
        moving = np.zeros(len(self._lights.state.pixels), bool)

        def draw(renderer: Renderer) -> tuple[Picture, Left]:
            left = renderer.fades.left(now)
            renderer.mark_moving(moving, left)
            picture = renderer.render(now, left)
            if renderer is self._lights and self._flashes:
                picture = self._flashes.over(picture, now)
            return picture, left

        return self._stack(self._layers.top_down, draw), moving

    def goal(self, now: float) -> Picture:
        """Return what will show when every fade and one-shot effect has ended."""
        return self._stack(
            self._layers.top_down, lambda r: (r.render(now, None, at_end=True), None)
        )

    def after_restart(self, now: float) -> Picture:
        """Return what shows without short fades, flashes and layers that expire."""

        def draw(renderer: Renderer) -> tuple[Picture, Left]:
            left = renderer.fades.left_after_restart(now)
            return renderer.render(now, left), left

        lasting = [layer for layer in self._layers.active if layer.expires is None]
        return self._stack(lasting, draw)

    def only_loops(self, now: float) -> bool:
        """Return whether the lights' looping effects are all that moves."""
        return not (self._flashes or self._layers) and self._lights.only_loops(now)

    def next_change(self, now: float) -> float | None:
        """Return the seconds until a frame can differ, or None if all is still."""
        waits = [self._lights.next_change(now), *self._layers.next_changes(now)]
        known = [wait for wait in waits if wait is not None]
        return 0 if self._flashes else min(known, default=None)

    def _stack(
        self, layers: Sequence[Layer], draw: Callable[[Renderer], tuple[Picture, Left]]
    ) -> Picture:
        if not layers:
            return draw(self._lights)[0]
        top, *beneath = layers
        drawn, left = draw(top.renderer)
        if top.hides_all(left):
            return drawn
        return top.over(self._stack(beneath, draw), drawn, left)
