"""The blueprint that shows a sensor as a gauge."""

import pytest

from demo.strip import DARK, Pixel
from homeassistant.core import CoreState

from .common import FIRST, TANK, events, notifications, report

pytestmark = pytest.mark.blueprints


async def test_the_gauge_is_drawn_when_it_is_saved(hass, rig, automate, freezer):
    hass.states.async_set(TANK, "25")
    await automate("notice", show_when=events("ring"))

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


@pytest.mark.slow
@pytest.mark.parametrize("state", ["unavailable", "unknown", "nan", "full"])
@pytest.mark.parametrize(("choice", "count"), [("turn_off", 0), ("keep", 15)])
async def test_the_gauge_copes_without_a_number(
    hass, rig, automate, state, choice, count
):
    await automate("sensor_gauge", sensor=TANK, without_value=choice)
    await report(hass, TANK, "75")
    await report(hass, TANK, state)
    assert (len(rig.leds.lit), rig.state()) == (count, "on" if count else "off")
    await report(hass, TANK, "25")
    assert rig.leds.lit == [1, 2, 3, 4, 5]


async def test_a_sensor_that_is_away_ends_no_notice(hass, rig, automate):
    await automate("sensor_gauge", sensor=TANK)
    await report(hass, TANK, "75")
    await rig.call("paint", colors="blue", first=20, expires=60)
    await report(hass, TANK, "unavailable")
    assert rig.leds.pixels == [DARK] * 19 + [Pixel(blue=255)]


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


@pytest.mark.parametrize(
    ("inputs", "named"), [({"color": "lyme"}, "`lyme`"), ({"maximum": 0}, "Full at")]
)
async def test_a_gauge_that_cannot_be_drawn_says_why(hass, automate, inputs, named):
    hass.states.async_set(TANK, "25")
    await automate("sensor_gauge", sensor=TANK, **inputs)
    assert named in notifications(hass)
