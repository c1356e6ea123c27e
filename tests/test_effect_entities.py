"""The entities for the running effect's speed and palette."""

import asyncio

import pytest

from demo.strip import DARK
from homeassistant.const import EntityCategory
from homeassistant.core import Context
from homeassistant.helpers import entity_registry as er

from .home import DESK, LEFT, RIGHT, SIDES, new_strip

SPEED, PALETTE = "number.desk_effect_speed", "select.desk_effect_palette"
LEFT_SPEED, LEFT_PALETTE = "number.left_effect_speed", "select.left_effect_palette"


@pytest.fixture
async def rig(add_strip):
    return await new_strip(add_strip, segments=SIDES)


def shown(rig):
    return rig.state(SPEED), rig.state(PALETTE)


async def test_they_configure_their_lights_device(hass, rig):
    find = er.async_get(hass).async_get
    lights = {SPEED: DESK, PALETTE: DESK, LEFT_SPEED: LEFT, LEFT_PALETTE: LEFT}
    for entity_id, light in lights.items():
        entity = find(entity_id)
        assert entity.entity_category is EntityCategory.CONFIG
        assert entity.device_id == find(light).device_id
        assert entity.disabled == (light == LEFT)


async def test_they_show_the_effect_and_are_unavailable_without_one(rig):
    await rig.on()
    assert shown(rig) == ("unavailable",) * 2
    await rig.on(effect="chase")
    assert shown(rig) == ("1.0", "own")
    await rig.call("start_effect", speed=2.5, colors="Ocean")
    assert shown(rig) == ("2.5", "ocean")
    await rig.call("start_effect", colors=["red", "blue"])
    await rig.restart()
    assert shown(rig) == ("2.5", "unknown")
    await rig.off()
    assert shown(rig) == ("unavailable",) * 2


async def test_they_are_unavailable_once_a_sunrise_is_over(rig):
    await rig.on(effect="sunrise")
    await rig.call("number.set_value", SPEED, value=20)
    await asyncio.sleep(31)
    assert (*shown(rig), rig.state()) == ("unavailable", "unavailable", "on")


async def test_they_do_what_start_effect_does(hass, rig, add_strip):
    twin, context = await new_strip(add_strip, name="Twin"), Context()
    await rig.on([DESK, twin.light], effect="chase", brightness=200)
    await asyncio.gather(
        rig.call("number.set_value", SPEED, value=3, context=context),
        rig.call("select.select_option", PALETTE, option="lava", context=context),
        twin.call("start_effect", speed=3, colors="lava"),
    )
    assert shown(rig) == ("3.0", "lava")
    assert rig.attributes()["effect"] == twin.attributes()["effect"]
    assert list(rig.leds.data) == pytest.approx(list(twin.leds.data), abs=10)
    assert hass.states.get(DESK).context is context


async def test_each_option_can_be_chosen_and_next_goes_round(rig):
    await rig.on(effect="breathe", rgb_color=(0, 0, 255))
    seen = []
    for _ in range(2 * len(rig.attributes(PALETTE)["options"])):
        await rig.call("select.select_next", PALETTE)
        seen.append(rig.state(PALETTE))
    assert set(seen) == set(rig.attributes(PALETTE)["options"])
    assert seen.count("own") >= 2
    await rig.call("select.select_option", PALETTE, option="own")
    assert {pixel._replace(blue=0) for pixel in rig.leds.pixels} == {DARK}


async def test_a_segments_entities_change_only_its_effect(hass, rig):
    for entity_id in LEFT_SPEED, LEFT_PALETTE:
        er.async_get(hass).async_update_entity(entity_id, disabled_by=None)
    # Home Assistant reloads the strip by itself.
    await asyncio.sleep(31)
    await rig.on(LEFT, effect="chase")
    await rig.on(RIGHT, effect="comet")
    await rig.call("number.set_value", LEFT_SPEED, value=4)
    await rig.call("select.select_option", LEFT_PALETTE, option="fire")
    assert [
        (x["effect_speed"], x["effect_palette"])
        for x in map(rig.attributes, (LEFT, RIGHT))
    ] == [(4, "fire"), (1, None)]
