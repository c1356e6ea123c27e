"""Steps on the card, and taking them back."""

import asyncio

import pytest

from tests.common import BLUE, GREEN, RED, add_groups, curve, segment
from tests.home import new_strip

from .common import message

R, G, B, DARK = (*RED, 0, 0), (*GREEN, 0, 0), (*BLUE, 0, 0), (0,) * 5
WARM = (0, 0, 0, 0, 255)
SEGMENTS = [
    segment("End", 3, 4),
    segment("Hues", 1, 4, "color"),
    segment("Whites", 1, 4, "white"),
]


class Card:
    """One connection."""

    def __init__(self, rig, client):
        self._rig = rig
        self._client = client

    async def ask(self, *names, **fields):
        await self._client.send_json_auto_id(message(*names, **fields))
        reply = await self._client.receive_json()
        await self._rig.settle()
        return reply["result"] if reply["success"] else reply["error"]["code"]

    async def do(self, action, step=1, light="light.desk", **data):
        return await self.ask("change", light, step=step, action=action, data=data)

    async def paint(self, color, pixel, **where):
        pixels = {"colors": [color], "first": pixel, "last": pixel}
        return await self.do("fw1906_strip.paint", **where, **pixels)

    async def undo(self, step=1, light="light.desk"):
        return (await self.ask("undo", light, step=step))["undone"]


@pytest.fixture
async def rig(add_strip):
    rig = await add_strip(chips=4, segments=SEGMENTS)
    await rig.on(rgb_color=BLUE, brightness=255)
    return rig


@pytest.fixture
async def card(hass, rig, hass_ws_client):
    return Card(rig, await hass_ws_client(hass))


async def test_a_stroke_is_one_step_without_what_came_between(rig, card):
    await card.paint("red", 1)
    await rig.on("light.end", rgb_color=GREEN)
    await card.paint("red", 3)
    await card.paint("black", 1)

    assert await card.undo()
    assert rig.leds.pixels == [B, B, G, G]
    assert not await card.undo()


async def test_an_action_that_changes_nothing_is_no_step(card):
    assert await card.paint("blue", 1) == {"changed": False}
    assert await card.paint("red", 1, step="2") == {"changed": True}
    assert not await card.undo()
    assert await card.undo(2)


@pytest.mark.parametrize("color", ["red", "2700K", "black"])
@pytest.mark.parametrize("light", ["light.desk", "light.end"])
async def test_a_light_that_was_turned_off_since_stays_off(rig, card, color, light):
    await card.paint(color, 4)
    await rig.off(light)

    assert await card.undo()
    assert rig.state(light) == "off"
    assert rig.leds.pixels[2:] == [DARK] * 2
    await rig.on(light)
    assert rig.leds.pixels == [B] * 4


@pytest.mark.parametrize("color", ["red", "2700K", "black"])
async def test_a_later_colour_stays(rig, card, color):
    await card.paint(color, 4)
    await rig.on("light.end", rgb_color=GREEN)

    assert not await card.undo()
    assert rig.leds.pixels == [B, B, G, G]


@pytest.mark.parametrize("color", ["red", "2700K"])
async def test_a_later_brightness_stays(rig, card, color):
    await card.paint(color, 4)
    await rig.on(brightness=128)

    assert await card.undo()
    assert rig.leds.pixels == [(0, 0, curve(128), 0, 0)] * 4


async def test_a_brightness_that_was_changed_again_stays(rig, card):
    await card.do("light.turn_on", brightness=50)
    await rig.on(brightness=128)

    assert not await card.undo()
    assert rig.attributes()["brightness"] == 128


async def test_the_other_half_of_a_pixel_stays(rig, card):
    await card.paint("red", 1, light="light.hues")
    await rig.on("light.whites", color_temp_kelvin=2700, brightness=255)

    assert await card.undo(light="light.hues")
    assert rig.leds.pixels == [(*BLUE, 0, 255)] * 4


async def test_an_effect_is_taken_back_while_the_light_is_off(rig, card):
    await rig.call("paint", colors=["red", "black", "2700K"], mode="repeat")
    await card.do("fw1906_strip.start_effect", effect="fire")
    await rig.off()

    assert await card.undo()
    assert rig.state() == "off"
    await rig.on()
    assert rig.leds.pixels == [R, DARK, WARM, R]


