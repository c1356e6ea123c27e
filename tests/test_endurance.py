"""Long random use on a bad network. FW1906_ENDURANCE=10 runs ten times the seeds."""

import asyncio
import errno
import gc
import logging
import os
import random
import tracemalloc

import pytest

from demo.strip import decode
from homeassistant.helpers import entity_platform
from homeassistant.helpers.storage import Store

from .common import DOMAIN, RED, Rig, curve, open_files, segment, strip_entry
from .random_use import random_call, random_strip
from .strip.transport.bridges.esphome_simulator import EsphomeSimulator
from .strip.transport.spi.fake_spidev import fake_spidev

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
        simulator.loss = 0.2

    def misbehave(self, rng):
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
                    return FlakyBus(spidev)
                simulator.chip = "fw1906" if len(strip["wiring"]) == 6 else "ge1603r"
                simulator.chips = strip["chips"]
                return FlakyBridge(simulator)

            yield add


async def until_available(rig):
    async with asyncio.timeout(60):
        while rig.state() == "unavailable":  # noqa: ASYNC110
            await asyncio.sleep(1)


async def assert_leds_match_the_lights(rig, wire, wiring):
    """Compare each pixel's LEDs with what its own light reports."""
    await until_available(rig)
    if rig.state() == "on":
        # Brightness alone keeps the pattern, and this ends the effects.
        await rig.on(
            effect="off", brightness=rig.attributes()["brightness"], transition=0
        )
    await asyncio.sleep(60)
    await until_available(rig)
    await asyncio.sleep(6)

    pixels = decode(wire.data, wiring)[:: -1 if rig.entry.options.get("reverse") else 1]
    limited = rig.state("binary_sensor.desk_current_limiter") == "on"
    for number, pixel in enumerate(pixels, 1):
        light = rig.hass.states.get(f"light.desk_pixel_{number}")
        assert any(pixel) == (light.state == "on")
        if light.attributes["color_mode"] == "rgb" and not limited:
            scale = light.attributes["brightness"] / 255
            expected = [curve(value * scale) for value in light.attributes["rgb_color"]]
            assert pixel == pytest.approx([*expected, 0, 0], abs=2)


@pytest.mark.parametrize("seed", SEEDS)
async def test_random_use(hass, add_wire, seed, request, caplog):
    rng = random.Random(f"{request.node.callspec.id} {seed}")
    strip = random_strip(rng) | {"lights": "pixels", "gamma": 2.2}
    wire = add_wire(strip)
    idle_ma = strip["chips"] * IDLE_MA[len(strip["wiring"])]
    limit_ma = idle_ma + strip["chips"] * OUTPUT_MA * 1.2
    entry = strip_entry(
        wire.connection,
        "one",
        max_current_ma=limit_ma,
        channel_current_ma=OUTPUT_MA,
        **strip,
    )
    entry.add_to_hass(hass)
    rig = Rig(hass, entry, None)
    await rig.start()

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
        elif chance < 0.04:
            wire.misbehave(rng)
        else:
            await until_available(rig)
            lights = sorted(hass.states.async_all("light"), key=lambda s: s.entity_id)
            action, target, fields = random_call(rng, lights, moving=True)
            await rig.call(action, target, **fields)
        if step % 100 == 0:
            await assert_leds_match_the_lights(rig, wire, strip["wiring"])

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
        entity_platform.async_get_platforms(hass, DOMAIN)[:-3] = []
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
