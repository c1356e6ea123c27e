"""What can be asked of some pixels."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

from ..color.blend import DimmedColor
from ..color.color import Color
from ..hardware.view import View
from .pixel import Mix

NO_EFFECT = "off"


class Reach(Enum):
    """Which pixels a turn-on of a light that is on reaches."""

    USUAL = auto()
    """All, but only the lit ones if it holds nothing but a brightness."""
    ALL = auto()
    LIT = auto()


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


@dataclass(slots=True)
class TurnOff:
    """Darken the pixels, which remember their colours."""


@dataclass(slots=True)
class Restore:
    """Show a mix that has the view's length."""

    mix: Mix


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


type Command = TurnOn | TurnOff | Restore | Paint | Flash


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
