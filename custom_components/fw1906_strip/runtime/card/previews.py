"""Short clips of the effects, for the card's tiles."""

from base64 import b64encode
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from ...strip.color.calibration import Calibration
from ...strip.output.preview import preview
from ...strip.render.effects import EFFECTS
from ...strip.state.commands import TurnOn

LENGTH = 24
FRAME_RATE = 15
FRAME_COUNT = 100


def draw_clips(
    calibration: Calibration, halves: int, command: TurnOn, effects: Iterable[str]
) -> dict[str, Any]:
    """Play effects with a command's colours and speed. Too slow for the event loop."""

    def clip(effect: str) -> str:
        step = 1 / FRAME_RATE
        if duration := EFFECTS[effect].duration:
            step = duration / command.speed / FRAME_COUNT
        times = (frame * step for frame in range(FRAME_COUNT))
        duties = preview(
            calibration, halves, LENGTH, replace(command, effect=effect), times
        )
        return b64encode(duties.transpose(0, 2, 1).tobytes()).decode()

    return {
        "length": LENGTH,
        "frame_rate": FRAME_RATE,
        "frame_count": FRAME_COUNT,
        "clips": {effect: clip(effect) for effect in effects},
    }
