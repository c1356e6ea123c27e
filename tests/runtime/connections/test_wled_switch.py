"""WLED's own switch follows its strips, and its button, remote and app work them."""

import asyncio
import random

import pytest

from custom_components.fw1906_strip.runtime.connections.transports import HOLDS
from homeassistant.setup import async_setup_component
from tests.bridges import BLUE, DARK, PROBE, RED, our_log
from tests.simulators.wled import VERSIONS, Output, Settings

PUSH = 1.2
"""WLED tells of a press within a second."""


def is_on(wled):
    return wled.state()["on"]


async def press(wled):
    wled.press_button()
    await asyncio.sleep(PUSH)


def watch_leds(wled):
    """Return a list that gets the LEDs' bytes whenever they change."""
    shown = [wled.leds]

    def watched(method):
        def call(argument):
            method(argument)
            if wled.leds != shown[-1]:
                shown.append(wled.leds)

        return call

    wled.set_state, wled.on_pixels = watched(wled.set_state), watched(wled.on_pixels)
    return shown


@pytest.fixture
async def rig(connect, wled):
    rig = await connect(wled)
    await rig.on(rgb_color=(255, 0, 0))
    return rig


@pytest.fixture
async def pair(connect, wled):
    """Return a red strip and a blue one, on two outputs of a WLED."""
    wled.settings = Settings(ins=[Output(), Output(start=20)])
    desk = await connect(wled, output=1)
    shelf = await connect(wled, name="Shelf", output=2)
    await desk.on(rgb_color=(255, 0, 0))
    await shelf.on(rgb_color=(0, 0, 255))
    return desk, shelf


@pytest.mark.slow
@pytest.mark.parametrize("version", VERSIONS)
async def test_switch_follows_the_strip_and_nothing_blinks(connect, wled, version):
    wled.version, wled.write_delay = version, 0.03
    wled.settings = Settings(boot_on=True)
    wled.reboot()
    rig = await connect(wled)
    assert not is_on(wled)
    shown = watch_leds(wled)

    await rig.on(rgb_color=(255, 0, 0))
    assert (is_on(wled), wled.held) == (True, True)
    await asyncio.sleep(70)
    await rig.off()
    assert (is_on(wled), wled.held) == (False, True)
    await asyncio.sleep(70)

    assert (shown, rig.state()) == ([DARK, RED, DARK], "off")


@pytest.mark.parametrize("version", VERSIONS)
async def test_button_turns_the_picture_off_and_on(connect, wled, version):
    wled.version = version
    rig = await connect(wled)
    await rig.call("paint", colors=["red", "blue"], mode="blocks", brightness=255)
    picture, shown = RED[:30] + BLUE[:30], watch_leds(wled)

    await press(wled)
    assert (rig.state(), is_on(wled)) == ("off", False)
    await press(wled)
    await asyncio.sleep(2 * PROBE)

    assert (rig.state(), is_on(wled)) == ("on", True)
    assert shown == [picture, DARK, picture]


@pytest.mark.parametrize("version", VERSIONS)
async def test_frame_that_wled_draws_over_is_sent_again_at_once(rig, wled, version):
    wled.version, wled.write_delay, wled.overdraws = version, 0.03, True
    await rig.off()
    await asyncio.sleep(PROBE)

    await rig.on()
    await asyncio.sleep(0.1)

    assert wled.leds == RED


async def test_two_quick_reboots_are_no_press(rig, wled):
    # Without it, no look comes between the probes.
    wled.has_websocket = False
    probes = wled.probes
    wled.reboot()
    while wled.probes == probes:
        wled.uptime = 2
        await asyncio.sleep(0.1)
    await asyncio.sleep(0.5)
    assert is_on(wled)

    # It boots with its own switch off, and the next probe finds a higher uptime.
    wled.reboot()
    await asyncio.sleep(2 * PROBE)

    assert (rig.state(), wled.leds) == ("on", RED)


async def test_two_presses_within_a_second_leave_it_as_it_was(rig, wled):
    await rig.off()
    await asyncio.sleep(PROBE)

    wled.press_button()
    await asyncio.sleep(0.3)
    assert rig.state() == "on"
    await press(wled)

    assert (rig.state(), is_on(wled), wled.leds) == ("off", False, DARK)


