"""A stock WLED: exact bytes, or a repair issue."""

import asyncio
from dataclasses import replace
import random

import pytest

from tests.bridges import CONFIG_CHECK, PROBE, RED, our_log, paint_noise, text_of
from tests.common import repair_issues
from tests.simulators.wled import BGR, BRG, GBR, RGB, VERSIONS, Output, Settings

PLAIN = {"wiring": "RGBRGB", "gamma": 1}
V14, V15, V16 = VERSIONS

HARMFUL = [
    ({"ins": [Output(type=28)]}, "wled_fw1906_output", "**WS281x**"),
    ({"ins": [Output(type=30)]}, "wled_output_type", "output 1 to **WS281x**"),
    ({"ins": [Output(len=19)]}, "wled_too_short", "**Length** to **20**"),
    ({"ins": [Output(start=1)]}, "wled_too_short", "**Start** to **0**"),
    ({"ins": [Output(len=9), Output(start=10)]}, "wled_too_short", "drives 9 LEDs"),
    ({"ins": [Output(), Output(order=RGB)]}, "wled_outputs_overlap", "outputs 1, 2"),
    (
        {"ins": [Output(rev=True), Output(len=10, rev=True)]},
        "wled_outputs_overlap",
        "**Start**",
    ),
    (
        {"ins": [Output(len=10), Output(start=10, skip=1)]},
        "wled_skip",
        "**Skip first LEDs** to **0** on LED output 2",
    ),
    ({"maxpwr": 250}, "wled_limiter", "**Enable automatic brightness limiter**"),
    ({"scale_bri": 80}, "wled_brightness_factor", "to **100**"),
    ({"no_gc": False}, "wled_gamma", "**Disable realtime gamma correction**"),
    ({"cct": True}, "wled_white_balance", "**White Balance correction**"),
    ({"ledmap": 0}, "wled_map", "**Respect LED Maps**"),
    ({"ledmap": 3}, "wled_map", "**Respect LED Maps**"),
    ({"matrix": True}, "wled_matrix", "**1D Strip**"),
    ({"mso": True}, "wled_main_segment", "**Use main segment only**"),
    ({"offset": -1}, "wled_offset", "**Realtime LED offset** to **0**"),
    ({"addr": 3}, "wled_dmx_address", "**DMX start address** to **1**"),
    ({"ins": [Output(order=0x10 | BRG)]}, "wled_white_swap", "**Swap** to **None**"),
    ({"clock": 1}, "wled_clock", "**Analog Clock overlay**"),
    ({"lor": 1}, "wled_live_override", "star"),
]


@pytest.mark.parametrize("version", VERSIONS)
@pytest.mark.parametrize(
    ("change", "key", "advice"), HARMFUL, ids=[key for _, key, _ in HARMFUL]
)
@pytest.mark.slow
async def test_repair_is_raised_and_cleared(
    hass, connect, wled, version, change, key, advice
):
    wled.version = version
    rig = await connect(wled, **PLAIN)
    frame = await paint_noise(rig, random.Random(1), 20)
    assert (wled.leds, repair_issues(hass)) == (frame, {})
    wled.writes.clear()

    wled.settings = Settings(**change)
    await asyncio.sleep(CONFIG_CHECK)
    assert wled.leds != frame
    assert set(repair_issues(hass)) == {key}
    placeholders = repair_issues(hass)[key]
    assert "Desk" in await text_of(hass, f"issues.{key}.title", placeholders)
    assert advice in await text_of(hass, f"issues.{key}.description", placeholders)

    wled.settings = Settings()
    await asyncio.sleep(PROBE + 1)
    assert (wled.leds, repair_issues(hass)) == (frame, {})
    assert (wled.live_writes, wled.queries) == ([True], 0)


@pytest.mark.parametrize("version", VERSIONS)
async def test_own_brightness_is_reported(hass, connect, wled, version):
    wled.version, wled.settings.maxbri = version, False
    rig = await connect(wled, **PLAIN)
    frame = await paint_noise(rig, random.Random(1), 20)
    assert wled.leds != frame
    [(key, placeholders)] = repair_issues(hass).items()
    text = await text_of(hass, f"issues.{key}.description", placeholders)
    assert key == "wled_max_brightness"
    assert "**Force max brightness**" in text
    assert f"//{wled.address}/settings/sync)" in text

    wled.settings.maxbri = True
    await asyncio.sleep(PROBE + 1)
    assert (wled.leds, repair_issues(hass)) == (frame, {})


@pytest.mark.parametrize(
    ("version", "change"),
    [
        *((V16, {"ins": [Output(order=order)]}) for order in (*range(6), 0x40 | BRG)),
        (V16, {"ins": [Output(rev=True)]}),
        (V16, {"ins": [Output(len=2048, rev=True, order=GBR)]}),
        (V16, {"ins": [Output(start=7, order=BGR, rev=True), Output(len=7)]}),
        (V16, {"ins": [Output(), Output(start=20, type=30, skip=1, maxpwr=250)]}),
        (V16, {"ins": [Output(), Output()]}),
        (V16, {"com": [{"start": 3, "len": 99, "order": BRG}]}),
        (V16, {"no_gc": False, "gc_col": 1}),
        (V16, {"addr": 2, "seqskip": True, "boot_on": True, "boot_preset": 2}),
        (V15, {"ledmap": 0, "matrix": True, "rlm": False}),
        *((version, {"maxpwr": 250, "ins": [Output(ledma=0)]}) for version in VERSIONS),
    ],
)
@pytest.mark.slow
async def test_harmless_settings(hass, connect, wled, version, change):
    wled.version, wled.settings = version, Settings(**change)

    rig = await connect(wled, **PLAIN)
    frame = await paint_noise(rig, random.Random(2), 20)

    assert (wled.leds[:60], repair_issues(hass)) == (frame, {})


