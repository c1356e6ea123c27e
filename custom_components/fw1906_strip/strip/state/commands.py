"""What can be asked of a range of pixels."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..color.blend import DimmedColor
from ..color.color import Color
from ..hardware.layout import View

NO_EFFECT = "off"


@dataclass(slots=True)
class TurnOn:
    """Light the pixels. What is not given stays as it was."""

    color: Color | None = None
    brightness: int | None = None
    effect: str | None = None
    """The name of an effect or a mix, or NO_EFFECT."""
    speed: float = 1.0
    colors: tuple[Color, ...] = ()
    lights_all: bool = False
    """Whether a brightness alone lights dark pixels too."""


@dataclass(slots=True)
class TurnOff:
    """Darken the pixels, which remember their colours."""


@dataclass(slots=True)
class Paint:
    """Give each pixel its own colour and share of the brightness."""

    colors: Sequence[DimmedColor]
    """In the view's direction. At a share of 0 a pixel only remembers its colour."""
    brightness: int | None
    target: View
    """The light whose brightness counts if none is given."""


@dataclass(slots=True)
class Flash:
    """Blink, and change nothing."""

    blinks: int
    color: Color | None = None
    brightness: int | None = None


type Command = TurnOn | TurnOff | Paint | Flash


@dataclass(slots=True)
class Request:
    """A command, where it applies and how it fades in."""

    view: View
    command: Command
    transition: float = 0
    delays: Sequence[float] | None = None
    """The seconds that each pixel waits, in the view's own direction."""
