"""The blueprint for a notice."""

import asyncio

import pytest

from demo.strip import Pixel
from homeassistant.setup import async_setup_component

from ..common import RED
from .common import (
    EVERY_PIXEL,
    HOME,
    WHEN_HOME,
    events,
    fire,
    notifications,
    put_in_area,
)

pytestmark = pytest.mark.blueprints


@pytest.fixture
def notice(automate):
    return lambda **inputs: automate("notice", show_when=events("ring"), **inputs)


async def test_a_notice_leaves_the_light_alone(hass, rig, notice):
    await notice()
    await fire(hass, "ring", wait=5)
    assert (rig.leds.pixels, rig.state()) == ([Pixel(blue=255)] * 20, "off")

    await rig.on(rgb_color=RED, brightness=255)
    await asyncio.sleep(4.5)
    assert rig.leds.pixels == [Pixel(blue=255)] * 20
    await asyncio.sleep(1)
    assert rig.leds.pixels == [Pixel(red=255)] * 20


@pytest.mark.slow
@pytest.mark.parametrize("style", ["breathe", "comet", "twinkle"])
async def test_a_notice_that_moves(hass, rig, notice, style):
    await notice(style=style, color="red")
    await fire(hass, "ring", wait=9)
    assert len(rig.leds.changes()) > 20
    assert rig.leds.lit
    assert all(pixel == Pixel(red=pixel.red) for pixel in rig.leds.pixels)
    await asyncio.sleep(2)
    assert not rig.leds.lit


async def test_conditions_hold_back_a_notice_but_not_its_end(hass, rig, notice):
    hass.states.async_set(HOME, "off")
    await notice(duration={"hours": 2}, end_when=events("door"), only_when=WHEN_HOME)
    await fire(hass, "door")
    await fire(hass, "ring")
    assert not rig.leds.lit

    hass.states.async_set(HOME, "on")
    await fire(hass, "ring", wait=60)
    assert rig.leds.lit == EVERY_PIXEL

    hass.states.async_set(HOME, "off")
    await fire(hass, "door")
    assert not rig.leds.lit


async def test_two_notices_overlap(hass, rig, automate, notice):
    await notice(priority=60, end_when=events("door"))
    await automate("notice", "Washer" * 12, show_when=events("done"), color="red")
    await fire(hass, "ring")
    await fire(hass, "done")
    assert rig.leds.pixels == [Pixel(blue=255)] * 20
    await fire(hass, "door")
    assert rig.leds.pixels == [Pixel(red=255)] * 20


@pytest.mark.parametrize(("stay", "color"), [(True, "blue"), (False, "red")])
async def test_a_notice_that_stays_has_a_priority_over_50(
    hass, rig, notice, stay, color
):
    await notice(stay=stay, priority=10)
    await fire(hass, "ring")
    await rig.call("paint", colors="red", layer="usual")
    assert rig.leds.pixels == [Pixel(**{color: 255})] * 20


async def test_a_notice_stays_when_the_light_is_turned_off(hass, rig, notice):
    await notice(stay=True)
    await rig.on(rgb_color=RED)
    await fire(hass, "ring")
    await rig.off()
    assert rig.leds.pixels == [Pixel(blue=255)] * 20


async def test_a_notice_without_a_trigger_says_so_until_it_has_one(hass, automate):
    await automate("notice", show_when=[])
    assert "Add a trigger under **Show when**" in notifications(hass)
    await automate("notice", show_when=events("ring"))
    assert not notifications(hass)


async def test_a_deleted_light_keeps_no_other_from_the_notice(hass, rig, notice):
    await notice(targets={"entity_id": "light.gone"})
    await fire(hass, "ring")
    assert rig.leds.lit == EVERY_PIXEL
    assert "There is no `light.gone`" in notifications(hass)


async def test_running_a_notice_by_hand_shows_it(rig, notice):
    await notice(end_when=events("door"))
    await rig.call("automation.trigger", "automation.test")
    assert rig.leds.lit == EVERY_PIXEL


@pytest.mark.slow
@pytest.mark.parametrize(
    "target",
    [
        {"light": ["light.desk", "light.shelf"]},
        {"targets": {"entity_id": "light.shelf"}},
        {"targets": {"area_id": "hall"}},
        {"light": "", "targets": {"area_id": ["study", "hall"]}},
    ],
)
async def test_a_notice_on_several_lights(hass, rig, add_strip, notice, target):
    shelf, other = await add_strip(name="Shelf"), await add_strip(name="Other")
    white = await add_strip(name="White", wiring="CWX")
    for strip, name in (rig, "Study"), (shelf, "Hall"), (white, "Hall"):
        put_in_area(hass, strip.light, name)
    await notice(end_when=events("door"), **target)

    await fire(hass, "ring")
    assert rig.leds.pixels == shelf.leds.pixels == [Pixel(blue=255)] * 20
    assert other.leds.lit == white.leds.lit == []
    await fire(hass, "door")
    assert rig.leds.lit == shelf.leds.lit == []
    assert not notifications(hass)


@pytest.mark.parametrize("color", ["blue", "christmas"])
async def test_saving_a_notice_shows_nothing(hass, rig, notice, color):
    await rig.set_options(default_transition=1)
    await rig.on(rgb_color=RED, transition=0)
    first = len(rig.leds.frames)
    await notice(color=color)
    assert not rig.leds.changes(first)
    assert (rig.state("sensor.desk_layers"), notifications(hass)) == ("0", "")


async def test_saving_a_notice_leaves_the_supply_off(hass, rig, notice):
    supply = {"input_boolean": {"supply": None}}
    assert await async_setup_component(hass, "input_boolean", supply)
    assert await async_setup_component(hass, "homeassistant", {})
    await rig.set_options(power_switch="input_boolean.supply")
    await notice()
    assert rig.state("input_boolean.supply") == "off"
    await fire(hass, "ring")
    assert rig.state("input_boolean.supply") == "on"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("inputs", "said"),
    [
        ({"color": {"active_choice": "Text", "Text": "bleu"}}, "**Color**, `bleu`"),
        ({"color": None}, "**Color**"),
        ({"duration": {"hours": 0, "minutes": 0, "seconds": 0}}, "**Duration** is 0"),
        ({"duration": "00:00:00"}, "**Duration** is 0"),
        ({"light": ""}, "Choose a **Light**"),
    ],
)
async def test_a_notice_that_cannot_show_says_why(hass, rig, notice, inputs, said):
    await notice(**inputs)
    assert said in notifications(hass)

    await hass.services.async_call("persistent_notification", "dismiss_all", {}, True)
    await fire(hass, "ring")
    assert said in notifications(hass)
    assert not rig.leds.lit