async def test_an_effect_that_is_back_still_stops_on_the_painting(rig, card):
    await rig.call("paint", colors=["red", "black", "2700K"], mode="repeat")
    await rig.on(effect="fire")
    await card.do("light.turn_on", effect="off")
    await rig.off()

    assert await card.undo()
    await rig.on()
    assert rig.attributes()["running_effect"] == "fire"
    await rig.on(effect="off")
    assert rig.leds.pixels == [R, DARK, WARM, R]


async def test_steps_outlast_a_reload_but_not_another_length(hass, rig, card):
    await card.paint("red", 1)
    await card.paint("red", 2, step=2)
    await rig.reload()
    assert await card.undo(2)
    assert rig.leds.pixels == [R, B, B, B]

    data = {**rig.entry.data, "chip_count": 5}
    hass.config_entries.async_update_entry(rig.entry, data=data)
    await rig.settle()
    assert not await card.undo()


async def test_a_connection_has_its_own_latest_100(hass, rig, card, hass_ws_client):
    for step in range(101):
        await card.paint([step + 1, 0, 0], 1 + bool(step), step=step)

    assert not await Card(rig, await hass_ws_client(hass)).undo(100)
    assert not await card.undo(0)
    assert await card.undo(100)


async def test_needs_the_permission_to_control(rig, card, hass_admin_user):
    assert await card.do("homeassistant.stop") == "invalid_format"
    await card.paint("red", 1)
    hass_admin_user.groups = []
    hass_admin_user.mock_policy({"entities": {"all": {"read": True}}})

    assert await card.paint("red", 2) == "unauthorized"
    assert await card.ask("undo", step=1) == "unauthorized"
    assert rig.leds.pixels == [R, B, B, B]


FADE_OUT = "light.turn_off", {"transition": 600}
FADE_IN = "light.turn_on", {"brightness": 255, "transition": 600}
SUNSET = "light.turn_on", {"effect": "sunset"}


@pytest.mark.parametrize("slow", [FADE_OUT, FADE_IN, SUNSET], ids=str)
@pytest.mark.parametrize(
    ("action", "data"),
    [
        ("fw1906_strip.paint", {"colors": ["red"], "first": 2, "last": 2}),
        ("fw1906_strip.start_effect", {"effect": "fire"}),
        ("light.turn_on", {"brightness": 30}),
        ("light.turn_on", {"rgb_color": RED}),
        ("light.turn_off", {}),
    ],
    ids=str,
)
async def test_a_slow_change_goes_on_as_without_the_step(
    hass, add_strip, hass_ws_client, slow, action, data
):
    rig, twin = [await new_strip(add_strip, name=name) for name in ("Desk", "Twin")]
    card, both = Card(rig, await hass_ws_client(hass)), [rig.light, twin.light]
    await rig.on(both, rgb_color=BLUE, brightness=150)
    await rig.call(slow[0], both, **slow[1])
    await asyncio.sleep(20)
    assert await card.do(action, **data) == {"changed": True}
    assert await card.undo()
    for seconds in 1, 20:
        await asyncio.sleep(seconds)
        assert rig.leds.lit
        assert list(rig.leds.data) == pytest.approx(list(twin.leds.data), abs=1)
        assert rig.brightness() == pytest.approx(twin.brightness(), abs=3)


async def test_only_a_slow_scenes_own_change_is_taken_back(hass, rig, card):
    async def slow_lamp(call):
        await asyncio.sleep(2)

    await add_groups(hass)
    hass.services.async_register("switch", "turn_on", slow_lamp)
    hass.states.async_set("switch.lamp", "off")
    entities = {"switch.lamp": "on", "light.desk": {"state": "on", "rgb_color": RED}}
    scene = {"scene_id": "evening", "entities": entities}
    await hass.services.async_call("scene", "create", scene, blocking=True)
    press = asyncio.create_task(card.do("scene.turn_on", entity_id="scene.evening"))
    await asyncio.sleep(1)
    await rig.on("light.end", rgb_color=GREEN)
    assert (press.done(), rig.leds.pixels) == (False, [R, R, G, G])
    await press
    assert await card.undo()
    assert rig.leds.pixels == [B, B, G, G]
