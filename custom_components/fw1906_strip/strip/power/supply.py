"""Switches a strip's power supply around the times when it is lit."""

import asyncio
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from enum import StrEnum

from ..sleeper import Sleeper

FIRST_RETRY = 5.0
LAST_RETRY = 600.0


class Power(StrEnum):
    """The state of the supply."""

    OFF = "off"
    STARTING = "starting"
    ON = "on"


@dataclass(frozen=True, kw_only=True)
class PowerSwitch:
    """The switch entity or the pin that turns a supply on and off."""

    move: Callable[[bool], Awaitable[bool]]
    """Closes or opens it, and returns whether that worked."""
    closed: bool | None
    """Its state at set-up, if that is known."""
    move_first: bool = False
    """Whether to move it at the start in any case, as it will never tell its state."""
    on_delay: float
    off_delay: float


class Supply:
    """A supply that is on while it is needed. Without a switch it is always on."""

    def __init__(
        self, switch: PowerSwitch | None, needed: bool, on_change: Callable[[], None]
    ) -> None:
        """Start from the switch's present state, without moving it."""
        self._switch = switch
        self._needed = needed
        self._on_change = on_change
        self._sleeper = Sleeper()
        self._clock = asyncio.get_running_loop().time
        self._unreported: list[bool] = []
        self._retry = 0.0
        closed = switch is None or (needed if switch.closed is None else switch.closed)
        self.power = Power.ON if closed else Power.OFF
        self.closed_at = 0.0

    def continue_from(self, previous: Supply) -> None:
        """Finish a start that a reload interrupted."""
        if self._switch and self.power is Power.ON and previous.power is Power.STARTING:
            self.power, self.closed_at = Power.STARTING, previous.closed_at

    def set_needed(self, needed: bool) -> None:
        """Say whether any LED is lit or about to be."""
        if needed != self._needed:
            self._needed = needed
            self._sleeper.wake()

    def is_own_move(self, closed: bool) -> bool:
        """Return whether a report from the switch answers a command of ours."""
        own = closed in self._unreported
        del self._unreported[: self._unreported.index(closed) + 1 if own else None]
        return own

    def found(self, closed: bool) -> None:
        """Take note that the switch was moved by someone else."""
        if closed == (self.power is Power.OFF):
            self._set(Power.ON if closed else Power.OFF)
            self._sleeper.wake()

    async def run(self) -> None:
        """Move the switch until cancelled."""
        if self._switch and self._switch.move_first:
            await self._move(self._switch, close=self.power is not Power.OFF)
        while switch := self._switch:
            if self.power is Power.STARTING:
                if await self._undisturbed_until(self.closed_at + switch.on_delay):
                    self._set(Power.ON)
            elif self.power is Power.OFF and self._needed:
                self._set(Power.STARTING)
                self.closed_at = self._clock()
                await self._move(switch, close=True)
                self.closed_at = self._clock()
            elif self.power is Power.ON and not self._needed:
                await self._open_if_left_dark(switch)
            elif self.power is Power.ON and self._retry:
                if await self._undisturbed_until(self._clock() + self._retry):
                    await self._move(switch, close=True)
            else:
                await self._sleeper.sleep()

    async def _open_if_left_dark(self, switch: PowerSwitch) -> None:
        delay = max(switch.off_delay, self._retry)
        if await self._undisturbed_until(self._clock() + delay):
            self._set(Power.OFF)
            if not await self._move(switch, close=False):
                # The chips may still have power, and then they need their frames.
                self._set(Power.ON)

    async def _undisturbed_until(self, deadline: float) -> bool:
        before = self.power, self._needed
        while self._clock() < deadline - 0.001:
            await self._sleeper.sleep(deadline)
            if (self.power, self._needed) != before:
                return False
        return True

    async def _move(self, switch: PowerSwitch, *, close: bool) -> bool:
        self._unreported = [*self._unreported[-2:], close]
        worked = await switch.move(close)
        self._retry = 0 if worked else min(self._retry * 2 or FIRST_RETRY, LAST_RETRY)
        return worked

    def _set(self, power: Power) -> None:
        self.power = power
        self._on_change()
