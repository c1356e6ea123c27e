"""What every transport offers."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field

from ..errors import StripError


class TransportError(StripError):
    """The strip cannot be reached."""


class BridgeBusyError(TransportError):
    """The bridge is there, but has no time to answer."""


class WrongDeviceError(TransportError):
    """Another device answers at the bridge's address."""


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
    """The bytes of a frame that it holds."""
    start: int | None = None
    """Its first byte, where the bridge counts the LEDs of all outputs together."""
    skipped: int = 0
    """The dark bytes that the bridge itself sends first, on top of the capacity."""
    follows_length: bool = False
    """Whether it fits itself to the frames, so that its capacity is only a limit."""
    chip: str | None = None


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
    """The bytes of a frame that its outputs hold, from its first LED on."""
    outputs: tuple[BridgeOutput, ...] = ()
    url: str | None = None
    """The address of its web page."""
    counters: Mapping[str, int] = field(default_factory=dict)
    issues: tuple[BridgeIssue, ...] = ()


class Transport(ABC):
    """Carries frames of one size to one strip."""

    probed = False
    """Whether probes tell if the strip is there. If not, sending does."""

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

    async def hold(self) -> None:  # noqa: B027
        """Make sure that the bridge just probed keeps our last frame."""

    async def release(self) -> None:  # noqa: B027
        """Give the LEDs back to the bridge for good, if no other run needs it held."""

    @abstractmethod
    async def close(self) -> None:
        """Free every socket and file, and leave the LEDs as they are."""
