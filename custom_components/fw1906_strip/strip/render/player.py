"""Plays one effect."""

import numpy as np

from ..color.blend import gradient
from ..color.calibration import Calibration
from ..color.color import Color, Mode
from ..state.pixel import ActiveEffect
from .effects import EFFECTS
from .effects.base import Canvas, Floats
from .fades import Fading
from .picture import LEVEL, Mask, Picture, dark_picture

PALETTE_STEPS = 256


class Player:
    """A running effect. Its pictures hold its own pixels, in its own direction."""

    def __init__(
        self, calibration: Calibration, active: ActiveEffect, started: float
    ) -> None:
        """Prepare the effect for its light."""
        self.started = started
        self.base = Fading(dark_picture(active.view.length))
        """The colour and the brightness that it was given, for each of its pixels."""
        self.is_playing = False
        """False while it only fades out."""
        self._speed = active.speed
        self._effect = EFFECTS[active.name](_canvas(calibration, active))
        self._drawn = dark_picture(active.view.length)

    @property
    def ends(self) -> float | None:
        """Return when a one-shot effect is over."""
        duration = self._effect.duration
        return None if duration is None else self.started + duration / self._speed

    def aim(self, base: Picture | int, touched: Mask) -> None:
        """Give some halves a new base, which is dark for those that leave."""
        np.copyto(self.base.target, base, where=touched)
        self.is_playing = bool(self.base.target[:, LEVEL].any())

    def draw(self, base: Picture, now: float) -> Picture:
        """Return the effect's picture, which is valid until the next."""
        time = (min(now, self.ends or now) - self.started) * self._speed
        level, duties = self._effect.render(max(time, 0))
        if duties is None:
            return base * level
        drawn = self._drawn
        levels = np.multiply(base[:, LEVEL], level, out=drawn[:, LEVEL])
        np.multiply(duties[:3], levels[0], out=drawn[0, :3])
        np.multiply(duties[3:], levels[1], out=drawn[1, :2])
        return drawn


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
