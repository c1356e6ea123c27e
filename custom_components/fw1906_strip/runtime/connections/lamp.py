"""A strip as its bridges see it, so that their own switches can work it."""

import asyncio
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from ...const import CONF_POWER_ON, CONF_POWER_PIN, CONF_POWER_SWITCH, PowerOn
from ...strip.engine import Engine
from ...strip.state.commands import TurnOff, TurnOn


class RunLamp:
    """The `Lamp` of one run."""

    def __init__(self, engine: Engine, run: int, options: Mapping[str, Any]) -> None:
        """Take a running strip, and the run's place in it."""
        self._engine = engine
        self._run = run
        is_switched = (
            options.get(CONF_POWER_SWITCH) or options.get(CONF_POWER_PIN) is not None
        )
        self.power_on: str = (
            PowerOn.OFF if is_switched else PowerOn(options[CONF_POWER_ON])
        )

    @property
    def lit(self) -> bool:
        """Return whether the lights are on, whatever a layer shows."""
        return self._engine.lit

    @property
    def in_use(self) -> bool:
        """Return whether anything needs the LEDs."""
        return self._engine.in_use

    @property
    def revision(self) -> int:
        """Return a number that rises whenever the lights change."""
        return self._engine.revision

    def standby_frame(self) -> bytes:
        """Render what a plain turn-on would show."""
        return self._engine.standby_frames()[self._run]

    def switch(self, on: bool, age: float = 0) -> None:
        """Take a press of some seconds ago, unless there was a command since."""
        pressed_at = asyncio.get_running_loop().time() - max(age, 0)
        if self._engine.commanded_at <= pressed_at:
            # An earlier press on another run's bridge may be reported after this one.
            self._engine.commanded_at = pressed_at
            self._engine.command_all(TurnOn() if on else TurnOff())

    def resend(self) -> None:
        """Send the present frame again as soon as the wire allows."""
        self._engine.buffer.writers[self._run].resend()

    def listen(self, listener: Callable[[], None]) -> Callable[[], None]:
        """Call a listener after each render, and return what ends that."""
        self._engine.frame_listeners.add(listener)
        return partial(self._engine.frame_listeners.discard, listener)
