"""The rules by which commands change pixels."""

from collections.abc import Sequence
from dataclasses import replace

from ..color.color import Color, Mode
from ..color.gradient import DimmedColor
from ..hardware.leds import BOTH, COLOR, WHITE
from ..hardware.view import View
from .commands import (
    NO_EFFECT,
    Adjust,
    Paint,
    Put,
    Reach,
    Request,
    Restore,
    TurnOff,
    TurnOn,
)
from .pixel import DARK, ActiveEffect, Half, Palette, Pixel, tidy_brightness
from .pixel_state import PixelState
from .rooms import by_cause

# An effect blends this many steps, and every mix of it stores its colours.
MAX_PALETTE = 256


class Edit:
    """What a batch makes of a copy of a state. Each call's requests come widest first.

    What a request leaves open, it takes from the state before its call.
    """

    def __init__(self, state: PixelState, requests: Sequence[Request]) -> None:
        """Work out the result."""
        self.state = state.copy()
        self.reached: list[tuple[Request, View]] = []
        """Each request that had something to add, and the pixels that it addressed."""
        self.started: dict[ActiveEffect, Request] = {}
        """The effects that were started by name or by a mix."""
        self.adjusted: dict[ActiveEffect, ActiveEffect] = {}
        """The new effects that go on from an old one."""
        self._original = state
        self._kind = state.kind
        self._fit = state.kind.calibration.fit
        self._named: dict[ActiveEffect, Request] = {}
        for together in by_cause(requests):
            self._before = self.state.copy() if len(together) > 1 else self.state
            self._exact: list[View] = []
            """The lights that were given a mix or an effect, as a scene does."""
            self._restored: tuple[View, list[Pixel | None]] | None = None
            self._resumed: list[View] = []
            self._kept: dict[View, int] = {}
            self._recolored: set[ActiveEffect] = set()
            for request in together:
                if (view := self._apply(request)) and view.spans:
                    self.reached.append((request, view))
                if request.via and request.via.ends_dark:
                    self._turn_off(request.view)

    def _apply(self, request: Request) -> View | None:
        view = request.view
        match request.command:
            case TurnOn() as command:
                return self._turn_on(request, command)
            case TurnOff():
                self._turn_off(view)
            case Adjust() as command:
                return self._adjust(view, command)
            case Restore() as command:
                self._restore(request, command)
            case Put(pixels):
                view.put(self.state.pixels, pixels)
            case Paint() as command:
                self._paint(view, command)
            case _:
                return None
        return view

    def _turn_on(self, request: Request, command: TurnOn) -> View | None:
        view, color = request.view, command.color
        if self._exact and self._describes_restored(view, command):
            return None
        self._restored = None
        if command.effect:
            self._exact.append(view)
        if command.starts_effect:
            return self._start_effect(request, command)
        reached = self._reach(view, command)
        if color is None:
            return self._resume(view, reached, command)
        if color.is_black:
            self._turn_off(reached)
        else:
            self._fill(view, reached, command, color)
        return reached

    def _reach(self, view: View, command: TurnOn) -> View:
        """Return the pixels that a turn-on addresses. Others go on with their fades."""
        reach = command.reach
        if reach is Reach.USUAL and not command.color:
            reach = Reach.LIT if command.brightness or command.effect else Reach.ALL
        if reach is Reach.LIT and self._before.is_on(view) and self.state.is_on(view):
            return self.state.part(view, lit=True)
        return self.state.part(view, lit=False) if reach is Reach.DARK else view

    def _brightness_of(self, view: View) -> int:
        """Return what a light had, but no more than a wider light of the call keeps."""
        wider = (kept for wide, kept in self._kept.items() if wide.covers(view))
        own = min(self._before.report_when_on(view).brightness, next(wider, 255))
        if view.length > 1 or not self._kept:
            self._kept[view] = own
        return own

    def _describes_restored(self, view: View, command: TurnOn) -> bool:
        """Return whether a command only repeats, less exactly, what was restored.

        Half and pixel lights have no mixes, so a scene holds rounded values for them.
        """
        if command.starts_effect or not any(map(view.is_within, self._exact)):
            return False
        if view.length == 1 and command.effect is None:
            report, mix = self.state.report(view), None
        else:
            report, mix = self.state.exact_report(view)
        if report is None or mix:
            return False
        return report == (command.color or report.color, command.brightness, None)

    def _fill(self, view: View, reached: View, command: TurnOn, color: Color) -> None:
        kind, halves = self._kind, view.halves
        half = Half(
            self._fit(color, halves),
            command.brightness or self._brightness_of(view),
        )
        still = kind.lit_by(half, halves)

        def fill(pixel: Pixel) -> Pixel:
            if pixel.color.effect or pixel.white.effect:
                for effect in pixel.resumed(halves).effects(halves):
                    if effect in self._named or (
                        not command.effect and self._takes_color_from(effect, view)
                    ):
                        shown = kind.lit_by(half._replace(effect=effect), halves)
                        pixel = pixel._replace(beneath=None)
                        return kind.recolored(pixel, halves, shown)
            return kind.recolored(pixel, halves, still)

        self.state.change(reached, fill)

    def _takes_color_from(self, effect: ActiveEffect, view: View) -> bool:
        """Return whether an effect goes on in a colour that is set on a view."""
        if effect in self._recolored or effect.view != view:
            # So a colour for a room, with the strip's segments in it, leaves it whole.
            return effect in self._recolored
        if self._before.is_on(view) and not self._kind.painted_by(effect):
            self._recolored.add(effect)
        return effect in self._recolored

    def _start_effect(self, request: Request, command: TurnOn) -> View | None:
        assert command.effect
        view, kind, state = request.view, self._kind, self.state
        halves, rules = view.halves, kind.effects[command.effect]
        current = self._before.report_when_on(view)
        rises = rules.duration and not rules.ends_dark
        brightness = command.brightness or (255 if rises else current.brightness)
        if self._joins_wider_effect(request):
            if command.brightness or rises or not self._before.is_on(view):
                return None
            self._scale(view, brightness)
            return view
        effect = ActiveEffect(
            command.effect, view, command.speed, self._palette(command.colors, halves)
        )
        self.started[effect] = self._named[effect] = request
        is_given = command.color is not None and not command.color.is_black
        color = command.color if command.color and is_given else current.color
        shown = kind.lit_by(Half(self._fit(color, halves), brightness, effect), halves)
        resume = None if state.is_on(view) else state.resumer(view)

        def start(pixel: Pixel) -> Pixel:
            was = kind.stopped(resume(pixel) if resume else pixel, state.whole.halves)
            if not rules.duration:
                was = was.scaled(halves, brightness, current.brightness)
            beneath = None if is_given else _without_effects(was)
            return kind.recolored(pixel, halves, shown)._replace(beneath=beneath)

        state.change(view, start)
        return view

    def _joins_wider_effect(self, request: Request) -> bool:
        cause = request.cause
        return bool(cause and not cause.is_scene) and any(
            other.cause is cause and other.view.covers(request.view)
            for other in self._named.values()
        )

    def _palette(self, colors: Sequence[Color], halves: int) -> Palette:
        step = -(-len(colors) // MAX_PALETTE) or 1
        return Palette(self._fit(color, halves) for color in colors[::step])

    def _adjust(self, view: View, command: Adjust) -> View:
        kind, changed = self._kind, dict[ActiveEffect, ActiveEffect]()

        def adjust(half: Half, halves: int) -> Pixel:
            old = half.effect
            assert old
            if old not in changed:
                colors = self._palette(command.colors, old.view.halves) or old.colors
                new = old._replace(speed=command.speed or old.speed, colors=colors)
                changed[old] = new
                self.adjusted.setdefault(new, old)
            shown = kind.lit_by(half._replace(effect=changed[old]), halves)
            return kind.blank.showing(halves, shown)

        self.state.change(view, lambda p: kind.replaying(p, view.halves, bool, adjust))
        if command.brightness:
            self._scale(view, command.brightness)
        return self.state.part(view, lit=True)

    def _restore(self, request: Request, command: Restore) -> None:
        view, kind, halves = request.view, self._kind, request.view.halves
        self._exact.append(view)
        self.started |= dict.fromkeys(command.effects - self.started.keys(), request)
        # A scene mostly repeats the strip's mix in those of its segments.
        if self._restored and view.halves == self._restored[0].halves:
            wide, pixels = self._restored
            if wide.covers(view) and view.take(pixels) == command.pixels:
                return
        self._restored = view, [None] * len(self.state.pixels)
        view.put(self._restored[1], command.pixels)

        def restore(pixel: Pixel, saved: Pixel | None) -> Pixel:
            if pixel.color.effect or pixel.white.effect:
                pixel = kind.stopped(pixel, halves)._replace(beneath=None)
            if saved is None:
                return pixel.showing(halves, DARK).without_black(halves)
            if saved.lit:
                return kind.recolored(pixel, halves, saved.lit_halves(halves))
            if saved.black:
                dark = pixel.blackened(halves)
            else:
                waiting = saved.resumed(halves).lit_halves(halves)
                dark = kind.recolored(pixel, halves, waiting).showing(halves, DARK)
            # The mix of one half does not say which halves of a dark pixel come back.
            is_partial = halves != self.state.whole.halves and not pixel.lit
            return dark._replace(last=pixel.last) if is_partial else dark

        self.state.combine(view, command.pixels, restore)

    def _resume(self, view: View, reached: View, command: TurnOn) -> View:
        state, kind, halves = self.state, self._kind, view.halves
        was_on = self._before.is_on(view) and state.is_on(view)
        if command.effect == NO_EFFECT:
            state.change(view, lambda p: kind.stopped(p, halves, self._is_older))
        if not state.is_on(view):
            reached, was_on = view, False
        if not (was_on and command.effect):
            # In a room, a segment is part of the strip's picture even if it is black.
            in_picture = any(map(view.is_within, self._resumed))
            resume = state.resumer(view, may_stay_dark=in_picture)

            def light(pixel: Pixel) -> Pixel:
                if pixel.lit & halves:
                    return pixel
                # A one-shot effect is not played again.
                return resume(kind.stopped(pixel, halves, kind.is_one_shot))

            state.change(reached, light)
        if view.length > 1:
            self._resumed.append(view)
        if command.brightness:
            self._scale(view, command.brightness)
        return reached

    def _is_older(self, effect: ActiveEffect) -> bool:
        return effect not in self._named

    def _scale(self, view: View, brightness: int) -> None:
        """Bring the brightest pixel to a brightness, and keep the pattern."""
        shown = self.state.shown(view)
        peak = max((h.brightness for _, lit in shown for h in lit if h), default=255)
        self.state.change(view, lambda p: p.scaled(view.halves, brightness, peak))

    def _turn_off(self, view: View) -> None:
        halves, self._restored = view.halves, None
        if halves == self.state.whole.halves:
            self.state.change(view, lambda pixel: pixel.showing(halves, DARK))
            return

        def darken(pixel: Pixel, before: Pixel) -> Pixel:
            # Amber that only waits for the white to be dimmed goes with it.
            is_idle = self._kind.calibration.waits_to_warm(pixel.color.color)
            own = (
                BOTH
                if is_idle and pixel.color == pixel.white and halves & WHITE
                else halves
            )
            was_lit, pixel = pixel.lit, pixel.showing(own, DARK)
            # Halves that go dark in one batch come back together.
            if was_lit and not pixel.lit:
                return pixel._replace(last=pixel.last | before.lit & ~pixel.black)
            return pixel

        self.state.combine(view, view.take(self._original.pixels), darken)

    def _paint(self, view: View, command: Paint) -> None:
        state, kind, halves = self.state, self._kind, view.halves
        colors, target = command.colors, command.target
        if not halves & COLOR:
            colors = [_as_white(dimmed) for dimmed in colors]
        brightness: float | None = command.brightness
        if not brightness:
            # The brightest of the new pixels keeps the light's brightness.
            peak = max((s for c, s in set(colors) if s and not c.is_black), default=1)
            brightness = self._brightness_of(target) / peak
        if view.length < target.length and not state.is_on(target):
            state.change(target, lambda p: kind.stopped(p, halves).blackened(halves))

        def paint(pixel: Pixel, dimmed: DimmedColor) -> Pixel:
            color, share = dimmed
            if pixel.color.effect or pixel.white.effect:
                pixel = kind.stopped(pixel, halves)
            if not color.is_black:
                level = tidy_brightness(min(brightness * (share or 1), 255))
                half = Half(self._fit(color, halves), level)
                pixel = kind.recolored(pixel, halves, kind.lit_by(half, halves))
                if share:
                    return pixel
            return pixel.blackened(halves)

        state.combine(view, colors[:: -1 if view.reverse else 1], paint)


def on_the_way(request: Request) -> Request:
    """Return a request for the point that a long fade passes, if it names one."""
    if request.via and isinstance(command := request.command, TurnOn | Adjust):
        command = replace(command, brightness=request.via.brightness)
        return replace(request, command=command, via=None)
    return request


def _without_effects(pixel: Pixel) -> Pixel:
    """Return a pixel without the effects that its dark halves may remember."""
    color, white = (Half(h.color, h.brightness) for h in (pixel.color, pixel.white))
    return Pixel(color, white, pixel.lit, pixel.last, pixel.black)


def _as_white(dimmed: DimmedColor) -> DimmedColor:
    """Return a grey as a dimmer white."""
    color, share = dimmed
    return (color, share * max(color.value) / 255) if color.mode is Mode.RGB else dimmed
