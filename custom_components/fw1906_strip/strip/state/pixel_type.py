"""Which halves a colour or an effect lights, on one type of pixel."""

from collections.abc import Mapping
from typing import Protocol

from ..color.calibration import Calibration
from ..hardware.leds import BOTH, COLOR, WHITE, Leds
from .pixel import ActiveEffect, Half, LitHalves, Pixel


class EffectRules(Protocol):
    """What the state must know of an effect. See render/effects/base.py."""

    duration: float | None

    def suits(self, leds: Leds) -> bool:
        """Return whether these LEDs can show it."""

    def paints(self, leds: Leds) -> int:
        """Return the halves that it colours, or 0 if it takes the light's colour."""


class PixelType:
    """The LEDs of a strip's pixels, and the effects that there are for them."""

    def __init__(
        self, calibration: Calibration, effects: Mapping[str, EffectRules]
    ) -> None:
        """Work out the pixel of a new strip."""
        self.calibration = calibration
        self.effects = effects
        halves = calibration.leds.halves
        color, white = (
            Half(calibration.default_color(half & halves or halves), 255)
            for half in (COLOR, WHITE)
        )
        self.blank = Pixel(color, white, lit=0, last=halves & WHITE or COLOR)

    def painted_by(self, effect: ActiveEffect) -> int:
        """Return the halves that an effect colours, or 0 if it takes the light's."""
        if effect.colors:
            return self.calibration.halves_of_all(effect.colors)
        leds = self.calibration.leds.only(effect.view.halves)
        return self.effects[effect.name].paints(leds)

    def lit_by(self, half: Half, halves: int) -> LitHalves:
        """Return what some halves show when they are all set alike."""
        if half.effect and (painted := self.painted_by(half.effect)):
            if not painted & halves:
                return self.lit_by(half._replace(effect=None), halves)
            halves &= painted
        else:
            halves &= self.calibration.halves(half.color)
        return (half if halves & COLOR else None, half if halves & WHITE else None)

    def without_effect(self, pixel: Pixel, halves: int, effect: ActiveEffect) -> Pixel:
        """Return a pixel with some halves back at the colour beneath an effect."""
        halves &= effect.view.halves
        shown = pixel.lit_halves(halves)
        for half in shown:
            if half and half.effect == effect:
                others = [h if h and h.effect != effect else None for h in shown]
                color, white = self._still(half, halves)
                return pixel.showing(halves, (others[0] or color, others[1] or white))
        return pixel

    def refit(self, pixel: Pixel, index: int, pixel_count: int) -> Pixel:
        """Return the nearest to a saved pixel that the strip can show as it is now."""
        halves, blank = self.calibration.leds.halves, self.blank
        fitted, usable = [blank.color, blank.white], 0
        for row, (mask, half) in enumerate(
            [(COLOR, pixel.color), (WHITE, pixel.white)]
        ):
            effect = half.effect
            if effect and not self._can_play(effect, index, pixel_count):
                effect = None
            nearest = Half(
                self.calibration.fit(half.color, halves), half.brightness, effect
            )
            if any(self.lit_by(nearest, mask & halves)):
                usable |= mask
                fitted[row] = nearest
        lit = pixel.lit & usable
        result = Pixel(
            fitted[0], fitted[1], lit, lit or pixel.last & usable or blank.last
        )
        if pixel.lit and not lit:
            # None of the LEDs that were lit can show it: the others take over.
            half = next(filter(None, pixel.lit_halves(BOTH)))
            return result.showing(halves, self._still(half, halves))
        return result

    def _still(self, half: Half, halves: int) -> LitHalves:
        color = self.calibration.fit(half.color, halves)
        return self.lit_by(Half(color, half.brightness), halves)

    def _can_play(self, effect: ActiveEffect, index: int, pixel_count: int) -> bool:
        view, leds = effect.view, self.calibration.leds
        return (
            view.start <= index < view.stop <= pixel_count
            and not view.halves & ~leds.halves
            and effect.name in self.effects
            and self.effects[effect.name].suits(leds.only(view.halves))
        )
