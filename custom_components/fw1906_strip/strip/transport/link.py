"""Whether a strip can be reached, and getting it back when it could not."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
import logging

from ..sleeper import Sleeper
from .base import (
    BridgeBusyError,
    BridgeStatus,
    Transport,
    TransportError,
    WrongDeviceError,
)

_LOGGER = logging.getLogger(__name__)

MAX_MISSES = 3
PROBE_INTERVAL = 5.0
SEARCH_INTERVAL = 1.0
RESTING_INTERVAL = 10.0
BOOT_SECONDS = 30.0


class Link:
    """Watches over a transport."""

    def __init__(
        self, name: str, transport: Transport, on_change: Callable[[], None]
    ) -> None:
        """Start without frames for a bridge, until it has shown who it is."""
        self._name = name
        self._transport = transport
        self._on_change = on_change
        self._sleeper = Sleeper()
        self._misses = 0
        self._reported_down = False
        self._resting = False
        self.booting_until = 0.0
        self.reachable = not transport.probed
        self.wrong_device: type[WrongDeviceError] | None = None
        """Why the device that answers at the bridge's address is not ours to drive."""
        self.tried = asyncio.Event()
        self.status: BridgeStatus | None = None
        self.errors = 0
        self.last_error: TransportError | None = None

    @property
    def available(self) -> bool:
        """Return whether the lights can be used."""
        return self.reachable or self._resting or bool(self.booting_until)

    @property
    def frame_interval(self) -> float:
        """Return the seconds that a frame takes, which a probe can change."""
        return self._transport.frame_interval

    def set_resting(self, resting: bool) -> None:
        """Expect no answer while the supply is off, since a bridge may share it."""
        if resting == self._resting:
            return
        self._resting = resting
        self._misses = 0
        if not resting:
            self.booting_until = asyncio.get_running_loop().time() + BOOT_SECONDS
        self._sleeper.wake()
        self._on_change()

    async def send(self, frame: bytes) -> bool:
        """Send a frame, and return whether it left."""
        probed = self._transport.probed
        if probed and not self.reachable:
            return False
        try:
            await self._transport.send(frame)
        except TransportError as err:
            self._count(err)
            if not probed:
                self._miss(err)
            return False
        if not probed:
            self._hit()
        return True

    async def watch(self) -> None:
        """Probe a bridge until cancelled."""
        clock = asyncio.get_running_loop().time
        while self._transport.probed:
            if self._resting:
                self.tried.set()
                await self._sleeper.sleep(clock() + RESTING_INTERVAL)
                if self._resting:
                    # The bridge may have its own power, and its button must work.
                    with suppress(TransportError):
                        await self._transport.probe()
                        await self._transport.take_control()
                continue
            await self._probe()
            self.tried.set()
            settled = self.reachable and not self.booting_until
            interval = PROBE_INTERVAL if settled else SEARCH_INTERVAL
            await self._sleeper.sleep(clock() + interval)
        self.tried.set()

    async def _probe(self) -> None:
        previous = self.status
        try:
            self.status = await self._transport.probe()
        except BridgeBusyError:
            return
        except TransportError as err:
            self._count(err)
            self._miss(err)
            return
        try:
            await self._transport.take_control()
        except TransportError as err:
            # Frames still arrive, and the next probe tries again.
            self._count(err)
        self._hit(news=_has_news(previous, self.status))

    def _count(self, err: TransportError) -> None:
        self.errors += 1
        self.last_error = err

    def _hit(self, news: bool = False) -> None:
        self._misses = 0
        self.booting_until = 0
        self.wrong_device = None
        if self._reported_down:
            self._reported_down = False
            _LOGGER.info("%s is available again", self._name)
        if news or not self.reachable:
            self.reachable = True
            self._on_change()

    def _miss(self, err: TransportError) -> None:
        wrong_device = type(err) if isinstance(err, WrongDeviceError) else None
        self._misses = 0 if wrong_device else self._misses + 1
        if not wrong_device:
            booting = asyncio.get_running_loop().time() < self.booting_until
            if self._misses < MAX_MISSES or self._resting or booting:
                return
        has_news = self.available or wrong_device != self.wrong_device
        self.reachable, self.wrong_device = False, wrong_device
        self.booting_until = 0
        if not self._reported_down:
            self._reported_down = True
            _LOGGER.warning("%s is unavailable: %s", self._name, err)
        if has_news:
            self._on_change()


def _has_news(old: BridgeStatus | None, new: BridgeStatus | None) -> bool:
    """Return whether a bridge has rebooted, or changed its settings or its pairing."""
    if old is None or new is None:
        return old is not new
    has_changed = (new.issues, new.lost_key) != (old.issues, old.lost_key)
    return has_changed or new.uptime < old.uptime
