"""Plays an effect without a strip, for pictures of it."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from ..color.calibration import Calibration
from ..hardware.view import View
from ..render.aim import change_of
from ..render.effects import EFFECTS
from ..render.renderer import Renderer
from ..state.commands import Request, TurnOn
from ..state.pixel_state import PixelState
from ..state.pixel_type import PixelType
from .dimming import Dimmer, Dimming


def preview(
    calibration: Calibration,
    halves: int,
    length: int,
    command: TurnOn,
    times: Iterable[float],
) -> NDArray[np.uint8]:
    """Return the duties at some times after a turn-on, shaped (times, 5, length)."""
    dimmer = Dimmer(calibration, Dimming.EVEN, length)
    kind = PixelType(calibration, EFFECTS, dimmer.floor)
    renderer = Renderer(PixelState(kind, length), now=0)
    request = Request(View.of(0, length, halves), command)
    renderer.apply(change_of(renderer.state, [request]), now=0)
    pictures = (renderer.render(time, None) for time in times)
    frames = [dimmer.round(dimmer.curve(p), dimmer.temperatures(p)) for p in pictures]
    return np.array(frames).reshape(-1, 6, length)[:, :5]
