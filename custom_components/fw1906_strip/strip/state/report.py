"""What a light reports about its pixels."""

from collections.abc import Iterable
from typing import NamedTuple

from ..color.calibration import Calibration
from ..color.color import Color, Mode
from ..hardware.leds import BOTH, COLOR, WHITE
from ..hardware.view import View
from .pixel import DARK, ActiveEffect, Half, LitHalves, Mix
from .pixel_type import PixelType

CHANNELS_OF_HALVES = slice(3), slice(3, 5)


class Report(NamedTuple):
    """The attributes of a light that is on."""

    color: Color
    brightness: int
    effect: str | None = None


def brightest(pixels: Iterable[tuple[int, LitHalves]]) -> LitHalves:
    """Return the first of the brightest pixels."""
    peak, found = 0.0, DARK
    for _, shown in pixels:
        for half in shown:
            if half and half.brightness > peak:
                peak, found = half.brightness, shown
    return found


def describe(kind: PixelType, shown: LitHalves, halves: int) -> Report | None:
    """Describe a pixel, or return None if it is dark."""
    color, white = shown
    if (half := color or white) is None:
        return None
    if not white and half.color.mode is Mode.RGB:
        return Report(
            kind.calibration.unambiguous(half.color, halves),
            round(half.brightness) or 1,
        )
    calibration = kind.calibration
    peak = max(half.brightness, (white or half).brightness)
    if halves != BOTH or kind.lit_by(half, BOTH) == shown:
        seen = _seen_from(calibration, half.color, halves)
    elif color and white:
        duties = [
            duty * (part.brightness / peak) ** calibration.gamma
            for part, channels in zip((color, white), CHANNELS_OF_HALVES, strict=True)
            for duty in calibration.duties(part.color)[channels]
        ]
        seen = calibration.fit(calibration.color_of(duties), BOTH)
    else:
        alone = _seen_from(calibration, half.color, COLOR if color else WHITE)
        seen = calibration.fit(alone, BOTH)
    return Report(seen, round(peak) or 1)


def _seen_from(calibration: Calibration, color: Color, halves: int) -> Color:
    """Return the part of a colour that some halves show."""
    if halves == COLOR != calibration.leds.halves and color.mode is not Mode.RGB:
        rgb = calibration.color_of(calibration.duties(color)).value[:3]
        if any(rgb):
            return Color(Mode.RGB, rgb)
    return calibration.fit(color, halves)


def reproducible(
    kind: PixelType, mix: Mix, view: View, report: Report
) -> Report | None:
    """Return attributes that give exactly these pixels, if there are any."""
    effect = next((half.effect for half in next(mix.shown())[1] if half), None)
    if effect and effect != ActiveEffect(effect.name, view):
        return None

    def output(shown: LitHalves) -> list[object]:
        parts: list[object] = []
        for row, half in enumerate(shown):
            if half:
                duties, least = kind.shade(half, shown, half.brightness)
                parts += duties[CHANNELS_OF_HALVES[row]], least[row], half.brightness
            parts.append(half and half.effect)
        return parts

    asked = Half(report.color, report.brightness, effect)
    expected = output(kind.lit_by(asked, view.halves))
    if any(output(shown) != expected for _, shown in mix.shown()):
        return None
    return report._replace(effect=effect.name) if effect else report
