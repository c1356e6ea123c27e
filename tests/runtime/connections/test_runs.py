"""Strips of several runs, with skipped chips, and segments in pieces."""

import asyncio
from itertools import pairwise
import random

import pytest

from demo.strip import DARK, Pixel, SimulatedStrip
from homeassistant.config_entries import ConfigSubentry, ConfigSubentryData
from homeassistant.setup import async_setup_component
from tests.common import BLUE, GREEN, RED, Rig, repair_issues, segment, strip_entry
from tests.simulators.esphome import EsphomeSimulator

# Each list has the same kinds of LED.
FAMILIES = [
    [("fw1906", "CWXGRB"), ("fw1906", "WXGRBC"), ("ws2805", "RGBWC")],
    [("fw1906", "GRBBGR"), ("ws2812b", "GRB"), ("ge1603r", "RGB")],
    [("sk6812", "GRBW"), ("ws2814", "WRGB"), ("fw1906", "RGBWXX")],
]


def run_data(leds, chip="fw1906", **fields):
    return {
        "transport": "generic",
        "host": "127.0.0.1",
        "port": leds.port,
        "chip": chip,
        "chip_count": leds.chip_count,
        "wiring": leds.wiring,
        "reverse": False,
        **fields,
    }


async def add_runs(hass, first, *further, segments=(), **description):
    runs = [
        ConfigSubentryData(
            subentry_type="run", title=f"Run {number}", unique_id=None, data=data
        )
        for number, data in enumerate(further, 2)
    ]
    first = dict(first)
    entry = strip_entry(
        first,
        "first",
        chips=first["chip_count"],
        wiring=first["wiring"],
        chip=first["chip"],
        reverse=first.pop("reverse"),
        segments=[*segments, *runs],
        **description,
    )
    entry.add_to_hass(hass)
    rig = Rig(hass, entry, SimulatedStrip(0))
    await rig.start()
    return rig


