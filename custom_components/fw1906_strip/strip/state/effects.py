"""The effects that some pixels have, and when each of them began."""

from collections.abc import Callable
from itertools import count
from math import inf
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from ..color.calibration import Floats
from ..color.color import Color
from ..hardware.leds import Leds
from ..hardware.view import View
from .halves import Looks

# No number is used twice, so that an undo can bring an effect back by its number.
NUMBERS = count(1)


class EffectRules(Protocol):
    """What the state must know of an effect. See render/effects/base.py."""

    duration: float | None
    ends_dark: bool

    def suits(self, leds: Leds) -> bool:
        """Return whether these LEDs can show it."""

    def paints(self, leds: Leds) -> int:
        """Return the halves that it colours, or 0 if it takes the light's colour."""

    def level_at(self, way: float) -> float:
        """Return the share of the brightness that it shows, part of the way."""


class ActiveEffect(NamedTuple):
    """An effect as it was started on a light."""

    name: str
    view: View
    speed: float = 1.0
    colors: tuple[Color, ...] = ()


class Playing(NamedTuple):
    """An effect that has begun."""

    effect: ActiveEffect
    rules: EffectRules
    paints: int
    """The halves that it colours, or 0 if it takes the light's colour."""
    started: float
    """A loop counts on the event loop's clock, which all strips share. A one-shot
    effect counts on the strip's, which waits while the LEDs have no power."""

    @property
    def is_one_shot(self) -> bool:
        """Return whether it comes to an end."""
        return self.rules.duration is not None

    @property
    def ends(self) -> float:
        """Return when it is over."""
        return self.started + (self.rules.duration or inf) / self.effect.speed

    def level_at(self, now: float) -> float:
        """Return the share of its brightness that a sunrise or a sunset shows."""
        way = (now - self.started) / (self.ends - self.started)
        return self.rules.level_at(min(max(way, 0), 1))


class Effects(dict[int, Playing]):
    """The effects of a state, by the numbers that its halves hold."""

    def add(self, playing: Playing) -> int:
        """Return the number of an effect, which is new unless it plays already."""
        known = (number for number, other in self.items() if other == playing)
        self[number := next(known, 0) or next(NUMBERS)] = playing
        return number

    def look_up(
        self, numbers: NDArray[np.int64], value: Callable[[Playing], Any], none: Any
    ) -> NDArray[Any]:
        """Return a value of each half's effect, and another for halves without."""
        if not self:
            return np.full(numbers.shape, none)
        known = sorted(self)
        values = np.array([none, *(value(self[number]) for number in known)])
        return values[np.searchsorted(known, numbers, side="right")]

    def seen(self, looks: Looks, now: float) -> Floats:
        """Return each half's brightness, with a sunrise as high as it stands."""
        levels: Floats = self.look_up(looks.effect, lambda p: p.level_at(now), 1.0)
        return levels * looks.levels

    def are_one_shots(self, numbers: NDArray[np.int64]) -> NDArray[np.bool_]:
        """Return which halves have an effect that comes to an end."""
        return self.look_up(numbers, lambda playing: playing.is_one_shot, False)


def numbers_in(numbers: NDArray[np.int64]) -> list[int]:
    """Return the effects that some halves have, each once."""
    return [*map(int, np.unique(numbers[numbers != 0]))] if numbers.any() else []
