"""Which LED each output of a chip drives."""

from dataclasses import dataclass
import re

from ..errors import StripError
from .chips import Chip
from .leds import CHANNELS, Leds

UNUSED = "X"
SEPARATORS = re.compile(r"[\s,\-\u2010-\u2015]")


@dataclass(frozen=True)
class Wiring:
    """One letter per output, in the order sent."""

    letters: str

    @property
    def pixels(self) -> tuple[str, ...]:
        """Return the letters of each pixel of a chip."""
        middle = len(self.letters) // 2
        first, second = self.letters[:middle], self.letters[middle:]
        return (first, second) if sorted(first) == sorted(second) else (self.letters,)

    @property
    def leds(self) -> Leds:
        """Return the LEDs of a pixel."""
        return Leds("R" in self.letters, "C" in self.letters, "W" in self.letters)


def parse_wiring(text: str, chip: Chip) -> Wiring:
    """Read a wiring as people type it, or raise StripError."""
    letters = SEPARATORS.sub("", text).upper()
    for letter in letters:
        if letter not in CHANNELS + UNUSED:
            raise StripError("wiring_letter", letter=letter)
    if len(letters) != chip.outputs:
        raise StripError(
            "wiring_length", found=len(letters), outputs=chip.outputs, chip=chip.name
        )
    wiring = Wiring(letters)
    used = wiring.pixels[0].replace(UNUSED, "")
    if not used:
        raise StripError("wiring_empty")
    for letter in used:
        if used.count(letter) > 1:
            raise StripError("wiring_repeat", letter=letter)
    missing = [letter for letter in "RGB" if letter not in used]
    if 0 < len(missing) < 3:
        raise StripError("wiring_partial_rgb", missing=", ".join(missing))
    return wiring
