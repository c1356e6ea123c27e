"""Turns a colour into a duty for each LED, and back."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache, reduce
from operator import or_

from ..hardware.leds import BOTH, COLOR, WHITE, Leds
from .color import BLACK, FULL_RGB, FULL_WHITE, Color, Mode, modes_of

type Tint = tuple[float, ...]
"""A duty from 0 to 1 for each of red, green, blue, cold and warm."""

CACHED_PALETTES = 16
CACHED_TONES = 2048
NO_RGB = (0.0, 0.0, 0.0)


@dataclass(frozen=True, kw_only=True)
class Calibration:
    """How the LEDs look."""

    gamma: float
    warm_kelvin: int
    cold_kelvin: int
    white_balance: Sequence[int]
    kelvin_to_rgb: Callable[[float], Sequence[float]]


class Mixer:
    """Mixes colours from the LEDs of one kind of pixel."""

    def __init__(self, leds: Leds, calibration: Calibration) -> None:
        """Prepare to mix."""
        self.leds = leds
        self.calibration = calibration
        self._cached_mix = lru_cache(CACHED_TONES)(self._mix)
        self.halves_of_all = lru_cache(CACHED_PALETTES)(self._halves_of_all)
        self._modes = {
            halves: modes_of(leds, halves) for halves in (COLOR, WHITE, BOTH)
        }
        self._curve = [(value / 255) ** calibration.gamma for value in range(256)]

    def default_tone(self, halves: int) -> Color:
        """Return the colour of LEDs that were never given one."""
        if self.leds.only(halves).tunable:
            return Color(Mode.KELVIN, (self.calibration.warm_kelvin,))
        return FULL_WHITE if Mode.WHITE in self._modes[halves] else FULL_RGB

    def tint(self, tone: Color) -> Tint:
        """Return the duties of a colour at full brightness."""
        if tone.mode is Mode.RGB and self.leds.rgb:
            (red, green, blue), curve = tone.value, self._curve
            return curve[red], curve[green], curve[blue], 0.0, 0.0
        return self._cached_mix(tone)

    def tone_of(self, tint: Sequence[float]) -> Color:
        """Return the colour that gives a tint."""
        root = 1 / self.calibration.gamma
        return Color(Mode.RGBWW, tuple(round(255 * duty**root) for duty in tint))

    def halves(self, tone: Color) -> int:
        """Return the halves that a colour lights."""
        if tone.mode is Mode.RGB and self.leds.rgb:
            return COLOR if any(tone.value) else 0
        tint = self.tint(tone)
        return (COLOR if any(tint[:3]) else 0) | (WHITE if any(tint[3:]) else 0)

    def fit(self, tone: Color, halves: int) -> Color:
        """Return the nearest colour that a light on these halves can be set to."""
        modes = self._modes[halves]
        if tone.mode in modes:
            if tone.mode is Mode.KELVIN:
                return Color(Mode.KELVIN, (self._clamp(tone.value[0]),))
            return tone
        if tone.is_black:
            return BLACK
        if Mode.RGB not in modes:
            return self._fit_white(tone)
        rgb, (cold, warm) = tone.value[:3], _whites(tone)
        if Mode.RGBWW in modes:
            return Color(Mode.RGBWW, (*rgb, cold, warm))
        if Mode.RGBW in modes:
            return Color(Mode.RGBW, (*rgb, max(cold, warm)))
        return Color(Mode.RGB, self.tone_of(self._mix_from_rgb(tone)).value)

    def _halves_of_all(self, tones: tuple[Color, ...]) -> int:
        return reduce(or_, map(self.halves, tones))

    def _fit_white(self, tone: Color) -> Color:
        if not self.leds.tunable:
            return FULL_WHITE
        cold, warm = self._duties(_whites(tone))
        share = cold / (cold + warm) if cold + warm else 0.5
        warmest, coldest = self.calibration.warm_kelvin, self.calibration.cold_kelvin
        kelvin = 1 / (share / coldest + (1 - share) / warmest)
        return Color(Mode.KELVIN, (round(kelvin),))

    def _mix(self, tone: Color) -> Tint:
        leds = self.leds
        if leds.halves == COLOR:
            return (*self._mix_from_rgb(tone), 0.0, 0.0)
        if tone.mode is Mode.KELVIN:
            return self._temperature(self._clamp(tone.value[0]))
        cold, warm = self._duties(_whites(tone))
        if not leds.tunable:
            cold = warm = max(cold, warm)
        rgb = self._duties(tone.value[:3]) if leds.rgb and tone.value else NO_RGB
        return (*rgb, cold * leds.cold, warm * leds.warm)

    def _temperature(self, kelvin: int) -> Tint:
        leds = self.leds
        warmest, coldest = self.calibration.warm_kelvin, self.calibration.cold_kelvin
        if leds.tunable:
            share = (1 / warmest - 1 / kelvin) / (1 / warmest - 1 / coldest)
            # In whole steps, so that cold and warm add up to exactly 255.
            cold = round(share * 255) / 255
            return (*NO_RGB, cold, 1 - cold)
        if not leds.rgb:
            return self._mix(FULL_WHITE)
        # The white LED gives all that it can, and RGB adds what it lacks.
        wanted = self._glow(kelvin)
        native = self._glow(warmest if leds.warm else coldest)
        pairs = list(zip(wanted, native, strict=True))
        white = min(1.0, *(want / has for want, has in pairs if has))
        duties = [want - white * has for want, has in pairs]
        duties += [white * leds.cold, white * leds.warm]
        peak = max(duties)
        return tuple(round(255 * duty / peak) / 255 for duty in duties)

    def _mix_from_rgb(self, tone: Color) -> Tint:
        """Return red, green and blue for a colour, imitating its whites."""
        balance = self._duties(self.calibration.white_balance)
        if tone.mode is Mode.WHITE:
            return balance
        if tone.mode is Mode.KELVIN:
            glow = self._glow(self._clamp(tone.value[0]))
            return tuple(duty * gain for duty, gain in zip(glow, balance, strict=True))
        duties = self._duties(tone.value[:3])
        if tone.mode is Mode.RGB:
            return duties
        kelvins = self.calibration.cold_kelvin, self.calibration.warm_kelvin
        for kelvin, amount in zip(kelvins, self._duties(_whites(tone)), strict=True):
            white = self._mix_from_rgb(Color(Mode.KELVIN, (kelvin,)))
            duties = tuple(a + amount * b for a, b in zip(duties, white, strict=True))
        peak = max(1.0, *duties)
        return tuple(duty / peak for duty in duties)

    def _glow(self, kelvin: int) -> Tint:
        return self._duties(map(round, self.calibration.kelvin_to_rgb(kelvin)))

    def _duties(self, values: Iterable[int]) -> Tint:
        return tuple([self._curve[value] for value in values])

    def _clamp(self, kelvin: int) -> int:
        calibration = self.calibration
        return min(max(kelvin, calibration.warm_kelvin), calibration.cold_kelvin)


def _whites(tone: Color) -> tuple[int, ...]:
    """Return cold and warm, from 0 to 255."""
    match tone.mode:
        case Mode.RGB:
            return (0, 0)
        case Mode.RGBW:
            return (tone.value[3], tone.value[3])
        case Mode.RGBWW:
            return tone.value[3:]
        case _:
            return (255, 255)