@pytest.mark.parametrize("pause", [0.01, 0.04, 0.5])
async def test_our_own_writes_are_never_taken_for_presses(hass, rig, wled, pause):
    wled.write_delay = 0.03

    for count in range(21):
        data = {"entity_id": rig.light}
        await hass.services.async_call("light", "toggle", data, blocking=True)
        await asyncio.sleep(pause)
        assert rig.state() == ("on" if count % 2 else "off")
    await asyncio.sleep(2 * PROBE)

    assert (rig.state(), is_on(wled)) == ("off", False)


async def test_button_works_on_a_build_without_a_websocket(connect, wled):
    wled.has_websocket = False
    rig = await connect(wled)

    wled.press_button()
    await asyncio.sleep(60)

    assert rig.state() == "on"
    assert ("GET", "/ws") not in wled.web.requests


async def test_websocket_is_opened_again(rig, wled):
    wled.web.drop_sockets()
    await asyncio.sleep(30)

    for state in ("off", "on", "off"):
        await press(wled)
        assert rig.state() == state


async def test_odd_messages_on_the_websocket_do_no_harm(rig, wled, caplog):
    state, wled.state = wled.state, lambda: {"on": "maybe"}
    wled.set_state({"bri": 254})
    await asyncio.sleep(PUSH)
    wled.state = state

    await press(wled)

    assert (rig.state(), our_log(caplog)) == ("off", [])


@pytest.mark.parametrize("away", [0, 3 * PROBE])
@pytest.mark.parametrize("lit", [False, True])
async def test_reboot_is_no_press(rig, wled, lit, away):
    await (rig.on() if lit else rig.off())
    wled.settings.boot_on = not lit
    await asyncio.sleep(PROBE)

    await wled.stop()
    await asyncio.sleep(away)
    wled.reboot()
    await wled.start()
    await asyncio.sleep(30)

    assert (rig.state() == "on", is_on(wled)) == (lit, lit)
    assert wled.leds == (RED if lit else DARK)


async def test_refused_write_is_no_press_and_is_made_up_for(rig, wled):
    await rig.off()
    wled.refuse_writes = True

    await rig.on()
    assert wled.leds == RED
    await asyncio.sleep(2 * PROBE)
    wled.refuse_writes = False
    await asyncio.sleep(PROBE)

    assert (rig.state(), is_on(wled), wled.leds) == ("on", True, RED)


async def test_stalled_web_server_delays_the_light_only_a_little(rig, wled):
    await rig.off()
    wled.web.stalled = True

    await rig.on()
    await asyncio.sleep(0.15)

    assert wled.leds == RED


@pytest.mark.parametrize("light_by", ["action", "button", "layer"])
@pytest.mark.parametrize("version", VERSIONS)
async def test_save_while_off_leaves_no_dark_strip(connect, wled, version, light_by):
    wled.version = version
    rig = await connect(wled)
    await rig.on(rgb_color=(255, 0, 0))
    await rig.off()
    wled.save_led_settings()

    if light_by == "button":
        await press(wled)
    elif light_by == "layer":
        await rig.call("paint", colors="red", layer="alarm")
    else:
        await rig.on()

    assert wled.leds == RED


@pytest.mark.parametrize("restart", [False, True])
async def test_button_works_while_the_strips_supply_is_off(
    hass, connect, wled, restart
):
    assert await async_setup_component(
        hass, "input_boolean", {"input_boolean": {"supply": None}}
    )
    rig = await connect(wled, power_switch="input_boolean.supply")
    await rig.on()
    await asyncio.sleep(2)
    await rig.off()
    await asyncio.sleep(20)
    if restart:
        await rig.restart()
    await asyncio.sleep(20)
    assert rig.state("input_boolean.supply") == "off"

    # The chips are white until they get black, which must not wait for a slow WLED.
    wled.write_delay = 0 if restart else 0.2
    wled.frames.clear()
    wled.press_button()
    await asyncio.sleep(0.1)
    assert set(wled.frames) == {DARK}
    await asyncio.sleep(1)

    assert (rig.state(), rig.state("input_boolean.supply")) == ("on", "on")
    assert any(wled.leds)


async def test_switch_waits_for_a_short_fade(rig, wled):
    await rig.off(transition=1)
    assert is_on(wled)
    await asyncio.sleep(1)
    assert not is_on(wled)


