"""What can be asked of some pixels. Nothing here depends on what they show."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import IntEnum, StrEnum
from typing import NamedTuple

from ..color.color import Color
from ..color.gradient import Pattern, Shares
from ..hardware.view import View
from .halves import Fader
from .mix import Mix
from .patterns import Direction
from .undo import Change

NO_EFFECT = "off"


@dataclass(slots=True)
class TurnOn:
    """Light the pixels. What is not given stays as it was."""

    color: Color | None = None
    brightness: int | None = None
    ends_effects: bool = False
    lights_dark_pixels: bool | None = None
    """On a light that is on. None does so unless it only dims or ends an effect."""
    is_unasked: bool = False
    """Whether it gives way to a picture, an effect or another's slow fade."""


@dataclass(slots=True)
class TurnOff:
    """Darken the pixels, which remember their colours."""

    clears_layers: bool = True


@dataclass(slots=True)
class StartEffect:
    """Start an effect over what the pixels show."""

    name: str
    color: Color | None = None
    brightness: int | None = None
    speed: float = 1.0
    colors: tuple[Color, ...] = ()
    restarts: bool = False
    """Whether a one-shot effect that is under way begins again."""


@dataclass(slots=True)
class AdjustEffect:
    """Change what is given of the effects that run. No colours means their own."""

    speed: float | None = None
    colors: tuple[Color, ...] | None = None
    brightness: int | None = None


@dataclass(slots=True)
class StopEffect:
    """Show what was there before the effects, even if that was dark."""

    brightness: int | None = None


@dataclass(slots=True)
class Restore:
    """Show a mix."""

    mix: Mix
    brightness: int | None = None


@dataclass(slots=True)
class Paint:
    """Give some pixels each its own colour and share of the brightness."""

    pattern: Pattern
    """In the view's direction. At a share of 0 a pixel only remembers its colour."""
    brightness: int | None = None
    first: int = 0
    """The place in the view, from 0, at which the pattern begins."""
    opacity: Shares | None = None
    """For each pixel of a layer, if not 1."""


@dataclass(slots=True)
class Gauge:
    """Fill a share of the pixels, by default in the light's colour."""

    share: float
    color: Color | None
    background: Color
    brightness: int | None = None


class DimDirection(StrEnum):
    """What a remote asks for."""

    UP = "up"
    DOWN = "down"
    STOP = "stop"


@dataclass(slots=True)
class Dim:
    """Fade to either end of the range, or stop such a fade where it is."""

    direction: DimDirection
    duration: float
    """The seconds for the whole range."""


@dataclass(slots=True)
class Toggle:
    """Turn a light off if it is on, and otherwise do something else."""

    if_off: Command


@dataclass(slots=True)
class Step:
    """Carry out a command at some more or less brightness than the light has."""

    command: TurnOn | StartEffect | Restore
    amount: float
    is_percent: bool


@dataclass(slots=True)
class Keep:
    """Stay as it is: a scene names the light, which matched it already."""


@dataclass(slots=True)
class ClearLayer:
    """Take the pixels out of a layer, or out of all."""

    name: str | None = None


@dataclass(slots=True)
class Undo:
    """Take back some changes, the last one first."""

    changes: Sequence[Change]
    lights: Sequence[View]
    """Those of them that were turned off since stay off."""


type Command = (
    TurnOn
    | TurnOff
    | StartEffect
    | AdjustEffect
    | StopEffect
    | Restore
    | Paint
    | Gauge
    | Dim
    | Toggle
    | Step
    | Keep
    | ClearLayer
    | Undo
)


class Rank(IntEnum):
    """The kinds of light. Of two on the same LEDs, the first counts as wider."""

    STRIP = 0
    SEGMENT = 1
    PIXEL = 2


class Timing(NamedTuple):
    """How a change comes in."""

    transition: float = 0
    delays: Sequence[float] | None = None
    """The seconds that each pixel waits, in the view's own direction."""
    switch_style: Direction | None = None
    """The wipe to use if the light goes from off to on, or from on to off."""
    fader: Fader = Fader.TRANSITION


@dataclass(slots=True)
class Request:
    """A command for one light."""

    view: View
    command: Command
    timing: Timing = Timing()  # noqa: RUF009
    rank: Rank = Rank.STRIP
    blinks: int = 0
    """If any, a turn-on only shows in a flash, and a turn-off is followed by one."""


class LayerOptions(NamedTuple):
    """What a call says about its layer. What it leaves out stays as it was."""

    name: str | None
    lifetime: float | None
    priority: int | None
    fade_out: float


@dataclass(slots=True)
class Call:
    """One action, scene or press, with a request for each light that it reached."""

    requests: Sequence[Request]
    layer: LayerOptions | None = None
    is_scene: bool = False
    starts: dict[tuple[str, float], float] = field(default_factory=dict)
    """When its effects began, by name and speed. Its strips share this."""
