"""Turns the fields of `light.turn_on` and `light.turn_off` into requests."""

from functools import lru_cache
from math import isnan

from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_COLOR_TEMP_KELVIN,
    ATTR_EFFECT,
    ATTR_EFFECT_LIST,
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
from ...strip.state import patterns
from ...strip.state.codec import MIX_PREFIX
from ...strip.state.commands import NO_EFFECT, Command, Flash, Request, TurnOff, TurnOn
from ..controller import Controller
from .batch import Call, Fields, Light

BLINKS = {FLASH_SHORT: 1, FLASH_LONG: 6}
COLOR_ATTRIBUTES = {
    ATTR_RGB_COLOR: Mode.RGB,
    ATTR_RGBW_COLOR: Mode.RGBW,
    ATTR_RGBWW_COLOR: Mode.RGBWW,
}
SWITCH_WIPE_SECONDS = 1.0
MAX_SHOWN_NAME = 64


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


def turn_on_requests(strip: Controller, call: Call) -> list[Request]:
    """Return what a turn-on asks for, or raise StripError."""
    request = _turn_on_request(strip, call)
    return strip.adaptive_lighting.tamed(call, request) if request else []


def turn_off_requests(strip: Controller, call: Call) -> list[Request]:
    """Return what a turn-off asks for."""
    requests = [_plain_request(strip, call.light, TurnOff(), call.fields)]
    if flash := call.fields.get(ATTR_FLASH):
        requests.append(Request(call.light.view, Flash(BLINKS[flash])))
    return requests


def _turn_on_request(strip: Controller, call: Call) -> Request | None:
    light, fields = call.light, call.fields
    color = _color_in(fields)
    if color == FULL_RGB:
        color = strip.engine.calibration.pure_white(light.view.halves)
    brightness = fields.get(ATTR_BRIGHTNESS) or fields.get(ATTR_WHITE)
    step = call.origin.step if call.origin else 0
    if step and (sun := strip.engine.lighting.sun_brightness(light.view)) is not None:
        # The sun reports its full brightness, so that a scene keeps that.
        brightness = min(max(round(sun + step), 1), 255)
    if flash := fields.get(ATTR_FLASH):
        return Request(light.view, Flash(BLINKS[flash], color, brightness))
    if call.mix:
        return Request(light.view, call.mix, transition_in(strip, fields))
    if (effect := fields.get(ATTR_EFFECT)) and effect.startswith(MIX_PREFIX):
        effect = NO_EFFECT
    elif effect:
        try:
            effect = effect_named(light, effect)
        except StripError:
            is_for_another = _is_for_another(strip, call, effect[:MAX_SHOWN_NAME])
            if not (color or brightness):
                if is_for_another:
                    return None
                raise
            if not is_for_another:
                # A call to a room carries the effect of some other light in it.
                name = effect[:MAX_SHOWN_NAME]
                strip.warn_once(f"{strip.name} has no effect {name!r} and ignores it")
            effect = None
    if color is None and not effect:
        return _plain_request(strip, light, TurnOn(None, brightness), fields)
    if (
        color is None
        and brightness
        and strip.engine.calibration.dims_only(light.view.halves)
    ):
        # A scene has no colour to send here, yet means every pixel.
        color = FULL_WHITE
    command = TurnOn(color, brightness, effect or None)
    return Request(light.view, command, transition_in(strip, fields))


def _is_for_another(strip: Controller, call: Call, effect: str) -> bool:
    """Return whether a call's effect is one of ours that another of its lights has."""
    name, origin = EFFECT_SPELLINGS.get(_spelling(effect)), call.origin
    if not (name and origin) or origin.is_scene:
        return False
    states = filter(None, map(strip.hass.states.get, origin.targets))
    return any(name in (s.attributes.get(ATTR_EFFECT_LIST) or ()) for s in states)


def _plain_request(
    strip: Controller, light: Light, command: Command, fields: Fields
) -> Request:
    """Return a fade, or a wipe if that is the strip's way to switch."""
    view, style = light.view, strip.options[CONF_SWITCH_STYLE]
    if (
        style == SwitchStyle.FADE
        or view.length == 1
        or ATTR_TRANSITION in fields
        or strip.engine.lighting.is_on(view) == isinstance(command, TurnOn)
    ):
        return Request(view, command, transition_in(strip, fields))
    delays, pace = patterns.wipe(
        patterns.Direction(style), SWITCH_WIPE_SECONDS, view.length
    )
    return Request(
        view, command, max(pace, transition_in(strip, fields)), delays, leads=True
    )


def _color_in(fields: Fields) -> Color | None:
    for attribute, mode in COLOR_ATTRIBUTES.items():
        if color := fields.get(attribute):
            return Color(mode, tuple(color))
    if (kelvin := fields.get(ATTR_COLOR_TEMP_KELVIN)) is not None:
        return Color(Mode.KELVIN, (max(kelvin, 1),))
    return FULL_WHITE if ATTR_WHITE in fields else None
