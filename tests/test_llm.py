"""What a conversation agent can do, through Home Assistant's LLM API."""

import ast
import asyncio
import json

import probatio
import pytest

from demo.strip import Pixel
from homeassistant.components.homeassistant.exposed_entities import async_expose_entity
from homeassistant.core import Context
from homeassistant.helpers import entity_registry as er, llm
from homeassistant.setup import async_setup_component

from .blueprints.common import put_in_area
from .common import DOMAIN, SETTLE, segment
from .source import MANIFEST, SERVICES, SOURCES, fields_of, nodes

TOOLS = {f"{DOMAIN}__paint", f"{DOMAIN}__start_effect"}


class Agent:
    """Calls tools as a model's agent does."""

    def __init__(self, hass):
        self.hass = hass
        self.context = Context()

    async def api(self, assistant="conversation"):
        context = llm.LLMContext("test", self.context, "en", assistant, None)
        return await llm.async_get_api(self.hass, llm.LLM_API_ASSIST, context)

    async def call(self, tool, api=None, **args):
        tool_input = llm.ToolInput(f"{DOMAIN}__{tool}", args)
        result = await (api or await self.api()).async_call_tool(tool_input)
        await asyncio.sleep(SETTLE)
        return result

    async def refusal(self, tool, api=None, **args):
        result = await self.call(tool, api, **args)
        assert result.error
        return json.dumps(result.data)

    def expose(self, light, exposed=True):
        async_expose_entity(self.hass, "conversation", light, exposed)


@pytest.fixture
async def agent(hass, integration):
    for domain in "homeassistant", "intent", "llm":
        assert await async_setup_component(hass, domain, {})
    return Agent(hass)


@pytest.fixture
async def rig(agent, add_strip):
    """Return a strip whose segment Shelf is exposed, and whose Secret is not."""
    segments = [segment("Shelf", 1, 10), segment("Secret", 11, 20)]
    rig = await add_strip(segments=segments, lights="halves")
    agent.expose("light.secret", False)
    return rig


def ours(api):
    return [tool for tool in api.tools if tool.integration == DOMAIN]


async def test_a_model_is_told_what_there_is(agent, rig):
    api = await agent.api()
    assert {tool.name for tool in ours(api)} == TOOLS
    assert "paint and effects: Desk; Shelf\n" in f"{api.api_prompt}\n"
    assert "Secret" not in api.api_prompt

    paint, effect = ours(api)
    for word in "CSS", "#ff8800", "2700K", "warm white", "christmas", "twilight":
        assert word in paint.description
        assert word in effect.description
    schema = probatio.to_openapi(
        effect.parameters, custom_serializer=api.custom_serializer
    )
    assert schema["required"] == ["name"]
    effects = schema["properties"]["effect"]["enum"]
    assert set(effects) == set(rig.attributes()["effect_list"])


@pytest.mark.parametrize("action", ["paint", "start_effect"])
async def test_the_tools_have_the_actions_fields(hass, agent, rig, action):
    (tool,) = (one for one in ours(await agent.api()) if one.name.endswith(action))
    schema = probatio.to_openapi(tool.parameters)["properties"]
    assert all(field["type"] and field["description"] for field in schema.values())
    assert schema.keys() - {"name", "area"} == fields_of(SERVICES[action]).keys() - {
        "brightness"
    }


async def test_paint_the_desk_like_a_sunset(hass, agent, rig):
    result = await agent.call(
        "paint", name="desk", colors=["#ff0000", "orange", "blue"], brightness_pct=100
    )
    assert not result.error
    assert rig.leds.pixels[::19] == [Pixel(red=255), Pixel(blue=255)]
    assert hass.states.get(rig.light).context is agent.context


async def test_a_slow_fire_on_the_shelf_and_then_faster(agent, rig):
    await agent.call("start_effect", name="Shelf", effect="fire", speed=0.5)
    assert set(rig.leds.lit) <= set(range(1, 11))
    assert rig.leds.lit
    assert rig.attributes("light.shelf")["effect_speed"] == 0.5

    await agent.call("start_effect", name="Shelf", speed=2)
    shelf = rig.attributes("light.shelf")
    assert (shelf["running_effect"], shelf["effect_speed"]) == ("fire", 2)


@pytest.mark.parametrize(
    "loose",
    [
        {"colors": "red"},
        {"colors": [[255, 0, 0]], "brightness": 255},
        {"colors": ["red"], "area": "", "mode": None, "layer": " ", "first": "1"},
    ],
)
async def test_arguments_as_models_write_them(agent, rig, loose):
    await agent.call("paint", name=" DESK ", **loose)
    assert (rig.state(), rig.leds.pixels) == ("on", [Pixel(red=255)] * 20)


async def test_a_passing_notice(agent, rig):
    await agent.call("paint", name="Desk", colors=["blue"], expires=2)
    assert rig.leds.pixels == [Pixel(blue=255)] * 20
    await asyncio.sleep(2)
    assert not rig.leds.lit


