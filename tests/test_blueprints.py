"""The blueprints, loaded as automations and run against a simulated strip."""

import asyncio
from datetime import datetime, timedelta
from pathlib import Path
import re
import shutil

import pytest

from demo.strip import DARK, Pixel
from homeassistant.core import CoreState
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
from homeassistant.util.yaml import parse_yaml

ROOT = Path(__file__).parent.parent
FIRST, LAST = "binary_sensor.hall", "binary_sensor.landing"
TANK = "sensor.tank"
HOME = "input_boolean.home"
WHEN_HOME = [{"condition": "state", "entity_id": HOME, "state": "on"}]
EVERY_PIXEL = list(range(1, 21))


@pytest.fixture
async def rig(add_strip):
    return await add_strip()


@pytest.fixture
async def automate(hass, rig, tmp_path, caplog):
    """Return a function that makes an automation for the strip from a blueprint."""
    hass.config.config_dir = str(tmp_path)
    shutil.copytree(ROOT / "blueprints", tmp_path / "blueprints")

    async def add(name, **inputs):
        use = {
            "path": f"fw1906_strip/{name}.yaml",
            "input": {"light": rig.light} | inputs,
        }
        config = {"automation": {"alias": "Test", "use_blueprint": use}}
        assert await async_setup_component(hass, "automation", config)
        assert hass.states.get("automation.test").state == "on"

    yield add
    await hass.services.async_call("automation", "turn_off", {"entity_id": "all"}, True)
    assert not [
        record.getMessage()
        for record in caplog.get_records("call")
        if record.levelname in {"WARNING", "ERROR"}
        and record.name.startswith(
            ("homeassistant.components", "homeassistant.helpers")
        )
    ]


async def report(hass, entity_id, state, wait=0.2):
    hass.states.async_set(entity_id, state)
    await asyncio.sleep(wait)


@pytest.fixture
def stairs(hass, automate):
    hass.states.async_set(FIRST, "off")
    hass.states.async_set(LAST, "off")
    return lambda **inputs: automate(
        "stair_wipe", first_sensor=FIRST, last_sensor=LAST, **inputs
    )


@pytest.mark.parametrize(("sensor", "near", "far"), [(FIRST, 1, 20), (LAST, 20, 1)])
async def test_stairs_wipe_on_and_off_from_the_motion(
    hass, rig, stairs, sensor, near, far
):
    await stairs(brightness=100, duration=4, hold=10)

    await report(hass, sensor, "on", wait=2)
    assert near in rig.leds.lit
    assert 9 <= len(rig.leds.lit) <= 11

    await asyncio.sleep(60)
    assert rig.leds.pixels == [Pixel(warm=255)] * 20

    await report(hass, sensor, "off", wait=9.9)
    assert rig.leds.lit == EVERY_PIXEL
    await asyncio.sleep(2)
    assert near not in rig.leds.lit
    assert far in rig.leds.lit
    await asyncio.sleep(3)
    assert (rig.leds.lit, rig.state()) == ([], "off")


async def test_the_far_sensor_only_keeps_the_stairs_lit(hass, rig, stairs):
    await stairs(color="blue", brightness=50)
    await report(hass, FIRST, "on")
    await report(hass, FIRST, "off", wait=20)
    first = len(rig.leds.frames)

    await report(hass, LAST, "on")
    await report(hass, LAST, "off", wait=29)

    assert not rig.leds.changes(first)
    assert rig.leds.pixels == [Pixel(blue=56)] * 20
    await asyncio.sleep(2)
    assert 1 not in rig.leds.lit
    assert 20 in rig.leds.lit


async def test_motion_during_the_wipe_off_lights_the_stairs_again(hass, rig, stairs):
    await stairs(hold=5)
    await report(hass, FIRST, "on")
    await report(hass, FIRST, "off", wait=6)
    assert 1 not in rig.leds.lit

    await report(hass, LAST, "on", wait=3)

    assert rig.leds.lit == EVERY_PIXEL


async def test_a_sensor_that_drops_out_does_not_keep_the_stairs_lit(hass, rig, stairs):
    await stairs(hold=5)
    await report(hass, FIRST, "on", wait=3)
    assert rig.leds.lit == EVERY_PIXEL
    await report(hass, FIRST, "unavailable", wait=8)
    assert not rig.leds.lit


@pytest.mark.parametrize(("home", "lit"), [("on", EVERY_PIXEL), ("off", [])])
async def test_the_stairs_obey_their_conditions(hass, rig, stairs, home, lit):
    hass.states.async_set(HOME, home)
    await stairs(only_when=WHEN_HOME)
    await report(hass, FIRST, "on", wait=3)
    assert rig.leds.lit == lit


