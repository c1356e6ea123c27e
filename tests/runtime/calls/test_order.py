"""Calls that are made at once end as they would one after the other."""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from unittest.mock import patch

import pytest

from custom_components.fw1906_strip.strip.render.effects import EFFECTS
from demo.strip import BLUE, DARK, GREEN, RED, Pixel
from homeassistant.core import Context, callback
from homeassistant.setup import async_setup_component
from tests.common import DOMAIN, add_groups, curve, warnings
from tests.home import DESK, LEFT, RIGHT, SIDES, at_once, new_strip, step

BOTH, ALL = "light.both", "light.outer"


def turn_on(light=DESK, color=None, **data):
    rgb = {"rgb_color": color[:3]} if color else {}
    return step("light.turn_on", light, **rgb, **data)


def call(hass, one_step, *, blocking=True, context=None):
    """Return the coroutine that makes a step's call."""
    data = one_step["target"] | one_step["data"]
    domain, name = one_step["action"].split(".")
    return hass.services.async_call(domain, name, data, blocking, context)


@pytest.fixture
async def rig(hass, add_strip):
    """Return a red strip, with a group of its segments and a group around that."""
    await add_groups(hass, both=[LEFT, RIGHT], outer=[BOTH, DESK])
    rig = await new_strip(add_strip, segments=SIDES)
    await rig.on(rgb_color=RED[:3])
    return rig


async def test_a_gauge_takes_the_color_before_it(rig):
    await rig.run(at_once(turn_on(color=BLUE), step("gauge", value=50)))
    assert rig.leds.pixels == [BLUE, BLUE, DARK, DARK]


@pytest.mark.parametrize("action", ["light.turn_on", "start_effect"])
async def test_a_speed_finds_the_effect_before_it(rig, action):
    await rig.run(at_once(step(action, effect="fire"), step("start_effect", speed=3)))
    assert rig.attributes()["effect_speed"] == 3


async def test_a_gauge_after_dim_takes_what_shows(rig):
    await rig.call("dim", direction="down", duration=10)
    await asyncio.sleep(4.55)
    await rig.call("gauge", value=50)
    await asyncio.sleep(10)
    assert rig.brightness() == pytest.approx(128, abs=1)
    assert rig.leds.pixels == [Pixel(red=curve(128))] * 2 + [DARK] * 2


async def test_stop_finds_the_dim_before_it(rig):
    await rig.on(brightness=100)
    await rig.run(at_once(step("dim", direction="up"), step("dim", direction="stop")))
    await asyncio.sleep(10)
    assert (rig.brightness(), rig.leds.pixels) == (100, [Pixel(red=curve(100))] * 4)


async def assert_dim_stops(rig, meanwhile):
    await rig.on(rgb_color=RED[:3], brightness=100, transition=0)
    await rig.call("dim", direction="up", duration=20)
    await meanwhile()
    await rig.call("dim", direction="stop")
    stopped = rig.leds.pixels
    await asyncio.sleep(20)
    assert 105 < rig.brightness() < 130
    assert rig.leds.pixels == stopped
    assert stopped[0] == pytest.approx(Pixel(red=curve(rig.brightness())), abs=1)


async def test_stop_works_after_a_reload(rig):
    await assert_dim_stops(rig, rig.reload)


@pytest.mark.parametrize("others", [set(), {"adaptive_lighting"}])
async def test_stop_works_on_a_light_with_a_default_profile(hass, add_strip, others):
    profiles = "id,x,y,brightness,transition\ngroup.all_lights.default,0.2,0.7,255,2\n"
    path = Path(hass.config.path("light_profiles.csv"))
    await hass.async_add_executor_job(path.write_text, profiles)
    hass.config.components.update(others)
    rig = await new_strip(add_strip)
    await rig.on()
    await asyncio.sleep(2)
    assert rig.leds.pixels[0].green == 255
    await assert_dim_stops(rig, rig.settle)


@pytest.mark.parametrize(("order", "level"), [(1, 127), (-1, 255)])
async def test_a_fade_out_goes_on_beside_a_segment_that_left_it(rig, order, level):
    await rig.off(transition=600)
    await asyncio.sleep(300)
    steps = turn_on(color=BLUE), turn_on(LEFT, brightness=255)
    await rig.run(at_once(*steps[::order]))
    await asyncio.sleep(150)
    # A colour gives all of a light's pixels the brightness that the light has by then.
    assert rig.leds.pixels[3] == pytest.approx(Pixel(blue=curve(level / 2)), abs=1)
    await asyncio.sleep(150)
    assert rig.leds.pixels == [BLUE, BLUE, DARK, DARK]


