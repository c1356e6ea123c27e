"""The blueprints, loaded as automations and run against a simulated strip."""

import asyncio
from datetime import datetime, timedelta
from pathlib import Path
import re

import pytest

from demo.strip import DARK, Pixel
from homeassistant.core import CoreState
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
from homeassistant.util.yaml import dump, load_yaml_dict, parse_yaml

from .common import RED, curve

pytestmark = pytest.mark.blueprints

ROOT = Path(__file__).parent.parent
SHIPPED = sorted((ROOT / "custom_components/fw1906_strip/blueprints").iterdir())
FIRST, LAST = "binary_sensor.hall", "binary_sensor.landing"
TANK = "sensor.tank"
HOME = "input_boolean.home"
WHEN_HOME = [{"condition": "state", "entity_id": HOME, "state": "on"}]
EVERY_PIXEL = list(range(1, 21))


def turns_on(entity_id):
    return [{"trigger": "state", "entity_id": entity_id, "to": "on"}]


def events(*names):
    return [{"trigger": "event", "event_type": name} for name in names]


@pytest.fixture
async def rig(hass, tmp_path, add_strip):
    hass.config.config_dir = str(tmp_path)
    return await add_strip()


@pytest.fixture
async def automate(hass, rig, tmp_path, caplog):
    """Return a function that makes an automation for the strip from a blueprint."""
    automations = []

    async def add(name, alias="Test", **inputs):
        use = {
            "path": f"fw1906_strip/{name}.yaml",
            "input": {"light": rig.light} | inputs,
        }
        automations.append({"alias": alias, "use_blueprint": use})
        config = {"automation": automations}
        if "automation" in hass.config.components:
            # As the editor saves one.
            (tmp_path / "configuration.yaml").write_text(dump(config))
            await hass.services.async_call("automation", "reload", blocking=True)
        else:
            assert await async_setup_component(hass, "automation", config)
        assert hass.states.get(f"automation.{alias.lower()}").state == "on"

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


@pytest.mark.parametrize(("end", "near"), [("first_sensor", 1), ("last_sensor", 20)])
async def test_one_sensor_is_enough_for_the_stairs(hass, rig, automate, end, near):
    hass.states.async_set(FIRST, "off")
    await automate("stair_wipe", hold=5, **{end: FIRST})

    await report(hass, FIRST, "on", wait=1)
    assert near in rig.leds.lit
    assert 21 - near not in rig.leds.lit
    await asyncio.sleep(30)
    assert rig.leds.lit == EVERY_PIXEL
    await report(hass, FIRST, "off", wait=8)
    assert not rig.leds.lit


@pytest.mark.parametrize(
    ("color", "pixel"),
    [
        ({"active_choice": "Color", "Color": [0, 0, 255]}, Pixel(blue=255)),
        ({"active_choice": "White", "White": 6500, "Text": "red"}, Pixel(cold=255)),
        ({"active_choice": "Text", "Text": "red"}, Pixel(red=255)),
        # Text from the first release, after a click on a tab and no pick.
        ({"active_choice": "White", "Text": "red"}, Pixel(red=255)),
        # As the first release stored them, and as people write them in YAML.
        ("2700K", Pixel(warm=255)),
        ("#ff0000", Pixel(red=255)),
        ("990000", Pixel(red=curve(0x99))),
        ([0, 255, 0], Pixel(green=255)),
    ],
)
@pytest.mark.parametrize(
    ("name", "inputs"),
    [
        ("stair_wipe", {"first_sensor": FIRST}),
        ("sensor_gauge", {"sensor": TANK}),
        ("notice", {"show_when": turns_on(FIRST)}),
    ],
)
async def test_every_form_of_a_color(hass, rig, automate, name, inputs, color, pixel):
    hass.states.async_set(FIRST, "off")
    await automate(name, color=color, brightness=100, **inputs)
    await report(hass, TANK, "100")
    await report(hass, FIRST, "on", wait=3)
    assert rig.leds.pixels == [pixel] * 20


async def test_the_gauge_is_drawn_when_it_is_saved(hass, rig, automate, freezer):
    hass.states.async_set(TANK, "25")
    await automate("sunrise_alarm", weekdays=[])

    await automate("sensor_gauge", "Gauge", sensor=TANK)
    await rig.settle()
    assert rig.leds.lit == [1, 2, 3, 4, 5]

    await rig.off()
    freezer.tick(60)
    await automate("stair_wipe", "Other", first_sensor=FIRST)
    await rig.settle()
    assert not rig.leds.lit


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


async def fire(hass, event, wait=0.2):
    hass.bus.async_fire(event)
    await asyncio.sleep(wait)


@pytest.mark.parametrize(
    ("press", "release", "brightness"),
    [
        ("up", "let_go", 128 + 51),
        ("second_up", "second_let_go", 128 + 51),
        ("down", "let_go", 128 - 51),
    ],
)
async def test_a_remote_dims_while_it_is_held(
    hass, rig, automate, press, release, brightness
):
    await automate(
        "hold_to_dim",
        up=events("up", "second_up"),
        down=events("down")[0],
        release=events("let_go", "second_let_go"),
        duration=10,
    )
    await rig.on(rgb_color=RED, brightness=128)

    await fire(hass, press, wait=2)
    await fire(hass, release, wait=10)

    reached = rig.attributes()["brightness"]
    assert reached == pytest.approx(brightness, abs=2)
    assert rig.leds.pixels == [Pixel(red=curve(reached))] * 20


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


async def test_running_a_notice_by_hand_shows_it(rig, notice):
    await notice(end_when=events("door"))
    await rig.call("automation.trigger", "automation.test")
    assert rig.leds.lit == EVERY_PIXEL


def inputs_of(path):
    return load_yaml_dict(path)["blueprint"]["input"]


@pytest.mark.parametrize("path", SHIPPED, ids=lambda path: path.stem)
def test_only_strips_and_segments_are_offered(path):
    assert inputs_of(path)["light"]["selector"]["entity"]["filter"] == {
        "integration": "fw1906_strip",
        "domain": "light",
        "supported_features": ["light.LightEntityFeature.EFFECT"],
    }


@pytest.mark.parametrize(
    "example",
    re.findall(
        r"```yaml\n(.*?)```", (ROOT / "docs/blueprints.md").read_text(), re.DOTALL
    ),
    ids=["stairs", "gauge", "alarm", "remote", "notice"],
)
async def test_the_manuals_examples_load(hass, automate, example):
    use = parse_yaml(example)["use_blueprint"]
    await automate(Path(use["path"]).stem, **use["input"])
    assert hass.states.get("automation.test").state == "on"
