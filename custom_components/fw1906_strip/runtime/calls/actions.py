"""Turns the fields of the integration's own actions into requests."""

from collections.abc import Callable, Sequence

from homeassistant.components.light import ATTR_BRIGHTNESS, ATTR_EFFECT, ATTR_TRANSITION
from homeassistant.const import ATTR_MODE, ATTR_STATE
from homeassistant.util.color import color_name_to_rgb

from ...const import CONF_FIRST, CONF_LAST
from ...strip.color.color import BLACK, TRANSPARENT, Color, Mode
from ...strip.color.gradient import DimmedColor
from ...strip.color.parse import ColorParser, is_blank
from ...strip.errors import StripError
from ...strip.hardware.leds import COLOR
from ...strip.hardware.view import View
from ...strip.numbers import ANY_UNIT, read_number
from ...strip.state import patterns
from ...strip.state.commands import (
    NO_EFFECT,
    Adjust,
    Command,
    Paint,
    Reach,
    Request,
    TurnOff,
    TurnOn,
)
from ...strip.state.pixel_state import PixelState
from ...strip.state.report import Report
from ..controller import Controller
from .batch import Fields, Light
from .light_calls import effect_named, transition_in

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

MIN_SPEED = 0.05
MAX_SPEED = 20


def is_layered(fields: Fields) -> bool:
    """Return whether a call draws over the lights instead of changing them."""
    return ATTR_LAYER in fields or ATTR_EXPIRES in fields


class Planner:
    """Plans one action for one light, changing nothing, or raises StripError."""

    def __init__(self, strip: Controller, light: Light, fields: Fields) -> None:
        """Take a call's fields."""
        self._strip = strip
        self._state = strip.engine.state
        self._calibration = strip.engine.calibration
        self._light = light
        self._view = light.view
        self._fields = fields
        self._parser = ColorParser(
            self._calibration, light.view.halves, color_name_to_rgb
        )
        self._brightness = fields.get(
            ATTR_BRIGHTNESS, 255 if is_layered(fields) else None
        )
        self._transition = transition_in(strip, fields)

    def paint(self) -> Request:
        """Spread colours over a range."""
        fields, count = self._fields, self._view.length
        colors = self._showable(
            self._parser.colors(fields[ATTR_COLORS]), in_pattern=True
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
        view = self._view.part(first, last)

        def pattern(colors: Sequence[Color]) -> list[DimmedColor]:
            return patterns.paint(
                self._calibration, colors, fields[ATTR_MODE], view.length
            )

        return self._painting(view, pattern, colors, self._brightness)

    def gauge(self) -> Request:
        """Show a number as a bar."""
        value, low, high = (
            read_number(self._fields[key], key, ANY_UNIT)
            for key in (ATTR_VALUE, ATTR_MIN, ATTR_MAX)
        )
        if low == high:
            raise StripError("empty_scale", min=f"{low:g}")
        view, calibration = self._view, self._calibration
        background = self._color(ATTR_BACKGROUND, in_pattern=True) or BLACK
        usual, lighting = _gauge_style(self._state, view), self._strip.engine.lighting
        if lighting.reported_fade(view) and (shown := lighting.report(view)):
            usual = usual._replace(brightness=shown.brightness)
        color = self._color(ATTR_COLOR, in_pattern=True) or (
            usual.color
            if background.is_black
            else calibration.default_color(view.halves)
        )
        # Halved, so that the differences cannot overflow.
        share = (value / 2 - low / 2) / (high / 2 - low / 2 or high - low)

        def pattern(colors: Sequence[Color]) -> list[DimmedColor]:
            return patterns.gauge(calibration, share, colors[0], colors[1], view.length)

        colors = [color, background]
        if not (self._brightness or view.halves & COLOR):
            colors = _lightest_as_white(colors)
        return self._painting(
            view, pattern, colors, self._brightness or usual.brightness
        )

    def wipe(self) -> Request:
        """Switch one pixel or step after another."""
        fields, color, length = self._fields, self._color(ATTR_COLOR), self._view.length
        command: Command = TurnOff()
        if fields[ATTR_STATE] and self._brightness != 0:
            command = TurnOn(color, self._brightness, reach=Reach.ALL)
        steps = fields.get(ATTR_STEPS)
        delays, pace = patterns.wipe(
            fields[ATTR_DIRECTION],
            fields[ATTR_DURATION],
            length,
            patterns.step_lengths(steps, length) if steps else (),
        )
        return Request(self._view, command, fields.get(ATTR_TRANSITION, pace), delays)

    def start_effect(self) -> Request:
        """Start an effect, or change the speed and colours of one that runs."""
        fields, speed = self._fields, self._fields.get(ATTR_SPEED)
        name = fields.get(ATTR_EFFECT) and effect_named(
            self._light, fields[ATTR_EFFECT]
        )
        colors: tuple[Color, ...] = ()
        if not is_blank(fields.get(ATTR_COLORS, "")) and name != NO_EFFECT:
            colors = tuple(self._showable(self._parser.colors(fields[ATTR_COLORS])))
            if all(color.is_black for color in colors):
                raise StripError("effect_all_black")
        command: Command = TurnOff()
        if not name:
            self._check_effect_runs()
        if self._brightness != 0:
            command = (
                TurnOn(
                    None, self._brightness, name, speed or 1.0, colors, restarts=True
                )
                if name
                else Adjust(speed, colors, fields.get(ATTR_BRIGHTNESS))
            )
        return Request(self._view, command, self._transition)

    def _check_effect_runs(self) -> None:
        engine = self._strip.engine
        effect = engine.lighting.effect_on(self._view)
        if is_layered(self._fields):
            layer = engine.layers.find(self._fields.get(ATTR_LAYER))
            effect = layer.renderer.state.effect_on(self._view) if layer else None
        if effect is None:
            raise StripError("no_running_effect", entity_id=self._light.entity_id)

    def _painting(
        self,
        view: View,
        pattern: Callable[[Sequence[Color]], list[DimmedColor]],
        colors: Sequence[Color],
        brightness: int | None,
    ) -> Request:
        if self._brightness == 0 and not is_layered(self._fields):
            return Request(view, TurnOff(), self._transition)
        shown = pattern([BLACK] * len(colors) if self._brightness == 0 else colors)
        command = Paint(
            shown, brightness, self._view, patterns.opacity(pattern, colors)
        )
        return Request(view, command, self._transition)

    def _color(self, key: str, *, in_pattern: bool = False) -> Color | None:
        if is_blank(self._fields.get(key, "")):
            return None
        color = self._parser.color(self._fields[key])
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


def _gauge_style(state: PixelState, view: View) -> Report:
    """Return a light's colour and brightness, not misled by a nearly empty gauge."""
    if view.length == 1:
        return state.report_when_on(view)._replace(brightness=255)
    # The pixel at either end alone may show a fraction. Dark ones remember the whole.
    lit, last = state.part(view, lit=True).length, view.length
    if lit == 1 and state.is_on(view.part(1, 1)):
        view = view.part(2, 2)
    elif lit == 0 or (lit == 1 and state.is_on(view.part(last, last))):
        view = view.part(1, 2 - lit)
    return state.report_when_on(view)


def _lightest_as_white(colors: list[Color]) -> list[Color]:
    """Return greys for white LEDs so that they leave the light's brightness alone."""
    lit = [color for color in colors if not color.is_black]
    if not lit or any(color.mode is not Mode.RGB for color in lit):
        return colors
    peak = max(color.value[0] for color in lit)
    return [
        Color(Mode.RGB, (round(255 * c.value[0] / peak),) * 3) if c in lit else c
        for c in colors
    ]
