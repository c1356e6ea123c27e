"""Turns the fields of `light.turn_on` and `light.turn_off` into requests."""

from contextlib import suppress
from functools import lru_cache
from math import isnan

from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_COLOR_TEMP_KELVIN,
    ATTR_EFFECT,
    ATTR_FLASH,
    ATTR_RGB_COLOR,
    ATTR_RGBW_COLOR,
    ATTR_RGBWW_COLOR,
    ATTR_TRANSITION,
    ATTR_WHITE,
    FLASH_LONG,
    FLASH_SHORT,
)
from homeassistant.util import slugify

from ...const import CONF_SWITCH_STYLE, SwitchStyle
from ...strip.color.color import FULL_RGB, FULL_WHITE, Color, Mode
from ...strip.errors import StripError
from ...strip.render.effects import EFFECTS
from ...strip.state.commands import (
    NO_EFFECT,
    Command,
    Request,
    Restore,
    StartEffect,
    Timing,
    TurnOff,
    TurnOn,
)
from ...strip.state.mix import MIX_PREFIX, Mix
from ...strip.state.patterns import Direction
from ...strip.state.report import Report
from ..controller import Controller
from .lights import Fields, Light
from .whites import as_meant

BLINKS = {FLASH_SHORT: 1, FLASH_LONG: 6}
COLOR_ATTRIBUTES = {
    ATTR_RGB_COLOR: Mode.RGB,
    ATTR_RGBW_COLOR: Mode.RGBW,
    ATTR_RGBWW_COLOR: Mode.RGBWW,
}
MAX_SHOWN_NAME = 64


_timing = lru_cache(16)(Timing)


@lru_cache(128)
def _spelling(name: str) -> str:
    return slugify(name, separator="").replace("colour", "color")


EFFECT_SPELLINGS = dict.fromkeys((NO_EFFECT, "solid", "static", "none"), NO_EFFECT) | {
    _spelling(alias): name
    for name, effect in EFFECTS.items()
    for alias in (name, *effect.aliases)
}


def effect_named(light: Light, text: str) -> str:
    """Return one of a light's effects, however it was spelled, or raise StripError."""
    text = text[:MAX_SHOWN_NAME]
    name, effects = EFFECT_SPELLINGS.get(_spelling(text)), light.effect_list
    if not effects:
        raise StripError("no_effects", effect=text, entity_id=light.entity_id)
    if name not in effects:
        raise StripError(
            "unknown_effect",
            effect=text,
            entity_id=light.entity_id,
            effects=", ".join(effects),
        )
    return name


def transition_in(strip: Controller, fields: Fields) -> float:
    """Return a call's transition, or the strip's default."""
    transition: float | None = fields.get(ATTR_TRANSITION)
    # The light actions let NaN through, and that fade would never end.
    if transition is None or isnan(transition):
        return strip.engine.settings.default_transition
    return transition


def turn_on(color: Color | None, brightness: int | None) -> TurnOn | TurnOff:
    """Return the command for a colour. A white is to see by, so it is steady."""
    if color is None:
        return TurnOn(None, brightness)
    if color.mode is not Mode.KELVIN and any(color.value[:3]) and color != FULL_RGB:
        return TurnOn(color, brightness)
    if color.is_black:
        return TurnOff(clears_layers=False)
    return TurnOn(color, brightness, ends_effects=True)


def start_effect(name: str, color: Color | None, brightness: int | None) -> StartEffect:
    """Return the command for an effect. By default a sunrise ends at 255."""
    rises = EFFECTS[name].duration and not EFFECTS[name].ends_dark
    color = None if color and color.is_black else color
    return StartEffect(name, color, brightness or (255 if rises else None))


def turn_on_request(
    strip: Controller, light: Light, fields: Fields
) -> tuple[Request | None, StripError | None]:
    """Return what the light can do of a turn-on, and why that is not all of it."""
    color, view = _color_in(fields), light.view
    if color:
        color = as_meant(color, strip.engine.calibration, view.halves)
    brightness = fields.get(ATTR_BRIGHTNESS) or fields.get(ATTR_WHITE)
    command: Command = turn_on(color, brightness)
    blinks, error = BLINKS.get(fields.get(ATTR_FLASH, ""), 0), None
    timing = _timing(transition_in(strip, fields))
    if blinks and isinstance(command, TurnOff):
        command = TurnOn()
    elif not blinks and (effect := fields.get(ATTR_EFFECT)):
        try:
            command = _with_effect(strip, light, effect, color, brightness)
        except StripError as err:
            if not (color or brightness):
                return None, err
            error = err
    elif color is None:
        timing = _switching(strip, light, fields)
    return Request(view, command, timing, light.rank, blinks), error


def turn_off_request(strip: Controller, light: Light, fields: Fields) -> Request:
    """Return what a turn-off asks for."""
    timing = _switching(strip, light, fields)
    blinks = BLINKS.get(fields.get(ATTR_FLASH, ""), 0)
    return Request(light.view, TurnOff(), timing, light.rank, blinks)


def restore_request(
    strip: Controller, light: Light, report: Report | None, fields: Fields
) -> Request:
    """Return what a scene would ask for that was saved with a report."""
    command: Command = TurnOff()
    if report:
        color = as_meant(report.color, strip.engine.calibration, light.view.halves)
        command = turn_on(color, report.brightness)
        if report.effect:
            command = _with_effect(
                strip, light, report.effect, color, report.brightness
            )
    timing = _timing(transition_in(strip, fields))
    return Request(light.view, command, timing, light.rank)


def _with_effect(
    strip: Controller,
    light: Light,
    effect: str,
    color: Color | None,
    brightness: int | None,
) -> Command:
    if effect.startswith(MIX_PREFIX):
        own_brightness, text = strip.named_mixes.get(effect, (None, effect))
        with suppress(ValueError):
            return Restore(Mix.read(text), brightness or own_brightness)
    if (name := effect_named(light, effect)) != NO_EFFECT:
        return start_effect(name, color, brightness)
    if brightness and strip.engine.calibration.dims_only(light.view.halves):
        # A scene has no colour to send here, yet means every pixel.
        color = FULL_WHITE
    if isinstance(command := turn_on(color, brightness), TurnOn):
        command.ends_effects = True
    return command


def _switching(strip: Controller, light: Light, fields: Fields) -> Timing:
    """Return a fade, or a wipe if that is the strip's way to switch."""
    style, transition = strip.options[CONF_SWITCH_STYLE], transition_in(strip, fields)
    if style == SwitchStyle.FADE or light.view.length == 1 or ATTR_TRANSITION in fields:
        return _timing(transition)
    return Timing(transition, switch_style=Direction(style))


def _color_in(fields: Fields) -> Color | None:
    for attribute, mode in COLOR_ATTRIBUTES.items():
        if color := fields.get(attribute):
            return Color(mode, tuple(color))
    if (kelvin := fields.get(ATTR_COLOR_TEMP_KELVIN)) is not None:
        return Color(Mode.KELVIN, (max(kelvin, 1),))
    return FULL_WHITE if ATTR_WHITE in fields else None
