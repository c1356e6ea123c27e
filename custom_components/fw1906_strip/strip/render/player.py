"""Plays one effect."""

from collections.abc import Callable, Hashable
from functools import lru_cache

import numpy as np

from ..color.calibration import Calibration
from ..color.codes import codes_of
from ..color.color import Color, Mode
from ..color.gradient import Pattern, gradient
from ..state.effects import ActiveEffect, Playing
from .effects import EFFECTS
from .effects.base import Canvas, EffectFrame, Floats
from .picture import LEAST, LEVEL, Picture, dark_picture

PALETTE_STEPS = 256

type Animations = dict[Hashable, Callable[[float], EffectFrame]]
"""Equal effects on lights of one length share the work of each frame."""


class Player:
    """A running effect. Its pictures hold its own pixels, in its own direction."""

    def __init__(
        self,
        calibration: Calibration,
        playing: Playing,
        brightness: float,
        made: Animations,
    ) -> None:
        """Prepare the effect, so that its whites are those of a brightness."""
        self.playing = playing
        self.brightness = brightness
        self._gamma = calibration.gamma
        active = playing.effect
        view = active.view
        key = active.name, active.colors, view.length, view.halves, brightness
        if key not in made:
            effect = EFFECTS[active.name](_canvas(calibration, active, brightness))
            made[key] = lru_cache(1)(effect.render)
        self._render = made[key]
        self._drawn = dark_picture(calibration, view.length)

    def draw(self, base: Picture, now: float) -> Picture:
        """Return the effect on the colour and brightness that it was given.

        The picture is valid until the next.
        """
        playing = self.playing
        time = (min(now, playing.ends) - playing.started) * playing.effect.speed
        level, duties = self._render(max(time, 0))
        if duties is None:
            drawn = base * level
            least = base[:, LEAST]
            dimmed = least * np.power(level, self._gamma)
            np.maximum(dimmed, np.minimum(least, 1), out=drawn[:, LEAST])
        else:
            drawn = self._drawn
            levels = np.multiply(base[:, LEVEL], level, out=drawn[:, LEVEL])
            np.multiply(duties[:3], levels[0], out=drawn[0, :3])
            np.multiply(duties[3:], levels[1], out=drawn[1, :2])
            drawn[:, LEAST] = base[:, LEAST]
        return drawn


def _canvas(
    calibration: Calibration, active: ActiveEffect, brightness: float
) -> Canvas:
    halves = active.view.halves

    def duties_of(pattern: Pattern) -> Floats:
        colors = calibration.fit_all(pattern.colors, halves)
        colors = calibration.warmed(colors, brightness, calibration.warmest(halves))
        duties = calibration.duties_of(colors) * pattern.shares**calibration.gamma
        return duties.astype(np.float32)

    def white(kelvin: int) -> Floats:
        return duties_of(Pattern(codes_of([Color(Mode.KELVIN, (kelvin,))]), np.ones(1)))

    palette = None
    if active.colors:
        # A whole number of steps for each, so that every colour is hit exactly.
        steps = -(-PALETTE_STEPS // len(active.colors)) * len(active.colors)
        loop = gradient(calibration, (*active.colors, active.colors[0]), steps + 1)
        palette = duties_of(loop)[:, :-1]
    return Canvas(
        length=active.view.length,
        leds=calibration.leds.only(halves),
        gamma=calibration.gamma,
        warm_kelvin=calibration.warm_kelvin,
        cold_kelvin=calibration.cold_kelvin,
        white=white,
        palette=palette,
        palette_colors=len(active.colors) or 1,
    )
