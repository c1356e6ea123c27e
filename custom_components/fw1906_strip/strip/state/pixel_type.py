"""Which halves a colour or an effect lights, on one type of pixel."""

from collections.abc import Callable, Mapping, Sequence
from typing import Protocol

from ..color.calibration import Calibration, Duties
from ..color.color import Color, Mode
from ..hardware.leds import BOTH, COLOR, WHITE, Leds
from ..hardware.ranges import ranges_of
from ..hardware.view import View
from .commands import Restore
from .pixel import DARK, ActiveEffect, Half, LitHalves, Pixel, Spot, spread, stretches

type Least = tuple[float, float]
"""For each half, the duty that it keeps however far it is dimmed."""

ONE_STEP: Least = (1.0, 1.0)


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
        self,
        calibration: Calibration,
        effects: Mapping[str, EffectRules],
        floor: Callable[[Duties, float], Least],
    ) -> None:
        """Take what gives the floor of some duties at a brightness."""
        self.calibration = calibration
        self.effects = effects
        self._floor = floor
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

    def is_one_shot(self, effect: ActiveEffect) -> bool:
        """Return whether an effect comes to an end."""
        return self.effects[effect.name].duration is not None

    def shade(
        self, half: Half, shown: LitHalves, at: float = 0
    ) -> tuple[Duties, Least]:
        """Return a lit half's duties, and its floor if that shows at a brightness."""
        calibration, (color, brightness, effect) = self.calibration, half
        if effect and self.painted_by(effect):
            return calibration.duties(color), ONE_STEP
        if calibration.dim_to_warm:
            color = calibration.warmed(color, brightness, BOTH if shown[0] else WHITE)
        duties = calibration.duties(color)
        return duties, self._floor(duties, at)

    def lit_by(self, half: Half, halves: int) -> LitHalves:
        """Return what some halves show when they are all set alike."""
        if half.effect and (painted := self.painted_by(half.effect)):
            if not painted & halves:
                return self.lit_by(half._replace(effect=None), halves)
            halves &= painted
        else:
            halves &= self.calibration.halves(half.color)
        return (half if halves & COLOR else None, half if halves & WHITE else None)

    def stopped(
        self, pixel: Pixel, halves: int, ends: Callable[[ActiveEffect], bool] = bool
    ) -> Pixel:
        """Return a pixel, lit or dark, without the effects on some halves that end."""

        def stop(half: Half, halves: int) -> Pixel:
            if pixel.beneath:
                return pixel.beneath
            return self.blank.showing(halves, self._still(half, halves))

        return self.replaying(pixel, halves, ends, stop)

    def finished(self, pixel: Pixel, effect: ActiveEffect) -> Pixel:
        """Return a pixel as a one-shot effect leaves it: in its last colour, or off."""
        halves = effect.view.halves
        if effect not in pixel.effects(halves):
            return pixel
        if self.effects[effect.name].ends_dark:
            return self.stopped(pixel, halves, effect.__eq__).showing(halves, DARK)
        daylight = Color(Mode.KELVIN, (self.calibration.cold_kelvin,))
        color = next((c for c in effect.colors[::-1] if not c.is_black), daylight)

        def finish(half: Half, halves: int) -> Pixel:
            still = self._still(half._replace(color=color), halves)
            return self.blank.showing(halves, still)

        return self.replaying(pixel, halves, effect.__eq__, finish)

    def replaying(
        self,
        pixel: Pixel,
        halves: int,
        chosen: Callable[[ActiveEffect], bool],
        instead: Callable[[Half, int], Pixel],
    ) -> Pixel:
        """Return a pixel that has something else in place of the chosen effects."""
        if not (pixel.color.effect or pixel.white.effect):
            return pixel
        was_dark, awake = not pixel.lit & halves, pixel.resumed(halves)
        effects = [e for e in dict.fromkeys(awake.effects(halves)) if chosen(e)]
        for effect in effects:
            own = halves & effect.view.halves
            shown = awake.lit_halves(own)
            new = instead(next(h for h in shown if h and h.effect == effect), own)
            color, white = (
                half if half and half.effect != effect else other
                for half, other in zip(shown, new.lit_halves(own), strict=True)
            )
            if color or white:
                awake = self.recolored(awake, own, (color, white))
                continue
            # It was dark before the effect, and remembers what it did then.
            memory = new.without_black(own).resumed(own).lit_halves(own)
            awake = self.recolored(awake, own, memory).showing(own, DARK)
            awake = awake._replace(black=awake.black | new.black & own)
        if not effects:
            return pixel
        return awake.showing(halves, DARK) if was_dark else awake

    def recolored(self, pixel: Pixel, halves: int, shown: LitHalves) -> Pixel:
        """Return a pixel that shows something new. A dark half's effect has ended."""
        pixel = pixel.showing(halves, shown)
        if not (pixel.color.effect or pixel.white.effect or pixel.beneath):
            return pixel
        color, white = (
            self.lit_by(half._replace(effect=None), mask)[row]
            or (self.blank.color, self.blank.white)[row]
            if half.effect and mask & halves & ~pixel.lit and any(shown)
            else half
            for row, (mask, half) in enumerate(
                [(COLOR, pixel.color), (WHITE, pixel.white)]
            )
        )
        beneath = pixel.beneath if color.effect or white.effect else None
        return pixel._replace(color=color, white=white, beneath=beneath)

    def restorer(
        self, spots: Sequence[Spot], view: View, whole: View, known: dict[object, Pixel]
    ) -> Restore:
        """Return the command for a mix, which may be from another length or wiring.

        Commands that are made with the same `known` share their still pixels.
        """
        alike = stretches(spots[: view.length])
        alike.append((max(view.length - len(spots), 0), spots[-1]))
        pixels, effects = [], set[ActiveEffect]()
        for count, spot in alike:
            if (pixel := known.get((view.halves, spot))) is None:
                pixel = self._pixel_of(spot, view.halves)
                if not (pixel.color.effect or pixel.white.effect):
                    pixel = known[view.halves, spot] = self._refit_pixel(pixel, {})
            pixels += [pixel] * count
        if any(pixel.color.effect or pixel.white.effect for pixel in pixels):
            pixels = self.refit(pixels, view, whole)
            effects = {e for _, p in stretches(pixels) for e in p.effects(view.halves)}
        pairs = zip(spread(alike), pixels, strict=True)
        return Restore(
            [pixel if spot.waiting else None for spot, pixel in pairs], effects
        )

    def _pixel_of(self, spot: Spot, halves: int) -> Pixel:
        if any(spot.shown):
            return self.blank.showing(halves, spot.shown)
        if spot.waiting and any(spot.waiting):
            return self.blank.showing(halves, spot.waiting).showing(halves, DARK)
        return self.blank.blackened(halves)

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
        return spread((n, self._refit_pixel(pixel, moved)) for n, pixel in alike)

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
        beneath = pixel.beneath if fitted[0].effect or fitted[1].effect else None
        beneath = beneath and self._refit_pixel(beneath, effects)
        result = Pixel(fitted[0], fitted[1], lit, last, pixel.black, beneath)
        if pixel.lit and not lit:
            # None of the LEDs that were lit can show it: the others take over.
            half = next(filter(None, pixel.lit_halves(BOTH)))
            return result.showing(halves, self._still(half, halves))
        return result

    def _still(self, half: Half, halves: int) -> LitHalves:
        color = self.calibration.fit(half.color, halves)
        return self.lit_by(Half(color, half.brightness), halves)