@pytest.mark.parametrize(
    ("steps", "expected"),
    [
        ([step("light.toggle")] * 2, RED),
        ([step("light.toggle")] * 3, DARK),
        ([step("light.toggle", effect="another lamp's")], DARK),
        ([step("light.turn_off"), step("light.toggle", rgb_color=BLUE[:3])], BLUE),
        ([turn_on(color=BLUE), step("light.toggle")], DARK),
        ([turn_on(brightness_step=-50)] * 2, Pixel(red=curve(155))),
        ([turn_on(brightness_step=-200)] * 2, DARK),
        ([turn_on(brightness=50), turn_on(brightness_step=50)], Pixel(red=curve(100))),
        ([step("light.turn_off"), turn_on(brightness_step_pct=40)], Pixel(curve(102))),
    ],
)
async def test_toggles_and_steps_start_from_the_call_before(rig, steps, expected):
    await rig.run(at_once(*steps))
    assert rig.leds.pixels == [expected] * 4


async def test_nested_groups_are_one_call(rig):
    await rig.on(ALL, effect="rainbow")
    assert rig.attributes()["effect"] == "rainbow"


async def test_nested_groups_in_a_scene_yield_to_their_members(rig):
    await rig.on(RIGHT, rgb_color=BLUE[:3])
    await rig.snapshot([ALL, BOTH, LEFT, RIGHT, DESK])
    await rig.on(rgb_color=GREEN[:3], brightness=40)
    await rig.restore()
    assert rig.leds.pixels == [RED, RED, BLUE, BLUE]


@pytest.mark.parametrize("light", [DESK, LEFT, BOTH])
async def test_a_step_after_a_scene_that_matched_is_its_own_call(rig, light):
    await rig.snapshot([BOTH, LEFT, RIGHT, DESK])
    await rig.run({"scene": "scene.before"}, turn_on(light, BLUE))
    assert rig.leds.pixels[::3] == [BLUE, RED if light == LEFT else BLUE]


async def by_listener(hass, steps):
    """Make the calls inside the event's dispatch, as another integration may."""

    @callback
    def listener(event):
        for one in steps:
            hass.async_create_task(call(hass, one, context=event.context))

    hass.bus.async_listen("bell", listener)
    hass.bus.async_fire("bell", context=Context())


async def automate(hass, trigger, steps):
    automation = {"triggers": trigger, "actions": at_once(*steps)}
    assert await async_setup_component(hass, "automation", {"automation": automation})


async def by_event_trigger(hass, steps):
    await automate(hass, {"trigger": "event", "event_type": "bell"}, steps)
    hass.bus.async_fire("bell")


async def by_state_trigger(hass, steps):
    await automate(hass, {"trigger": "state", "entity_id": "sensor.door"}, steps)
    hass.states.async_set("sensor.door", "open")


SCENE = step("scene.turn_on", "scene.before")
HALF = Pixel(red=curve(155))


LIGHT_CALLS = [
    ([turn_on(color=BLUE), turn_on(LEFT, GREEN)], (GREEN, BLUE)),
    ([turn_on(LEFT, GREEN), turn_on(color=BLUE)], (BLUE, BLUE)),
    ([turn_on([DESK, LEFT], BLUE), turn_on(LEFT, GREEN)], (GREEN, BLUE)),
    ([turn_on("all", BLUE), turn_on(LEFT, GREEN)], (GREEN, BLUE)),
    ([turn_on("light.lamp"), turn_on(brightness_step=-100)], (HALF, HALF)),
    ([turn_on(brightness_step=-50)] * 2, (HALF, HALF)),
    ([turn_on(BOTH, BLUE), turn_on(LEFT, GREEN)], (GREEN, BLUE)),
    ([turn_on(LEFT, GREEN), turn_on(ALL, BLUE)], (BLUE, BLUE)),
    ([step("light.turn_off"), turn_on(BOTH, BLUE)], (BLUE, BLUE)),
    ([step("gauge", value=50), turn_on(color=BLUE)], (BLUE, BLUE)),
    ([SCENE], (GREEN, BLUE)),
    ([step("light.turn_off"), SCENE], (GREEN, BLUE)),
]
MIXED_CALLS = [
    ([turn_on(color=BLUE), step("gauge", value=50)], (BLUE, DARK)),
    ([SCENE, step("light.turn_off", RIGHT)], (GREEN, DARK)),
]


