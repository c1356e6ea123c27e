"""The hold on WLED's last frame: taking it, sharing it and letting go."""

import asyncio

import pytest

from custom_components.fw1906_strip.runtime.connections.transports import HOLDS
from homeassistant.config_entries import ConfigEntryDisabler, ConfigSubentry
from tests.bridges import BLUE, CONFIG_CHECK, DARK, OTHER_MAC, PROBE, RED, enter_bridge
from tests.common import repair_issues, submit
from tests.simulators.receiver import DdpReceiver
from tests.simulators.wled import VERSIONS, Output, Settings

V14, V15, V16 = VERSIONS


async def test_frame_is_held_while_home_assistant_is_away(connect, wled):
    rig = await connect(wled)
    await rig.on(rgb_color=(255, 0, 0))
    wled.writes.clear()
    await asyncio.sleep(120 + PROBE)

    await rig.stop()
    wled.fall_silent()

    # Every 30 seconds, and at the stop.
    assert (wled.leds, wled.live_writes) == (RED, [True] * 5)


async def test_hold_is_taken_again_after_a_reboot(connect, wled):
    await connect(wled)

    wled.reboot()
    await asyncio.sleep(2)
    assert (wled.live, wled.held) == (True, False)
    await asyncio.sleep(PROBE)

    assert wled.held


async def test_hold_is_taken_again_after_a_reboot_out_of_reach(connect, wled):
    await connect(wled)
    await wled.stop()
    await asyncio.sleep(PROBE)

    wled.reboot()
    wled.uptime = 1000
    await wled.start()
    await asyncio.sleep(PROBE)

    assert wled.held


async def test_hold_is_taken_again_when_live_has_ended(connect, wled):
    await connect(wled)

    wled.on_pixels = lambda _: None
    wled.live = wled.held = False
    await asyncio.sleep(PROBE)

    assert wled.held


async def test_refused_hold_is_tried_again(connect, wled):
    wled.refuse_writes = True
    rig = await connect(wled)
    await rig.on(rgb_color=(255, 0, 0))
    assert (wled.leds, wled.held) == (RED, False)

    wled.refuse_writes = False
    await asyncio.sleep(PROBE)

    assert wled.held


@pytest.mark.parametrize("ends", ["stop", "kill"])
@pytest.mark.parametrize("lit", [False, True])
async def test_hold_that_another_program_ended_is_taken_again(connect, wled, lit, ends):
    rig = await connect(wled)
    await rig.on(rgb_color=(255, 0, 0))
    await (rig.on() if lit else rig.off())

    wled.set_state({"live": False})
    await asyncio.sleep(2)
    assert (wled.live, wled.held) == (True, False)
    await (rig.stop() if ends == "stop" else asyncio.sleep(30 + PROBE))
    wled.fall_silent()

    assert (wled.held, wled.leds) == (True, RED if lit else DARK)


async def test_strip_that_is_off_stays_dark_if_the_hold_is_lost(connect, wled):
    rig = await connect(wled)
    await rig.on(rgb_color=(255, 0, 0))
    await rig.off()
    await rig.stop()

    wled.set_state({"live": False})

    assert wled.leds == DARK


async def disable(hass, entry):
    await hass.config_entries.async_set_disabled_by(
        entry.entry_id, ConfigEntryDisabler.USER
    )


async def remove(hass, entry):
    await hass.config_entries.async_remove(entry.entry_id)


@pytest.mark.parametrize("let_go", [disable, remove])
async def test_release(hass, connect, wled, let_go):
    wled.settings.maxbri = False
    rig = await connect(wled)
    assert repair_issues(hass)

    await let_go(hass, rig.entry)
    await asyncio.sleep(PROBE)

    assert (wled.live_writes[-2:], wled.live) == ([True, False], False)
    assert (wled.live_writes.count(False), repair_issues(hass)) == (1, {})


@pytest.mark.parametrize("let_go", [disable, remove])
async def test_another_wled_is_not_released(hass, connect, wled, let_go):
    rig = await connect(wled)
    wled.mac = OTHER_MAC

    await let_go(hass, rig.entry)

    assert wled.live_writes == [True]


@pytest.mark.parametrize("version", VERSIONS)
@pytest.mark.parametrize("let_go", [disable, remove])
async def test_own_fades_are_given_back(hass, connect, wled, let_go, version):
    wled.version = version
    wled.set_state({"transition": 12})
    rig = await connect(wled)

    await let_go(hass, rig.entry)

    assert (wled.live, wled.fade) == (False, 12)


def own_state(wled):
    state = wled.state()
    return state["on"], state["bri"]


@pytest.mark.parametrize("boot_on", [False, True])
@pytest.mark.parametrize("version", VERSIONS)
async def test_saving_the_led_settings_dims_nothing(connect, wled, version, boot_on):
    wled.version, wled.settings = version, Settings(boot_on=boot_on)
    wled.reboot()
    rig = await connect(wled)
    await rig.on(rgb_color=(255, 0, 0))

    wled.writes.clear()
    wled.save_led_settings()
    await asyncio.sleep(1.1)
    assert wled.leds == RED

    await asyncio.sleep(CONFIG_CHECK)
    assert (wled.leds, wled.live_writes) == (RED, [True])


