"""Turns a colour into a duty for each LED, and back."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache, reduce
from operator import or_

import numpy as np
from numpy.typing import NDArray

from ..hardware.leds import BOTH, COLOR, WHITE, Leds
from .color import BLACK, FULL_RGB, FULL_WHITE, Color, Mode, modes_of

type Duties = tuple[float, ...]
"""A duty from 0 to 1 for each of red, green, blue, cold and warm."""

MAX_KELVIN = 100_000
CACHED_PALETTES = 16
CACHED_COLORS = 2048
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
        self._warms_with_amber = self.dim_to_warm and lowest < self.warm_kelvin
        self._cached_duties = lru_cache(CACHED_COLORS)(self._work_out)
        self.halves_of_all = lru_cache(CACHED_PALETTES)(self._halves_of_all)
        self._modes = {
            halves: modes_of(self.leds, halves) for halves in (COLOR, WHITE, BOTH)
        }
        self._curve = [(value / 255) ** self.gamma for value in range(256)]

    @cached_property
    def whites(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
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

    def white_at(self, share: float, warmest: int | None = None) -> Color:
        """Return the temperature a share of the way from warm to cold, in mireds."""
        warmest = warmest or self.warm_kelvin
        kelvin = 1 / (share / self.cold_kelvin + (1 - share) / warmest)
        return Color(Mode.KELVIN, (round(kelvin),))

    def warmest(self, halves: int) -> int:
        """Return the lowest temperature that some halves can show."""
        return self.lowest_kelvin if halves & COLOR else self.warm_kelvin

    def warmed(self, color: Color, brightness: float, halves: int) -> Color:
        """Return the colour that shows at a brightness, on some halves."""
        if not (self.dim_to_warm and color.mode is Mode.KELVIN):
            return color
        kelvin = self._clamp(color.value[0])
        warmest = min(self.warmest(halves), kelvin)
        share = self._cold_share(kelvin, warmest)
        return self.white_at(share * max(brightness - 1, 0) / 254, warmest)

    def pure_white(self, halves: int) -> Color:
        """Return what RGB 255, 255, 255 means on a light."""
        on_white_leds = self.pure_white_on_white_leds and halves & WHITE
        return FULL_WHITE if on_white_leds else FULL_RGB

    def unambiguous(self, color: Color, halves: int) -> Color:
        """Return an RGB colour in a form that a scene can send back unchanged."""
        if color == FULL_RGB and self.pure_white(halves) != color:
            return Color(Mode.RGBW, (*color.value, 0))
        return color

    def duties(self, color: Color) -> Duties:
        """Return the duties of a colour at full brightness."""
        if color.mode is Mode.RGB and self.leds.rgb:
            (red, green, blue), curve = color.value, self._curve
            return curve[red], curve[green], curve[blue], 0.0, 0.0
        if color.mode is Mode.RGBWW and all(self.leds):
            (red, green, blue, cold, warm), curve = color.value, self._curve
            return curve[red], curve[green], curve[blue], curve[cold], curve[warm]
        return self._cached_duties(color)

    def color_of(self, duties: Sequence[float]) -> Color:
        """Return the colour that gives some duties."""
        root = 1 / self.gamma
        return Color(Mode.RGBWW, tuple(round(255 * duty**root) for duty in duties))

    def waits_to_warm(self, color: Color) -> bool:
        """Return whether a colour needs the colour LEDs for amber once it is dimmed."""
        return self._warms_with_amber and color.mode is Mode.KELVIN

    def halves(self, color: Color) -> int:
        """Return the halves that a colour lights."""
        if self.waits_to_warm(color):
            return self.leds.halves
        red, green, blue, cold, warm = self.duties(color)
        return (COLOR if red or green or blue else 0) | (WHITE if cold or warm else 0)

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

    def _cold_share(self, kelvin: int, warmest: int) -> float:
        return (1 / warmest - 1 / kelvin) / (1 / warmest - 1 / self.cold_kelvin)

    def _work_out(self, color: Color) -> Duties:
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
            cold = round(self._cold_share(kelvin, warmest) * 255) / 255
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