async def test_limiter_of_one_output(hass, connect, wled):
    wled.settings.ins = [Output(len=10), Output(start=10, maxpwr=250)]

    await connect(wled)

    assert repair_issues(hass)["wled_limiter"]["outputs"] == "2"


@pytest.mark.parametrize(("chips", "exact"), [(2400, True), (2401, False)])
async def test_sequence_check_cuts_long_frames(hass, connect, wled, chips, exact):
    outputs = [Output(start=start, len=2000) for start in (0, 2000, 4000)]
    wled.settings = Settings(ins=outputs, seqskip=True)

    rig = await connect(wled, chips=chips, **PLAIN)
    # The frame that lights a strip is sent twice, and the two lose different packets.
    await rig.on(rgb_color=(0, 0, 255))
    await asyncio.sleep(0.5)
    await rig.on(rgb_color=(255, 0, 0))

    assert wled.leds.startswith(b"\xff\0\0" * 2 * chips) == exact
    assert set(repair_issues(hass)) == (set() if exact else {"wled_sequence"})


def random_layout(rng, leds):
    """Return outputs that cover the strip and more, and overrides across them."""
    starts = [0, *sorted(rng.sample(range(1, leds), rng.randrange(4)))]
    stops = [*starts[1:], leds + rng.choice([0, 0, 1, 50])]
    outputs = [
        Output(start=a, len=b - a, order=rng.randrange(6), rev=rng.random() < 0.5)
        for a, b in zip(starts, stops, strict=True)
    ]
    rng.shuffle(outputs)
    overrides = [
        {"start": rng.randrange(leds), "len": rng.randrange(leds), "order": order}
        for order in rng.choices(range(6), k=rng.randrange(4))
    ]
    return Settings(ins=outputs, com=overrides, ld=rng.random() < 0.5)


@pytest.mark.parametrize(
    ("wiring", "chips", "leds"), [("RGB", 7, 7), ("RGBRGB", 10, 20), ("RGB", 500, 500)]
)
@pytest.mark.slow
async def test_exact_bytes_or_a_repair(hass, connect, wled, wiring, chips, leds):
    rng = random.Random(leds)
    rig = await connect(wled, chips=chips, wiring=wiring, gamma=1)
    reported = 0

    for _ in range(60):
        await rig.stop()
        wled.version, wled.settings = rng.choice(VERSIONS), random_layout(rng, leds)
        changes = rng.sample(HARMFUL, rng.choice([0, 0, 1, 3]))
        for change, _, _ in changes:
            wled.settings = replace(wled.settings, rlm=rng.random() < 0.5, **change)
        wled.reboot()
        await rig.start()
        frame = await paint_noise(rig, rng, leds)

        if repair_issues(hass):
            assert changes, wled.settings
            reported += 1
        else:
            outputs = sorted(wled.settings.ins, key=lambda output: output.start)
            lit = b"".join(wled.wire(out)[3 * out.skip :] for out in outputs)
            assert lit[: len(frame)] == frame, wled.settings
            assert changes or not any(lit[len(frame) :])

    assert 15 < reported < 45
    assert {path for path, _ in wled.writes} == {"/json/state"}
    assert wled.queries == 0


async def test_changed_order_is_followed(connect, wled):
    rig = await connect(wled)
    await rig.on(rgb_color=(255, 0, 0))

    wled.settings.ins = [Output(order=BRG, rev=True)]
    assert wled.leds != RED
    await asyncio.sleep(CONFIG_CHECK)

    assert wled.leds == RED
    assert wled.web.requests.count(("GET", "/json/cfg")) == 2


@pytest.mark.parametrize("change", [{"boot_on": True}, {"lor": 2}, {"cct": True}])
@pytest.mark.slow
async def test_flash_is_not_read_at_every_probe_for_ever(connect, wled, change):
    wled.version, wled.settings = V15, Settings(**change)
    await connect(wled)
    # While a repair is new, somebody may be at work on it.
    await asyncio.sleep(600 if "cct" in change else 0)
    before = wled.flash_reads

    await asyncio.sleep(120)

    # The settings and the map, every 30 seconds.
    assert wled.flash_reads - before <= 2 * 4


async def test_busy_changes_nothing(hass, connect, wled, caplog):
    wled.settings.cct = True
    rig = await connect(wled)
    await rig.on()
    wled.writes.clear()

    wled.busy = True
    await asyncio.sleep(10 * PROBE)
    await rig.on(rgb_color=(255, 0, 0))
    assert (rig.state(), set(repair_issues(hass))) == ("on", {"wled_white_balance"})
    wled.settings.cct = wled.busy = False
    assert wled.leds == RED
    await asyncio.sleep(PROBE)

    assert (our_log(caplog), wled.live_writes) == ([], [True])


async def test_other_web_server_gets_no_frames(connect, wled):
    rig = await connect(wled)

    wled.web.replies["/json/info"] = (404, b"")
    await asyncio.sleep(PROBE)
    wled.packets.clear()
    await asyncio.sleep(PROBE)

    assert (rig.state(), wled.packets, wled.queries) == ("unavailable", [], 0)
