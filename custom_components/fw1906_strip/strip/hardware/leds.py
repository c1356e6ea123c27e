"""The kinds of LED that a pixel, or a part of one, has."""

from typing import NamedTuple

# A set of halves is a plain bit mask: IntFlag is too slow for per-pixel work.
COLOR = 1
WHITE = 2
BOTH = COLOR | WHITE

CHANNELS = "RGBCW"


class Leds(NamedTuple):
    """Which LEDs there are."""

    rgb: bool
    cold: bool
    warm: bool

    @property
    def halves(self) -> int:
        """Return the mask of the halves that have LEDs."""
        return (COLOR if self.rgb else 0) | (WHITE if self.cold or self.warm else 0)

    @property
    def tunable(self) -> bool:
        """Return whether there are both whites."""
        return self.cold and self.warm

    def only(self, halves: int) -> Leds:
        """Return the LEDs of some halves."""
        white = bool(halves & WHITE)
        return Leds(
            self.rgb and bool(halves & COLOR), self.cold and white, self.warm and white
        )
