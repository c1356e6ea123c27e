"""Plays one effect on the cells that are still part of it."""

import numpy as np

from ..color.blend import gradient
from ..color.calibration import Mixer
from ..color.color import Color, Mode
from ..state.pixel import ActiveEffect
from .effects import EFFECTS
from .effects.base import Canvas, Floats
from .picture import LEVEL, Mask, Picture

PALETTE_STEPS = 256


class Player:
    """A running effect."""

    def __init__(self, mixer: Mixer, run: ActiveEffect, started: float) -> None:
        """Prepare the effect for its light."""
        self.run = run
        self.started = started
        self.members: Mask = np.zeros((2, 1, run.view.length), bool)
        self._effect = EFFECTS[run.effect](_canvas(mixer, run))

    @property
    def ends(self) -> float | None:
        """Return when a one-shot effect is over."""
        duration = self._effect.duration
        return None if duration is None else self.started + duration / self.run.speed

    def draw(self, cells: Picture, now: float) -> None:
        """Replace the still colours of its members with the effect."""
        view = self.run.view
        time = (min(now, self.ends or now) - self.started) * self.run.speed
        level, tint = self._effect.render(max(time, 0))
        # Effects draw in the light's own direction.
        step = -1 if view.reverse else 1
        still = cells[:, :, view.start : view.stop][:, :, ::step]
        if tint is None:
            moving = still * level
        else:
            moving = np.zeros(still.shape, np.float32)
            levels = moving[:, LEVEL] = still[:, LEVEL] * level
            np.multiply(tint[:3], levels[0], out=moving[0, :3])
            np.multiply(tint[3:], levels[1], out=moving[1, :2])
        np.copyto(still, moving, where=self.members[:, :, ::step])


def _canvas(mixer: Mixer, run: ActiveEffect) -> Canvas:
    halves, calibration = run.view.halves, mixer.calibration

    def tint(tone: Color, share: float = 1) -> Floats:
        duties = np.array(mixer.tint(mixer.fit(tone, halves)), np.float32)
        return duties[:, None] * np.float32(share**calibration.gamma)

    palette = None
    if run.colors:
        # A whole number of steps for each, so that every colour is hit exactly.
        steps = -(-PALETTE_STEPS // len(run.colors)) * len(run.colors)
        loop = gradient(mixer, (*run.colors, run.colors[0]), steps + 1)
        palette = np.hstack([tint(*stroke) for stroke in loop[:-1]])
    return Canvas(
        length=run.view.length,
        leds=mixer.leds.only(halves),
        gamma=calibration.gamma,
        warm_kelvin=calibration.warm_kelvin,
        cold_kelvin=calibration.cold_kelvin,
        white=lambda kelvin: tint(Color(Mode.KELVIN, (kelvin,))),
        palette=palette,
        palette_colors=len(run.colors) or 1,
    )
