"""What an effect is: a pure function from time to a picture."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar, NamedTuple, override

import numpy as np
from numpy.typing import NDArray

from ...hardware.leds import Leds

type Floats = NDArray[np.float32]


@dataclass(frozen=True, kw_only=True)
class Canvas:
    """Where an effect plays.

    Duties go from 0 to 1 for each of red, green, blue, cold and warm.
    """

    length: int
    leds: Leds
    gamma: float
    warm_kelvin: int
    cold_kelvin: int
    white: Callable[[int], Floats]
    """Gives the duties, shaped (5, 1), of a colour temperature on these LEDs."""
    palette: Floats | None
    """The colours asked for as a seamless loop of duties, shaped (5, steps)."""
    palette_colors: int = 1
    """How many colours were asked for. They are evenly spaced, the first at step 0."""

    def places(self, parts: float, shortest: float, longest: float) -> Floats:
        """Return each pixel's place, measured in parts of the strip.

        A part is kept between two numbers of pixels, so that a shape has room
        on a short strip, and a long strip gets more shapes instead of huge ones.
        """
        size = min(longest, max(shortest, self.length / parts))
        return np.arange(self.length, dtype=np.float32) / size


class EffectFrame(NamedTuple):
    """One moment of an effect."""

    level: Floats | float = 1.0
    """Each pixel's share of the light's brightness, as the eye sees it."""
    duties: Floats | None = None
    """Shaped (5, length) or (5, 1). None keeps the light's own colour."""


class Effect(ABC):
    """An animation. What it works out once belongs in __init__."""

    name: ClassVar[str]
    aliases: ClassVar[tuple[str, ...]] = ()
    """What WLED calls the effect, where that is not its name."""
    duration: ClassVar[float | None] = None
    """The seconds after which a one-shot effect is over.

    It leaves the light at cold_kelvin, or at the last of the colours asked for.
    """
    ends_dark: ClassVar[bool] = False
    """Whether a one-shot effect instead turns its pixels off, their colour kept."""

    def __init__(self, canvas: Canvas) -> None:
        """Prepare to play on a canvas."""
        self.canvas = canvas

    @classmethod
    def suits(cls, leds: Leds) -> bool:
        """Return whether these LEDs can show the effect."""
        return True

    @classmethod
    def paints(cls, leds: Leds) -> int:
        """Return the halves that it colours, or 0 if it takes the light's colour.

        With a palette it always gives duties, and lights the palette's halves.
        """
        return 0

    @classmethod
    def level_at(cls, way: float) -> float:
        """Return the share of the brightness that commands take it to show.

        That is all of it, unless it is a one-shot effect that is part of the way.
        """
        return 1

    @abstractmethod
    def render(self, time: float) -> EffectFrame:
        """Draw the effect so many seconds after its start, at normal speed."""


class Scenery(Effect):
    """An effect in colours of its own, on whichever LEDs there are."""

    @classmethod
    @override
    def paints(cls, leds: Leds) -> int:
        return leds.halves


class ColorScenery(Scenery):
    """Scenery that is nothing without its hues. White LEDs give its highlights."""

    @classmethod
    @override
    def suits(cls, leds: Leds) -> bool:
        return leds.rgb
