"""The blueprint for a sunrise alarm."""

import asyncio
from datetime import timedelta

import pytest

from demo.strip import DARK, Pixel

from ..common import RED
from .common import HOME, WHEN_HOME, before_start, local, notifications, report

pytestmark = pytest.mark.blueprints

HELPER, PHONE = "input_datetime.alarm", "sensor.phone_next_alarm"


@pytest.fixture
def alarm(automate, freezer):
    """Return a function that sets an alarm and then passes a local time."""

    async def set_and_pass(moment, **inputs):
        freezer.move_to(local(moment) - timedelta(seconds=2))
        await automate("sunrise_alarm", **inputs)
        freezer.move_to(local(moment) + timedelta(seconds=0.5))
        await asyncio.sleep(3)

    return set_and_pass


@pytest.mark.parametrize(("dawn", "length"), [("06:44", 1), ("06:43", 2)])
@pytest.mark.slow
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
@pytest.mark.slow
@pytest.mark.parametrize(
    ("moment", "inputs", "state"),
    [
        ("2027-03-01 06:30", {}, "on"),
        ("2027-03-01 06:29", {}, "off"),
        ("2027-03-01 07:01", {}, "off"),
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


# Home Assistant's tests run in the Pacific time zone, 8 hours behind UTC in winter.
@pytest.mark.slow
@pytest.mark.parametrize(
    ("moment", "entity", "value", "state"),
    [
        ("2027-03-01 05:30", HELPER, "06:00:00", "on"),
        ("2027-03-01 05:29", HELPER, "06:00:00", "off"),
        ("2027-03-01 06:30", HELPER, "06:00:00", "off"),
        ("2027-02-28 23:40", HELPER, "00:10:00", "on"),
        ("2027-03-01 05:30", HELPER, "2027-03-01 06:00:00", "on"),
        ("2027-03-01 05:30", HELPER, "2027-03-02 06:00:00", "off"),
        ("2027-03-01 05:30", PHONE, "2027-03-01T14:00:00+00:00", "on"),
        ("2027-03-01 05:30", PHONE, "2027-03-01T06:00:00+00:00", "off"),
        ("2027-03-05 19:30", PHONE, "2027-03-06T04:00:00+00:00", "on"),
        ("2027-03-06 05:30", PHONE, "2027-03-06T14:00:00+00:00", "on"),
        ("2027-03-06 05:30", HELPER, "2027-03-06 06:00:00", "on"),
        ("2027-03-06 05:30", HELPER, "06:00:00", "off"),
        ("2027-03-01 06:30", PHONE, "unavailable", "off"),
        ("2027-03-01 06:30", PHONE, "unknown", "off"),
    ],
)
async def test_the_time_comes_from_an_entity(
    hass, rig, alarm, moment, entity, value, state
):
    hass.states.async_set(entity, value)
    await alarm(moment, wake_entity=entity)
    assert rig.state() == state


async def test_chosen_days_hold_for_a_phone_too(hass, rig, alarm):
    hass.states.async_set(PHONE, "2027-03-06T14:00:00+00:00")
    await alarm("2027-03-06 05:30", wake_entity=PHONE, weekdays=["mon"])
    assert rig.state() == "off"


async def test_a_helper_without_a_time_is_named(hass, rig, alarm, automate):
    hass.states.async_set(HELPER, "2027-03-02", {"has_time": False})
    await alarm("2027-03-01 23:30", wake_entity=HELPER)
    assert f"`{HELPER}` has only a date" in notifications(hass)
    assert rig.state() == "off"

    await automate("sunrise_alarm", wake_entity=PHONE)
    assert f"There is no `{PHONE}`" in notifications(hass)
    # A phone that has no alarm set is no mistake.
    hass.states.async_set(PHONE, "unavailable")
    await automate("sunrise_alarm", wake_entity=PHONE, length=20)
    assert not notifications(hass)


@pytest.mark.parametrize(("percent", "effect"), [(19, "sunrise"), (20, None)])
async def test_a_night_light_gives_way(rig, alarm, percent, effect):
    await rig.on(color_temp_kelvin=2700, brightness_pct=percent)
    await alarm("2027-03-01 06:30")
    assert rig.attributes()["running_effect"] == effect


async def test_the_night_that_the_clocks_go_forward(rig, alarm):
    # 02:00 becomes 03:00, so that 01:40 is half an hour before 03:10.
    await alarm("2027-03-14 01:40", wake_time="03:10:00", weekdays=["sun"])
    assert rig.state() == "on"


async def assert_complete_in(rig, seconds):
    await asyncio.sleep(seconds - 2)
    assert rig.attributes()["effect"] != "off"
    await asyncio.sleep(3)
    assert rig.leds.pixels == [Pixel(cold=255)] * 20


@pytest.mark.slow
async def test_an_alarm_that_is_set_late_is_on_time(hass, rig, alarm):
    hass.states.async_set(PHONE, "unavailable")
    await alarm("2027-03-01 05:59", wake_entity=PHONE)
    await report(hass, PHONE, "2027-03-01T13:59:40+00:00")
    await assert_complete_in(rig, 40)


@pytest.mark.slow
async def test_it_catches_up_when_home_assistant_starts(hass, rig, automate, freezer):
    freezer.move_to(local("2027-03-01 06:59:20"))
    before_start(hass, local("2027-02-26 06:30"))
    await automate("sunrise_alarm")
    await hass.async_start()
    await assert_complete_in(rig, 40)


async def test_it_catches_up_when_the_strip_returns(rig, alarm, freezer):
    await rig.stop()
    await alarm("2027-03-01 06:30")
    freezer.move_to(local("2027-03-01 06:59:20"))
    await rig.start()
    await assert_complete_in(rig, 40)


@pytest.mark.parametrize(
    ("moment", "last_dawn"),
    [
        ("2027-03-01 06:50", "2027-03-01 06:30"),
        ("2027-03-01 07:05", "2027-02-26 06:30"),
    ],
    ids=["turned off", "too late"],
)
async def test_nothing_to_catch_up_on(hass, rig, automate, freezer, moment, last_dawn):
    freezer.move_to(local(moment))
    before_start(hass, local(last_dawn))
    await automate("sunrise_alarm")
    await hass.async_start()
    await rig.settle()
    assert rig.state() == "off"


async def test_a_lit_room_is_left_alone(rig, alarm):
    await rig.on(rgb_color=RED, brightness=255)
    await alarm("2027-03-01 06:30")
    assert rig.leds.pixels == [Pixel(red=255)] * 20

    await rig.off()
    await rig.restart()
    await rig.settle()
    assert rig.state() == "off"


@pytest.mark.parametrize(
    ("color", "pixel"),
    [
        ({"active_choice": "White", "White": 2700}, Pixel(warm=255)),
        ({"active_choice": "White"}, Pixel(warm=255)),
        ({"active_choice": "Color", "Color": [0, 0, 255]}, Pixel(blue=255)),
        ({"active_choice": "Daylight", "White": 2700}, Pixel(cold=255)),
        ("blue", Pixel(blue=255)),
    ],
)
@pytest.mark.slow
async def test_a_red_dawn_ends_in_the_chosen_color(hass, rig, alarm, color, pixel):
    await alarm("2027-03-01 06:59", length=1, color=color)
    assert set(rig.leds.pixels) - {DARK} == {Pixel(red=1)}
    await asyncio.sleep(60)
    assert rig.leds.pixels == [pixel] * 20
    assert not notifications(hass)


@pytest.mark.parametrize(
    ("color", "pixel"), [("2700K", Pixel(warm=255)), ("blue", Pixel(cold=255))]
)
@pytest.mark.slow
async def test_a_white_strip_rises_whatever_the_color(
    hass, add_strip, alarm, color, pixel
):
    white = await add_strip(name="Bed", wiring="CWX")
    await alarm("2027-03-01 06:59", light=white.light, length=1, color=color)
    await asyncio.sleep(60)
    assert white.leds.pixels == [pixel] * 20
    assert ("`blue`" in notifications(hass)) == (color == "blue")


@pytest.mark.slow
async def test_running_the_alarm_by_hand_shows_a_whole_sunrise(rig, alarm):
    await alarm("2027-03-01 15:00", length=1)
    await rig.call("automation.trigger", "automation.test")
    await assert_complete_in(rig, 60)
