"""Lights in a long fade, taken as they show and not as they will end."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..color.color import Color, Mode
from ..hardware.leds import BOTH
from ..hardware.view import View
from ..state.commands import Adjust, Paint, Put, Reach, Request, TurnOff, TurnOn, Via
from ..state.pixel import ActiveEffect, Half, Pixel, tidy_brightness
from ..state.report import CHANNELS_OF_HALVES, Report, describe
from .fades import LONGEST_SHORT_FADE, Fades
from .picture import DUTIES, LEAST, LEVEL, Mask, Picture, half_rows
from .renderer import Renderer

REPORT_SECONDS = 5
REPORTS_PER_FADE = 100
SAME_DUTY = 0.01
FRESH_SECONDS = 0.05


class LongFade(NamedTuple):
    """The long fades on one light."""

    ends: float
    interval: float
    """The seconds between two reports."""


class Moment(NamedTuple):
    """How far some fades have come at a time."""

    fades: Fades
    time: float
    are_long: Mask
    picture: Picture


class Progress:
    """Reads a renderer's long fades, and lets commands start from them."""

    def __init__(self, renderer: Renderer) -> None:
        """Follow a renderer."""
        self._renderer = renderer
        self._state = renderer.state
        self._moment: Moment | None = None

    def long_fade(self, view: View, now: float) -> LongFade | None:
        """Return the long fades on a view, if there are any."""
        fades, where = self._renderer.fades, (half_rows(view.halves), 0, view.path)
        if now >= fades.last_long_end or now >= (ends := fades.long_until[where].max()):
            return None
        length = max(fades.lengths[where].max(), ends - now)
        return LongFade(float(ends), max(REPORT_SECONDS, length / REPORTS_PER_FADE))

    def report(self, view: View, now: float) -> Report | None:
        """Return the colour and the brightness that a view shows."""
        pixel = self._pixel(self._brightest(view, now), now)
        shown = pixel.lit_halves(view.halves)
        if report := describe(self._state.kind, shown, view.halves):
            return report
        target = self._state.report(view)
        return target and target._replace(brightness=1)

    def sun_brightness(self, view: View, now: float) -> float | None:
        """Return how bright a sunrise or a sunset is, if one runs on a view."""
        renderer = self._renderer
        if not any(player.ends for player in renderer.players.values()):
            return None
        if not (
            (effect := self._state.effect_on(view)) and renderer.players[effect].ends
        ):
            return None
        shown = renderer.asked(renderer.fades.left(now), now)
        return 255 * float(shown[half_rows(view.halves), LEVEL, view.path].max())

    def take_over(self, requests: Sequence[Request], now: float) -> list[Request]:
        """Return a batch whose commands start from what shows."""
        players = self._renderer.players.values()
        if now >= self._renderer.fades.last_long_end and not any(
            player.ends for player in players
        ):
            return list(requests)
        holds = [hold for request in requests if (hold := self._hold(request, now))]
        requests = [
            request
            if any(hold.view.overlaps(request.view) for hold in holds)
            and not isinstance(request.command, Paint)
            else self._going_on(request, now)
            for request in requests
        ]
        # A fade-out that goes on is changed as the lit light that it still is.
        holds += (self._stopped(r, now) for r in requests if r.via and r.via.ends_dark)
        return holds + requests

    def _stopped(self, request: Request, now: float) -> Request:
        """Return what stops the long fades on a request's pixels where they are."""
        pixels = self._shown(request.view, now)
        return Request(request.view, Put(pixels), request.transition)

    def _shown(self, view: View, now: float) -> list[Pixel]:
        pixels = self._state.pixels
        shown = ((self._pixel(index, now), pixels[index]) for index in view.indices)
        # A pixel that a fade has yet to light keeps its target.
        return [one if one.lit & view.halves else target for one, target in shown]

    def _hold(self, request: Request, now: float) -> Request | None:
        """Return what stops a long fade or the sun where it is, if a request does."""
        view, command, kind = request.view, request.command, self._state.kind
        if isinstance(command, TurnOff) and self.long_fade(view, now):
            # It comes on again no dimmer than it was.
            shown, target = self.report(view, now), self._state.report(view)
            is_falling = shown and target and shown.brightness > target.brightness
            return self._stopped(request, now) if is_falling else None
        if not isinstance(command, TurnOn | Adjust):
            return None
        is_plain = isinstance(command, TurnOn) and not (command.color or command.effect)
        starts = isinstance(command, TurnOn) and command.starts_effect
        pixels: Sequence[Pixel] = (before := view.take(self._state.pixels))
        if (command.brightness or starts) and self.long_fade(view, now):
            pixels = self._shown(view, now)

        def gives_way(effect: ActiveEffect) -> bool:
            rules = kind.effects[effect.name]
            return bool(rules.ends_dark or (rules.duration and command.brightness))

        if is_plain:
            pixels = [kind.stopped(pixel, view.halves, gives_way) for pixel in pixels]
        if pixels == before:
            return None
        return Request(view, Put(pixels), request.transition)

    def _going_on(self, request: Request, now: float) -> Request:
        """Return a request without a brightness so that the brightness fades on."""
        view, command = request.view, request.command
        if (
            not isinstance(command, TurnOn | Adjust | Paint)
            or command.brightness
            or (isinstance(command, TurnOn) and command.starts_effect)
        ):
            return request
        color = command.color if isinstance(command, TurnOn) else None
        if color or isinstance(command, Paint):
            sun = self.sun_brightness(view, now)
            if sun is not None:
                held = replace(command, brightness=max(round(sun), 1))
                return replace(request, command=held)
        if not (self.long_fade(view, now) and (shown := self.report(view, now))):
            return request
        if isinstance(command, TurnOn) and not (color or command.effect):
            reach = Reach.DARK if command.reach is Reach.USUAL else command.reach
            return replace(request, command=replace(command, reach=reach))
        index, ends_dark = self._brightest(view, now), not self._state.is_on(view)
        fade = self.long_fade(View.of(index, index + 1, view.halves), now)
        if (
            fade is None
            or request.delays
            or isinstance(command, Paint)
            or (color and color.is_black)
        ):
            held = replace(command, brightness=shown.brightness)
            return replace(request, command=held)
        final = self._state.report_when_on(view).brightness
        transition = min(request.transition, (fade.ends - now) / 2, LONGEST_SHORT_FADE)
        way = ((0 if ends_dark else final) - shown.brightness) / (fade.ends - now)
        passing = max(round(shown.brightness + way * transition), 1)
        return replace(
            request,
            command=replace(command, brightness=final),
            transition=transition,
            via=Via(passing, fade.ends, ends_dark),
        )

    def _at(self, now: float) -> Moment:
        """Work out once what thousands of pixel lights then ask for."""
        fades, moment = self._renderer.fades, self._moment
        if not moment or moment.fades is not fades or now > moment.time + FRESH_SECONDS:
            picture = self._renderer.asked(fades.left_after_restart(now))
            moment = self._moment = Moment(fades, now, fades.are_long(now), picture)
        return moment

    def _brightest(self, view: View, now: float) -> int:
        halves = self._at(now).picture[half_rows(view.halves)][..., view.path]
        levels = (halves[:, LEVEL] * (halves[:, LEAST] > 0)).max(axis=0)
        return view.indices[int(levels[:: -1 if view.reverse else 1].argmax())]

    def _pixel(self, index: int, now: float) -> Pixel:
        """Return a pixel with the halves that are in a long fade as they show."""
        moment, pixel = self._at(now), self._state.pixels[index]
        color_fades, white_fades = moment.are_long[:, 0, index].tolist()
        color, white = moment.picture[:, :, index].tolist()
        lit = pixel.lit_halves(BOTH)
        shown = (
            self._half(pixel.color, 0, color) if color_fades else lit[0],
            self._half(pixel.white, 1, white) if white_fades else lit[1],
        )
        return pixel.showing(BOTH, shown) if shown != lit else pixel

    def _half(self, half: Half, row: int, values: list[float]) -> Half | None:
        calibration, level = self._state.kind.calibration, values[LEVEL]
        if level <= 0 or values[LEAST] <= 0:
            return None
        duties = [max(duty / level, 0) for duty in values[DUTIES]][: 3 - row]
        own = calibration.duties(half.color)[CHANNELS_OF_HALVES[row]]
        color = half.color
        if not (half.effect or np.allclose(duties, own, 0, SAME_DUTY)):
            if row == 0:
                color = Color(Mode.RGB, calibration.color_of(duties).value)
            elif calibration.leds.tunable and abs(sum(duties) - 1) < SAME_DUTY:
                color = calibration.white_at(duties[0] / sum(duties))
            else:
                color = calibration.color_of([0, 0, 0, *duties])
            if color.is_black:
                return None
            color = calibration.fit(color, calibration.leds.halves)
        brightness = tidy_brightness(min(max(round(255 * level, 2), 0.01), 255))
        return Half(color, brightness, half.effect)
