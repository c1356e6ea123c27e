"""The interface of a transport, its errors, and what bridges report."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Protocol

from ..errors import StripError


class TransportError(StripError):
    """The strip cannot be reached."""


class BridgeBusyError(TransportError):
    """The bridge is there, but has no time to answer."""


class WrongDeviceError(TransportError):
    """Another device answers at the bridge's address."""


class PairedElsewhereError(WrongDeviceError):
    """The bridge obeys only a key that we do not have."""


@dataclass(frozen=True)
class BridgeIssue:
    """A setting on the bridge that keeps our bytes from reaching the LEDs."""

    key: str
    placeholders: Mapping[str, str] = field(default_factory=dict)
    advice_only: bool = False


@dataclass(frozen=True, kw_only=True)
class BridgeOutput:
    """One data pin of a bridge."""

    number: int
    """From 1, as the bridge's own settings count it."""
    capacity: int
    """The bytes of a frame that it has room for."""
    start: int | None = None
    """Its first byte, where the bridge counts the LEDs of all outputs together."""
    skipped: int = 0
    """The dark bytes that the bridge itself sends first, on top of the capacity."""
    follows_length: bool = False
    """Whether it fits itself to the frames, so that its capacity is only a limit."""
    chip: str | None = None
    limit_ma: int = 0
    """Its share of the bridge's own current limit, if there is one."""


@dataclass(frozen=True, kw_only=True)
class BridgeSegment:
    """Some LEDs that have a name on the bridge."""

    name: str
    pieces: tuple[tuple[int, int, int], ...]
    """For each output that has some: its number, and their first and last byte."""
    reverse: bool


@dataclass(frozen=True, kw_only=True)
class BridgeStatus:
    """What a bridge says about itself."""

    mac: str
    """In lower case, with colons."""
    name: str
    version: str
    uptime: float
    chip: str | None = None
    capacity: int | None = None
    """The bytes of a frame that its outputs have room for, from its first LED on."""
    outputs: tuple[BridgeOutput, ...] = ()
    output_count: int = 0
    """How many outputs a WLED has, with those that cannot drive a strip."""
    segments: tuple[BridgeSegment, ...] = ()
    url: str | None = None
    """The address of its web page."""
    counters: Mapping[str, int] = field(default_factory=dict)
    issues: tuple[BridgeIssue, ...] = ()
    lost_key: bool = False
    """Whether it was paired with us and says that it is not. Nothing else is known."""


class Lamp(Protocol):
    """The view of a strip that a bridge needs to work it from its own switch."""

    @property
    def lit(self) -> bool:
        """Return whether the lights are on, whatever a layer shows."""

    @property
    def in_use(self) -> bool:
        """Return whether anything needs the LEDs: a light, a fade or a layer."""

    @property
    def power_on(self) -> str:
        """Return what should show when the bridge gets power."""

    @property
    def revision(self) -> int:
        """Return a number that rises whenever the lights change."""

    def standby_frame(self) -> bytes:
        """Render what a plain turn-on would show, with an effect frozen."""

    def switch(self, on: bool, age: float = 0) -> None:
        """Apply a press made `age` seconds ago, unless there was a command since."""

    def resend(self) -> None:
        """Send the present frame again as soon as the wire allows."""

    def listen(self, listener: Callable[[], None]) -> Callable[[], None]:
        """Call a listener after each render, and return a function that removes it."""


class Transport(ABC):
    """Carries frames of one size to one strip."""

    probed = False
    """Whether probes decide if the strip is available. If not, failed sends do."""

    @property
    @abstractmethod
    def frame_interval(self) -> float:
        """Return the seconds that the wire needs for a frame."""

    @abstractmethod
    async def send(self, frame: bytes) -> None:
        """Send a whole frame, opening what that needs, or raise TransportError."""

    async def probe(self) -> BridgeStatus | None:
        """Check the way to the strip, changing nothing, or raise TransportError."""
        return None

    async def take_control(self) -> None:  # noqa: B027
        """After a probe, pair with our firmware or put a WLED in live mode."""

    async def follow(self, lamp: Lamp) -> None:  # noqa: B027
        """Keep the bridge's own switch in step with a lamp, until cancelled."""

    async def release(self) -> None:  # noqa: B027
        """Give the LEDs back to the bridge for good, unless another run needs it."""

    @abstractmethod
    async def close(self) -> None:
        """Free every socket and file, and leave the LEDs as they are."""
