"""The rules by which commands change pixels."""

from collections.abc import Callable

from ..color.color import Color, Mode
from ..hardware.layout import View
from .commands import NO_EFFECT, Paint, Request, TurnOff, TurnOn
from .mixes import is_mix
from .pixel import (
    DARK,
    ActiveEffect,
    Half,
    LitHalves,
    Palette,
    Pixel,
    stretches,
    tidy_brightness,
)
from .pixel_state import PixelState

# An effect blends this many steps, and every mix of it stores its colours.
MAX_PALETTE = 256


class Edit:
    """One batch of requests on a state, to be given widest first."""

    def __init__(self, state: PixelState) -> None:
        """Begin a batch."""
        self._state = state
        self._kind = state.kind
        self._calibration = state.kind.calibration
        self._pixels = state.pixels
        self._darkened: dict[int, int] = {}
        self._restored: list[View] = []
        self._carried: set[ActiveEffect] = set()
        self.started: set[ActiveEffect] = set()
        """The effects that this batch started by name."""

    def apply(self, request: Request) -> bool:
        """Change the pixels, and return False if the request has nothing to add."""
        view, command = request.view, request.command
        if isinstance(command, TurnOn):
            if self._restored and self._describes_restored(view, command):
                return False
            self._turn_on(view, command)
        elif isinstance(command, TurnOff):
            self._turn_off(view)
        elif isinstance(command, Paint):
            self._paint(view, command)
        return True

    def finish_effect(self, effect: ActiveEffect) -> None:
        """Leave the pixels of a one-shot effect at the colour that it ended in."""
        halves = effect.view.halves
        self._state.change(
            effect.view, lambda p: self._kind.without_effect(p, halves, effect)
        )

    def _describes_restored(self, view: View, command: TurnOn) -> bool:
        """Return whether a command only repeats, less exactly, what was restored.

        Half and pixel lights have no mixes, so a scene holds rounded values for them.
        """
        if command.effect not in (None, NO_EFFECT):
            return False
        if not any(wide.covers(view) for wide in self._restored):
            return False
        rounded = view.length == 1 and command.effect is None
        state = self._state
        report = state.report(view) if rounded else state.exact_report(view)
        return report is not None and report == (
            command.color or report.color,
            command.brightness,
            None,
        )

    def _turn_on(self, view: View, command: TurnOn) -> None:
        effect = command.effect
        if effect:
            self._restored.append(view)
            if not is_mix(effect):
                if effect != NO_EFFECT:
                    self._start_effect(view, command, effect)
                    return
            elif self._restore_mix(view, effect):
                return
        if command.color is None:
            self._resume(view, command)
        elif command.color.is_black:
            self._turn_off(view)
        else:
            brightness = (
                command.brightness or self._state.report_when_on(view).brightness
            )
            half = Half(self._calibration.fit(command.color, view.halves), brightness)
            self._fill(view, half, stop_effects=bool(effect))

    def _fill(self, view: View, half: Half, stop_effects: bool) -> None:
        kind, halves = self._kind, view.halves
        still = kind.lit_by(half, halves)

        def fill(pixel: Pixel) -> Pixel:
            shown = still
            if pixel.color.effect or pixel.white.effect:
                for effect in pixel.resumed(halves).effects(halves):
                    if effect in self.started or (
                        not stop_effects and self._takes_color_from(effect, view)
                    ):
                        shown = kind.lit_by(half._replace(effect=effect), halves)
            return pixel.showing(halves, shown)

        self._state.change(view, fill)

    def _takes_color_from(self, effect: ActiveEffect, view: View) -> bool:
        """Return whether an effect goes on in a colour that is set on a view."""
        if self._kind.painted_by(effect):
            return False
        if effect.view == view:
            self._carried.add(effect)
        return effect in self._carried

    def _start_effect(self, view: View, command: TurnOn, name: str) -> None:
        calibration, halves = self._calibration, view.halves
        current = self._state.report_when_on(view)
        color = command.color
        if self._kind.effects[name].duration:
            color = Color(Mode.KELVIN, (calibration.cold_kelvin,))
        elif color is None or color.is_black:
            color = current.color
        step = -(-len(command.colors) // MAX_PALETTE) or 1
        colors = Palette(
            calibration.fit(color, halves) for color in command.colors[::step]
        )
        effect = ActiveEffect(name, view, command.speed, colors)
        self.started.add(effect)
        brightness = command.brightness or current.brightness
        shown = self._kind.lit_by(
            Half(calibration.fit(color, halves), brightness, effect), halves
        )
        self._state.change(view, lambda pixel: pixel.showing(halves, shown))

    def _restore_mix(self, view: View, name: str) -> bool:
        mix = self._state.mixes.recall(name)
        if mix is None or len(mix) != view.length:
            return False
        fitted: dict[LitHalves, LitHalves] = {DARK: DARK}
        pixels, halves = self._pixels, view.halves
        for index, shown in enumerate(mix, view.start):
            if shown not in fitted or any(half and half.effect for half in shown):
                # The strip may have been rewired since the mix was made.
                saved = pixels[index]._replace(lit=0).showing(halves, shown)
                fitted[shown] = self._kind.refit(saved, index, len(pixels)).lit_halves(
                    halves
                )
            pixels[index] = pixels[index].showing(halves, fitted[shown])
        return True

    def _resume(self, view: View, command: TurnOn) -> None:
        halves, brightness = view.halves, command.brightness
        stop_effects = bool(command.effect)
        if command.lights_all or not (brightness and self._state.report(view)):
            self._state.change(view, lambda pixel: self._resumed(pixel, halves))
        self._drop_effects(
            view, lambda effect: stop_effects or not self._carries(view, effect)
        )
        if brightness is None:
            return
        peak = max(h.brightness for _, lit in self._state.shown(view) for h in lit if h)

        def dim(pixel: Pixel) -> Pixel:
            color, white = (
                half
                and half._replace(
                    brightness=tidy_brightness(half.brightness * brightness / peak)
                )
                for half in pixel.lit_halves(halves)
            )
            return pixel.showing(halves, (color, white))

        self._state.change(view, dim)

    def _resumed(self, pixel: Pixel, halves: int) -> Pixel:
        """Light a pixel as it last was, but without playing a one-shot effect again."""
        if pixel.lit & halves:
            return pixel
        pixel = pixel.resumed(halves)
        for effect in pixel.effects(halves):
            if self._kind.effects[effect.name].duration:
                pixel = self._kind.without_effect(pixel, halves, effect)
        return pixel

    def _carries(self, view: View, effect: ActiveEffect) -> bool:
        """Return whether this or a wider request of the batch has all of an effect.

        So dimming a room, with a strip and its segments in it, leaves an effect whole.
        """
        if view.covers(effect.view):
            self._carried.add(effect)
        return effect in self._carried

    def _turn_off(self, view: View) -> None:
        self._drop_effects(view, lambda effect: not view.covers(effect.view))
        pixels, darkened = self._pixels, self._darkened
        indices = [i for i in range(view.start, view.stop) if pixels[i].lit]
        for index in indices:
            darkened[index] = darkened.get(index, 0) | pixels[index].lit & view.halves
        self._state.change(view, lambda pixel: pixel.showing(view.halves, DARK))
        # Halves that go dark in one batch come back together.
        for index in indices:
            if not pixels[index].lit and pixels[index].last != darkened[index]:
                pixels[index] = pixels[index]._replace(last=darkened[index])

    def _drop_effects(self, view: View, ends: Callable[[ActiveEffect], bool]) -> None:
        def drop(pixel: Pixel) -> Pixel:
            for effect in pixel.effects(view.halves):
                if ends(effect) and effect not in self.started:
                    pixel = self._kind.without_effect(pixel, view.halves, effect)
            return pixel

        pixels = self._pixels[view.start : view.stop]
        if any(pixel.color.effect or pixel.white.effect for pixel in pixels):
            self._state.change(view, drop)

    def _paint(self, view: View, command: Paint) -> None:
        calibration, halves = self._calibration, view.halves
        brightness = (
            command.brightness or self._state.report_when_on(command.target).brightness
        )
        self._drop_effects(view, lambda effect: True)
        colors = command.colors[::-1] if view.reverse else command.colors
        pairs = zip(self._pixels[view.start : view.stop], colors, strict=True)
        painted: list[Pixel] = []
        for count, (before, (color, share)) in stretches(pairs):
            pixel, is_black = before, color.is_black
            if not is_black:
                half = Half(
                    calibration.fit(color, halves),
                    tidy_brightness(brightness * (share or 1)),
                )
                pixel = pixel.showing(halves, self._kind.lit_by(half, halves))
            if is_black or not share:
                pixel = pixel.showing(halves, DARK)
            painted += [pixel] * count
        self._pixels[view.start : view.stop] = painted
