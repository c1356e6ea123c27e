"""Gives an output of our firmware what it needs to light without Home Assistant."""

import asyncio
from collections import deque
from collections.abc import Callable, Mapping
import math
from typing import NamedTuple

from ...sleeper import Sleeper
from ..base import Lamp
from .standby import StandbyFrame
from .status import LampStatus

FIRST_RETRY = 0.2
LAST_RETRY = 5.0
RETRY_GROWTH = 1.5
# After this long a silence the address may be a WLED's, which shows any packet.
TRUST_SECONDS = 15.0
REMEMBERED_SWITCHES = 16


class Update(NamedTuple):
    """A message for an output, and the stand-by frame if it needs a new one."""

    standby: bytes | None
    message: Mapping[str, object]


class LampKeeper:
    """Repeats the lamp's state and stand-by frame until the output confirms them."""

    def __init__(self, lamp: Lamp, send: Callable[[Update], None]) -> None:
        """Send nothing until a status shows that the firmware can work alone."""
        self._lamp = lamp
        self._send = send
        self._clock = asyncio.get_running_loop().time
        self._sleeper = Sleeper()
        self._standby = StandbyFrame(lamp, self._clock())
        self._status: LampStatus | None = None
        self._trusted_until = -math.inf
        self._applied: deque[int] = deque(maxlen=REMEMBERED_SWITCHES)
        self._is_answered = False
        """A message that has no answer yet may have changed what the status showed."""
        self._must_save = True
        """Options may have changed, and a lowered current limit must apply at once."""
        self._sent: Update | None = None
        self._retry = FIRST_RETRY
        self._retry_at = -math.inf

    def hear(self, status: LampStatus | None) -> None:
        """Take a status, and apply any press in it before another frame can leave."""
        # One message goes in any case: it tells the bridge where to report a switch.
        self._is_answered |= self._sent is not None
        self._status = status
        self._trusted_until = self._clock() + TRUST_SECONDS
        if status and (switch := status.switched) and switch.id not in self._applied:
            self._applied.append(switch.id)
            self._lamp.switch(switch.on, switch.age)
        self._sleeper.wake()

    def resend(self) -> None:
        """Send the frame again, and whatever else the output has yet to confirm."""
        self._lamp.resend()
        self._retry_at = -math.inf

    async def run(self) -> None:
        """Keep the output up to date until cancelled."""
        stop_listening = self._lamp.listen(self._rendered)
        try:
            while True:
                due = self._step(self._clock())
                await self._sleeper.sleep(None if due == math.inf else due)
        finally:
            stop_listening()

    def _rendered(self) -> None:
        if self._standby.notice(self._clock()) and self._status:
            self._sleeper.wake()

    def _step(self, now: float) -> float:
        """Send what is due, and return when to look again."""
        if (status := self._status) is None or now > self._trusted_until:
            return math.inf
        unsettled_until = self._standby.advance(now)
        update = self._update_for(status, settled=unsettled_until is None)
        if update is None:
            self._sent, self._retry_at = None, math.inf
        elif update != self._sent or now >= self._retry_at:
            retry = self._retry * RETRY_GROWTH if update == self._sent else FIRST_RETRY
            self._retry = min(retry, LAST_RETRY)
            self._retry_at = now + self._retry
            self._sent, self._is_answered = update, False
            self._send(update)
            if status.switched:
                # The output has ignored our frames until now.
                self._lamp.resend()
        return min(self._retry_at, unsettled_until or math.inf)

    def _update_for(self, status: LampStatus, *, settled: bool) -> Update | None:
        lit, power_on, standby = self._lamp.lit, self._lamp.power_on, self._standby
        frame = None
        asked: dict[str, object] = {}
        if status.switched:
            asked["seen"] = status.switched.id
        if settled and status.standby != standby.checksum:
            frame = standby.data if len(standby.data) <= status.capacity else None
        elif settled and self._must_save:
            self._must_save = not status.saved
            if self._must_save:
                asked["save"] = True
        agrees = self._is_answered and (status.lit, status.power_on) == (lit, power_on)
        if agrees and not (frame or asked):
            return None
        return Update(frame, {"lit": lit, "power_on": power_on, **asked})
