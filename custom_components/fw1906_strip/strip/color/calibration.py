"""Turns a colour into a duty for each LED, and back."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache, reduce
from operator import or_

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..hardware.leds import BOTH, COLOR, WHITE, Leds
from .codes import (
    MODE_BITS,
    VALUE_BITS,
    Codes,
    code_of,
    for_each,
    from_values,
    have_mode,
    values_of,
)
from .color import BLACK, FULL_RGB, FULL_WHITE, Color, Mode, modes_of

type Floats = NDArray[np.float64]
type Duties = tuple[float, ...]
"""A duty from 0 to 1 for each of red, green, blue, cold and warm."""

MAX_KELVIN = 100_000
CACHED_PALETTES = 16
CACHED_COLORS = 4096
SAME_DUTY = 0.01
GREEN_IN_AMBER = 1 / 6
NO_RGB = (0.0, 0.0, 0.0)


@dataclass(kw_only=True, eq=False)
class Calibration:
    """How the LEDs of a pixel look, and so which duties show a colour."""

    leds: Leds
    gamma: float
    warm_kelvin: int
    cold_kelvin: int
    white_balance: Sequence[int]
    kelvin_to_rgb: Callable[[float], Sequence[float]]
    lowest_kelvin: int = MAX_KELVIN
    """Where amber from the colour LEDs ends, if that is below the warm white."""
    dim_to_warm: bool = False
    pure_white_on_white_leds: bool = False

    def __post_init__(self) -> None:
        """Prepare the tables."""
        lowest = self.lowest_kelvin if self.leds.rgb else MAX_KELVIN
        self.lowest_kelvin = min(lowest, self.warm_kelvin)
        self.warms_with_amber = self.dim_to_warm and lowest < self.warm_kelvin
        """Whether a temperature needs the colour LEDs once it is dimmed."""
        self.duties = lru_cache(CACHED_COLORS)(self._work_out)
        self.halves_of_all = lru_cache(CACHED_PALETTES)(self._halves_of_all)
        self._modes = {
            halves: modes_of(self.leds, halves) for halves in (COLOR, WHITE, BOTH)
        }
        self._curve = [(value / 255) ** self.gamma for value in range(256)]
        self._curve_array = np.array(self._curve)

    @cached_property
    def whites(self) -> tuple[Floats, Floats]:
        """Return rising mireds across the range, and each LED's duties at them."""
        steps = np.linspace(1 / self.cold_kelvin, 1 / self.lowest_kelvin, 16)
        kelvins = sorted({*(round(1 / step) for step in steps), self.warm_kelvin})[::-1]
        duties = [self.duties(Color(Mode.KELVIN, (kelvin,))) for kelvin in kelvins]
        return 1e6 / np.array(kelvins), np.transpose(duties)

    def default_color(self, halves: int) -> Color:
        """Return the colour of LEDs that were never given one."""
        if self.leds.only(halves).tunable:
            return Color(Mode.KELVIN, (self.warm_kelvin,))
        return FULL_WHITE if Mode.WHITE in self._modes[halves] else FULL_RGB

    def dims_only(self, halves: int) -> bool:
        """Return whether some halves have one white LED and no other."""
        return self._modes[halves] == {Mode.WHITE}

    def white_at(self, share: float) -> Color:
        """Return the temperature a share of the way from warm to cold, in mireds."""
        return Color(Mode.KELVIN, (round(self.kelvin_at(share)),))

    def kelvin_at[T: (float, Floats)](self, share: T) -> T:
        """Return the temperature at which the cold LEDs give a share of the light."""
        return 1 / (share / self.cold_kelvin + (1 - share) / self.warm_kelvin)

    def cold_share[T: (float, Floats)](self, kelvin: T) -> T:
        """Return how much of the light the cold LEDs give at a temperature."""
        warm = 1 / self.warm_kelvin
        return (warm - 1 / kelvin) / (warm - 1 / self.cold_kelvin)

    def warmest(self, halves: int) -> int:
        """Return the lowest temperature that some halves can show."""
        return self.lowest_kelvin if halves & COLOR else self.warm_kelvin

    def warmed(self, codes: Codes, brightness: ArrayLike, warmest: ArrayLike) -> Codes:
        """Return the colours that show at a brightness, as `dim_to_warm` has it."""
        if not self.dim_to_warm:
            return codes
        asked = (codes & VALUE_BITS).clip(self.lowest_kelvin, self.cold_kelvin)
        way = np.maximum(np.subtract(brightness, 1), 0) / 254
        kelvins = 1 / (way / asked + (1 - way) / np.minimum(warmest, asked))
        warmed = from_values(Mode.KELVIN, kelvins[None])
        return np.where(have_mode(codes, Mode.KELVIN), warmed, codes)

    def pure_white(self, halves: int) -> Color:
        """Return what RGB 255, 255, 255 means on a light."""
        on_white_leds = self.pure_white_on_white_leds and halves & WHITE
        return FULL_WHITE if on_white_leds else FULL_RGB

    def duties_of(self, codes: Codes) -> Floats:
        """Return the duties of a row of colours, shaped (5, count)."""
        leds, duties = self.leds, self._curve_array[values_of(codes)]
        # The values of most colours are their duties but for the curve.
        is_direct = have_mode(codes, Mode.RGB) & leds.rgb
        if all(leds):
            is_direct |= have_mode(codes, Mode.RGBWW)
        if leds.halves == BOTH and (is_rgbw := have_mode(codes, Mode.RGBW)).any():
            duties[3:, is_rgbw] = duties[3, is_rgbw] * [[leds.cold], [leds.warm]]
            is_direct |= is_rgbw
        if not is_direct.all():
            duties[:, ~is_direct] = for_each(codes[~is_direct], self.duties).T
        return duties

    def codes_of(self, mode: Mode, duties: Floats) -> Codes:
        """Return the colours of a mode whose values give some rows of duties."""
        return from_values(mode, 255 * duties ** (1 / self.gamma))

    def color_of(self, duties: Sequence[float]) -> Color:
        """Return the colour that gives some duties."""
        root = 1 / self.gamma
        return Color(Mode.RGBWW, tuple(round(255 * duty**root) for duty in duties))

    def nearest(self, duties: Floats, half: int) -> Codes:
        """Return the colours that give rows of five duties on one half."""
        if half == COLOR:
            return self.codes_of(Mode.RGB, duties[:3])
        whites = duties * [[0], [0], [0], [1], [1]]
        codes = self.codes_of(Mode.RGBWW, whites)
        if self.leds.tunable:
            kelvins = from_values(Mode.KELVIN, self.kelvin_at(whites[3:4]))
            codes = np.where(abs(whites.sum(axis=0) - 1) < SAME_DUTY, kelvins, codes)
        return self.fit_all(codes, self.leds.halves)

    def halves(self, color: Color) -> int:
        """Return the halves that a colour lights."""
        if self.warms_with_amber and color.mode is Mode.KELVIN:
            return self.leds.halves
        red, green, blue, cold, warm = self.duties(color)
        return (COLOR if red or green or blue else 0) | (WHITE if cold or warm else 0)

    def halves_of(self, codes: Codes) -> Codes:
        """Return the same for a row of colours that fit the strip."""
        halves = np.where(codes & 0xFFFFFF, COLOR, 0)
        halves |= np.where(codes & VALUE_BITS & ~0xFFFFFF, WHITE, 0)
        if (are_whites := codes >= MODE_BITS[Mode.KELVIN]).any():
            halves[are_whites] = for_each(codes[are_whites], self.halves)
        return halves

    def fit_all(self, codes: Codes, halves: int) -> Codes:
        """Return what `fit` gives for each of some colours."""
        fits = np.zeros(codes.shape, bool)
        for mode in self._modes[halves]:
            fits |= have_mode(codes, mode)
        kelvins = codes & VALUE_BITS
        in_range = (self.warmest(halves) <= kelvins) & (kelvins <= self.cold_kelvin)
        fits &= in_range | ~have_mode(codes, Mode.KELVIN)
        if not fits.all():
            codes = codes.copy()
            codes[~fits] = for_each(
                codes[~fits], lambda color: code_of(self.fit(color, halves))
            )
        return codes

    def fit(self, color: Color, halves: int) -> Color:
        """Return the nearest colour that a light on these halves can be set to."""
        modes = self._modes[halves]
        if color.mode in modes:
            if color.mode is Mode.KELVIN:
                return Color(Mode.KELVIN, (self._clamp(color.value[0], halves),))
            return color
        if color.is_black:
            return BLACK
        if Mode.RGB not in modes:
            return self._fit_white(color)
        rgb, (cold, warm) = color.value[:3], _whites(color)
        if Mode.RGBWW in modes:
            return Color(Mode.RGBWW, (*rgb, cold, warm))
        if Mode.RGBW in modes:
            return Color(Mode.RGBW, (*rgb, max(cold, warm)))
        return Color(Mode.RGB, self.color_of(self._from_rgb(color)).value)

    def _halves_of_all(self, colors: tuple[Color, ...]) -> int:
        return reduce(or_, map(self.halves, colors))

    def _fit_white(self, color: Color) -> Color:
        if not self.leds.tunable:
            return FULL_WHITE
        cold, warm = self._curved(_whites(color))
        return self.white_at(cold / (cold + warm) if cold + warm else 0.5)

    def _work_out(self, color: Color) -> Duties:
        """Return the duties of a colour at full brightness."""
        leds = self.leds
        if leds.halves == COLOR:
            return (*self._from_rgb(color), 0.0, 0.0)
        if color.mode is Mode.KELVIN:
            return self._temperature(self._clamp(color.value[0]))
        cold, warm = self._curved(_whites(color))
        if not leds.tunable:
            cold = warm = max(cold, warm)
        rgb = self._curved(color.value[:3]) if leds.rgb and color.value else NO_RGB
        return (*rgb, cold * leds.cold, warm * leds.warm)

    def _temperature(self, kelvin: int) -> Duties:
        leds = self.leds
        warmest, coldest = self.warm_kelvin, self.cold_kelvin
        if kelvin < warmest and leds.warm:
            return _candle_white(1e6 / kelvin - 1e6 / warmest)
        if leds.tunable:
            # In whole steps, so that cold and warm add up to exactly 255.
            cold = round(self.cold_share(kelvin) * 255) / 255
            return (*NO_RGB, cold, 1 - cold)
        if not leds.rgb:
            return self._work_out(FULL_WHITE)
        # The white LED gives all that it can, and RGB adds what it lacks.
        wanted = self._glow(kelvin)
        native = self._glow(warmest if leds.warm else coldest)
        pairs = list(zip(wanted, native, strict=True))
        white = min(1.0, *(want / has for want, has in pairs if has))
        duties = [want - white * has for want, has in pairs]
        duties += [white * leds.cold, white * leds.warm]
        peak = max(duties)
        return tuple(round(255 * duty / peak) / 255 for duty in duties)

    def _from_rgb(self, color: Color) -> Duties:
        """Return red, green and blue for a colour, imitating its whites."""
        balance = self._curved(self.white_balance)
        if color.mode is Mode.WHITE:
            return balance
        if color.mode is Mode.KELVIN:
            glow = self._glow(self._clamp(color.value[0]))
            return tuple(duty * gain for duty, gain in zip(glow, balance, strict=True))
        duties = self._curved(color.value[:3])
        if color.mode is Mode.RGB:
            return duties
        kelvins = self.cold_kelvin, self.warm_kelvin
        for kelvin, amount in zip(kelvins, self._curved(_whites(color)), strict=True):
            white = self._from_rgb(Color(Mode.KELVIN, (kelvin,)))
            duties = tuple(a + amount * b for a, b in zip(duties, white, strict=True))
        peak = max(1.0, *duties)
        return tuple(duty / peak for duty in duties)

    def _glow(self, kelvin: int) -> Duties:
        return self._curved(map(round, self.kelvin_to_rgb(kelvin)))

    def _curved(self, values: Iterable[int]) -> Duties:
        return tuple([self._curve[value] for value in values])

    def _clamp(self, kelvin: int, halves: int = BOTH) -> int:
        return min(max(kelvin, self.warmest(halves)), self.cold_kelvin)


def _candle_white(mireds: float) -> Duties:
    """Return the duties of a white that is some mireds warmer than the warm LEDs."""
    # Fitted to typical LEDs: from 2700 K, 41% of amber give 2200 K and 68% give 1800 K.
    amber = round(255 * min(mireds / (147.5 + 0.68 * mireds), 0.9))
    green = round(amber * GREEN_IN_AMBER)
    return (amber - green) / 255, green / 255, 0.0, 0.0, 1 - amber / 255


def _whites(color: Color) -> tuple[int, ...]:
    """Return cold and warm, from 0 to 255."""
    match color.mode:
        case Mode.RGB:
            return (0, 0)
        case Mode.RGBW:
            return (color.value[3], color.value[3])
        case Mode.RGBWW:
            return color.value[3:]
        case _:
            return (255, 255)
