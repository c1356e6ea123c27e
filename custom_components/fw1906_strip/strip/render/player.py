"""Plays one effect on the picture that are still part of it."""

import numpy as np

from ..color.blend import gradient
from ..color.calibration import Calibration
from ..color.color import Color, Mode
from ..state.pixel import ActiveEffect
from .effects import EFFECTS
from .effects.base import Canvas, Floats
from .picture import LEVEL, Mask, Picture

PALETTE_STEPS = 256


class Player:
    """A running effect."""

    def __init__(
        self, calibration: Calibration, active: ActiveEffect, started: float
    ) -> None:
        """Prepare the effect for its light."""
        self._active = active
        self.started = started
        self.members: Mask = np.zeros((2, 1, active.view.length), bool)
        self._effect = EFFECTS[active.name](_canvas(calibration, active))

    @property
    def ends(self) -> float | None:
        """Return when a one-shot effect is over."""
        duration = self._effect.duration
        return (
            None if duration is None else self.started + duration / self._active.speed
        )

    def draw(self, picture: Picture, now: float) -> None:
        """Replace the still colours of its members with the effect."""
        view = self._active.view
        time = (min(now, self.ends or now) - self.started) * self._active.speed
        level, duties = self._effect.render(max(time, 0))
        # Effects draw in the light's own direction.
        step = -1 if view.reverse else 1
        still = picture[:, :, view.start : view.stop][:, :, ::step]
        if duties is None:
            moving = still * level
        else:
            moving = np.zeros(still.shape, np.float32)
            levels = moving[:, LEVEL] = still[:, LEVEL] * level
            np.multiply(duties[:3], levels[0], out=moving[0, :3])
            np.multiply(duties[3:], levels[1], out=moving[1, :2])
        np.copyto(still, moving, where=self.members[:, :, ::step])


def _canvas(calibration: Calibration, active: ActiveEffect) -> Canvas:
    halves = active.view.halves

    def column(color: Color, share: float = 1) -> Floats:
        duties = np.array(
            calibration.duties(calibration.fit(color, halves)), np.float32
        )
        return duties[:, None] * np.float32(share**calibration.gamma)

    palette = None
    if active.colors:
        # A whole number of steps for each, so that every colour is hit exactly.
        steps = -(-PALETTE_STEPS // len(active.colors)) * len(active.colors)
        loop = gradient(calibration, (*active.colors, active.colors[0]), steps + 1)
        palette = np.hstack([column(*dimmed) for dimmed in loop[:-1]])
    return Canvas(
        length=active.view.length,
        leds=calibration.leds.only(halves),
        gamma=calibration.gamma,
        warm_kelvin=calibration.warm_kelvin,
        cold_kelvin=calibration.cold_kelvin,
        white=lambda kelvin: column(Color(Mode.KELVIN, (kelvin,))),
        palette=palette,
        palette_colors=len(active.colors) or 1,
    )
