"""Which halves a colour or an effect lights, on one type of pixel."""

from collections.abc import Callable, Mapping

import numpy as np
from numpy.typing import ArrayLike

from ..color.calibration import Calibration, Floats
from ..color.codes import Codes, code_of
from ..hardware.leds import COLOR, WHITE
from ..hardware.ranges import ranges_of
from ..hardware.view import View
from .effects import ActiveEffect, EffectRules, Effects, Playing
from .halves import Halves, Looks, Mask, either_half

HALF_OF_ROW: Codes = np.array([[COLOR], [WHITE]])
BOTH_ROWS = slice(2)


class PixelType:
    """The LEDs of a strip's pixels, and the effects that there are for them."""

    def __init__(
        self,
        calibration: Calibration,
        effects: Mapping[str, EffectRules],
        floor: Callable[[Floats, ArrayLike], Floats],
    ) -> None:
        """Take what gives the floor of some duties at a brightness."""
        self.calibration = calibration
        self.effects = effects
        self._floor = floor
        self.halves = calibration.leds.halves

    def blank(self, pixel_count: int) -> Halves:
        """Return dark pixels that were never given a colour."""
        blank = Halves.blank(pixel_count)
        for row, half in enumerate((COLOR, WHITE)):
            color = self.calibration.default_color(half & self.halves or self.halves)
            blank.color[row] = code_of(color)
        blank.brightness[:] = 255
        blank.last[:] = (self.halves & WHITE or COLOR) == HALF_OF_ROW
        blank.beneath.take_from(blank, True)
        return blank

    def playing(self, effect: ActiveEffect, started: float) -> Playing:
        """Return an effect that began at a time."""
        rules, calibration = self.effects[effect.name], self.calibration
        if effect.colors:
            paints = calibration.halves_of_all(effect.colors)
        else:
            paints = rules.paints(calibration.leds.only(effect.view.halves))
        return Playing(effect, rules, paints, started)

    def lit_by(self, colors: Codes, rows: slice) -> Mask:
        """Return which of some rows a row of colours lights."""
        return (self.calibration.halves_of(colors) & HALF_OF_ROW[rows]).astype(bool)

    def can_show(self, looks: Looks, effects: Effects, rows: slice = BOTH_ROWS) -> Mask:
        """Return the halves that their own colour or effect can light."""
        paints = effects.look_up(looks.effect, lambda playing: playing.paints, 0)
        halves: Codes = np.where(
            paints, paints, self.calibration.halves_of(looks.color)
        )
        return (halves & HALF_OF_ROW[rows] & self.halves).astype(bool)

    def lack_color_half(self, looks: Looks) -> Mask:
        """Return the pixels that have only the white half of what needs both here."""
        lacks: Mask = looks.last[1] & ~looks.last[0]
        lacks[lacks] = self.lit_by(looks.color[1, lacks], BOTH_ROWS)[0]
        return lacks

    def shade(self, looks: Looks, at: ArrayLike = 0) -> tuple[Floats, Floats]:
        """Return the five duties of each lit half, and its floor at a brightness."""
        calibration, lit = self.calibration, looks.lit
        warmest = np.where(lit[:1], calibration.lowest_kelvin, calibration.warm_kelvin)
        colors = calibration.warmed(
            looks.color[lit], looks.brightness[lit], warmest.repeat(2, axis=0)[lit]
        )
        duties = calibration.duties_of(colors)
        color_floor, white_floor = self._floor(duties, at)
        return duties, np.where(lit.nonzero()[0], white_floor, color_floor)

    def placed(
        self, effect: ActiveEffect, pixels: list[int], light: View, whole: View
    ) -> ActiveEffect | None:
        """Return a saved effect for the pixels that it has ended up on, if it suits."""
        old = effect.view
        held = View(ranges_of(sorted(pixels)), old.halves & self.halves or self.halves)
        spans = old.spans
        if held.bits & ~old.bits or old.bits & ~whole.bits:
            spans = light.spans if held.bits == light.bits else held.spans
        rules, leds = self.effects.get(effect.name), self.calibration.leds
        if rules is None or not rules.suits(leds.only(held.halves)):
            return None
        colors = tuple(self.calibration.fit(c, held.halves) for c in effect.colors)
        return effect._replace(
            view=View(spans, held.halves, old.reverse), colors=colors
        )

    def fit(self, looks: Looks, effects: Effects, halves: int) -> None:
        """Change looks that may be from other LEDs to the nearest for some halves.

        A half that cannot show its look is no longer `last`, and gets the colour 0.
        """
        calibration, is_there = self.calibration, halves & HALF_OF_ROW != 0
        looks.color = calibration.fit_all(looks.color, self.halves)
        usable = self.can_show(looks, effects) & is_there
        was_lit = looks.lit_pixels
        if (lost := either_half(looks.last) & ~either_half(looks.last & usable)).any():
            # None of the LEDs that had it can show it, so the others take over.
            first = looks.last[:1]
            for array in looks.color, looks.brightness:
                np.copyto(array, np.where(first, array[:1], array[1:]), where=lost)
            np.copyto(looks.color, calibration.fit_all(looks.color, halves), where=lost)
            looks.effect *= ~lost
            usable = self.can_show(looks, effects) & is_there
            looks.last |= lost
            looks.lit |= lost & was_lit
        looks.last &= usable
        looks.lit &= usable
        looks.color *= usable | (looks.effect != 0) & is_there
