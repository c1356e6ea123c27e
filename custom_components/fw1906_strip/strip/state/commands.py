"""What can be asked of some pixels."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from ..color.color import Color
from ..color.gradient import DimmedColor
from ..hardware.view import View
from .pixel import ActiveEffect, Pixel

NO_EFFECT = "off"


class Reach(Enum):
    """Which pixels a turn-on of a light that is on reaches."""

    USUAL = auto()
    """All, but only the lit ones for a mere brightness or the end of an effect."""
    ALL = auto()
    LIT = auto()
    DARK = auto()


@dataclass(slots=True)
class TurnOn:
    """Light the pixels. What is not given stays as it was."""

    color: Color | None = None
    brightness: int | None = None
    effect: str | None = None
    """The name of an effect, or NO_EFFECT."""
    speed: float = 1.0
    colors: tuple[Color, ...] = ()
    reach: Reach = Reach.USUAL
    restarts: bool = False
    """Whether a one-shot effect that is under way begins again."""

    @property
    def starts_effect(self) -> bool:
        """Return whether it names an effect."""
        return self.effect not in (None, NO_EFFECT)


@dataclass(slots=True)
class TurnOff:
    """Darken the pixels, which remember their colours."""


@dataclass(slots=True)
class Adjust:
    """Change what is given of the effects that run."""

    speed: float | None
    colors: tuple[Color, ...]
    brightness: int | None


@dataclass(slots=True)
class Restore:
    """Show a mix."""

    pixels: list[Pixel | None]
    """For each of the view. None turns one off, and leaves it its own colour."""
    effects: set[ActiveEffect]


@dataclass(slots=True)
class Put:
    """Set pixels exactly, with all that they remember."""

    pixels: Sequence[Pixel]


@dataclass(slots=True)
class Paint:
    """Give each pixel its own colour and share of the brightness."""

    colors: Sequence[DimmedColor]
    """In the view's direction. At a share of 0 a pixel only remembers its colour."""
    brightness: int | None
    target: View
    """The light that was called, of which the view may be a part."""
    opacity: Sequence[float] | None = None
    """For each pixel of a layer, if not 1."""


@dataclass(slots=True)
class Flash:
    """Blink, and change nothing."""

    blinks: int
    color: Color | None = None
    brightness: int | None = None


type Command = TurnOn | TurnOff | Adjust | Restore | Put | Paint | Flash


class Cause:
    """The one call or scene that some requests come from, on any number of strips."""

    is_scene = False
    is_snapshot = False
    is_toggle = False

    def __init__(self) -> None:
        """Start no effect yet."""
        self.starts: dict[tuple[str, float], float] = {}
        """By name and speed, when its effects began on the event loop's clock."""


class Via(NamedTuple):
    """How a long fade goes on after a change of colour."""

    brightness: int
    """When the new colour has faded in."""
    ends: float
    ends_dark: bool


@dataclass(slots=True)
class Request:
    """A command, where it applies and how it fades in."""

    view: View
    command: Command
    transition: float = 0
    delays: Sequence[float] | None = None
    """The seconds that each pixel waits, in the view's own direction."""
    leads: bool = False
    """Whether its timing holds for the narrower requests of its batch too."""
    cause: Cause | None = None
    via: Via | None = None
