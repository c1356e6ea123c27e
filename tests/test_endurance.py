"""Long random use on a bad network. FW1906_ENDURANCE=10 makes it 100,000 steps."""

import asyncio
import errno
import gc
import logging
import os
import random
import tracemalloc
from unittest.mock import patch

import pytest

from custom_components.fw1906_strip import PLATFORMS
from demo.strip import SimulatedStrip, decode
from homeassistant.helpers import entity_platform
from homeassistant.helpers.storage import Store
from homeassistant.setup import async_setup_component
from tests.simulators.esphome import EsphomeSimulator
from tests.simulators.spidev import fake_spidev

from .common import DOMAIN, RED, Rig, curve, open_files, segment, strip_entry
from .random_use import random_call, random_strip

pytestmark = pytest.mark.slow

SEEDS = range(5 * int(os.environ.get("FW1906_ENDURANCE", "1")))
STEPS = 1000
OUTPUT_MA = 10
IDLE_MA = {6: 3, 3: 2}


class FlakyBridge:
    """Loses a fifth of its packets, and now and then reboots or is away."""

    def __init__(self, simulator):
        self.simulator = simulator
        self.frames = simulator.frames
        self.connection = {
            "transport": "esphome",
            "host": "127.0.0.1",
            "port": simulator.port,
            "mac": simulator.mac,
        }
        self.torn_frames = 0
        simulator.loss = 0.2

    def misbehave(self, rng):
        self.torn_frames += self.simulator.wires[1].incomplete
        self.simulator.reboot()
        self.simulator.ignore_queries = rng.choice([0, 0, 12])

    @property
    def data(self):
        return self.simulator.leds


class FlakyBus:
    """Fails some transfers in a row."""

    def __init__(self, spidev):
        self.spidev = spidev
        self.connection = {"transport": "spi", "device": spidev.add()}

    def misbehave(self, rng):
        self.spidev.errors += rng.choices(
            [errno.EIO, errno.ETIMEDOUT], k=rng.randint(1, 5)
        )

    @property
    def frames(self):
        return self.spidev.frames

    @property
    def data(self):
        return self.spidev.transfers[-1].frame


@pytest.fixture(autouse=True)
async def quiet(hass, caplog):
    """Skip the debugging aids, which take most of the time and hold memory."""
    hass.loop.set_debug(False)
    caplog.set_level(logging.WARNING)
    caplog.set_level(logging.WARNING, "homeassistant")


@pytest.fixture(params=["bridge", "spi"])
async def add_wire(request, virtual_time, integration, tmp_path):
    with fake_spidev(tmp_path) as spidev:
        async with EsphomeSimulator() as simulator:

            def add(strip):
                if request.param == "spi":
                    spidev.set_bufsiz(65536)
                    return FlakyBus(spidev)
                simulator.chip = "fw1906" if len(strip["wiring"]) == 6 else "ge1603r"
                simulator.chips = strip["chips"]
                return FlakyBridge(simulator)

            yield add


async def until_available(rig):
    async with asyncio.timeout(60):
        while rig.state() == "unavailable":  # noqa: ASYNC110
            await asyncio.sleep(1)


def expected_bytes(color, brightness):
    """Return the design's duties, and not less than what keeps the colour's hue."""
    shares = [(value / max(color)) ** 2.2 for value in color]
    lowest = 1 / min(share for share in shares if share >= 1 / 8)
    strongest = max(curve(max(color) * brightness / 255), lowest)
    return [share * strongest for share in shares]


async def come_to_rest(rig):
    await until_available(rig)
    await rig.call("clear_layer", transition=0)
    if rig.state() == "on":
        # Brightness alone keeps the pattern, and this ends the effects.
        await rig.on(
            effect="off", brightness=rig.attributes()["brightness"], transition=0
        )
    await asyncio.sleep(60)
    await until_available(rig)
    await asyncio.sleep(20)
    # Three lost probes in a row can come at any time.
    await until_available(rig)


def assert_leds_match_the_lights(rig, wire, wiring, used_chips):
    """Compare each pixel's LEDs with what its own light reports."""
    size = len(wiring)
    data = b"".join(wire.data[chip * size : (chip + 1) * size] for chip in used_chips)
    assert sum(data) == sum(wire.data)
    pixels = decode(data, wiring)[:: -1 if rig.entry.options.get("reverse") else 1]
    limited = rig.state("binary_sensor.desk_current_limiter") == "on"
    for number, pixel in enumerate(pixels, 1):
        light = rig.hass.states.get(f"light.desk_pixel_{number}")
        assert any(pixel) == (light.state == "on")
        if light.attributes["color_mode"] == "rgb" and not limited:
            expected = expected_bytes(
                light.attributes["rgb_color"], light.attributes["brightness"]
            )
            assert pixel == pytest.approx([*expected, 0, 0], abs=2)


async def store_scenes(hass, scenes):
    with patch(
        "homeassistant.config.async_hass_config_yaml", return_value={"scene": scenes}
    ):
        await hass.services.async_call("scene", "reload", blocking=True)
    await hass.async_block_till_done()


