"""Which halves a colour or an effect lights, on one type of pixel."""

from collections.abc import Mapping, Sequence
from typing import Protocol

from ..color.calibration import Calibration, Duties
from ..hardware.leds import BOTH, COLOR, WHITE, Leds
from ..hardware.ranges import ranges_of
from ..hardware.view import View
from .pixel import ActiveEffect, Half, LitHalves, Pixel, stretches


class EffectRules(Protocol):
    """What the state must know of an effect. See render/effects/base.py."""

    duration: float | None
    ends_dark: bool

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

    def dimmed(self, half: Half) -> tuple[Duties, float]:
        """Return the duties and the brightness that show a half."""
        color, brightness, effect = half
        if effect and self.painted_by(effect):
            return self.calibration.duties(color), brightness
        return self.calibration.dimmed(color, brightness)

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
                return self.recolored(
                    pixel, halves, (others[0] or color, others[1] or white)
                )
        return pixel

    def recolored(self, pixel: Pixel, halves: int, shown: LitHalves) -> Pixel:
        """Return a pixel that shows something new. A dark half's effect has ended."""
        pixel = pixel.showing(halves, shown)
        if not (pixel.color.effect or pixel.white.effect) or not any(shown):
            return pixel
        color, white = (
            self.lit_by(half._replace(effect=None), mask)[row]
            or (self.blank.color, self.blank.white)[row]
            if half.effect and mask & halves & ~pixel.lit
            else half
            for row, (mask, half) in enumerate(
                [(COLOR, pixel.color), (WHITE, pixel.white)]
            )
        )
        return pixel._replace(color=color, white=white)

    def can_play(self, effect: ActiveEffect, whole: View) -> bool:
        """Return whether a saved effect suits the strip as it is now."""
        leds = self.calibration.leds.only(effect.view.halves)
        rules = self.effects.get(effect.name)
        return rules is not None and whole.covers(effect.view) and rules.suits(leds)

    def refit(self, saved: Sequence[Pixel], view: View, whole: View) -> list[Pixel]:
        """Return the nearest to saved pixels that a view can show, on the strip now."""
        alike = stretches(saved)
        members: dict[ActiveEffect, set[int]] = {}
        start = 0
        for count, pixel in alike:
            for half in pixel.color, pixel.white:
                if half.effect:
                    found = members.setdefault(half.effect, set())
                    found.update(view.indices[start : start + count])
            start += count
        moved = {
            e: self._moved(e, pixels, view, whole) for e, pixels in members.items()
        }
        fitted: list[Pixel] = []
        for count, pixel in alike:
            fitted += [self._refit_pixel(pixel, moved)] * count
        return fitted

    def _moved(
        self, effect: ActiveEffect, pixels: set[int], view: View, whole: View
    ) -> ActiveEffect | None:
        """Return an effect that runs on the pixels that it has ended up on."""
        old = effect.view
        held = View(ranges_of(sorted(pixels)), old.halves, old.reverse)
        if held.bits & ~old.bits or old.bits & ~whole.bits:
            spans = view.spans if held.bits == view.bits else held.spans
            effect = effect._replace(view=View(spans, old.halves, old.reverse))
        return effect if self.can_play(effect, whole) else None

    def _refit_pixel(
        self, pixel: Pixel, effects: Mapping[ActiveEffect, ActiveEffect | None]
    ) -> Pixel:
        halves, blank = self.calibration.leds.halves, self.blank
        fitted, usable = [blank.color, blank.white], 0
        for row, (mask, half) in enumerate(
            [(COLOR, pixel.color), (WHITE, pixel.white)]
        ):
            color = self.calibration.fit(half.color, halves)
            nearest = Half(color, half.brightness, half.effect and effects[half.effect])
            if any(self.lit_by(nearest, mask & halves)):
                usable |= mask
                fitted[row] = nearest
        lit = pixel.lit & usable
        last = lit or pixel.last & usable or blank.last
        result = Pixel(fitted[0], fitted[1], lit, last, pixel.black)
        if pixel.lit and not lit:
            # None of the LEDs that were lit can show it: the others take over.
            half = next(filter(None, pixel.lit_halves(BOTH)))
            return result.showing(halves, self._still(half, halves))
        return result

    def _still(self, half: Half, halves: int) -> LitHalves:
        color = self.calibration.fit(half.color, halves)
        return self.lit_by(Half(color, half.brightness), halves)