@pytest.mark.parametrize(
    "name", ["Secret", "light.secret", "Dsek", "", "all", "Desk Pixel 1 color", "Lamp"]
)
async def test_any_other_name_gets_the_same_answer(hass, agent, rig, name):
    hass.states.async_set("light.lamp", "off", {"friendly_name": "Lamp"})
    assert json.loads(await agent.refusal("paint", name=name, colors=["red"])) == {
        "error": "Give the name of one of these LED strips, and its area if needed.",
        "strips": ["Desk", "Shelf"],
    }
    assert not rig.leds.lit


@pytest.mark.parametrize(
    "field", ["entity_id", "device_id", "area_id", "floor_id", "label_id"]
)
async def test_no_field_names_another_target(agent, rig, field):
    args = {"name": "Shelf", "colors": ["red"], field: "light.secret"}
    assert f"no field {field}" in await agent.refusal("paint", **args)
    assert not rig.leds.lit


async def test_without_an_exposed_strip_there_are_no_tools(agent, rig):
    assert not ours(await agent.api("cloud.alexa"))

    earlier = await agent.api()
    agent.expose("light.desk", False)
    agent.expose("light.shelf", False)
    assert not ours(await agent.api())
    assert "Desk" not in await agent.refusal(
        "paint", earlier, name="Desk", colors="red"
    )
    assert not rig.leds.lit


async def test_aliases_and_areas(hass, agent, rig, add_strip):
    other = await add_strip(name="Other")
    for light, room in (rig.light, "Study"), (other.light, "Hall"):
        put_in_area(hass, light, room)
        er.async_get(hass).async_update_entity(light, aliases=["Cove"])

    answer = await agent.refusal("paint", name="Cove", colors=["red"])
    assert "Cove (area: Study)" in answer
    assert "Cove (area: Hall)" in answer
    await agent.call("paint", name="Cove", area="hall", colors=["red"])
    assert (len(rig.leds.lit), len(other.leds.lit)) == (0, 20)


@pytest.mark.parametrize(
    ("tool", "args", "words"),
    [
        ("paint", {"colors": ["sunset glow"]}, ["sunset glow", "#ff8800", "twilight"]),
        ("paint", {}, ["colors"]),
        ("paint", {"colors": ["red"], "mode": "stripes"}, ["gradient", "blocks"]),
        ("paint", {"colors": ["red"], "last": 99}, ["99", "20"]),
        ("start_effect", {"effect": "flames"}, ["flames", "candle, fire"]),
        ("start_effect", {"effect": "fire", "speed": 100}, ["speed", "20"]),
    ],
)
async def test_a_mistake_can_be_corrected(agent, rig, tool, args, words):
    answer = await agent.refusal(tool, name="Desk", **args)
    assert [word for word in words if word not in answer] == []
    assert not rig.leds.lit


async def test_a_model_never_reads_the_text_of_a_mix(agent, rig):
    painted = await agent.call("paint", name="Desk", colors=["red", "blue"])
    assert rig.attributes()["effect"].startswith("Mix ")
    api = await agent.api()
    (live,) = (tool for tool in api.tools if tool.name.endswith("GetLiveContext"))
    states = await api.async_call_tool(llm.ToolInput(live.name, {}))
    assert "Desk" in json.dumps(states.data)
    texts = [
        api.api_prompt,
        json.dumps([painted.data, states.data]),
        await agent.refusal("start_effect", name="Desk", effect="flames"),
        await agent.refusal("start_effect", name="Desk", speed=2),
        await agent.refusal("paint", name="Dsek", colors=["red"]),
        *(f"{tool.description} {tool.parameters}" for tool in api.tools),
    ]
    assert [text for text in texts if "Mix v" in text] == []


async def test_an_unavailable_strip_is_no_success(agent, rig):
    await rig.stop()
    assert "unavailable" in await agent.refusal("paint", name="Desk", colors=["red"])


def test_only_home_assistant_imports_the_platform():
    """So the integration loads where Home Assistant lacks the hook."""
    imported = {
        name
        for path in SOURCES
        if path.name != "llm.py"
        for node in nodes(path, ast.ImportFrom)
        for name in [*(node.module or "").split("."), *(one.name for one in node.names)]
    }
    assert "light" in imported
    assert "llm" not in imported | {*MANIFEST.get("dependencies", ())}


async def test_a_line_break_in_a_name_starts_no_line_of_the_prompt(hass, agent, rig):
    er.async_get(hass).async_update_entity("light.shelf", name="Shelf\nTop\u2028row")
    await rig.settle()
    lines = (await agent.api()).api_prompt.splitlines()
    (ours,) = [line for line in lines if line.startswith("These lights are LED strips")]
    assert "Shelf Top row" in ours
