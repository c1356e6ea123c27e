"""A thunderstorm at night."""

import math
from typing import override

import numpy as np

from .base import Canvas, EffectFrame, Floats, Scenery
from .gradient import Gradient, rgb
from .noise import Noise, rolls

TURN = 6
"""The seconds in which there is at most one strike."""
LATEST_START = 3
LULLS = 0.3
"""The share of the turns that have none."""
MOST_STROKES = 3
STROKE_GAP = 0.42
"""The fewest seconds between strokes. Real ones are closer, but that would strobe."""
RISE = 0.04
AFTERGLOW = 0.2
DARKEST = 0.2


def _flash(age: float, strokes: int, gap: float) -> float:
    """Return how bright a strike is, from 0 to 1, some seconds after its start."""
    brightest = 0.0
    for stroke in range(strokes):
        if (since := age - stroke * gap) > 0:
            last = stroke == strokes - 1
            fading = math.exp((RISE - since) / (AFTERGLOW * (2 if last else 1)))
            brightest = max(brightest, min(since / RISE, fading) * (1 if last else 0.7))
    return brightest


class Storm(Scenery):
    """Lightning in drifting clouds. Colours run from the clouds to the lightning."""

    name = "storm"
    aliases = ("Lightning",)

    def __init__(self, canvas: Canvas) -> None:
        """Gather the clouds."""
        super().__init__(canvas)
        self._places = np.linspace(0, 1, canvas.length, dtype=np.float32)
        self._clouds = Noise(canvas.places(4, 4, 30), churn=0.25, drift=0.3)
        own = {1.0: canvas.white(canvas.cold_kelvin)}
        if canvas.leds.rgb:
            own = {
                0.00: rgb(canvas, 10, 40, 255),
                0.25: rgb(canvas, 90, 130, 255),
                0.45: rgb(canvas, 150, 140, 255),
            } | own
        self._colors = Gradient.ramp_or(canvas, own)

    @override
    def render(self, time: float) -> EffectFrame:
        clouds = self._clouds.at(time)
        light: Floats = 0.25 * clouds
        turn, age = divmod(time, TURN)
        start, place, nearness, strokes, gap, lull = rolls(int(turn), 6)
        flash = _flash(
            age - start * LATEST_START,
            1 + int(strokes * MOST_STROKES),
            STROKE_GAP + 0.15 * gap,
        )
        # It opens with a strike, so that whoever chose it need not wait.
        if flash and (lull > LULLS or turn == 0):
            # A far strike lights one cloud, and a near one the whole sky.
            reach = 0.15 + 0.7 * nearness**2
            away = (self._places - place) / reach
            lit = (1.1 + 0.5 * clouds) * (flash * (0.7 + 0.3 * nearness))
            light = np.minimum(light + lit / (1 + away * away), 1)
        return EffectFrame(DARKEST + (1 - DARKEST) * light, self._colors.at(light))
