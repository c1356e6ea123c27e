"""The fields of the integration's own actions, read as people type them."""

from collections.abc import Callable
from datetime import timedelta
from enum import StrEnum
from math import inf
import re
from typing import Any

import voluptuous as vol

from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_BRIGHTNESS_PCT,
    ATTR_EFFECT,
    ATTR_TRANSITION,
    VALID_BRIGHTNESS,
    VALID_BRIGHTNESS_PCT,
    VALID_TRANSITION,
)
from homeassistant.const import ATTR_MODE, ATTR_STATE
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.typing import VolDictType

from ...const import CONF_FIRST, CONF_LAST, MAX_NAME_LENGTH
from ...strip.color.parse import is_blank
from ...strip.errors import StripError
from ...strip.numbers import FULL_WIDTH, excerpt, read_number, read_whole_number
from ...strip.state.codec import MAX_PIXELS, MAX_SPEED, MIN_SPEED
from ...strip.state.commands import DimDirection
from ...strip.state.patterns import Direction, PaintMode
from ..texts import is_visible
from .actions import (
    ATTR_BACKGROUND,
    ATTR_COLOR,
    ATTR_COLORS,
    ATTR_DIRECTION,
    ATTR_DURATION,
    ATTR_EXPIRES,
    ATTR_LAYER,
    ATTR_MAX,
    ATTR_MIN,
    ATTR_PRIORITY,
    ATTR_SPEED,
    ATTR_STEPS,
    ATTR_VALUE,
)
from .refusal import refusal

MAX_DURATION = 6553
MAX_EXPIRES = 366 * 86400
MAX_PRIORITY = 100
SECONDS = "s|secs?|seconds?"
STEP = re.compile(r"[^\s,;\[\]]+")


def _choice(kind: type[StrEnum]) -> Callable[[Any], Any]:
    return vol.All(
        cv.string, vol.Strip, vol.Lower, vol.In([str(one) for one in kind]), kind
    )


def _typed(read: Callable[..., float], *details: object) -> Callable[[Any], float]:
    """Return a validator that explains what is wrong with a number."""

    def validate(value: Any) -> float:
        try:
            return read(value, *details)
        except StripError as err:
            if err.key == "not_a_number":
                raise vol.Invalid("expected a number") from err
            raise refusal(err) from err

    return validate


def _seconds(field: str, longest: float) -> Callable[[Any], Any]:
    def read(value: Any) -> float:
        if not isinstance(value, dict | timedelta) and ":" not in excerpt(value):
            return _typed(read_number, field, SECONDS, (0, longest))(value)
        try:
            return float(cv.positive_time_period(value).total_seconds())
        except OverflowError:
            return inf

    return vol.All(read, vol.Range(0, longest))


def _steps(value: Any) -> list[int]:
    """Read a count of steps, or the length of each."""
    if value is None or value == [] or is_blank(value):
        return []
    items = value if isinstance(value, list | tuple) else [value]
    if isinstance(value, str):
        items = STEP.findall(value[: 8 * MAX_PIXELS].translate(FULL_WIDTH))
    try:
        steps = [read_whole_number(item, ATTR_STEPS) for item in items[:MAX_PIXELS]]
    except StripError:
        steps = []
    if min(steps, default=0) < 1:
        raise refusal(StripError("invalid_steps", steps=excerpt(value)))
    return steps


def _layer_name(text: str) -> str:
    name = text.strip()
    if not 0 < len(name) <= MAX_NAME_LENGTH or not is_visible(name):
        raise refusal(StripError("invalid_layer_name", limit=MAX_NAME_LENGTH))
    return name


def _priority(priority: int) -> int:
    if not 0 <= priority <= MAX_PRIORITY:
        raise refusal(StripError("invalid_priority", value=priority, max=MAX_PRIORITY))
    return priority


LAYER_FIELDS: VolDictType = {
    vol.Optional(ATTR_LAYER): vol.All(cv.string, _layer_name),
    vol.Optional(ATTR_TRANSITION): vol.All(
        _typed(read_number, ATTR_TRANSITION, SECONDS, (0, MAX_DURATION)),
        VALID_TRANSITION,
    ),
}
DRAW_FIELDS: VolDictType = {
    **LAYER_FIELDS,
    vol.Optional(ATTR_BRIGHTNESS): vol.All(
        _typed(read_number, ATTR_BRIGHTNESS, "", (0, 255)), VALID_BRIGHTNESS
    ),
    vol.Optional(ATTR_BRIGHTNESS_PCT): vol.All(
        _typed(read_number, ATTR_BRIGHTNESS_PCT, "%", (0, 100)), VALID_BRIGHTNESS_PCT
    ),
    vol.Optional(ATTR_EXPIRES): _seconds(ATTR_EXPIRES, MAX_EXPIRES),
    vol.Optional(ATTR_PRIORITY): vol.All(
        _typed(read_whole_number, ATTR_PRIORITY), _priority
    ),
}
# Colours depend on the light, and gauge numbers have errors of their own: see Parser.
PAINT_FIELDS: VolDictType = {
    vol.Required(ATTR_COLORS): cv.match_all,
    vol.Optional(ATTR_MODE, default=PaintMode.GRADIENT): _choice(PaintMode),
    vol.Optional(CONF_FIRST): _typed(read_whole_number, CONF_FIRST),
    vol.Optional(CONF_LAST): _typed(read_whole_number, CONF_LAST),
}
GAUGE_FIELDS: VolDictType = {
    vol.Required(ATTR_VALUE): cv.match_all,
    vol.Optional(ATTR_MIN, default=0): cv.match_all,
    vol.Optional(ATTR_MAX, default=100): cv.match_all,
    vol.Optional(ATTR_COLOR): cv.match_all,
    vol.Optional(ATTR_BACKGROUND): cv.match_all,
}
WIPE_FIELDS: VolDictType = {
    vol.Optional(ATTR_DIRECTION, default=Direction.FORWARD): _choice(Direction),
    vol.Optional(ATTR_DURATION, default=2): _seconds(ATTR_DURATION, MAX_DURATION),
    vol.Optional(ATTR_STATE, default=True): cv.boolean,
    vol.Optional(ATTR_COLOR): cv.match_all,
    vol.Optional(ATTR_STEPS): _steps,
}
EFFECT_FIELDS: VolDictType = {
    vol.Optional(ATTR_EFFECT): vol.Any(None, cv.string),
    vol.Optional(ATTR_SPEED): vol.All(
        _typed(read_number, ATTR_SPEED, "x", (MIN_SPEED, MAX_SPEED)),
        vol.Range(MIN_SPEED, MAX_SPEED),
    ),
    vol.Optional(ATTR_COLORS): cv.match_all,
}
DIM_FIELDS: VolDictType = {
    vol.Required(ATTR_DIRECTION): _choice(DimDirection),
    vol.Optional(ATTR_DURATION, default=5): _seconds(ATTR_DURATION, MAX_DURATION),
}