async def test_button_works_the_lights_under_a_layer(rig, wled):
    await rig.call("paint", colors="blue", first=1, last=5, layer="gauge", priority=60)
    await rig.off()
    await asyncio.sleep(3)
    assert (is_on(wled), wled.leds) == (False, BLUE[:30] + DARK[:30])

    await press(wled)
    assert (rig.state(), wled.leds) == ("on", BLUE[:30] + RED[:30])
    await press(wled)
    await asyncio.sleep(2 * PROBE)

    assert (rig.state(), is_on(wled)) == ("off", False)
    assert wled.leds == BLUE[:30] + DARK[:30]


async def test_layer_shows_where_the_switch_would_darken_it(connect, wled):
    wled.settings = Settings(maxbri=False, boot_bri=255)
    wled.reboot()
    rig = await connect(wled)

    await rig.call("paint", colors="red", layer="alarm")
    await asyncio.sleep(2 * PROBE)

    assert (rig.state(), wled.leds) == ("off", RED)


async def test_under_a_live_override_the_switch_is_wleds_own(rig, wled):
    wled.settings.lor = 2
    await asyncio.sleep(PROBE)

    await press(wled)
    await asyncio.sleep(2 * PROBE)
    assert (rig.state(), is_on(wled)) == ("on", False)

    wled.settings.lor = 0
    await asyncio.sleep(PROBE + 1)
    assert (rig.state(), is_on(wled), wled.leds) == ("on", True, RED)


async def test_switch_is_on_while_any_strip_is_lit(wled, pair):
    desk, shelf = pair
    shown = watch_leds(wled)

    await desk.off()
    await asyncio.sleep(PROBE)
    assert is_on(wled)
    await desk.on()
    await shelf.off()
    await desk.off()

    assert not is_on(wled)
    assert shown == [RED + BLUE, DARK + BLUE, RED + BLUE, RED + DARK, DARK + DARK]
    assert len(wled.web.sockets) == 1


async def test_button_turns_on_the_strips_that_were_lit_last(wled, pair):
    desk, shelf = pair

    await press(wled)
    assert (desk.state(), shelf.state()) == ("off", "off")
    await press(wled)
    assert wled.leds == RED + BLUE

    await desk.off()
    await asyncio.sleep(10)
    await shelf.off()
    await desk.reload()
    await shelf.reload()
    await press(wled)
    assert (desk.state(), shelf.state(), wled.leds) == ("off", "on", DARK + BLUE)

    # A voice assistant switches a room one light at a time.
    await desk.on()
    await shelf.off()
    await desk.off()
    await press(wled)
    assert wled.leds == RED + BLUE


async def test_restart_with_a_dark_strip_and_a_lit_one_does_not_blink(hass, wled, pair):
    desk, shelf = pair
    await desk.off()
    shown = watch_leds(wled)

    await desk.stop()
    await shelf.stop()
    hass.data[HOLDS].clear()
    await desk.start()
    await asyncio.sleep(2 * PROBE)
    await shelf.start()
    await asyncio.sleep(2 * PROBE)

    assert shown == [DARK + BLUE]


async def test_button_still_works_when_the_first_strip_is_gone(hass, wled, pair):
    desk, shelf = pair
    await hass.config_entries.async_remove(desk.entry.entry_id)

    for state in ("off", "on", "off"):
        await press(wled)
        assert shelf.state() == state


@pytest.mark.parametrize("version", VERSIONS)
@pytest.mark.slow
async def test_everything_mixed_ends_in_step(wled, pair, version):
    rng = random.Random(version)
    wled.version, wled.write_delay = version, 0.03
    colors = dict(zip(pair, (RED, BLUE), strict=True))
    lit = dict.fromkeys(pair, True)
    mishaps = [
        wled.reboot,
        wled.save_led_settings,
        wled.web.drop_sockets,
        lambda: wled.set_state({"live": False}),
    ]

    for _ in range(25):
        rig = rng.choice(pair)
        match rng.choice(["action", "action", "press", "reload", "mishap"]):
            case "action":
                lit[rig] = not lit[rig]
                await rig.call("light.toggle", transition=rng.choice([0, 0.3, 3]))
            case "press":
                was_lit = any(lit.values())
                wled.press_button()
                await asyncio.sleep(PROBE + 1)
                lit = {each: each.state() == "on" for each in pair}
                assert any(lit.values()) != was_lit
            case "reload":
                await rig.reload()
            case "mishap":
                rng.choice(mishaps)()
        await asyncio.sleep(PROBE + PUSH)

        assert {each: each.state() == "on" for each in pair} == lit
        assert is_on(wled) == any(lit.values())
        assert wled.leds == b"".join(colors[r] if lit[r] else DARK for r in pair)
