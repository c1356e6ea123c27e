"""Lets conversation agents paint and start effects. The texts are for their models."""

from typing import Any, override

import voluptuous as vol

from homeassistant.components.homeassistant import async_should_expose
from homeassistant.components.light import DOMAIN as LIGHT_DOMAIN, LightEntityFeature
from homeassistant.components.llm import LLMTools
from homeassistant.const import ATTR_ENTITY_ID, STATE_UNAVAILABLE
from homeassistant.core import HomeAssistant, State, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import area_registry as ar, entity_registry as er, intent
from homeassistant.helpers.llm import (
    LLM_API_ASSIST,
    LLMContext,
    Tool,
    ToolAnnotations,
    ToolInput,
    ToolResult,
    async_get_match_preferences,
)

from .const import DOMAIN
from .strip.color.palettes import PALETTES
from .strip.color.parse import WHITES
from .strip.render.effects import EFFECTS
from .strip.state.commands import NO_EFFECT
from .strip.state.patterns import PaintMode

COLORS = (
    "A color is a CSS name, a code such as #ff8800, a white such as 2700K, "
    f"{', '.join(f'{name} white' for name in WHITES)}, or black for dark pixels. "
    f"A palette's name stands for all of its colors: {', '.join(PALETTES)}."
)

type Fields = dict[vol.Marker, Any]


def _optional(name: str, description: str) -> vol.Optional:
    return vol.Optional(name, description=description)


LIGHT_FIELDS: Fields = {
    vol.Required("name", description="The name of the LED strip."): str,
    _optional("area", "Only needed if two strips have the same name."): str,
}
DRAW_FIELDS: Fields = {
    _optional("brightness_pct", "0 to 100. Left out, it stays as it is."): int,
    _optional("transition", "Seconds to fade in."): float,
    _optional(
        "expires", "Only for a passing notice: seconds until the light is as before."
    ): float,
    _optional("layer", "Only with expires: a name for the notice."): str,
    _optional("priority", "Only with expires: 0 to 100. Higher is on top."): int,
}
UNLISTED_FIELDS = {"brightness"}
"""Models fill in all that they are offered, and two brightnesses are refused."""


class StripTool(Tool):
    """Runs one of our actions on an exposed light. The action checks its fields."""

    integration = DOMAIN
    annotations = ToolAnnotations(idempotent=True, open_world=False)

    def __init__(
        self, action: str, title: str, description: str, fields: Fields
    ) -> None:
        """Offer an action's fields, after those that choose the light."""
        self.name = f"{DOMAIN}__{action}"
        self.title = title
        self.description = f"{description} {COLORS}"
        self.parameters = vol.Schema(LIGHT_FIELDS | fields | DRAW_FIELDS)
        self._action = action
        self._fields = {str(field) for field in fields | DRAW_FIELDS}

    @override
    async def async_call(
        self, hass: HomeAssistant, tool_input: ToolInput, llm_context: LLMContext
    ) -> ToolResult:
        """Run the action, or say what to correct."""
        fields = {
            key: value
            for key, value in tool_input.tool_args.items()
            if not intent.is_blank_slot_value(value) and value != []
        }
        name, area = str(fields.pop("name", "")), str(fields.pop("area", ""))
        # A field such as area_id would reach lights that are not exposed.
        if unknown := fields.keys() - self._fields - UNLISTED_FIELDS:
            return _error(
                f"There is no field {min(unknown)}.", fields=sorted(self._fields)
            )
        strips = _exposed_strips(hass, llm_context)
        found = _find(hass, llm_context, strips, name, area)
        if len(found) != 1:
            return _error(
                "Give the name of one of these LED strips, and its area if needed.",
                strips=[_describe(hass, strip) for strip in strips],
            )
        (strip,) = found
        if strip.state == STATE_UNAVAILABLE:
            return _error(f"{name} is unavailable.")
        try:
            await hass.services.async_call(
                DOMAIN,
                self._action,
                fields | {ATTR_ENTITY_ID: strip.entity_id},
                blocking=True,
                context=llm_context.context,
            )
        except (HomeAssistantError, vol.Invalid) as err:
            return _error(str(err), hint=COLORS)
        return ToolResult(data={"success": True})


TOOLS: list[Tool] = [
    StripTool(
        "paint",
        "Paint an LED strip",
        "Shows several still colors along an LED strip. For a mood, a flag or a "
        "picture such as a sunset, choose colors that suit it.",
        {
            vol.Required("colors", description="From one end to the other."): [str],
            _optional(
                "mode",
                "A smooth gradient by default, blocks of equal length, "
                "or repeat with one pixel for each color.",
            ): vol.In([mode.value for mode in PaintMode]),
            _optional("first", "To paint only a part: its first pixel, from 1."): int,
            _optional("last", "To paint only a part: its last pixel."): int,
        },
    ),
    StripTool(
        "start_effect",
        "Start an effect on an LED strip",
        "Starts a moving effect on an LED strip, or changes the speed or the colors of "
        f"the one that runs. The effects are {', '.join(EFFECTS)}. At speed 1, sunrise "
        "and sunset take 10 minutes, and sunset ends with the light off.",
        {
            _optional(
                "effect", f"Leave out to change the one that runs. {NO_EFFECT} ends it."
            ): vol.In([*EFFECTS, NO_EFFECT]),
            _optional("speed", "1 is normal, 0.5 is slow and 2 is fast."): float,
            _optional("colors", "In place of the effect's own colors."): [str],
        },
    ),
]


@callback
def async_get_tools(
    hass: HomeAssistant, llm_context: LLMContext, api_id: str
) -> LLMTools | None:
    """Offer the tools if the assistant may use a strip or a segment."""
    if api_id != LLM_API_ASSIST or not (strips := _exposed_strips(hass, llm_context)):
        return None
    names = "; ".join(_describe(hass, strip) for strip in strips)
    return LLMTools(
        tools=TOOLS,
        prompt=f"These lights are LED strips, which take paint and effects: {names}",
    )


def _exposed_strips(hass: HomeAssistant, llm_context: LLMContext) -> list[State]:
    registry = er.async_get(hass)
    return [
        state
        for entry in hass.config_entries.async_entries(DOMAIN)
        for light in er.async_entries_for_config_entry(registry, entry.entry_id)
        if light.domain == LIGHT_DOMAIN
        and light.supported_features & LightEntityFeature.EFFECT
        and async_should_expose(hass, llm_context.assistant, light.entity_id)
        and (state := hass.states.get(light.entity_id))
    ]


def _find(
    hass: HomeAssistant,
    llm_context: LLMContext,
    strips: list[State],
    name: str,
    area: str,
) -> list[State]:
    """Match as Assist does: by alias too, and of two alike the one in the same room."""
    # Home Assistant takes no states, and no name, to mean all.
    if not (strips and name):
        return []
    constraints = intent.MatchTargetsConstraints(name=name, area_name=area or None)
    preferences = async_get_match_preferences(hass, llm_context)
    match = intent.async_match_targets(hass, constraints, preferences, strips)
    return match.states if match.is_match else []


def _describe(hass: HomeAssistant, strip: State) -> str:
    light = er.async_get(hass).entities[strip.entity_id]
    names = " or ".join(intent.async_get_entity_aliases(hass, light, state=strip))
    area_id = er.async_get_effective_area_id(hass, light)
    area = ar.async_get(hass).async_get_area(area_id) if area_id else None
    # A line break in a name would start a new line of the prompt.
    return " ".join((f"{names} (area: {area.name})" if area else names).split())


def _error(text: str, **details: Any) -> ToolResult:
    return ToolResult(data={"error": text, **details}, error=True)
