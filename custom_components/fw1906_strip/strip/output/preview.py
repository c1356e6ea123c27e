"""Plays an effect without a strip, for pictures of it."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from ..color.calibration import Calibration
from ..hardware.view import View
from ..render.effects import EFFECTS
from ..render.renderer import Renderer
from ..state.commands import Call, Request, StartEffect
from ..state.edit import Edit, finished
from ..state.pixel_state import PixelState
from ..state.pixel_type import PixelType
from .dimming import Dimmer, Dimming


def preview(
    calibration: Calibration,
    halves: int,
    length: int,
    command: StartEffect,
    times: Iterable[float],
) -> NDArray[np.uint8]:
    """Return the duties at some times after its start, shaped (times, 5, length)."""
    dimmer = Dimmer(calibration, Dimming.EVEN, length)
    kind = PixelType(calibration, EFFECTS, dimmer.floor)
    call = Call([Request(View.of(0, length, halves), command)])
    state = finished(Edit(PixelState(kind, kind.blank(length)), now=0).apply(call))
    renderer = Renderer(state)
    pictures = (renderer.render(renderer.target, time) for time in times)
    frames = [dimmer.round(dimmer.curve(p), dimmer.temperatures(p)) for p in pictures]
    return np.array(frames).reshape(-1, 6, length)[:, :5]
