"""A strip as its bridges see it, so that their own switches can work it."""

import asyncio
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

from ...const import CONF_POWER_ON, CONF_POWER_PIN, CONF_POWER_SWITCH, PowerOn

if TYPE_CHECKING:
    from ...strip.engine import Engine
    from ..controller import Controller

_STANDBY_FRAMES: WeakKeyDictionary[Engine, tuple[int, list[bytes]]] = (
    WeakKeyDictionary()
)
"""With their revision. One render serves all the runs of a strip."""


class RunLamp:
    """The `Lamp` of one run."""

    def __init__(self, strip: Controller, run: int) -> None:
        """Take a running strip, and the run's place in it."""
        self._strip = strip
        self._engine = strip.engine
        self._run = run

    @property
    def lit(self) -> bool:
        """Return whether the lights are on, whatever a layer shows."""
        return self._engine.lit

    @property
    def in_use(self) -> bool:
        """Return whether anything needs the LEDs."""
        return self._engine.in_use

    @property
    def power_on(self) -> str:
        """Return what should show when the bridge gets power."""
        options = self._strip.options
        if options.get(CONF_POWER_SWITCH) or options.get(CONF_POWER_PIN) is not None:
            return PowerOn.OFF
        return PowerOn(options[CONF_POWER_ON])

    @property
    def revision(self) -> int:
        """Return a number that rises whenever the lights change."""
        return self._engine.revision

    def standby_frame(self) -> bytes:
        """Render what a plain turn-on would show."""
        revision, frames = _STANDBY_FRAMES.get(self._engine, (None, []))
        if revision != self.revision:
            frames = self._engine.standby_frames()
            _STANDBY_FRAMES[self._engine] = self.revision, frames
        return frames[self._run]

    def switch(self, on: bool, age: float = 0) -> None:
        """Take a press of some seconds ago, unless there was a command since."""
        pressed_at = asyncio.get_running_loop().time() - max(age, 0)
        if self._strip.commanded_at <= pressed_at:
            # An earlier press on another run's bridge may be reported after this one.
            self._strip.commanded_at = pressed_at
            self._strip.async_switch(on)

    def resend(self) -> None:
        """Send the present frame again as soon as the wire allows."""
        self._engine.buffer.writers[self._run].resend()

    def listen(self, listener: Callable[[], None]) -> Callable[[], None]:
        """Call a listener after each render, and return what ends that."""
        self._strip.frame_listeners.add(listener)
        return partial(self._strip.frame_listeners.discard, listener)
