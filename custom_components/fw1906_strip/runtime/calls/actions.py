"""Turns the fields of the integration's own actions into requests."""

from collections.abc import Sequence

from homeassistant.components.light import ATTR_BRIGHTNESS, ATTR_EFFECT, ATTR_TRANSITION
from homeassistant.const import ATTR_MODE, ATTR_STATE
from homeassistant.util.color import color_name_to_rgb

from ...const import CONF_FIRST, CONF_LAST
from ...strip.color.color import BLACK, TRANSPARENT, Color, Mode
from ...strip.color.gradient import Pattern
from ...strip.color.parse import ColorParser, is_blank
from ...strip.errors import StripError
from ...strip.hardware.leds import COLOR
from ...strip.hardware.ranges import ranges_of
from ...strip.hardware.view import View
from ...strip.numbers import ANY_UNIT, read_number
from ...strip.state import patterns
from ...strip.state.commands import (
    NO_EFFECT,
    AdjustEffect,
    ClearLayer,
    Command,
    Dim,
    Gauge,
    Paint,
    Request,
    StopEffect,
    Timing,
    TurnOff,
    TurnOn,
)
from ..controller import Controller
from .light_calls import effect_named, start_effect, transition_in, turn_on
from .lights import Fields, Light

ATTR_BACKGROUND = "background"
ATTR_COLOR = "color"
ATTR_COLORS = "colors"
ATTR_DIRECTION = "direction"
ATTR_DURATION = "duration"
ATTR_EXPIRES = "expires"
ATTR_LAYER = "layer"
ATTR_MAX = "max"
ATTR_MIN = "min"
ATTR_PRIORITY = "priority"
ATTR_SPEED = "speed"
ATTR_STEPS = "steps"
ATTR_VALUE = "value"

OWN_COLORS = "own"


def is_layered(fields: Fields) -> bool:
    """Return whether a call draws over the lights instead of changing them."""
    return ATTR_LAYER in fields or ATTR_EXPIRES in fields


