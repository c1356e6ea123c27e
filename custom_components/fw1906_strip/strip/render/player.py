"""Plays one effect."""

import numpy as np

from ..color.calibration import Calibration
from ..color.color import Color, Mode
from ..color.gradient import gradient
from ..state.pixel import ActiveEffect
from .effects import EFFECTS
from .effects.base import Canvas, Effect, Floats
from .fades import Fading
from .picture import LEAST, LEVEL, Mask, Picture, dark_picture

PALETTE_STEPS = 256


class Player:
    """A running effect. Its pictures hold its own pixels, in its own direction."""

    def __init__(
        self,
        calibration: Calibration,
        active: ActiveEffect,
        started: float,
        brightness: float = 255,
    ) -> None:
        """Prepare the effect for its light."""
        self.started = started
        self.base = Fading(dark_picture(calibration, active.view.length))
        """The colour and the brightness that it was given, for each of its pixels."""
        self.is_playing = False
        """False while it only fades out."""
        self._calibration = calibration
        self._active = active
        self._speed = active.speed
        self._brightness = self._warmed_for(brightness)
        self._effect = self._prepare()
        self._drawn = dark_picture(calibration, active.view.length)

    @property
    def ends(self) -> float | None:
        """Return when a one-shot effect is over."""
        duration = self._effect.duration
        return None if duration is None else self.started + duration / self._speed

    def aim(self, base: Picture | int, touched: Mask) -> None:
        """Give some halves a new base, which is dark for those that leave."""
        np.copyto(self.base.target, base, where=touched)
        self.is_playing = bool(self.base.target[:, LEVEL].any())

    def set_brightness(self, brightness: float) -> None:
        """Let a one-shot effect end in the white that shows at a brightness."""
        if (brightness := self._warmed_for(brightness)) != self._brightness:
            self._brightness = brightness
            self._effect = self._prepare()

    def draw(self, base: Picture, now: float) -> Picture:
        """Return the effect's picture, which is valid until the next."""
        time = (min(now, self.ends or now) - self.started) * self._speed
        level, duties = self._effect.render(max(time, 0))
        if duties is None:
            drawn = base * level
            least = base[:, LEAST]
            dimmed = least * np.power(level, self._calibration.gamma)
            np.maximum(dimmed, np.minimum(least, 1), out=drawn[:, LEAST])
        else:
            drawn = self._drawn
            levels = np.multiply(base[:, LEVEL], level, out=drawn[:, LEVEL])
            np.multiply(duties[:3], levels[0], out=drawn[0, :3])
            np.multiply(duties[3:], levels[1], out=drawn[1, :2])
            drawn[:, LEAST] = base[:, LEAST]
        return drawn

    def _warmed_for(self, brightness: float) -> float:
        is_one_shot = EFFECTS[self._active.name].duration is not None
        return brightness if is_one_shot and self._calibration.dim_to_warm else 255

    def _prepare(self) -> Effect:
        active = self._active
        return EFFECTS[active.name](
            _canvas(self._calibration, active, self._brightness)
        )


def _canvas(
    calibration: Calibration, active: ActiveEffect, brightness: float
) -> Canvas:
    halves = active.view.halves

    def column(color: Color, share: float = 1) -> Floats:
        color = calibration.warmed(calibration.fit(color, halves), brightness, halves)
        duties = np.array(calibration.duties(color), np.float32)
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
