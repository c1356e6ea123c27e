"""Knows which lights look at which pixels, and tells them of changes."""

from collections.abc import Iterable, Iterator
from typing import Protocol

from homeassistant.core import Context, callback

from ..strip.hardware.layout import View
from .batch import Rank


class Viewer(Protocol):
    """A light, as the state_writer sees it."""

    view: View
    rank: Rank

    @property
    def effect(self) -> str | None:
        """Return the effect or mix that it reports."""

    def async_refresh(self, context: Context | None) -> None:
        """Write its state if its pixels changed."""

    def async_write_ha_state(self) -> None:
        """Write its state."""


class StateWriter:
    """The lights of one strip."""

    def __init__(self, pixel_count: int) -> None:
        """Start with none."""
        self.wide: list[Viewer] = []
        """The strip and its segments."""
        self._by_pixel: list[list[Viewer]] = [[] for _ in range(pixel_count)]

    def __iter__(self) -> Iterator[Viewer]:
        """Go through every light."""
        yield from self.wide
        for lights in self._by_pixel:
            yield from lights

    @callback
    def async_add(self, light: Viewer) -> None:
        """Start telling a light."""
        self._list_of(light).append(light)

    @callback
    def async_remove(self, light: Viewer) -> None:
        """Stop telling a light."""
        self._list_of(light).remove(light)

    @callback
    def async_refresh(self, changes: Iterable[tuple[View, Context | None]]) -> None:
        """Refresh each light on some views once, with the last context that hit it."""
        by_view = dict(changes)
        by_pixel = {
            index: context
            for (start, stop, _, _), context in by_view.items()
            for index in range(start, stop)
        }
        for light in self.wide:
            view = light.view
            for index in range(view.start, view.stop):
                if index in by_pixel:
                    light.async_refresh(by_view.get(view, by_pixel[index]))
                    break
        for index, context in by_pixel.items():
            for light in self._by_pixel[index]:
                light.async_refresh(by_view.get(light.view, context))

    def _list_of(self, light: Viewer) -> list[Viewer]:
        return (
            self._by_pixel[light.view.start] if light.rank is Rank.PIXEL else self.wide
        )
