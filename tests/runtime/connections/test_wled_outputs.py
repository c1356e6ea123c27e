"""Where a strip lies among WLED's outputs, and what each of them does to it."""

import asyncio
import random

import pytest

from custom_components.fw1906_strip.runtime.connections.transports import (
    create_transport,
)
from tests.bridges import CONFIG_CHECK, PROBE, RED, text_of
from tests.common import repair_issues
from tests.simulators.wled import BRG, GRB, RGB, VERSIONS, Output, Settings

V14, V15, V16 = VERSIONS
NETWORK = 80
OUTPUTS = {"fw1906": 6, "ws2805": 5, "sk6812": 4, "ws2811": 3}


async def send(hass, wled, frame, chip="fw1906", **fields):
    """Send a frame as a run does, and return the status and its findings."""
    data = {"transport": "wled", "host": wled.address, "port": wled.port}
    data |= {"mac": wled.mac, "chip": chip, "chip_count": len(frame) // OUTPUTS[chip]}
    transport = create_transport(hass, data | fields)
    status = await transport.probe()
    await transport.take_control()
    await transport.send(frame)
    await transport.close()
    await asyncio.sleep(0.1)
    return status, {issue.key: issue.placeholders for issue in status.issues}


def noise(size):
    """Return bytes of which none is dark."""
    return bytes(1 + index % 255 for index in range(size))


async def test_outputs_are_described(hass, wled):
    wled.settings.ins = [
        Output(len=60, skip=2),
        Output(start=110, len=9, type=NETWORK),
        Output(start=60, len=50, type=28),
    ]

    status, _ = await send(hass, wled, RED)

    found = [(o.number, o.start, o.capacity, o.skipped, o.chip) for o in status.outputs]
    assert found == [(1, 0, 180, 6, None), (3, 180, 300, 0, "fw1906")]
    assert (status.capacity, status.url) == (180, f"http://{wled.address}")


async def test_strip_that_runs_into_another_kind_of_output(hass, wled):
    wled.settings.ins = [Output(len=60), Output(start=60, len=50, type=28)]

    _, findings = await send(hass, wled, noise(300))

    assert list(findings) == ["wled_which_output"]


async def test_strip_on_the_second_output(hass, wled):
    other, ours = wled.settings.ins = [
        Output(len=60),
        Output(start=60, len=50, type=28),
    ]
    frame = noise(300)

    _, findings = await send(hass, wled, frame, output=2)
    assert list(findings) == ["wled_fw1906_output"]
    advice = findings["wled_fw1906_output"]
    assert (advice["outputs"], advice["needed"]) == ("2", "100")

    ours.type, ours.len = 22, 100
    _, findings = await send(hass, wled, frame, output=2)
    assert (wled.wire(other), wled.wire(ours), findings) == (bytes(180), frame, {})


@pytest.mark.parametrize("rev", [False, True])
async def test_strip_stays_within_its_output(hass, wled, rev):
    ours, other = wled.settings.ins = [Output(len=12, rev=rev), Output(start=12)]

    _, findings = await send(hass, wled, noise(60), output=1)

    assert (wled.wire(ours), wled.wire(other)) == (noise(36), bytes(60))
    assert findings["wled_too_short"]["length"] == "12"


async def test_output_that_moves_is_followed_and_leaves_nothing_lit(connect, wled):
    wled.settings.ins = [Output(), Output(start=20)]
    rig = await connect(wled, output=2)
    await rig.on(rgb_color=(255, 0, 0))

    wled.settings = Settings(ins=[Output(len=30), Output(start=30)])
    await asyncio.sleep(PROBE)

    assert wled.leds == bytes(90) + RED


@pytest.mark.parametrize("left", [[], [Output(start=20, type=NETWORK)]])
async def test_output_that_is_gone(hass, connect, wled, left):
    wled.settings.ins = [Output(), Output(start=20)]
    rig = await connect(wled, output=2)
    await rig.on(rgb_color=(255, 0, 0))

    wled.settings = Settings(ins=[Output(), *left])
    await asyncio.sleep(CONFIG_CHECK)
    wled.packets.clear()
    await asyncio.sleep(2)

    [(key, placeholders)] = repair_issues(hass).items()
    assert "output 2" in await text_of(hass, f"issues.{key}.description", placeholders)
    assert (key, wled.packets) == ("wled_no_output", [])


@pytest.mark.parametrize(
    ("version", "output", "key"),
    [
        (V16, 2, "wled_no_memory"),
        (V16, 3, "wled_no_memory"),
        (V15, 2, "wled_no_output"),
        (V14, 3, "wled_no_output"),
    ],
)
async def test_output_that_does_not_fit_in_memory(
    hass, connect, wled, version, output, key
):
    ins = [Output(start=20), Output(start=40, len=500), Output()]
    wled.version, wled.settings, wled.room = version, Settings(ins=ins), 500
    await connect(wled, name="Shelf", output=1)
    rig = await connect(wled, output=output)
    await rig.on(rgb_color=(255, 0, 0))

    assert not any(wled.wire(ins[output - 1]))
    assert [(k, v["strip"]) for k, v in repair_issues(hass).items()] == [(key, "Desk")]
    text = await text_of(hass, f"issues.{key}.description", repair_issues(hass)[key])
    assert "memory" in text

    ins[1].len = 20
    wled.save_led_settings()
    await asyncio.sleep(PROBE + 1)
    assert (wled.wire(ins[output - 1]), repair_issues(hass)) == (RED, {})


@pytest.mark.parametrize(
    ("arch", "version", "leds", "key", "limit"),
    [
        ("esp32", V16, 1600, "wled_too_short", 2048),
        ("esp8266", V14, 1600, "wled_too_short", 1664),
        ("esp8266", V15, 1666, "wled_no_memory", 1664),
        ("esp8266", V16, 1536, "wled_too_short", 1536),
        ("esp8266", V16, 1600, "wled_no_memory", 1536),
    ],
)
async def test_the_limit_named_is_the_boards(
    hass, wled, arch, version, leds, key, limit
):
    wled.arch, wled.version = arch, version

    _, findings = await send(hass, wled, noise(3 * leds))

    assert list(findings) == [key]
    values = {**findings[key], "name": "Desk"}
    assert f"at most {limit} " in await text_of(
        hass, f"issues.{key}.description", values
    )


@pytest.mark.parametrize(
    "ins",
    [
        [Output(), Output(start=20, len=100, type=NETWORK)],
        [Output(), Output(len=100, type=NETWORK, order=RGB, rev=True)],
        [Output(len=50, type=88), Output(start=50)],
    ],
    ids=["after", "mirror", "before"],
)
async def test_network_output_is_not_the_strip(hass, wled, ins):
    wled.settings.ins = ins

    status, findings = await send(hass, wled, noise(60))

    assert (status.capacity, findings, wled.leds) == (60, {}, noise(60))


@pytest.mark.parametrize("ld", [False, True])
@pytest.mark.parametrize("version", VERSIONS)
async def test_override_on_a_reversed_output(hass, wled, version, ld):
    wled.version = version
    wled.settings = Settings(
        ins=[Output(len=2, rev=True, order=GRB)],
        com=[{"start": 0, "len": 1, "order": RGB}],
        ld=ld,
    )

    _, findings = await send(hass, wled, bytes([1, 2, 3, 4, 5, 6]))

    assert (list(wled.leds), findings) == ([1, 2, 3, 4, 5, 6], {})


@pytest.mark.parametrize(
    ("version", "com", "exact"),
    [
        (V14, [(0, 2, 0x10)], True),
        (V15, [(0, 2, 0x10)], False),
        (V16, [(0, 2, 0x10)], False),
        (V16, [(19, 1, 0x20 | BRG)], False),
        (V16, [(5, 1, 0x30)], False),
        (V16, [(0, 2, 0x40)], True),
        (V16, [(20, 5, 0x10)], True),
        (V16, [(0, 4, BRG), (0, 2, 0x10)], True),
    ],
)
async def test_white_swap_is_reported_where_it_harms(hass, wled, version, com, exact):
    overrides = [dict(zip(("start", "len", "order"), o, strict=True)) for o in com]
    wled.version = version
    wled.settings = Settings(ins=[Output(len=30)], com=overrides)

    _, findings = await send(hass, wled, noise(60))

    assert (wled.leds[:60] == noise(60)) == exact
    assert list(findings) == ([] if exact else ["wled_white_swap"])


@pytest.mark.parametrize(("output", "exact"), [(1, True), (2, False)])
async def test_clock_is_reported_on_its_own_leds(hass, wled, output, exact):
    ins = [Output(), Output(start=20)]
    wled.settings = Settings(ins=ins, clock=1, clock_leds=range(20, 40))

    _, findings = await send(hass, wled, noise(60), output=output)

    assert (wled.wire(ins[output - 1]) == noise(60)) == exact
    assert list(findings) == ([] if exact else ["wled_clock"])


@pytest.mark.parametrize(
    ("chip", "skipped_leds", "skip", "chips_before"),
    [
        # Only WLED skips: the strip begins after those chips.
        ("fw1906", 2, None, 1),
        ("ws2811", 1, None, 1),
        ("sk6812", 4, None, 3),
        # Both skip the first chip, which is one chip all the same.
        ("fw1906", 2, "1", 0),
        ("fw1906", 1, "1", 0),
        ("sk6812", 1, "1", 0),
        ("fw1906", 4, "1", 1),
    ],
)
async def test_skip_first_leds(hass, wled, chip, skipped_leds, skip, chips_before):
    size = OUTPUTS[chip]
    frame = (bytes(size) if skip else b"") + noise(5 * size)
    wire = bytes(chips_before * size) + frame
    leds = -(-len(wire) // 3)
    wled.settings.ins = [Output(len=leds - skipped_leds, skip=skipped_leds)]

    _, findings = await send(hass, wled, frame, chip, **{"skip": skip} if skip else {})

    assert (wled.leds, findings) == (wire.ljust(3 * leds, b"\0"), {})


@pytest.mark.slow
async def test_random_outputs_each_get_their_own_bytes(hass, wled):
    rng = random.Random(13)
    for _ in range(100):
        ins, runs, start = [], [], 0
        for _ in range(rng.randint(1, 4)):
            chip = rng.choice(list(OUTPUTS))
            frame = rng.randbytes(OUTPUTS[chip] * rng.randint(1, 12))
            output = Output(
                start=start,
                len=-(-len(frame) // 3) + rng.choice([0, 0, 5]),
                type=rng.choice([22, 22, 22, NETWORK]),
                order=rng.randrange(6),
                rev=rng.random() < 0.5,
                skip=rng.choice([0, 0, OUTPUTS[chip]]),
            )
            ins.insert(rng.randint(0, len(ins)), output)
            start += output.len + rng.choice([0, 0, 3])
            if output.type != NETWORK:
                runs.append((output, chip, frame))
        com = [
            {"start": rng.randrange(start), "len": rng.randrange(start), "order": order}
            for order in rng.choices(range(6), k=rng.randrange(4))
        ]
        wled.version = rng.choice(VERSIONS)
        wled.settings = Settings(ins=ins, com=com, ld=rng.random() < 0.5, seqskip=True)
        wled.reboot()

        for output, chip, frame in runs:
            _, findings = await send(
                hass, wled, frame, chip, output=ins.index(output) + 1
            )
            assert findings == {}, wled.settings

        for output, _, frame in runs:
            wire = bytes(3 * output.skip) + frame.ljust(3 * output.len, b"\0")
            assert wled.wire(output) == wire, wled.settings