@pytest.mark.parametrize("version", [V15, V16])
async def test_strip_that_a_save_dimmed_recovers(connect, wled, version):
    wled.version = version
    rig = await connect(wled)
    await rig.on(rgb_color=(255, 0, 0))

    wled.set_state({"bri": 40})
    wled.save_led_settings()
    await asyncio.sleep(1.1)
    assert wled.leds != RED
    await asyncio.sleep(PROBE)

    assert (wled.leds, wled.held) == (RED, True)


async def test_strip_dimmed_while_home_assistant_was_away_recovers(connect, wled):
    wled.set_state({"live": True})
    wled.save_led_settings()

    rig = await connect(wled)
    await rig.on(rgb_color=(255, 0, 0))

    assert (wled.leds, wled.held) == (RED, True)


async def test_own_colors_never_show_while_the_hold_is_renewed(connect, wled):
    rig = await connect(wled)
    await rig.on(rgb_color=(255, 0, 0))
    shown, set_state = [], wled.set_state
    set_state({"bri": 200})
    wled.set_state = lambda body: (set_state(body), shown.append(wled.leds))

    await asyncio.sleep(PROBE)

    assert shown == [DARK, RED]


@pytest.mark.parametrize(
    ("change", "renewals"), [({"on": False}, [0]), ({"bri": 40}, [1, 2])]
)
async def test_automation_that_keeps_wled_down_is_not_fought(
    connect, wled, change, renewals
):
    rig = await connect(wled)
    await rig.on()
    wled.writes.clear()

    for _ in range(120):
        wled.set_state(change)
        await asyncio.sleep(1)

    assert wled.live_writes.count(False) in renewals


@pytest.mark.parametrize("change", [{"mso": True}, {"lor": 2}])
async def test_own_state_is_left_where_it_shows(hass, connect, wled, change):
    wled.settings = Settings(**change)
    rig = await connect(wled)
    await rig.on()

    await remove(hass, rig.entry)

    bodies = [body for _, body in wled.writes]
    assert bodies == [*[{"live": True}] * 2, {"live": False}, {"transition": 7}]


@pytest.mark.slow
@pytest.mark.parametrize("own", [(True, 77), (False, 77), (True, 255)])
@pytest.mark.parametrize("let_go", [disable, remove])
async def test_own_state_is_given_back(hass, connect, wled, let_go, own):
    wled.set_state({"on": own[0], "bri": own[1]})
    rig = await connect(wled)
    await rig.on()
    await rig.reload()
    await asyncio.sleep(PROBE)

    await let_go(hass, rig.entry)

    assert (own_state(wled), wled.live) == (own, False)
    # Other WLEDs in its sync group would follow a change that it announces.
    assert all(body["udpn"] == {"nn": True} for _, body in wled.writes if "on" in body)


async def test_wled_turned_off_during_the_hold_ends_off(hass, connect, wled):
    wled.set_state({"bri": 77})
    rig = await connect(wled)
    await rig.on()
    wled.set_state({"on": False})
    await asyncio.sleep(2 * PROBE)

    await remove(hass, rig.entry)

    assert own_state(wled) == (False, 77)


@pytest.mark.parametrize("lit", [False, True])
async def test_after_a_restart_wled_ends_as_it_boots(hass, connect, wled, lit):
    wled.settings.boot_bri = 90
    rig = await connect(wled)
    await rig.on()
    await (rig.on() if lit else rig.off())
    wled.writes.clear()
    await rig.stop()
    hass.data[HOLDS].clear()
    await rig.start()
    assert wled.live_writes == [True, True]

    await remove(hass, rig.entry)

    assert own_state(wled) == (False, 90)


@pytest.fixture
async def pair(connect, wled):
    """Return a red strip and a blue one, on two outputs of a WLED."""
    wled.settings = Settings(ins=[Output(), Output(start=20, rev=True)], seqskip=True)
    desk = await connect(wled)
    await desk.on(rgb_color=(255, 0, 0))
    shelf = await connect(wled, name="Shelf", output=2)
    assert wled.leds == RED + DARK
    await shelf.on(rgb_color=(0, 0, 255))
    assert wled.leds == RED + BLUE
    wled.writes.clear()
    return desk, shelf


async def test_no_frame_of_two_strips_is_taken_for_a_late_one(hass, wled, pair):
    desk, shelf = pair
    await desk.on(effect="rainbow")

    for color, frame in [((255, 0, 0), RED), ((0, 0, 255), BLUE)] * 10:
        await shelf.on(rgb_color=color)
        assert wled.leds[60:] == frame
    assert repair_issues(hass) == {}


