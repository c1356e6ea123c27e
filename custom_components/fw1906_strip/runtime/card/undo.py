"""Takes back what one step on the card did, and nothing that was done since."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass

from homeassistant.components.websocket_api import ActiveConnection
from homeassistant.core import HomeAssistant, callback
from homeassistant.util.hass_dict import HassKey

from ...const import DOMAIN
from ...strip.hardware.leds import COLOR, WHITE
from ...strip.hardware.view import View
from ...strip.state.pixel import DARK, Half, Pixel

MAX_STEPS = 100
HISTORIES: HassKey[dict[ActiveConnection, History]] = HassKey(f"{DOMAIN}_undo")


@dataclass
class Step:
    """A strip's pixels before and after a stroke, a scene or the like."""

    before: list[Pixel]
    after: list[Pixel]

    def extend(self, more: Step) -> None:
        """Add another action, but not what others did between the two."""
        for index, (old, new) in enumerate(zip(more.before, more.after, strict=True)):
            if old != new:
                if self.before[index] == self.after[index]:
                    self.before[index] = old
                self.after[index] = new

    def taken_back(self, now: list[Pixel], lights: Iterable[View]) -> dict[int, Pixel]:
        """Return the pixels to set. Lights that were turned off since stay off."""
        turned_off = [0] * len(now)
        for view in lights:
            if not _is_on(now, view) and _is_on(self.after, view):
                for index in view.indices:
                    turned_off[index] |= view.halves
        histories = zip(self.before, self.after, now, turned_off, strict=True)
        pixels = (_taken_back(*history) for history in histories)
        return {i: pixel for i, pixel in enumerate(pixels) if pixel != now[i]}


class History:
    """The latest steps of one connection."""

    def __init__(self) -> None:
        """Start with none."""
        self._steps: dict[Hashable, Step] = {}

    def add(self, key: Hashable, step: Step) -> None:
        """Note a step, or more of one that has the same key."""
        if begun := self._steps.get(key):
            begun.extend(step)
            return
        self._steps[key] = step
        if len(self._steps) > MAX_STEPS:
            del self._steps[next(iter(self._steps))]

    def pop(self, key: Hashable) -> Step | None:
        """Return a step and forget it."""
        return self._steps.pop(key, None)


@callback
def async_history(hass: HomeAssistant, connection: ActiveConnection) -> History:
    """Return the steps of a connection, which go when it closes."""
    histories = hass.data.setdefault(HISTORIES, {})
    if connection not in histories:
        histories[connection] = History()
        connection.subscriptions[HISTORIES] = lambda: histories.pop(connection)
    return histories[connection]


def _is_on(pixels: list[Pixel], view: View) -> bool:
    return any(pixel.lit & view.halves for pixel in view.take(pixels))


def _taken_back(before: Pixel, after: Pixel, now: Pixel, turned_off: int) -> Pixel:
    """Return a pixel without a step. It keeps a later colour, dimming or turn-off."""
    if before == after:
        return now
    if now == after and not turned_off:
        return before
    halves = sum(h for h in (COLOR, WHITE) if _part(before, h) != _part(after, h))
    looks = _looks(after, halves)
    if now.lit & ~after.lit & halves or _looks(now, halves) != looks:
        return now
    level, own_level = _peak(now, halves), _peak(after, halves)
    only_dimmed = before.lit == after.lit and _looks(before, halves) == looks
    if only_dimmed and level != own_level:
        return now
    pixel = _with_halves_of(before.scaled(halves, level, own_level), halves, now)
    if (after.lit & ~now.lit | turned_off) & halves:
        return pixel.showing(halves, DARK)
    return pixel


def _with_halves_of(source: Pixel, halves: int, pixel: Pixel) -> Pixel:
    """Return a pixel with some halves replaced by those of another."""

    def flags(new: int, old: int) -> int:
        return new & halves | old & ~halves

    color, white = (_half(source if h & halves else pixel, h) for h in (COLOR, WHITE))
    lit = flags(source.lit, pixel.lit)
    last = lit or flags(source.last, pixel.last) or source.last
    beneath = source.beneath or pixel.beneath if color.effect or white.effect else None
    return Pixel(color, white, lit, last, flags(source.black, pixel.black), beneath)


def _half(pixel: Pixel, which: int) -> Half:
    return pixel.color if which == COLOR else pixel.white


def _part(pixel: Pixel, which: int) -> object:
    return _half(pixel, which), pixel.lit & which, pixel.black & which


def _looks(pixel: Pixel, halves: int) -> list[Half]:
    """Return the colours and effects of some halves, lit or not, at one brightness."""
    return [
        _half(pixel, h)._replace(brightness=0) for h in (COLOR, WHITE) if h & halves
    ]


def _peak(pixel: Pixel, halves: int) -> float:
    shown = halves & pixel.last
    return max(
        (_half(pixel, h).brightness for h in (COLOR, WHITE) if h & shown), default=255
    )
