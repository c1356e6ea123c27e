"""The glow of a television, for a room that should look lived in."""

from typing import NamedTuple, override

import numpy as np

from .base import Canvas, EffectFrame, Floats, Scenery
from .gradient import Gradient, rgb
from .noise import Noise, rolls

SHOT = 3.4
"""The average seconds between two cuts."""
UNEVENNESS = 0.8
"""The share of that by which a cut may come late."""
SHOTS_IN_A_SCENE = 6


class Shot(NamedTuple):
    """What the camera sees between two cuts."""

    level: float
    color: float
    action: float
    view: float


def _shot_at(time: float) -> Shot:
    """Return the shot that is on. Those of one scene share its light and its pace."""
    number, share = divmod(time / SHOT, 1)
    if share < UNEVENNESS * rolls(int(number), 4)[0]:
        number -= 1
    _, level, color, view = rolls(int(number), 4)
    # Counted backwards, a scene's rolls are not those of its shots.
    daylight, setting, action = rolls(-2 - int(number // SHOTS_IN_A_SCENE), 3)
    return Shot(
        level=0.42 + 0.25 * daylight + 0.45 * level,
        color=0.62 * setting + 0.5 * color - 0.06,
        action=0.14 + 0.3 * action,
        view=100 * view,
    )


class Tv(Scenery):
    """Cuts from shot to shot. Each takes a blend of the colours asked for."""

    name = "tv"
    aliases = ("TV Simulator",)

    def __init__(self, canvas: Canvas) -> None:
        """Light the whole strip as one screen, whose sides differ a little."""
        super().__init__(canvas)
        self._picture = Noise(canvas.places(1.5, 12, 400), churn=1.3, drift=0.2)
        warm, cold = canvas.white(canvas.warm_kelvin), canvas.white(canvas.cold_kelvin)
        own: dict[float, Floats] = {0: cold, 0.4: cold, 1: warm}
        if canvas.leds.rgb:
            own = {
                0.00: rgb(canvas, 50, 90, 255),
                0.28: 0.75 * rgb(canvas, 40, 130, 255) + 0.25 * cold,
                0.50: 0.3 * rgb(canvas, 0, 220, 255) + 0.7 * cold,
                0.60: cold,
                0.76: warm,
                1.00: 0.8 * rgb(canvas, 255, 90, 30) + 0.2 * warm,
            }
        self._colors = Gradient.ramp_or(canvas, own)

    @override
    def render(self, time: float) -> EffectFrame:
        shot = _shot_at(time)
        picture = self._picture.at(time, shot.view) - 0.5
        level = np.minimum(shot.level * (1 + shot.action * picture), 1)
        return EffectFrame(level, self._colors.at(shot.color + 0.1 * picture))
