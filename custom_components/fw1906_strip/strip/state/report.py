"""What a light reports about its pixels."""

from collections.abc import Collection
from typing import NamedTuple

from ..color.calibration import Mixer, Tint
from ..color.color import Color, Mode
from ..hardware.layout import View
from ..hardware.leds import BOTH, COLOR, WHITE
from .fitting import look_of
from .pixel import DARK, ActiveEffect, Half, Look


class Summary(NamedTuple):
    """The attributes of a light that is on."""

    tone: Color
    brightness: int
    effect: str | None = None


def summarize(mixer: Mixer, looks: Collection[Look], halves: int) -> Summary | None:
    """Describe the brightest of some pixels, or return None if all are dark."""
    peak, brightest = 0.0, DARK
    for look in looks:
        for shade in look:
            if shade and shade.level > peak:
                peak, brightest = shade.level, look
    return summarize_one(mixer, brightest, halves)


def summarize_one(mixer: Mixer, look: Look, halves: int) -> Summary | None:
    """Describe a pixel, or return None if it is dark."""
    color, white = look
    if (shade := color or white) is None:
        return None
    if not white and shade.tone.mode is Mode.RGB:
        return Summary(shade.tone, round(shade.level) or 1)
    peak = max(shade.level, (white or shade).level)
    return Summary(_tone_of(mixer, look, peak, halves), round(peak) or 1)


def _tone_of(mixer: Mixer, look: Look, peak: float, halves: int) -> Color:
    color, white = look
    shade = color or white
    assert shade
    if halves != BOTH or look_of(mixer, shade, BOTH) == look:
        return _seen_from(mixer, shade.tone, halves)
    if not (color and white):
        lit = _seen_from(mixer, shade.tone, COLOR if color else WHITE)
        return mixer.fit(lit, BOTH)
    gamma = mixer.calibration.gamma
    tint = [
        duty * (half.level / peak) ** gamma
        for half, channels in ((color, slice(3)), (white, slice(3, 5)))
        for duty in mixer.tint(half.tone)[channels]
    ]
    return mixer.fit(mixer.tone_of(tint), BOTH)


def _seen_from(mixer: Mixer, tone: Color, halves: int) -> Color:
    """Return the part of a colour that some halves show."""
    if halves == COLOR != mixer.leds.halves and tone.mode is not Mode.RGB:
        rgb = mixer.tone_of(mixer.tint(tone)).value[:3]
        if any(rgb):
            return Color(Mode.RGB, rgb)
    return mixer.fit(tone, halves)


def reproducible(
    mixer: Mixer, looks: Collection[Look], view: View, summary: Summary
) -> Summary | None:
    """Return attributes that give exactly these pixels, if there are any."""
    run = next((shade.run for shade in next(iter(looks)) if shade), None)
    if run and run != ActiveEffect(run.effect, view):
        return None
    shade = Half(summary.tone, summary.brightness, run)
    expected = _output(mixer, look_of(mixer, shade, view.halves))
    if any(_output(mixer, look) != expected for look in looks):
        return None
    return summary._replace(effect=run.effect) if run else summary


def _output(
    mixer: Mixer, look: Look
) -> list[tuple[Tint, float, ActiveEffect | None] | None]:
    return [
        (mixer.tint(shade.tone)[channels], shade.level, shade.run) if shade else None
        for shade, channels in zip(look, (slice(3), slice(3, 5)), strict=True)
    ]