async def test_both_strips_return_as_soon_as_the_hold_is_renewed(wled, pair):
    wled.set_state({"bri": 40})

    for _ in range(100 * PROBE):
        await asyncio.sleep(0.01)
        if True in wled.live_writes:
            break
    await asyncio.sleep(0.01)
    assert wled.leds == RED + BLUE

    await asyncio.sleep(2 * PROBE)
    assert wled.live_writes == [False, True]


@pytest.mark.parametrize("last", [disable, remove])
@pytest.mark.parametrize(
    ("first", "left"), [(disable, RED), (remove, DARK)], ids=["disable", "remove"]
)
async def test_hold_ends_with_the_last_strip(hass, wled, pair, first, left, last):
    desk, shelf = pair

    await first(hass, desk.entry)
    assert (wled.held, False in wled.live_writes) == (True, False)
    await asyncio.sleep(PROBE)
    assert wled.leds == left + BLUE

    await last(hass, shelf.entry)
    assert (wled.live, own_state(wled)) == (False, (False, 128))


async def test_strip_that_is_not_running_still_counts(hass, wled, pair):
    desk, shelf = pair
    await shelf.stop()

    await remove(hass, desk.entry)
    wled.fall_silent()

    assert wled.leds == DARK + BLUE


async def test_strips_that_go_together_let_go(hass, wled, pair):
    await asyncio.gather(*(remove(hass, rig.entry) for rig in pair))

    assert (wled.held, own_state(wled)) == (False, (False, 128))


async def test_strip_never_runs_into_anothers_output(hass, wled, pair):
    wled.settings = Settings(ins=[Output(len=10), Output(start=10)])
    await asyncio.sleep(CONFIG_CHECK)

    for _ in range(10):
        assert wled.leds == RED[:30] + BLUE
        await asyncio.sleep(0.1)
    assert repair_issues(hass)["wled_too_short"]["strip"] == "Desk"


async def test_two_strips_on_the_same_leds_are_reported(hass, wled, pair):
    wled.settings = Settings(ins=[Output(), Output()])
    await asyncio.sleep(CONFIG_CHECK)

    assert repair_issues(hass)["wled_outputs_overlap"]["outputs"] == "1, 2"


@pytest.fixture
async def two_runs(hass, connect, wled):
    """Return a strip over two outputs, red on the first and blue on the second."""
    wled.settings = Settings(ins=[Output(), Output(start=20, skip=2)], seqskip=True)
    rig = await connect(wled, output=1)
    data = {**rig.entry.data, "output": 2, "chip_count": 11, "skip": "1"}
    run = ConfigSubentry(data=data, subentry_type="run", title="Far", unique_id=None)
    hass.config_entries.async_add_subentry(rig.entry, run)
    await rig.settle()
    await rig.call("paint", colors=["red", "blue"], mode="blocks")
    assert (wled.leds, repair_issues(hass)) == (RED + bytes(6) + BLUE, {})
    wled.writes.clear()
    return rig


async def test_removed_run_goes_dark_and_the_hold_goes_on(hass, wled, two_runs):
    [run_id] = two_runs.entry.subentries

    hass.config_entries.async_remove_subentry(two_runs.entry, run_id)
    await asyncio.sleep(PROBE)

    assert wled.leds == RED + bytes(6) + DARK
    assert False not in wled.live_writes


@pytest.mark.parametrize("let_go", [disable, remove])
async def test_strip_of_two_runs_lets_go(hass, wled, two_runs, let_go):
    await let_go(hass, two_runs.entry)

    assert (wled.held, own_state(wled)) == (False, (False, 128))


async def test_run_of_a_strip_that_is_not_running_counts(hass, serve, connect, wled):
    wled.settings.ins = [Output(), Output(start=20)]
    desk = await connect(wled, output=1)
    shelf = await connect(await serve(DdpReceiver()), name="Shelf")
    data = {**desk.entry.data, "output": 2}
    run = ConfigSubentry(data=data, subentry_type="run", title="Far", unique_id=None)
    hass.config_entries.async_add_subentry(shelf.entry, run)
    await shelf.settle()
    await shelf.stop()

    await remove(hass, desk.entry)
    assert wled.held
    await remove(hass, shelf.entry)
    assert not wled.held


async def test_wiring_assistant_keeps_the_hold_until_abandoned(hass, connect, wled):
    wled.settings.ins = [Output(), Output(start=20)]
    desk = await connect(wled, output=1)
    flow = hass.config_entries.flow
    result = await submit(
        flow,
        await enter_bridge(hass, wled.address, wled.port),
        {"name": "Shelf", "chip_count": 10, "output": 2},
        {"wiring": "detect"},
    )
    await asyncio.sleep(1)

    await remove(hass, desk.entry)
    assert wled.held
    assert wled.leds == DARK + bytes.fromhex("18 00 00 00 00 00") * 10

    flow.async_abort(result["flow_id"])
    await asyncio.sleep(1)
    assert (wled.held, own_state(wled)) == (False, (False, 128))
