"""Short clips of the effects, for the card's tiles."""

import asyncio
from base64 import b64encode
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from homeassistant.core import HomeAssistant

from ...strip.color.calibration import Calibration
from ...strip.output.preview import preview
from ...strip.render.effects import EFFECTS
from ...strip.state.commands import StartEffect

LENGTH = 24
FRAME_RATE = 15
FRAME_COUNT = 100
MAX_PENDING = 4


class Previews:
    """Draws one clip at a time, since each takes the processor from the lights."""

    def __init__(self, hass: HomeAssistant) -> None:
        """Start idle."""
        self._hass = hass
        self._turn = asyncio.Lock()
        self._pending: Counter[str] = Counter()

    def has_room_for(self, user_id: str) -> bool:
        """Return whether a user may ask for another preview."""
        return self._pending[user_id] < MAX_PENDING

    async def async_draw(
        self,
        user_id: str,
        calibration: Calibration,
        halves: int,
        command: StartEffect,
        effects: Iterable[str],
    ) -> dict[str, Any]:
        """Play effects with a command's colours and speed."""
        clips = {}
        self._pending[user_id] += 1
        try:
            async with self._turn:
                for effect in effects:
                    clips[effect] = await self._hass.async_add_executor_job(
                        _clip, calibration, halves, command, effect
                    )
        finally:
            self._pending[user_id] -= 1
        return {
            "length": LENGTH,
            "frame_rate": FRAME_RATE,
            "frame_count": FRAME_COUNT,
            "clips": clips,
        }


def _clip(
    calibration: Calibration, halves: int, command: StartEffect, effect: str
) -> str:
    step = 1 / FRAME_RATE
    if duration := EFFECTS[effect].duration:
        step = duration / command.speed / FRAME_COUNT
    times = (frame * step for frame in range(FRAME_COUNT))
    duties = preview(calibration, halves, LENGTH, replace(command, name=effect), times)
    return b64encode(duties.transpose(0, 2, 1).tobytes()).decode()
