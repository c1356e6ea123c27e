"""The rules by which commands change pixels."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property, reduce
from operator import or_

from ..color.blend import DimmedColor
from ..color.color import Color, Mode
from ..hardware.leds import COLOR, WHITE
from ..hardware.view import View
from .commands import NO_EFFECT, Paint, Reach, Request, Restore, TurnOff, TurnOn
from .pixel import DARK, ActiveEffect, Half, Mix, Palette, Pixel, tidy_brightness
from .pixel_state import PixelState

# An effect blends this many steps, and every mix of it stores its colours.
MAX_PALETTE = 256


class Edit:
    """One batch of requests, given widest first."""

    def __init__(self, state: PixelState, requests: Sequence[Request]) -> None:
        """Change nothing yet."""
        self._state = state
        self._requests = requests
        self._kind = state.kind
        self._calibration = state.kind.calibration
        self._before_halves_went_dark: list[Pixel] | None = None
        self._exact: list[View] = []
        """The lights that were given a mix or an effect, as a scene does."""
        self._resumed: list[View] = []
        self._recolored: set[ActiveEffect] = set()
        self.started: set[ActiveEffect] = set()
        """The effects that this batch started by name."""

    def apply(self) -> list[Request]:
        """Change the pixels, and return the requests that had something to add."""
        applied = []
        for request in self._requests:
            view, command = request.view, request.command
            if isinstance(command, TurnOn):
                if self._exact and self._describes_restored(view, command):
                    continue
                lit_only = self._reaches_only_lit(view, command)
                self._turn_on(view, command, lit_only)
                if lit_only:
                    # Dark pixels may be fading out, and go on with that.
                    applied.append(replace(request, view=self._state.lit_part(view)))
                    continue
            elif isinstance(command, TurnOff):
                self._turn_off(view)
            elif isinstance(command, Restore):
                self._restore(view, command.mix)
            elif isinstance(command, Paint):
                self._paint(view, command)
            else:
                continue
            applied.append(request)
        return applied

    def _describes_restored(self, view: View, command: TurnOn) -> bool:
        """Return whether a command only repeats, less exactly, what was restored.

        Half and pixel lights have no mixes, so a scene holds rounded values for them.
        """
        if command.effect not in (None, NO_EFFECT):
            return False
        if not any(wide.covers(view) for wide in self._exact):
            return False
        if view.length == 1 and command.effect is None:
            report = self._state.report(view)
        else:
            report = self._state.exact_report(view, lambda mix: "a mix")
        return report is not None and report == (
            command.color or report.color,
            command.brightness,
            None,
        )

    def _reaches_only_lit(self, view: View, command: TurnOn) -> bool:
        if command.reach is Reach.USUAL:
            only_lit = command.brightness and not (command.color or command.effect)
        else:
            only_lit = command.reach is Reach.LIT and not command.effect
        return bool(only_lit) and self._state.is_on(view)

    def _turn_on(self, view: View, command: TurnOn, lit_only: bool) -> None:
        if command.effect:
            self._exact.append(view)
        if command.effect and command.effect != NO_EFFECT:
            self._start_effect(view, command, command.effect)
        elif command.color is None:
            self._resume(view, command, lit_only)
        elif command.color.is_black:
            self._turn_off(view)
        else:
            self._fill(view, command, command.color)

    def _fill(self, view: View, command: TurnOn, color: Color) -> None:
        state, kind, halves = self._state, self._kind, view.halves
        half = Half(
            self._calibration.fit(color, halves),
            command.brightness or state.report_when_on(view).brightness,
        )
        still = kind.lit_by(half, halves)

        def fill(pixel: Pixel) -> Pixel:
            if command.reach is Reach.LIT and not pixel.lit & halves:
                return pixel
            shown = still
            if pixel.color.effect or pixel.white.effect:
                for effect in pixel.resumed(halves).effects(halves):
                    if effect in self.started or (
                        not command.effect and self._takes_color_from(effect, view)
                    ):
                        shown = kind.lit_by(half._replace(effect=effect), halves)
            return kind.recolored(pixel, halves, shown)

        state.change(view, fill)

    def _takes_color_from(self, effect: ActiveEffect, view: View) -> bool:
        """Return whether an effect goes on in a colour that is set on a view."""
        if self._kind.painted_by(effect):
            return False
        if effect not in self._recolored and effect.view == view:
            if not self._state.is_on(view):
                return False
            # So a colour for a room, with the strip's segments in it, leaves it whole.
            self._recolored.add(effect)
        return effect in self._recolored

    def _start_effect(self, view: View, command: TurnOn, name: str) -> None:
        calibration, halves = self._calibration, view.halves
        current = self._state.report_when_on(view)
        color = command.color
        rules = self._kind.effects[name]
        if rules.duration and not rules.ends_dark:
            daylight = Color(Mode.KELVIN, (calibration.cold_kelvin,))
            color = next((c for c in command.colors[::-1] if not c.is_black), daylight)
        elif color is None or color.is_black:
            color = current.color
        step = -(-len(command.colors) // MAX_PALETTE) or 1
        colors = Palette(calibration.fit(c, halves) for c in command.colors[::step])
        effect = ActiveEffect(name, view, command.speed, colors)
        self.started.add(effect)
        brightness = command.brightness or current.brightness
        half = Half(calibration.fit(color, halves), brightness, effect)
        shown = self._kind.lit_by(half, halves)
        self._state.change(
            view, lambda pixel: self._kind.recolored(pixel, halves, shown)
        )

    def _restore(self, view: View, mix: Mix) -> None:
        self._exact.append(view)
        kind, halves = self._kind, view.halves

        def restore(pixel: Pixel, saved: Pixel) -> Pixel:
            pixel = kind.recolored(pixel, halves, saved.lit_halves(halves))
            return pixel.with_black(halves, bool(saved.black))

        # The strip may have been rewired or resized since the mix was made.
        saved = kind.refit(mix.pixels(kind.blank, halves), view, self._state.whole)
        self._state.combine(view, saved, restore)

    def _resume(self, view: View, command: TurnOn, lit_only: bool) -> None:
        state, halves, brightness = self._state, view.halves, command.brightness
        # With the effect off, a brightness alone still keeps the pattern.
        if not (lit_only or (command.effect and brightness and state.is_on(view))):
            self._light_as_before(view)
        if view.length > 1:
            self._resumed.append(view)
        if command.effect:
            self._drop_effects(view, lambda effect: True)
        if brightness is None:
            return
        peak = max(
            (h.brightness for _, lit in state.shown(view) for h in lit if h),
            default=255,
        )

        def dim(half: Half | None) -> Half | None:
            if half is None:
                return None
            scaled = tidy_brightness(half.brightness * brightness / peak)
            return Half(half.color, scaled, half.effect)

        def dim_pixel(pixel: Pixel) -> Pixel:
            color, white = pixel.lit_halves(halves)
            return pixel.showing(halves, (dim(color), dim(white)))

        state.change(view, dim_pixel)

    def _light_as_before(self, view: View) -> None:
        """Light the dark pixels, but without playing a one-shot effect again."""
        kind, halves = self._kind, view.halves
        # In a room, a segment is part of the strip's picture even if it is all black.
        in_picture = any(wide.covers(view) for wide in self._resumed)
        resume = self._state.resumer(view, may_stay_dark=in_picture)

        def light(pixel: Pixel) -> Pixel:
            if pixel.lit & halves:
                return pixel
            pixel = resume(pixel)
            for effect in pixel.effects(halves):
                if kind.effects[effect.name].duration:
                    pixel = kind.without_effect(pixel, halves, effect)
            return pixel

        self._state.change(view, light)

    def _turn_off(self, view: View) -> None:
        state, halves = self._state, view.halves
        self._drop_effects(view, lambda effect: not self._goes_off_whole(effect))
        if halves != state.whole.halves and self._before_halves_went_dark is None:
            self._before_halves_went_dark = state.pixels.copy()
        if self._before_halves_went_dark is None:
            state.change(view, lambda pixel: pixel.showing(halves, DARK))
            return

        def darken(pixel: Pixel, before: Pixel) -> Pixel:
            pixel = pixel.showing(halves, DARK)
            # Halves that go dark in one batch come back together.
            if before.lit and not pixel.lit:
                return pixel._replace(last=pixel.last | before.lit)
            return pixel

        state.combine(view, view.take(self._before_halves_went_dark), darken)

    def _goes_off_whole(self, effect: ActiveEffect) -> bool:
        """Return whether the batch turns off all of an effect, which then waits."""
        view = effect.view
        return not any(
            view.halves & half and view.bits & ~bits
            for half, bits in self._turned_off.items()
        )

    @cached_property
    def _turned_off(self) -> dict[int, int]:
        views = [r.view for r in self._requests if isinstance(r.command, TurnOff)]
        return {
            half: reduce(or_, (view.bits for view in views if view.halves & half), 0)
            for half in (COLOR, WHITE)
        }

    def _drop_effects(self, view: View, ends: Callable[[ActiveEffect], bool]) -> None:
        def drop(pixel: Pixel) -> Pixel:
            if pixel.color.effect or pixel.white.effect:
                for effect in pixel.effects(view.halves):
                    if effect not in self.started and ends(effect):
                        pixel = self._kind.without_effect(pixel, view.halves, effect)
            return pixel

        self._state.change(view, drop)

    def _paint(self, view: View, command: Paint) -> None:
        state, kind, halves = self._state, self._kind, view.halves
        fit, target = self._calibration.fit, command.target
        brightness = command.brightness or state.report_when_on(target).brightness
        if view.length < target.length and not state.is_on(target):
            state.change(target, lambda pixel: pixel.with_black(halves, True))

        def paint(pixel: Pixel, dimmed: DimmedColor) -> Pixel:
            color, share = dimmed
            if not halves & COLOR and color.mode is Mode.RGB:
                share *= max(color.value) / 255
            if pixel.color.effect or pixel.white.effect:
                for effect in pixel.effects(halves):
                    pixel = kind.without_effect(pixel, halves, effect)
            if not color.is_black:
                level = (
                    tidy_brightness(brightness * share) if 0 < share < 1 else brightness
                )
                half = Half(fit(color, halves), level)
                pixel = kind.recolored(pixel, halves, kind.lit_by(half, halves))
                if share:
                    return pixel
            return pixel.showing(halves, DARK).with_black(halves, True)

        state.combine(view, command.colors[:: -1 if view.reverse else 1], paint)


def finish_effect(state: PixelState, effect: ActiveEffect) -> None:
    """Leave the pixels of a one-shot effect as it ended: in a colour, or off."""
    kind, halves = state.kind, effect.view.halves

    def finish(pixel: Pixel) -> Pixel:
        if effect not in pixel.effects(halves):
            return pixel
        pixel = kind.without_effect(pixel, halves, effect)
        return (
            pixel.showing(halves, DARK)
            if kind.effects[effect.name].ends_dark
            else pixel
        )

    state.change(effect.view, finish)
