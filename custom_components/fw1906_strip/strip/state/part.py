"""What each command does to the halves of one light."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from ..color.codes import Codes, are_black, codes_of
from ..color.color import Color, Mode
from ..color.gradient import SHARE_STEPS, Pattern
from ..errors import StripError
from ..hardware.leds import BOTH, COLOR
from ..hardware.view import View
from . import patterns
from .codec import MAX_PALETTE
from .commands import AdjustEffect, Dim, DimDirection, Gauge, Paint, StartEffect, TurnOn
from .effects import ActiveEffect, Effects, numbers_in
from .halves import NEVER, Fader, Halves, Labels, Looks, Mask, either_half, tidy
from .mix import Mix
from .pixel_type import PixelType
from .report import Report, brightest
from .sharing import Lead

type Play = Callable[[ActiveEffect], int]
"""Starts an effect, and returns its number."""


class Part:
    """A copy of the halves that a light leads, for one command to change.

    For many pixel lights at once, each column is a light of its own.
    """

    def __init__(
        self,
        kind: PixelType,
        effects: Effects,
        lead: Lead,
        halves: Halves,
        lights: Labels,
    ) -> None:
        """Take the state's effects and halves, and which light is widest on each."""
        self.view = lead.request.view
        self.where = self.view.rows, lead.columns
        self.halves = halves[self.where].copy()
        self.lights = lights[self.where]
        self.reached: Mask = np.ones((1, len(lead.places)), bool)
        """The pixels that the command changes. The others go on with their fades."""
        self.needs_brightness = False
        """Whether the lit ones are yet to be scaled to their light's brightness."""
        self.opacity: ArrayLike = 1
        self._kind = kind
        self._calibration = kind.calibration
        self._effects = effects
        self._lead = lead

    @property
    def steps_along(self) -> Labels:
        """Return how far along the light's own direction each of the pixels is."""
        places = self._lead.places
        return self.view.length - 1 - places if self.view.reverse else places

    def write_to(self, halves: Halves) -> None:
        """Put the pixels that the command has reached into the strip's halves."""
        new = self.halves
        if not self.reached.all():
            new = halves[self.where]
            new.take_from(self.halves, self.reached)
        halves[self.where] = new

    def is_on(self) -> Mask:
        """Return, for each pixel, whether its light is on."""
        return self._any(self.halves.lit)

    def would_be_spoiled(self) -> bool:
        """Return whether it has a picture, an effect or a slow fade of a person's."""
        halves = self.halves
        colors = np.where(halves.lit, halves.color, -1)[:, halves.lit_pixels[0]]
        fades = (halves.ends > NEVER) & (halves.fader != Fader.ADAPTIVE_LIGHTING)
        has_effect = (halves.effect * halves.lit).any()
        return bool((colors != colors[:, :1]).any() or has_effect or fades.any())

    def turn_on(self, command: TurnOn, *, is_scene: bool) -> None:
        """Set a colour, or light the pixels as they last were."""
        halves, lights_all = self.halves, command.lights_dark_pixels
        if lights_all is None:
            lights_all = bool(command.color) or not (
                command.brightness or command.ends_effects
            )
        self.needs_brightness = bool(command.color or command.brightness)
        ends_effects = command.ends_effects or is_scene
        if command.color:
            self.reached = halves.lit_pixels | ~self.is_on() | lights_all
            self._fill(command.color, ends_effects=ends_effects)
            return
        before = halves.copy()
        # Someone who asks for light is not kept waiting by a sunrise or a sunset.
        gives_way = self._effects.look_up(
            halves.effect,
            lambda p: p.rules.ends_dark or bool(p.is_one_shot and command.brightness),
            False,
        )
        halves.end_effects(gives_way | ends_effects)
        self.resume(halves, ~self.is_on() | lights_all)
        changed = either_half(halves.differs_from(before))
        is_left_to_fade = either_half(halves.ends > NEVER) & (not command.brightness)
        self.reached = changed | halves.lit_pixels & ~is_left_to_fade

    def resume(self, halves: Halves, where: ArrayLike) -> None:
        """Light dark pixels as they last were, but play no one-shot effect again."""
        dark = ~halves.lit_pixels & np.asarray(where)
        halves.end_effects(dark & self._effects.are_one_shots(halves.effect))
        # A picture's black holds only for a light that has part of that picture.
        halves.black &= self._any(halves.lit | halves.last & ~halves.black) | ~dark
        wakes = dark & (halves.last | ~either_half(halves.last)) & ~halves.black
        if halves.effect.any():
            halves.end_effects(wakes & ~self._can_show(halves))
        halves.lit |= wakes
        np.copyto(halves.last, halves.lit, where=halves.lit_pixels)

    def turn_off(self, shown: Looks) -> None:
        """Darken the pixels. One in a fade comes on again no dimmer than it was."""
        halves = self.halves
        is_dimmed = halves.fader == Fader.DIM
        stops = halves.lit & shown.lit & (halves.ends > NEVER)
        stops &= is_dimmed | (shown.levels > halves.levels)
        np.copyto(halves.brightness, np.rint(shown.brightness).clip(min=1), where=stops)
        halves.lit[:] = False

    def start_effect(self, command: StartEffect, play: Play) -> None:
        """Start an effect, with what showed until now beneath it."""
        halves, view = self.halves, self.view
        color = command.color or self._report_when_on(slice(None)).color
        colors = self._palette(command.colors, view.halves)
        number = play(ActiveEffect(command.name, view, command.speed, colors))
        self._put_beneath()
        halves.effect[:], halves.brightness[:] = number, 255
        halves.color[:] = codes_of([self._calibration.fit(color, view.halves)])
        halves.lit = self._can_show(halves)
        halves.last, halves.black[:] = halves.lit.copy(), False
        self.needs_brightness = True

    def adjust_effect(self, command: AdjustEffect, now: float, lag: float) -> None:
        """Change the speed or the colours of effects, which go on without a jump."""
        halves, effects = self.halves, self._effects
        had_effect = halves.effect != 0
        was_lit = either_half(halves.lit & had_effect)
        if not was_lit.any():
            raise StripError("no_running_effect")
        for number in numbers_in(halves.effect):
            old = effects[number]
            effect = old.effect._replace(speed=command.speed or old.effect.speed)
            if command.colors is not None:
                colors = self._palette(command.colors, effect.view.halves)
                effect = effect._replace(colors=colors)
            if effect != old.effect:
                time = now if old.is_one_shot else now + lag
                started = time - (time - old.started) * old.effect.speed / effect.speed
                new = effects.add(self._kind.playing(effect, started))
                halves.effect[halves.effect == number] = new
        # Other colours may need other halves.
        level = (halves.brightness * (had_effect & halves.last)).max(axis=0)
        shows = self._can_show(halves)
        np.copyto(
            halves.brightness, level, where=had_effect & ~halves.last & (level > 0)
        )
        np.copyto(halves.lit, shows & was_lit, where=had_effect)
        np.copyto(halves.last, shows, where=had_effect)
        self.needs_brightness = bool(command.brightness)
        self.reached = halves.lit_pixels | either_half(had_effect)

    def stop_effect(self, brightness: int | None) -> None:
        """Bring back what was beneath the effects."""
        self.needs_brightness = bool(brightness)
        self.reached = either_half(self.halves.effect != 0) | self.halves.lit_pixels
        self.halves.end_effects(True)

    def restore(self, mix: Mix, brightness: float, play: Play, whole: View) -> None:
        """Show a mix, which may be from a light of another length or other LEDs."""
        halves, view, (saved, effects, excess) = self.halves, self.view, mix
        looks = saved[:, np.minimum(self._lead.places, saved.lit.shape[1] - 1)]
        pixels, numbers = np.arange(whole.length)[self.where[1]], looks.effect.copy()
        for place in numbers_in(numbers):
            has_it = numbers == place
            holders = pixels[has_it.any(axis=0)].tolist()
            effect = self._kind.placed(effects[place - 1], holders, view, whole)
            looks.effect[has_it] = play(effect) if effect else 0
        peak = min(max(brightness + excess, brightness / 1000), 255)
        looks.brightness = tidy(
            looks.brightness * np.where(looks.lit, peak, 1), SHARE_STEPS
        )
        self._kind.fit(looks, self._effects, view.halves)
        looks = looks[view.rows]

        was_last = halves.last.copy()
        self._put_beneath()
        halves.lit, halves.black = looks.lit, looks.black & ~looks.lit
        np.copyto(halves.color, looks.color, where=looks.last)
        np.copyto(halves.brightness, looks.brightness, where=looks.last)
        halves.effect = looks.effect * looks.last
        np.copyto(halves.last, looks.last, where=either_half(looks.last))
        if view.halves != self._kind.halves:
            # The mix of one half does not say which halves of a dark pixel come back.
            np.copyto(halves.last, was_last, where=~halves.lit)
        cover_dark_halves(halves, self._effects, view.rows)

    def paint(self, command: Paint) -> None:
        """Give each pixel of a range its colour, or make it the picture's black."""
        halves, (colors, shares) = self.halves, command.pattern
        steps = self.steps_along - command.first
        painted = ((steps >= 0) & (steps < len(colors)))[None]
        colors, shares = (
            colors.take(steps, mode="clip"),
            shares.take(steps, mode="clip"),
        )
        if command.opacity is not None:
            self.opacity = command.opacity.take(steps, mode="clip")
        shines = painted & (shares > 0)
        # The rest of a light that was off belongs to the picture, as its black.
        self.reached = painted | (shines.any() and not halves.lit.any())
        self.opacity = np.where(painted, self.opacity, halves.opacity)
        halves.end_effects(self.reached)
        has_color = painted & ~are_black(colors)
        brightness = (command.brightness or 255) * np.where(shares, shares, 1)
        self._set(colors, tidy(brightness), has_color)
        halves.lit &= shines
        halves.black[:] = ~shines
        self.needs_brightness = not command.brightness

    def gauge(self, command: Gauge, now: float) -> None:
        """Paint a bar."""
        view, calibration = self.view, self._calibration
        usual = self._gauge_style()
        color, background = command.color, command.background
        if color is None:
            default = calibration.default_color(view.halves)
            color = usual.color if background.is_black else default
        colors = [color, background]
        if not (command.brightness or view.halves & COLOR):
            colors = _lightest_as_white(colors)

        def bar(colors: Sequence[Color]) -> Pattern:
            return patterns.gauge(calibration, colors, command.share, view.length)

        pattern = patterns.fitted(calibration, bar(colors), view.halves)
        brightness = command.brightness or usual.brightness
        if not command.brightness and (level := self.halves.levels.max()):
            height = self._effects.seen(self.halves, now).max() / level
            brightness = round(brightness * height) or 1
        self.paint(Paint(pattern, brightness, 0, patterns.opacity(bar, colors)))

    def dim(self, command: Dim, now: float, share: float) -> None:
        """Fade from a share of the brightness that shows to one end of the range."""
        halves, is_up = self.halves, command.direction is DimDirection.UP
        level = min(max(self._effects.seen(halves, now).max() * share, 1), 255)
        if is_up or halves.lit.any():
            halves.end_effects(self._effects.are_one_shots(halves.effect))
            self.resume(halves, not halves.lit.any())
        self.reached = halves.lit_pixels
        target = 255 if is_up else 1
        seconds = command.duration * abs(target - level) / 254
        self._scale(level)
        halves.begin_fades(self.reached, halves, now, now + seconds, Fader.DIM)
        self._scale(target)

    def stop_dim(self) -> None:
        """End a `dim` where it is. Remotes also send this after a short press."""
        halves = self.halves
        self.reached = either_half((halves.ends > NEVER) & (halves.fader == Fader.DIM))
        self._scale(np.rint((halves.levels * self.reached).max()).clip(min=1))
        halves.end_fades(self.reached.repeat(len(halves.lit), axis=0))

    def _scale(self, brightness: float) -> None:
        self.halves.scale(self.reached, self.lights, brightness)
        self.halves.scale_beneath(self.reached, self.lights, brightness)

    def _fill(self, color: Color, *, ends_effects: bool) -> None:
        halves, view, colors = self.halves, self.view, self._lead.colors
        colors = codes_of([color]) if colors is None else colors
        goes_on = self._effects.look_up(
            halves.effect, lambda p: not p.paints and p.effect.view == view, False
        )
        goes_on &= self.is_on() & (not ends_effects)
        halves.end_effects(~goes_on)
        colors = self._calibration.fit_all(colors, view.halves)
        self._set(colors, 255, self.reached)
        np.copyto(halves.color, colors, where=goes_on)
        halves.black[:] = False

    def _set(self, colors: Codes, brightness: ArrayLike, pixels: Mask) -> None:
        """Let some pixels show a colour each. Halves that go dark keep their own."""
        halves, lit = self.halves, self._kind.lit_by(colors, self.view.rows) & pixels
        np.copyto(halves.color, colors, where=lit)
        np.copyto(halves.brightness, brightness, where=lit)
        np.copyto(halves.lit, lit, where=pixels)
        np.copyto(halves.last, lit, where=pixels)

    def _put_beneath(self) -> None:
        self.halves.end_effects(True)
        self.halves.beneath.take_from(self.halves, True)

    def _palette(self, colors: Sequence[Color], halves: int) -> tuple[Color, ...]:
        step = -(-len(colors) // MAX_PALETTE) or 1
        return tuple(self._calibration.fit(color, halves) for color in colors[::step])

    def _report_when_on(self, columns: slice | Labels) -> Report:
        """Return what some of the pixels report, or would after a turn-on."""
        halves = self.halves[:, columns].copy()
        self.resume(halves, not halves.lit.any())
        report = brightest(self._calibration, halves, self.view.halves)
        assert report
        return report

    def _gauge_style(self) -> Report:
        """Return the light's colour and brightness, not misled by a short bar."""
        order = self.steps_along.argsort()
        if len(order) == 1:
            return self._report_when_on(order)._replace(brightness=255)
        # The pixel at either end alone may show a fraction. Dark ones know the whole.
        lit = np.flatnonzero(self.halves.lit_pixels[0, order]).tolist()
        chosen = {(): slice(2), (0,): slice(1, 2), (len(order) - 1,): slice(1)}
        return self._report_when_on(np.sort(order[chosen.get(tuple(lit), slice(None))]))

    def _can_show(self, halves: Halves) -> Mask:
        return self._kind.can_show(halves, self._effects, self.view.rows)

    def _any(self, mask: Mask) -> Mask:
        """Return, for each pixel, whether any half of its light is in a mask."""
        pixels = either_half(mask)
        return pixels if self.view.length == 1 else np.full(pixels.shape, pixels.any())


def cover_dark_halves(halves: Halves, effects: Effects, rows: slice) -> None:
    """Let an effect that has one half of a pixel take the other, if that is unused."""
    if rows.stop - rows.start == 2 and halves.effect.any():
        other = halves[::-1]
        is_wide = effects.look_up(
            other.effect, lambda p: p.effect.view.halves == BOTH, False
        )
        unused = is_wide & (halves.effect == 0) & ~halves.last
        for name in "color", "brightness", "effect":
            np.copyto(getattr(halves, name), getattr(other, name).copy(), where=unused)


def _lightest_as_white(colors: list[Color]) -> list[Color]:
    """Return greys for white LEDs so that they leave the light's brightness alone."""
    lit = [color for color in colors if not color.is_black]
    if not lit or any(color.mode is not Mode.RGB for color in lit):
        return colors
    peak = max(color.value[0] for color in lit)
    return [
        Color(Mode.RGB, (round(255 * c.value[0] / peak),) * 3) if c in lit else c
        for c in colors
    ]