def random_pieces(rng, count):
    """Return ranges, from 1 and inclusive, that share no pixel."""
    cuts = sorted(rng.sample(range(count + 1), min(count + 1, rng.randint(2, 5))))
    pieces = [(start + 1, stop) for start, stop in pairwise(cuts)]
    first, *more = rng.sample(pieces, rng.randint(1, len(pieces)))
    return [first, *(piece[:: rng.choice([1, -1])] for piece in more)]


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.slow
async def test_every_pixel_is_at_the_right_bytes_of_the_right_wire(
    hass, add_leds, seed
):
    rng = random.Random(seed)
    family, wires, data, places = rng.choice(FAMILIES), [], [], []
    for _ in range(rng.randint(1, 4)):
        (chip, wiring), chips = rng.choice(family), rng.randint(1, 9)
        skip = rng.sample(range(1, chips + 1), rng.randrange(chips) // 2)
        reverse = rng.random() < 0.5
        wires.append(leds := await add_leds(chips, wiring))
        data.append(
            run_data(leds, chip, skip=", ".join(map(str, skip)), reverse=reverse)
        )
        per_chip = len(leds.pixels) // chips
        own = [
            (leds, n) for n in range(len(leds.pixels)) if n // per_chip + 1 not in skip
        ]
        places += own[::-1] if reverse else own

    lights, segments = {"light.desk": list(range(1, len(places) + 1))}, []
    for number in range(3):
        pieces, reverse = random_pieces(rng, len(places)), rng.random() < 0.5
        more = ", ".join(f"{first}-{last}" for first, last in pieces[1:])
        segments.append(
            segment(f"Part {number}", *pieces[0], reverse=reverse, more=more)
        )
        pixels = [
            n
            for a, b in pieces
            for n in (range(a, b + 1) if a <= b else range(a, b - 1, -1))
        ]
        lights[f"light.part_{number}"] = pixels[::-1] if reverse else pixels
    rig = await add_runs(hass, *data, segments=segments, gamma=1)

    for light, pixels in lights.items():
        first, last = sorted(rng.choices(range(1, len(pixels) + 1), k=2))
        colors = [
            [rng.randint(1, 255) for _ in range(3)] for _ in pixels[first - 1 : last]
        ]
        await rig.off()
        await rig.call(
            "paint",
            light,
            colors=colors,
            mode="repeat",
            first=first,
            last=last,
            brightness=255,
        )
        expected = {leds: [DARK] * len(leds.pixels) for leds in wires}
        for number, color in zip(pixels[first - 1 : last], colors, strict=True):
            leds, index = places[number - 1]
            expected[leds][index] = Pixel(*color)
        assert {leds: leds.pixels for leds in wires} == expected

        mix = rig.attributes(light)["effect"]
        if mix != "off":
            await rig.on(light, rgb_color=GREEN)
            await rig.restart()
            await rig.on(light, effect=mix)
            assert {leds: leds.pixels for leds in wires} == expected


@pytest.mark.parametrize(
    ("action", "fields"),
    [
        ("start_effect", {"effect": "comet", "colors": ["red", "blue"]}),
        ("wipe", {"color": "red", "duration": 4}),
        ("light.turn_on", {"flash": "long", "rgb_color": RED}),
    ],
)
async def test_moving_things_cross_joints_and_seams(
    hass, add_leds, add_strip, move_wall_clock, action, fields
):
    plain = await add_strip(name="Plain", chips=8)
    near, far = await add_leds(4), await add_leds(4)
    ring = segment("Ring", 7, 8, more="1-6")
    rig = await add_runs(
        hass, run_data(near), run_data(far, reverse=True), segments=[ring]
    )
    await rig.call(action, ["light.plain", "light.ring"], **fields)
    for _ in range(4):
        pixels = near.pixels + far.pixels[::-1]
        for ours, theirs in zip(
            pixels[6:] + pixels[:6], plain.leds.pixels, strict=True
        ):
            assert ours == pytest.approx(theirs, abs=25)
        await asyncio.sleep(0.83)
    assert len(near.changes()) > 2


async def test_effect_in_pieces_outlives_a_restart(hass, add_strip):
    assert await async_setup_component(hass, "scene", {})
    rig = await add_strip(chips=12, segments=[segment("Seam", 11, 12, more="2-1")])
    await rig.on("light.seam", effect="rainbow")
    await rig.restart()
    assert rig.attributes("light.seam")["effect"] == "rainbow"
    assert rig.leds.lit == [1, 2, 11, 12]


async def test_slow_run_does_not_hold_up_a_fast_one(hass, add_leds):
    slow, fast = await add_leds(2000), await add_leds(20)
    rig = await add_runs(hass, run_data(slow), run_data(fast))
    await rig.call("start_effect", effect="rainbow", speed=5)
    marks = len(slow.frames), len(fast.frames)
    await asyncio.sleep(2)
    # 12,000 bytes take 123 ms.
    assert len(slow.changes(marks[0])) in (16, 17)
    assert len(fast.changes(marks[1])) >= 99


async def test_run_that_is_away_is_named_and_catches_up(hass, add_leds):
    near = await add_leds(2)
    async with EsphomeSimulator(chips=2) as bridge:
        far = run_data(near) | {
            "transport": "esphome",
            "port": bridge.port,
            "mac": bridge.mac,
        }
        rig = await add_runs(hass, run_data(near), far)
        await rig.on(rgb_color=RED)
        await bridge.stop()
        await asyncio.sleep(20)
        assert repair_issues(hass)["run_away"]["strip"] == "Desk: Run 2"
        assert rig.state("sensor.desk_estimated_current") == str(2 * (3 + 18))
        await rig.on(rgb_color=BLUE)
        assert near.pixels == [Pixel(*BLUE)] * 2
        await bridge.start()
        await asyncio.sleep(3)
        assert (bridge.leds, repair_issues(hass)) == (near.data, {})
        await hass.config_entries.async_remove(rig.entry.entry_id)
        await rig.settle()
        assert bridge.leds == near.data == bytes(12)


async def test_limit_covers_all_runs_at_each_chips_current(hass, add_leds):
    strong, weak = await add_leds(10, "RGB"), await add_leds(10, "RGB")
    rig = await add_runs(
        hass,
        run_data(strong, "ge1603r"),
        run_data(weak, "everlight"),
        max_current_ma=20 + 107.5,
    )
    await rig.on(rgb_color=RED)
    # At full red they would draw 165 and 50 mA, beside the chips' own 20.
    assert strong.pixels == weak.pixels == [Pixel(red=127)] * 10


async def test_deleted_run_goes_dark_and_cuts_no_segment_silently(
    hass, add_leds, entity_registry
):
    near, far = await add_leds(2), await add_leds(2)
    segments = [segment("Across", 3, 4)]
    rig = await add_runs(
        hass, run_data(near), run_data(far), segments=segments, lights="pixels"
    )
    await rig.on(rgb_color=RED)
    hass.config_entries.async_remove_subentry(rig.entry, list(rig.entry.subentries)[-1])
    await asyncio.sleep(1)
    assert (near.lit, far.lit) == ([1, 2], [])
    assert repair_issues(hass)["segment_lost"]["segment"] == "Across"
    assert rig.state("light.across") == "unavailable"
    lights = {
        e.entity_id for e in entity_registry.entities.values() if e.domain == "light"
    }
    assert lights == {
        "light.desk",
        "light.across",
        "light.desk_pixel_1",
        "light.desk_pixel_2",
    }


async def test_runs_that_are_deleted_in_quick_succession_all_go_dark(hass, add_leds):
    near, middle, far = await add_leds(2), await add_leds(2), await add_leds(2000)
    rig = await add_runs(hass, *map(run_data, (near, middle, far)))
    await rig.on(rgb_color=RED)
    for run in reversed(list(rig.entry.subentries)):
        hass.config_entries.async_remove_subentry(rig.entry, run)
        # The long run takes half a second to let go of.
        await asyncio.sleep(0.2)
    await asyncio.sleep(2)
    assert (near.lit, middle.lit, far.lit) == ([1, 2], [], [])


async def test_long_fade_goes_on_when_a_run_is_added(hass, add_leds, move_wall_clock):
    near, far = await add_leds(1), await add_leds(1)
    rig = await add_runs(hass, run_data(near), gamma=1)
    await rig.on(rgb_color=RED, transition=255)
    await asyncio.sleep(50)
    run = ConfigSubentry(
        subentry_type="run", title="Far", unique_id=None, data=run_data(far)
    )
    hass.config_entries.async_add_subentry(rig.entry, run)
    await asyncio.sleep(50)
    assert near.pixels + far.pixels == [Pixel(red=100), DARK]
