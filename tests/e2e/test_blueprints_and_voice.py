"""The blueprints and the tools for voice in a real Home Assistant."""

import asyncio
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest_asyncio

from demo.hass import install_extra
from demo.strip import BLUE, DARK, WARM, Pixel, SimulatedStrip
from demo.waiting import wait_until

from ..blueprints.common import edges_in
from .conftest import E2E, running_hass

pytestmark = E2E

CHIPS = 6
EVERY_DAY = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]


def event(name):
    return [{"trigger": "event", "event_type": name}]


@pytest_asyncio.fixture(scope="module", loop_scope="module")
async def client(tmp_path_factory):
    config = tmp_path_factory.mktemp("hass")
    install_extra(Path(__file__).with_name("scripted_agent"), config)
    async with running_hass(
        config, extra_yaml="scripted_agent:", expected_errors=["bleu is not a color"]
    ) as instance:
        yield instance.client


@pytest_asyncio.fixture(loop_scope="module")
async def strip(client):
    async with SimulatedStrip(CHIPS) as leds:
        entry = await client.add_strip(
            "Desk", port=leds.port, chip_count=CHIPS, lights="none"
        )
        await client.wait_for_state("light.desk", "off")
        yield leds
        await client.call("automation.turn_off", entity_id="all")
        await client.remove_entry(entry)


async def save(client, name, **inputs):
    use = {
        "path": f"fw1906_strip/{name}.yaml",
        "input": {"light": "light.desk"} | inputs,
    }
    config = {"alias": name, "use_blueprint": use}
    await client.rest("POST", f"/api/config/automation/config/{name}", config)
    await client.wait_for_state(f"automation.{name}", "on")


async def set_state(client, entity_id, *states):
    for state in states:
        await client.rest("POST", f"/api/states/{entity_id}", {"state": state})


async def fire(client, name):
    await client.ws("fire_event", event_type=name)


async def test_stairs(client, strip):
    hall = "binary_sensor.hall"
    await save(
        client,
        "stair_wipe",
        first_sensor=hall,
        brightness=100,
        glow=20,
        steps="2",
        hold=1,
    )
    await set_state(client, hall, "off", "on")
    await strip.wait_for_pixels([WARM] * CHIPS)
    await set_state(client, hall, "off")
    await strip.wait_for_pixels([Pixel(warm=7)] * CHIPS)
    assert edges_in(strip) == [3]

    await client.call("light.turn_on", entity_id="light.desk", brightness=128)
    await set_state(client, hall, "on", "off")
    await asyncio.sleep(1.5)
    await strip.wait_for_pixels([Pixel(warm=56)] * CHIPS)


async def test_gauge(client, strip):
    await set_state(client, "sensor.tank", "50")
    color = {"active_choice": "Color", "Color": [0, 0, 255]}
    await save(
        client, "sensor_gauge", sensor="sensor.tank", color=color, brightness=100
    )
    await strip.wait_for_pixels([BLUE] * 3 + [DARK] * 3)


async def test_sunrise_from_a_phone(client, strip):
    phone = "sensor.phone_next_alarm"
    await save(
        client, "sunrise_alarm", wake_entity=phone, weekdays=EVERY_DAY, color="2700K"
    )
    alarm = datetime.now(UTC) + timedelta(minutes=2)
    await set_state(client, phone, alarm.isoformat())
    await strip.wait_for(lambda pixels: any(pixel.red for pixel in pixels))
    shown = (await client.state("light.desk"))["attributes"]
    assert shown["running_effect"] == "sunrise"
    assert 5 <= shown["effect_speed"] < 10


async def test_one_button(client, strip):
    await save(
        client,
        "hold_to_dim",
        up_and_down=event("hold"),
        release=event("let_go"),
        duration=30,
    )
    await client.call(
        "light.turn_on", entity_id="light.desk", color_name="red", brightness=200
    )
    await strip.wait_for_pixels([Pixel(red=149)] * CHIPS)

    await fire(client, "hold")
    await strip.wait_for(lambda pixels: pixels[0].red < 140)
    await fire(client, "let_go")
    await fire(client, "hold")
    await strip.wait_for(lambda pixels: pixels[0].red > 149)


async def test_notice(client, strip):
    area = await client.ws("config/area_registry/create", name="Study")
    light = await client.ws("config/entity_registry/get", entity_id="light.desk")
    await client.ws(
        "config/device_registry/update",
        device_id=light["device_id"],
        area_id=area["area_id"],
    )
    targets = {"area_id": area["area_id"]}
    inputs = {"light": "", "targets": targets, "show_when": event("ring")}
    await save(client, "notice", **inputs)
    await fire(client, "ring")
    await strip.wait_for_pixels([BLUE] * CHIPS)

    await save(client, "notice", **inputs, color="bleu")

    async def told():
        notifications = await client.ws("persistent_notification/get")
        return any("`bleu`" in one["message"] for one in notifications)

    await wait_until(told, "No notification names the misspelt colour")


async def test_voice(client, strip):
    async def paint(name):
        args = {"name": name, "colors": ["blue"]}
        reply = await client.ws(
            "call_service",
            domain="scripted_agent",
            service="call_tool",
            service_data={"tool": "fw1906_strip__paint", "args": args},
            return_response=True,
        )
        return reply["response"]

    assert (await paint("shelf"))["strips"][0].startswith("Desk")
    assert await paint("desk") == {"success": True}
    await strip.wait_for_pixels([BLUE] * CHIPS)
