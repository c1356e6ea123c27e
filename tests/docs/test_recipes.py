"""The recipes, pasted from the manual, do what it says of them."""

import asyncio
from datetime import timedelta
import socket
import struct

import pytest
from pytest_homeassistant_custom_component.common import async_fire_time_changed

from demo.strip import Pixel, SimulatedStrip
from homeassistant.setup import async_setup_component

from ..blueprints.common import local, report
from ..common import BLUE, RED, curve
from .pages import ROOT, examples

RECIPES = {
    recipe["alias"]: recipe for recipe in examples(ROOT / "docs/recipes.md", "alias")
}
MOTION = "binary_sensor.kitchen_motion"


@pytest.fixture
async def paste(hass, integration, caplog):
    """Return a function that makes an automation of a recipe."""

    async def set_up(alias):
        config = {"automation": RECIPES[alias]}
        assert await async_setup_component(hass, "automation", config)

    yield set_up
    await hass.services.async_call("automation", "turn_off", {"entity_id": "all"}, True)
    records = caplog.get_records("call")
    assert not [one.getMessage() for one in records if one.levelname == "ERROR"]


def test_every_recipe_is_tested_here():
    assert len(RECIPES) == 5


@pytest.fixture
async def kitchen(hass, add_strip, paste):
    """Return a strip that was last red and is off."""
    rig = await add_strip(name="Kitchen")
    await rig.on(rgb_color=RED, brightness=200)
    await rig.off()
    hass.states.async_set(MOTION, "off")
    await paste("Kitchen motion")
    return rig


DAY, NIGHT = [Pixel(red=curve(200))] * 20, [Pixel(warm=curve(26))] * 20


@pytest.mark.parametrize(
    ("time", "pixels"), [("21:59", DAY), ("22:00", NIGHT), ("05:59", NIGHT)]
)
async def test_kitchen(hass, kitchen, freezer, time, pixels):
    freezer.move_to(local(f"2027-03-01 {time}"))
    await report(hass, MOTION, "on")
    await report(hass, MOTION, "off", wait=119)
    assert kitchen.leds.pixels == pixels
    await asyncio.sleep(2)
    assert not kitchen.leds.lit

    freezer.move_to(local("2027-03-02 06:00"))
    await report(hass, MOTION, "on")
    assert kitchen.leds.pixels == DAY


async def test_kitchen_turned_on_at_night(hass, kitchen, freezer):
    freezer.move_to(local("2027-03-01 23:00"))
    await report(hass, MOTION, "on")
    await kitchen.on()
    assert kitchen.leds.pixels == DAY
    await report(hass, MOTION, "off")
    await report(hass, MOTION, "on")
    assert kitchen.leds.pixels == DAY


@pytest.mark.slow
async def test_kitchen_night_level_ends_if_the_quiet_is_missed(hass, kitchen, freezer):
    freezer.move_to(local("2027-03-01 23:00"))
    await report(hass, MOTION, "on")
    await kitchen.restart()
    assert kitchen.leds.pixels == NIGHT
    await asyncio.sleep(30 * 60)
    assert not kitchen.leds.lit


async def test_wall_switch(hass, add_strip, paste):
    rig = await add_strip(name="Kitchen")
    await paste("Wall switch")
    lit = []
    for state in "on", "off", "on", "unavailable", "on", "off":
        await report(hass, "binary_sensor.wall_switch", state)
        lit.append(bool(rig.leds.lit))
    assert lit == [False, True, False, False, False, True]


@pytest.fixture
async def porch(hass, add_strip, paste, freezer):
    """Return the strip, and a function that goes to a time and returns its effect."""
    rig = await add_strip(name="Porch")
    freezer.move_to(local("2026-11-30 15:55"))
    await paste("Holiday lights")

    async def effect_at(moment):
        freezer.move_to(local(moment) + timedelta(seconds=0.5))
        async_fire_time_changed(hass, fire_all=True)
        await rig.settle()
        return rig.attributes().get("running_effect")

    return rig, effect_at


async def test_holiday_lights(porch):
    rig, effect_at = porch
    assert not await effect_at("2026-11-30 16:00")
    assert not await effect_at("2026-11-30 23:00")
    assert not await effect_at("2026-12-01 15:50")
    shown = [await effect_at(f"2026-12-01 16:{tens}0") for tens in range(4)]
    assert shown == ["twinkle", "chase", "comet", "twinkle"]
    attributes = rig.attributes()
    assert (attributes["effect_palette"], attributes["brightness"]) == (
        "christmas",
        204,
    )
    assert await effect_at("2026-12-01 22:50") == "comet"
    assert rig.leds.lit
    await effect_at("2026-12-01 23:00")
    assert (rig.state(), rig.leds.lit) == ("off", [])


async def test_holiday_lights_give_way(porch):
    rig, effect_at = porch
    await effect_at("2026-11-30 23:00")
    assert await effect_at("2026-12-01 16:00")
    await rig.off()
    await effect_at("2026-12-01 16:10")
    assert rig.state() == "off"
    await rig.on(rgb_color=BLUE, brightness=255)
    await effect_at("2026-12-01 16:20")
    assert rig.leds.pixels == [Pixel(blue=255)] * 20


@pytest.mark.parametrize("wiring", ["CWXGRB", "CWX"])
async def test_next_effect(hass, add_strip, paste, wiring):
    rig = await add_strip(wiring=wiring)
    buttons = {"input_button": {"next_effect": None}}
    assert await async_setup_component(hass, "input_button", buttons)
    await paste("Next effect")

    async def press():
        await rig.call("input_button.press", "input_button.next_effect")
        return rig.attributes()["running_effect"]

    effects = set(rig.attributes()["effect_list"]) - {"off", "sunrise", "sunset"}
    shown = [await press() for _ in effects]
    assert set(shown) == effects
    assert await press() == shown[0]

    await rig.call("start_effect", effect=shown[1], colors="daylight")
    assert rig.attributes()["effect"].startswith("Mix ")
    assert await press() == shown[2]
    assert rig.attributes()["effect_palette"] == "daylight"


async def test_music(hass, add_strip, paste):
    async with SimulatedStrip(1) as free:
        port = free.port
    rig = await add_strip(chips=1, live_port=port, live_senders=["127.0.0.1"])
    await rig.on(rgb_color=RED)
    await paste("Music")
    ddp = struct.pack(">BBBBIH3B", 0x41, 1, 0x0B, 1, 0, 3, 10, 20, 30)
    music, usual = Pixel(10, 20, 30), Pixel(red=255)

    with socket.socket(type=socket.SOCK_DGRAM) as ledfx:
        for state, pixel in ("playing", music), ("paused", usual), ("playing", music):
            await report(hass, "media_player.living_room", state)
            for _ in range(2):
                ledfx.sendto(ddp, ("127.0.0.1", port))
                await rig.settle()
            assert rig.leds.pixels == [pixel]
