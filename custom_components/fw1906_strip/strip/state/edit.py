"""The rules by which commands change pixels."""

from collections.abc import Callable

from ..color.color import Color, Mode
from ..hardware.layout import View
from ..render.effects import EFFECTS
from .commands import NO_EFFECT, Paint, Request, TurnOff, TurnOn
from .fitting import look_of, painted_halves, refit, without_effect
from .mixes import is_mix
from .pixel import DARK, ActiveEffect, Half, Look, Palette, Pixel, tidy_level
from .pixel_state import PixelState

# An effect blends this many steps, and every mix of it stores its colours.
MAX_PALETTE = 256


class Edit:
    """One batch of requests on a state, to be given widest first."""

    def __init__(self, state: PixelState) -> None:
        """Begin a batch."""
        self._state = state
        self._mixer = state.mixer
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

    def finish_effect(self, run: ActiveEffect) -> None:
        """Leave the pixels of a one-shot effect at the colour that it ended in."""
        halves = run.view.halves
        self._map(run.view, lambda p: without_effect(self._mixer, p, halves, run))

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
        summary = state.summary(view) if rounded else state.exact_summary(view)
        return summary is not None and summary == (
            command.tone or summary.tone,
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
        if command.tone is None:
            self._resume(view, command)
        elif command.tone.is_black:
            self._turn_off(view)
        else:
            level = command.brightness or self._state.summary_when_on(view).brightness
            shade = Half(self._mixer.fit(command.tone, view.halves), level)
            self._fill(view, shade, stop_effects=bool(effect))

    def _fill(self, view: View, shade: Half, stop_effects: bool) -> None:
        mixer, pixels, halves = self._mixer, self._pixels, view.halves
        still = look_of(mixer, shade, halves)
        for index in range(view.start, view.stop):
            pixel, look = pixels[index], still
            if pixel.color.run or pixel.white.run:
                for run in _runs(pixel.resumed(halves), halves):
                    if run in self.started or (
                        not stop_effects and self._takes_color_from(run, view)
                    ):
                        look = look_of(mixer, shade._replace(run=run), halves)
            pixels[index] = pixel.showing(halves, look)

    def _takes_color_from(self, run: ActiveEffect, view: View) -> bool:
        """Return whether an effect goes on in a colour that is set on a view."""
        if painted_halves(self._mixer, run):
            return False
        if run.view == view:
            self._carried.add(run)
        return run in self._carried

    def _start_effect(self, view: View, command: TurnOn, name: str) -> None:
        mixer, halves = self._mixer, view.halves
        current = self._state.summary_when_on(view)
        tone = command.tone
        if EFFECTS[name].duration:
            tone = Color(Mode.KELVIN, (mixer.calibration.cold_kelvin,))
        elif tone is None or tone.is_black:
            tone = current.tone
        step = -(-len(command.colors) // MAX_PALETTE) or 1
        colors = Palette(mixer.fit(color, halves) for color in command.colors[::step])
        run = ActiveEffect(name, view, command.speed, colors)
        self.started.add(run)
        level = command.brightness or current.brightness
        look = look_of(mixer, Half(mixer.fit(tone, halves), level, run), halves)
        self._map(view, lambda pixel: pixel.showing(halves, look))

    def _restore_mix(self, view: View, name: str) -> bool:
        looks = self._state.mixes.recall(name)
        if looks is None or len(looks) != view.length:
            return False
        fitted: dict[Look, Look] = {DARK: DARK}
        pixels, halves = self._pixels, view.halves
        for index, look in enumerate(looks, view.start):
            if look not in fitted or any(shade and shade.run for shade in look):
                # The strip may have been rewired since the mix was made.
                saved = pixels[index]._replace(lit=0).showing(halves, look)
                fitted[look] = refit(self._mixer, saved, index, len(pixels)).look(
                    halves
                )
            pixels[index] = pixels[index].showing(halves, fitted[look])
        return True

    def _resume(self, view: View, command: TurnOn) -> None:
        halves, brightness = view.halves, command.brightness
        stop_effects = bool(command.effect)
        if command.lights_all or not (brightness and self._state.summary(view)):
            self._map(view, lambda pixel: self._resumed(pixel, halves))
        self._drop_effects(
            view, lambda run: stop_effects or not self._carries(view, run)
        )
        if brightness is None:
            return
        looks = self._state.looks(view)
        peak = max(shade.level for look in looks for shade in look if shade)

        def dim(pixel: Pixel) -> Pixel:
            color, white = (
                shade
                and shade._replace(level=tidy_level(shade.level * brightness / peak))
                for shade in pixel.look(halves)
            )
            return pixel.showing(halves, (color, white))

        self._map(view, dim)

    def _resumed(self, pixel: Pixel, halves: int) -> Pixel:
        """Light a pixel as it last was, but without playing a one-shot effect again."""
        if pixel.lit & halves:
            return pixel
        pixel = pixel.resumed(halves)
        for run in _runs(pixel, halves):
            if EFFECTS[run.effect].duration:
                pixel = without_effect(self._mixer, pixel, halves, run)
        return pixel

    def _carries(self, view: View, run: ActiveEffect) -> bool:
        """Return whether this or a wider request of the batch has all of an effect.

        So dimming a room, with a strip and its segments in it, leaves an effect whole.
        """
        if view.covers(run.view):
            self._carried.add(run)
        return run in self._carried

    def _turn_off(self, view: View) -> None:
        self._drop_effects(view, lambda run: not view.covers(run.view))
        pixels, darkened = self._pixels, self._darkened
        indices = [i for i in range(view.start, view.stop) if pixels[i].lit]
        for index in indices:
            darkened[index] = darkened.get(index, 0) | pixels[index].lit & view.halves
        self._map(view, lambda pixel: pixel.showing(view.halves, DARK))
        # Halves that go dark in one batch come back together.
        for index in indices:
            if not pixels[index].lit and pixels[index].last != darkened[index]:
                pixels[index] = pixels[index]._replace(last=darkened[index])

    def _drop_effects(self, view: View, ends: Callable[[ActiveEffect], bool]) -> None:
        def drop(pixel: Pixel) -> Pixel:
            for run in _runs(pixel, view.halves):
                if ends(run) and run not in self.started:
                    pixel = without_effect(self._mixer, pixel, view.halves, run)
            return pixel

        pixels = self._pixels[view.start : view.stop]
        if any(pixel.color.run or pixel.white.run for pixel in pixels):
            self._map(view, drop)

    def _paint(self, view: View, command: Paint) -> None:
        mixer, halves = self._mixer, view.halves
        brightness = (
            command.brightness or self._state.summary_when_on(command.target).brightness
        )
        self._drop_effects(view, lambda run: True)
        strokes = reversed(command.strokes) if view.reverse else command.strokes
        for index, (tone, share) in enumerate(strokes, view.start):
            pixel = self._pixels[index]
            if not tone.is_black:
                level = tidy_level(brightness * (share or 1))
                shade = Half(mixer.fit(tone, halves), level)
                pixel = pixel.showing(halves, look_of(mixer, shade, halves))
            if tone.is_black or not share:
                pixel = pixel.showing(halves, DARK)
            self._pixels[index] = pixel

    def _map(self, view: View, change: Callable[[Pixel], Pixel]) -> None:
        previous = changed = None
        for index in range(view.start, view.stop):
            pixel = self._pixels[index]
            # Neighbours are mostly one and the same object, and stay so.
            if changed is None or pixel is not previous:
                previous, changed = pixel, change(pixel)
            self._pixels[index] = changed


def _runs(pixel: Pixel, halves: int) -> list[ActiveEffect]:
    return [shade.run for shade in pixel.look(halves) if shade and shade.run]