async def save_scene(rig, wire):
    """Store the strip as the only scene, and return a function that checks it."""
    options, frame = dict(rig.entry.options), wire.data
    scenes = [
        {
            "name": "Saved",
            "entities": {rig.light: {"state": rig.state(), **rig.attributes()}},
        }
    ]
    await store_scenes(rig.hass, scenes)

    async def check():
        await rig.set_options(**options)
        await store_scenes(rig.hass, scenes)
        await until_available(rig)
        await rig.restore("saved")
        await come_to_rest(rig)
        assert wire.data == frame

    return check


@pytest.mark.parametrize("seed", SEEDS)
async def test_random_use(hass, add_wire, seed, request, caplog):
    assert await async_setup_component(hass, "scene", {})
    rng = random.Random(f"{request.node.callspec.id} {seed}")
    strip = random_strip(rng) | {"lights": "pixels", "gamma": 2.2}
    # Most strips have their few pixels spread over three or four packets.
    pixel_chips = strip["chips"]
    if seed % 5:
        strip["chips"] = rng.randint(3000, 5000) // len(strip["wiring"])
    used_chips = sorted(rng.sample(range(strip["chips"]), pixel_chips))
    skip = ",".join(str(n + 1) for n in range(strip["chips"]) if n not in used_chips)
    wire = add_wire(strip)
    idle_ma = strip["chips"] * IDLE_MA[len(strip["wiring"])]
    limit_ma = idle_ma + pixel_chips * OUTPUT_MA * 1.2
    entry = strip_entry(
        wire.connection | {"skip": skip},
        "one",
        max_current_ma=limit_ma,
        channel_current_ma=OUTPUT_MA,
        reverse=False,
        warm_kelvin=2700,
        **strip,
    )
    entry.add_to_hass(hass)
    rig = Rig(hass, entry, SimulatedStrip(0))
    await rig.start()

    check_scene = None
    for step in range(1, STEPS + 1):
        chance = rng.random()
        if chance < 0.01:
            await rig.reload()
        elif chance < 0.02:
            await rig.set_options(
                reverse=rng.random() < 0.5,
                default_transition=rng.choice([0, 0.3]),
                warm_kelvin=rng.choice([2200, 2700, 4000]),
            )
        elif chance < 0.03:
            await store_scenes(hass, [])
            await rig.restart()
        elif chance < 0.05:
            wire.misbehave(rng)
        else:
            await until_available(rig)
            lights = sorted(hass.states.async_all("light"), key=lambda s: s.entity_id)
            action, target, fields = random_call(rng, lights, moving=True)
            await rig.call(action, target, **fields)
        if step % 100 == 0:
            await come_to_rest(rig)
            assert_leds_match_the_lights(rig, wire, strip["wiring"], used_chips)
            if step % 200 == 0:
                await check_scene()
            else:
                check_scene = await save_scene(rig, wire)

    if seed % 5 and isinstance(wire, FlakyBridge):
        assert wire.torn_frames > 0
    highest = max(idle_ma + sum(frame) * OUTPUT_MA / 255 for frame in wire.frames)
    assert highest <= limit_ma + 1e-6
    assert not [record for record in caplog.records if record.levelno >= logging.ERROR]


async def test_reloads_leak_nothing(hass, add_strip):
    rig = await add_strip(
        chips=2,
        lights="halves",
        segments=[segment("Left", 1, 2)],
        power_switch="switch.a",
    )

    async def census(reloads):
        await rig.on(effect="rainbow")
        for _ in range(reloads):
            await rig.reload()
        await rig.off()
        # Until the registries have saved, they listen for the final write.
        await asyncio.sleep(200)
        # Home Assistant keeps every platform object that it ever made.
        entity_platform.async_get_platforms(hass, DOMAIN)[: -len(PLATFORMS)] = []
        # The test's stand-in for storage records every call.
        Store._async_write_data.reset_mock()  # noqa: SLF001
        Store._async_load.reset_mock()  # noqa: SLF001
        gc.collect()
        ours = tracemalloc.Filter(True, f"*/custom_components/{DOMAIN}/*")
        traces = tracemalloc.take_snapshot().filter_traces([ours]).traces
        held = len(asyncio.all_tasks()), open_files(), hass.bus.async_listeners()
        return held, sum(trace.size for trace in traces)

    tracemalloc.start()
    try:
        held_before, bytes_before = await census(5)
        held_after, bytes_after = await census(200)
    finally:
        tracemalloc.stop()
    assert held_after == held_before
    # One leaked engine of this strip is more than that.
    assert bytes_after - bytes_before < 20_000


async def test_eight_strips_run_effects_at_once(add_strip):
    effects = ["rainbow", "color_loop", "breathe", "comet", "twinkle", "candle", "fire"]
    rigs = [await add_strip(name=f"Strip{n}", chips=150) for n in range(8)]
    for rig, effect in zip(rigs, [*effects, "rainbow"], strict=True):
        await rig.on(rgb_color=RED)
        await rig.call("start_effect", effect=effect, speed=4)
    marks = [len(rig.leds.frames) for rig in rigs]
    await asyncio.sleep(4)
    for rig, since in zip(rigs, marks, strict=True):
        assert 150 < len(rig.leds.changes(since)) <= 201
        assert rig.leds.rejected == 0