@pytest.mark.parametrize(
    ("cause", "steps", "expected"),
    [(by_listener, *case) for case in LIGHT_CALLS]
    + [(by_event_trigger, *case) for case in LIGHT_CALLS + MIXED_CALLS]
    + [(by_state_trigger, *case) for case in LIGHT_CALLS + MIXED_CALLS],
)
async def test_calls_that_an_event_causes_go_in_order(
    hass, rig, cause, steps, expected
):
    await rig.on(LEFT, rgb_color=GREEN[:3])
    await rig.on(RIGHT, rgb_color=BLUE[:3])
    await rig.snapshot([BOTH, DESK, LEFT, RIGHT])
    await rig.on(rgb_color=RED[:3])
    await cause(hass, steps)
    await rig.settle()
    assert tuple(rig.leds.pixels[::3]) == expected


async def test_a_steady_stream_keeps_no_call_waiting_and_loses_none(hass, rig):
    await rig.on(brightness=1)
    first = hass.async_create_task(call(hass, turn_on(color=BLUE)))
    for count in range(100):
        await call(hass, turn_on(brightness_step=1), blocking=False)
        await asyncio.sleep(0)
        assert first.done() or count < 50
    await rig.settle()
    assert rig.leds.pixels == [Pixel(blue=curve(101))] * 4


@pytest.mark.parametrize("iterations", range(7))
@pytest.mark.parametrize("first", [turn_on(color=BLUE), step("paint", colors="blue")])
async def test_a_cancelled_caller_holds_up_no_other(
    hass, rig, caplog, first, iterations
):
    calls = first, turn_on(LEFT, GREEN)
    leaves, stays = (hass.async_create_task(call(hass, one)) for one in calls)
    for _ in range(iterations):
        await asyncio.sleep(0)
    leaves.cancel()
    await stays
    await rig.settle()
    assert rig.leds.pixels == [GREEN, GREEN, BLUE, BLUE]
    assert rig.attributes(RIGHT)["rgb_color"] == BLUE[:3]
    assert warnings(caplog) == []


@pytest.mark.parametrize("is_busy", [False, True])
@pytest.mark.parametrize("iterations", range(6))
async def test_a_reload_loses_no_call_under_way(hass, rig, iterations, is_busy):
    async def call_other_lights():
        for _ in range(50 * is_busy):
            await call(hass, turn_on("light.lamp"))
            await asyncio.sleep(0)

    calls = turn_on(color=BLUE), step("paint", LEFT, colors="#00ff00")
    tasks = [hass.async_create_task(call(hass, one)) for one in calls]
    tasks.append(hass.async_create_task(call_other_lights()))
    for _ in range(iterations):
        await asyncio.sleep(0)
    await rig.reload()
    await asyncio.gather(*tasks)
    assert rig.leds.pixels == [GREEN, GREEN, BLUE, BLUE]


async def test_a_failure_is_logged_though_its_caller_has_left(hass, rig, caplog):
    with patch.object(EFFECTS["fire"], "__init__", side_effect=ValueError("Broken")):
        hass.async_create_task(call(hass, turn_on(effect="fire"))).cancel()
        await rig.settle()
    assert warnings(caplog) == ["Could not carry out a call"]
    assert "ValueError: Broken" in caplog.text
    assert rig.leds.pixels == [RED] * 4


async def test_a_refusal_is_logged_if_nobody_waits(hass, rig, caplog):
    await call(hass, step("start_effect", speed=2), blocking=False)
    await rig.settle()
    assert f"Error executing service: <ServiceCall {DOMAIN}.start_effect" in caplog.text


async def test_a_turn_off_waits_for_no_thread(hass, add_strip):
    rig = await new_strip(add_strip, chips=2100, lights="none")
    await rig.on(rgb_color=RED[:3])
    # A job that is given to this executor never starts.
    with patch.object(ThreadPoolExecutor, "submit", side_effect=AssertionError) as job:
        await rig.off()
    assert (rig.state(), rig.leds.lit, job.called) == ("off", [], False)