class Parser:
    """Reads one action for one light, whatever it shows, or raises StripError."""

    def __init__(self, strip: Controller, light: Light, fields: Fields) -> None:
        """Take a call's fields."""
        self._calibration = strip.engine.calibration
        self._light = light
        self._view = light.view
        self._fields = fields
        self._colors = ColorParser(
            self._calibration, light.view.halves, color_name_to_rgb
        )
        self._brightness = fields.get(
            ATTR_BRIGHTNESS, 255 if is_layered(fields) else None
        )
        self._timing = Timing(transition_in(strip, fields))
        self._turns_off = self._brightness == 0 and not is_layered(fields)

    def paint(self) -> Request:
        """Spread colours over a range."""
        fields, count = self._fields, self._view.length
        colors = self._showable(
            self._colors.colors(fields[ATTR_COLORS]), in_pattern=True
        )
        first, last = fields.get(CONF_FIRST, 1), fields.get(CONF_LAST, count)
        if not 1 <= first <= last <= count:
            raise StripError(
                "invalid_range",
                first=first,
                last=last,
                count=count,
                entity_id=self._light.entity_id,
            )
        if self._turns_off:
            step = -1 if self._view.reverse else 1
            pixels = self._view.indices[::step][first - 1 : last]
            view = View(ranges_of(pixels), self._view.halves)
            return Request(
                view, TurnOff(view.length == count), self._timing, self._light.rank
            )

        def pattern(colors: Sequence[Color]) -> Pattern:
            mode = fields[ATTR_MODE]
            return patterns.paint(self._calibration, colors, mode, last - first + 1)

        shown = pattern([BLACK] * len(colors) if self._brightness == 0 else colors)
        shown = patterns.fitted(self._calibration, shown, self._view.halves)
        opacity = patterns.opacity(pattern, colors)
        return self._request(Paint(shown, self._brightness, first - 1, opacity))

    def gauge(self) -> Request:
        """Show a number as a bar."""
        value, low, high = (
            read_number(self._fields[key], key, ANY_UNIT)
            for key in (ATTR_VALUE, ATTR_MIN, ATTR_MAX)
        )
        if low == high:
            raise StripError("empty_scale", min=f"{low:g}")
        background = self._color(ATTR_BACKGROUND, in_pattern=True) or BLACK
        color = self._color(ATTR_COLOR, in_pattern=True)
        if self._turns_off:
            return self._request(TurnOff())
        if self._brightness == 0:
            color, background = (
                TRANSPARENT if one == TRANSPARENT else BLACK
                for one in (color, background)
            )
        # Halved, so that the differences cannot overflow.
        share = (value / 2 - low / 2) / (high / 2 - low / 2 or high - low)
        return self._request(Gauge(share, color, background, self._brightness))

    def wipe(self) -> Request:
        """Switch one pixel or step after another."""
        fields, color, length = self._fields, self._color(ATTR_COLOR), self._view.length
        command: Command = TurnOff()
        if fields[ATTR_STATE] and self._brightness != 0:
            command = turn_on(color, self._brightness)
            if isinstance(command, TurnOn):
                command.lights_dark_pixels = True
        steps = fields.get(ATTR_STEPS)
        delays, pace = patterns.wipe(
            fields[ATTR_DIRECTION],
            fields[ATTR_DURATION],
            length,
            patterns.step_lengths(steps, length) if steps else (),
        )
        timing = Timing(fields.get(ATTR_TRANSITION, pace), delays)
        return Request(self._view, command, timing, self._light.rank)

    def start_effect(self) -> Request:
        """Start an effect, or change the speed and colours of one that runs."""
        fields, speed = self._fields, self._fields.get(ATTR_SPEED)
        name = fields.get(ATTR_EFFECT) and effect_named(
            self._light, fields[ATTR_EFFECT]
        )
        colors = None if name == NO_EFFECT else self._palette()
        if self._brightness == 0:
            return self._request(TurnOff())
        if not name:
            return self._request(
                AdjustEffect(speed, colors, fields.get(ATTR_BRIGHTNESS))
            )
        if name == NO_EFFECT:
            return self._request(StopEffect(fields.get(ATTR_BRIGHTNESS)))
        command = start_effect(name, None, self._brightness)
        command.speed, command.colors = speed or 1.0, colors or ()
        command.restarts = True
        return self._request(command)

    def dim(self) -> Request:
        """Dim for as long as a button is pressed."""
        return self._request(
            Dim(self._fields[ATTR_DIRECTION], self._fields[ATTR_DURATION])
        )

    def clear_layer(self) -> Request:
        """Take the light out of a layer, or out of all."""
        return self._request(ClearLayer(self._fields.get(ATTR_LAYER)))

    def _request(self, command: Command) -> Request:
        return Request(self._view, command, self._timing, self._light.rank)

    def _palette(self) -> tuple[Color, ...] | None:
        """Return an effect's colours: none for its own, or None if left out."""
        if is_blank(value := self._fields.get(ATTR_COLORS, "")):
            return None
        only = value[0] if isinstance(value, list) and len(value) == 1 else value
        if isinstance(only, str) and only.strip().lower() == OWN_COLORS:
            return ()
        colors = tuple(self._showable(self._colors.colors(value)))
        if all(color.is_black for color in colors):
            raise StripError("effect_all_black")
        return colors

    def _color(self, key: str, *, in_pattern: bool = False) -> Color | None:
        if is_blank(self._fields.get(key, "")):
            return None
        color = self._colors.color(self._fields[key])
        return self._showable([color], in_pattern=in_pattern)[0]

    def _showable(
        self, colors: list[Color], *, in_pattern: bool = False
    ) -> list[Color]:
        """Refuse a hue on white LEDs, and a transparency that cannot show."""
        if TRANSPARENT in colors and not (in_pattern and is_layered(self._fields)):
            raise StripError("transparent_needs_layer")
        for color in () if self._view.halves & COLOR else colors:
            if color.mode is not Mode.KELVIN and len(set(color.value[:3])) > 1:
                raise StripError(
                    "no_color_leds",
                    color=list(color.value),
                    entity_id=self._light.entity_id,
                )
        return colors
