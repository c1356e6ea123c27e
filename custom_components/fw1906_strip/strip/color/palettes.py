"""Named lists of colours, for seasons and moods.

Most run from their deepest colour to their lightest, which is the way that
effects read them: from a flame's tip to its root, or from night to day.
"""

from functools import cache

from ..hardware.leds import COLOR
from .calibration import Calibration
from .color import Color, Mode


def _color(word: str) -> Color:
    if word.endswith("K"):
        return Color(Mode.KELVIN, (int(word[:-1]),))
    return Color(Mode.RGB, tuple(bytes.fromhex(word)))


_CODES = {
    "spring": "20c840 a8ff28 ffe040 ff80b0",
    "summer": "0078ff 00e6c8 ffd700 ff7030",
    "autumn": "a81408 ff4600 ff8c00 ffbe1e",
    "winter": "1428ff 0096ff 78dcff 6500K",
    "christmas": "00c820 ff0000 ffaa00 2700K",
    "halloween": "7800ff ff6400 64ff00",
    "romance": "b40028 ff0050 ff5a8c ffa08c",
    "party": "2828ff ff00c8 ff3c00 ffd200 00ff64",
    "neon": "6e00ff ff00a0 00f0ff",
    "pastel": "b48cff ff8cb4 ffdc82 8cffb4 82c8ff",
    "woodland": "006e32 14b414 96dc14 ffc850",
    "lagoon": "0032c8 0096dc 00e6c8 96ffd2",
    "twilight": "281eb4 9628c8 ff466e ffa03c",
    "moonlight": "1e1e96 465adc 5000K",
    "cozy": "ff5a00 ff9628 2700K",
    "daylight": "2700K 4000K 6500K",
    # WLED has palettes of these names. The colours are those of our own effects.
    "ocean": "0019ff 006eff 00ffeb",
    "lava": "be006e ff0014 ff4600 ff9600",
    "forest": "00dc3c 32ff00 beff00",
    "rainbow": "ff0000 ff8200 f5e100 00ff00 00e1e1 0000ff 8c00ff f500aa",
    "sunset": "ff0000 ff8c00 2700K",
    "fire": "ff0000 ff2300 ff6e00 ffb40f ffe16e",
}
PALETTES = {name: tuple(map(_color, codes.split())) for name, codes in _CODES.items()}


@cache
def palettes_for(halves: int) -> dict[str, tuple[Color, ...]]:
    """Return the palettes that some halves can show."""
    return {
        name: colors
        for name, colors in PALETTES.items()
        if halves & COLOR or all(color.mode is Mode.KELVIN for color in colors)
    }


def palette_of(
    colors: tuple[Color, ...], calibration: Calibration, halves: int
) -> str | None:
    """Return the palette that has some colours, once it is fitted to some halves."""
    for name, own in palettes_for(halves).items():
        if len(own) == len(colors) and colors == tuple(
            calibration.fit(c, halves) for c in own
        ):
            return name
    return None
