"""Switches a strip's power supply around the times when it is lit."""

import asyncio
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from enum import StrEnum

from .alarm import Alarm


class Power(StrEnum):
    """The state of the supply."""

    OFF = "off"
    STARTING = "starting"
    ON = "on"


@dataclass(frozen=True, kw_only=True)
class Relay:
    """What switches a supply."""

    switch: Callable[[bool], Awaitable[None]]
    closed: bool | None
    """Its state at set-up, if that is known."""
    on_delay: float
    off_delay: float


class Supply:
    """A supply that is on while it is needed. Without a relay it is always on."""

    def __init__(
        self, relay: Relay | None, needed: bool, on_change: Callable[[], None]
    ) -> None:
        """Take the supply as it is found."""
        self._relay = relay
        self._needed = needed
        self._on_change = on_change
        self._alarm = Alarm()
        closed = relay is None or (needed if relay.closed is None else relay.closed)
        self.power = Power.ON if closed else Power.OFF

    def set_needed(self, needed: bool) -> None:
        """Say whether any LED is lit or about to be."""
        if needed != self._needed:
            self._needed = needed
            self._alarm.ring()

    def found(self, closed: bool) -> None:
        """Take note that the relay was moved by someone else."""
        if self.power is (Power.OFF if closed else Power.ON):
            self._set(Power.ON if closed else Power.OFF)
            self._alarm.ring()

    async def run(self) -> None:
        """Move the relay until cancelled."""
        clock = asyncio.get_running_loop().time
        while relay := self._relay:
            if self._needed and self.power is Power.OFF:
                self._set(Power.STARTING)
                await relay.switch(True)
                await asyncio.sleep(relay.on_delay)
                self._set(Power.ON)
            elif self._is_idle():
                deadline = clock() + relay.off_delay
                await self._alarm.sleep(deadline)
                if self._is_idle() and clock() >= deadline - 0.001:
                    self._set(Power.OFF)
                    await relay.switch(False)
            else:
                await self._alarm.sleep()

    def _is_idle(self) -> bool:
        return not self._needed and self.power is Power.ON

    def _set(self, power: Power) -> None:
        self.power = power
        self._on_change()
