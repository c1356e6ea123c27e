"""Named lists of colours, for seasons and moods.

Most run from their deepest colour to their lightest, which is the way that
effects read them: from a flame's tip to its root, or from night to day.
"""

from collections.abc import Callable

from .color import Color, Mode


def _rgb(code: str) -> Color:
    return Color(Mode.RGB, tuple(bytes.fromhex(code)))


def _white(kelvin: int) -> Color:
    return Color(Mode.KELVIN, (kelvin,))


PALETTES: dict[str, tuple[Color, ...]] = {
    "spring": (_rgb("20c840"), _rgb("a8ff28"), _rgb("ffe040"), _rgb("ff80b0")),
    "summer": (_rgb("0078ff"), _rgb("00e6c8"), _rgb("ffd700"), _rgb("ff7030")),
    "autumn": (_rgb("a81408"), _rgb("ff4600"), _rgb("ff8c00"), _rgb("ffbe1e")),
    "winter": (_rgb("1428ff"), _rgb("0096ff"), _rgb("78dcff"), _white(6500)),
    "christmas": (_rgb("00c820"), _rgb("ff0000"), _rgb("ffaa00"), _white(2700)),
    "halloween": (_rgb("7800ff"), _rgb("ff6400"), _rgb("64ff00")),
    "romance": (_rgb("b40028"), _rgb("ff0050"), _rgb("ff5a8c"), _rgb("ffa08c")),
    "party": (
        _rgb("2828ff"),
        _rgb("ff00c8"),
        _rgb("ff3c00"),
        _rgb("ffd200"),
        _rgb("00ff64"),
    ),
    "neon": (_rgb("6e00ff"), _rgb("ff00a0"), _rgb("00f0ff")),
    "pastel": (
        _rgb("b48cff"),
        _rgb("ff8cb4"),
        _rgb("ffdc82"),
        _rgb("8cffb4"),
        _rgb("82c8ff"),
    ),
    "woodland": (_rgb("006e32"), _rgb("14b414"), _rgb("96dc14"), _rgb("ffc850")),
    "lagoon": (_rgb("0032c8"), _rgb("0096dc"), _rgb("00e6c8"), _rgb("96ffd2")),
    "twilight": (_rgb("281eb4"), _rgb("9628c8"), _rgb("ff466e"), _rgb("ffa03c")),
    "moonlight": (_rgb("1e1e96"), _rgb("465adc"), _white(5000)),
    "cozy": (_rgb("ff5a00"), _rgb("ff9628"), _white(2700)),
    "daylight": (_white(2700), _white(4000), _white(6500)),
}


def palette_of(colors: tuple[Color, ...], fit: Callable[[Color], Color]) -> str | None:
    """Return the palette that has some colours, once it is fitted to a light."""
    fitted = ((name, tuple(map(fit, own))) for name, own in PALETTES.items())
    return next((name for name, own in fitted if own == colors), None)