async def test_the_gauge_follows_its_sensor(hass, rig, automate):
    await automate(
        "sensor_gauge", sensor=TANK, minimum=150, maximum=260, brightness=100
    )
    for value, count in (("205", 10), ("999", 20), ("-4", 0), ("232.5", 15)):
        await report(hass, TANK, value)
        assert rig.leds.pixels == [Pixel(green=255)] * count + [DARK] * (20 - count)


@pytest.mark.parametrize("state", ["unavailable", "unknown", "nan", "full"])
@pytest.mark.parametrize(("choice", "count"), [("turn_off", 0), ("keep", 15)])
async def test_the_gauge_copes_without_a_number(
    hass, rig, automate, state, choice, count
):
    await automate("sensor_gauge", sensor=TANK, without_value=choice)
    await report(hass, TANK, "75")
    await report(hass, TANK, state)
    assert len(rig.leds.lit) == count
    await report(hass, TANK, "25")
    assert rig.leds.lit == [1, 2, 3, 4, 5]


async def test_the_gauge_catches_up_when_the_light_returns(hass, rig, automate):
    await automate("sensor_gauge", sensor=TANK)
    await report(hass, TANK, "75")
    await rig.stop()
    hass.states.async_set(TANK, "25")
    await rig.start()
    await rig.settle()
    assert rig.leds.lit == [1, 2, 3, 4, 5]


async def test_the_gauge_is_drawn_when_home_assistant_starts(hass, rig, automate):
    hass.states.async_set(TANK, "25")
    hass.set_state(CoreState.not_running)
    await automate("sensor_gauge", sensor=TANK)
    await hass.async_start()
    await rig.settle()
    assert rig.leds.lit == [1, 2, 3, 4, 5]


@pytest.fixture
def alarm(automate, freezer):
    """Return a function that sets an alarm and then passes a local time."""

    async def set_and_pass(moment, **inputs):
        local = datetime.fromisoformat(moment).replace(
            tzinfo=dt_util.get_default_time_zone()
        )
        freezer.move_to(local - timedelta(seconds=2))
        await automate("sunrise_alarm", **inputs)
        freezer.move_to(local + timedelta(seconds=0.5))
        await asyncio.sleep(3)

    return set_and_pass


@pytest.mark.parametrize(("dawn", "length"), [("06:44", 1), ("06:43", 2)])
async def test_the_sunrise_is_complete_at_the_wake_up_time(rig, alarm, dawn, length):
    await alarm(
        f"2027-03-01 {dawn}", wake_time="06:45:00", length=length, brightness=50
    )
    assert set(rig.leds.pixels) == {DARK, Pixel(red=1)}

    await asyncio.sleep(length * 60 - 3)
    assert rig.attributes()["effect"] != "off"
    await asyncio.sleep(4)
    assert rig.attributes()["effect"] == "off"
    assert rig.leds.pixels == [Pixel(cold=56)] * 20


# 1 March 2027 is a Monday.
@pytest.mark.parametrize(
    ("moment", "inputs", "state"),
    [
        ("2027-03-01 06:30", {}, "on"),
        ("2027-03-01 06:29", {}, "off"),
        ("2027-03-01 07:00", {}, "off"),
        ("2027-03-01 05:00", {"length": 120}, "on"),
        ("2027-03-06 06:30", {}, "off"),
        ("2027-03-06 06:30", {"weekdays": ["sat"]}, "on"),
        ("2027-02-28 23:40", {"wake_time": "00:10:00"}, "on"),
        ("2027-03-05 23:40", {"wake_time": "00:10:00"}, "off"),
        ("2027-03-01 06:30", {"wake_time": "7:00"}, "on"),
        ("2027-03-01 06:30", {"only_when": WHEN_HOME}, "off"),
    ],
)
async def test_the_sun_rises_only_when_it_should(
    hass, rig, alarm, moment, inputs, state
):
    hass.states.async_set(HOME, "off")
    await alarm(moment, **inputs)
    assert rig.state() == state


@pytest.mark.parametrize(
    "example",
    re.findall(
        r"```yaml\n(.*?)```", (ROOT / "docs/blueprints.md").read_text(), re.DOTALL
    ),
    ids=["stairs", "gauge", "alarm"],
)
async def test_the_manuals_examples_load(hass, automate, example):
    use = parse_yaml(example)["use_blueprint"]
    await automate(Path(use["path"]).stem, **use["input"])
    assert hass.states.get("automation.test").state == "on"
