"""Draw a simulated strip's LEDs in a terminal."""

from collections.abc import Sequence
from itertools import batched
import shutil
from typing import TextIO

from .strip import Pixel

type Rgb = tuple[float, float, float]

COLD_TINT: Rgb = (0.85, 0.92, 1.0)
WARM_TINT: Rgb = (1.0, 0.42, 0.1)
SCREEN_GAMMA = 2.2
LABEL_WIDTH = 9
UNLIT = "\x1b[38;5;240m·"
RESET = "\x1b[0m"
ERASE_BELOW = "\x1b[J"


def _led(light: Rgb) -> str:
    """Return one LED, from the linear light that it gives off."""
    if not any(light):
        return UNLIT
    red, green, blue = (
        round(255 * min(part / 255, 1) ** (1 / SCREEN_GAMMA)) for part in light
    )
    return f"\x1b[38;2;{red};{green};{blue}m●"


def _white(pixel: Pixel) -> Rgb:
    red, green, blue = (
        pixel.cold * cold + pixel.warm * warm
        for cold, warm in zip(COLD_TINT, WARM_TINT, strict=True)
    )
    return red, green, blue


def render(pixels: Sequence[Pixel], columns: int) -> list[str]:
    """Return lines that show the colour LEDs above the white ones, wrapped to fit."""
    lines = []
    for row in batched(pixels, max(columns - LABEL_WIDTH - 1, 1), strict=False):
        for label, leds in (
            ("colour", (_led((pixel.red, pixel.green, pixel.blue)) for pixel in row)),
            ("white", (_led(_white(pixel)) for pixel in row)),
        ):
            lines.append(f"  {label}".ljust(LABEL_WIDTH) + "".join(leds) + RESET)
    return lines


class TerminalView:
    """Keeps one picture of the strip at the end of the output."""

    def __init__(self, stream: TextIO) -> None:
        """Draw on a stream."""
        self._stream = stream
        self._lines: list[str] = []

    def draw(self, pixels: Sequence[Pixel]) -> None:
        """Replace the picture, or add another where the stream is not a terminal."""
        lines = render(pixels, shutil.get_terminal_size().columns)
        if lines == self._lines:
            return
        if self._lines and self._stream.isatty():
            self._stream.write(f"\x1b[{len(self._lines)}F{ERASE_BELOW}")
        self._stream.write("".join(f"{line}\n" for line in lines))
        self._stream.flush()
        self._lines = lines
