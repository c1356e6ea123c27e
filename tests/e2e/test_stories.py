"""Runs all stories at once in one Home Assistant, and then what needs it alone."""

import asyncio
from contextlib import AsyncExitStack
from datetime import datetime
from pathlib import Path
import time

import pytest
import pytest_asyncio

from benchmarks.bench import cpu_during, cpu_time
from demo.client import DOMAIN, ApiError, Client
from demo.hass import install_extra
from demo.strip import BLUE, DARK, RED, Pixel
from demo.waiting import wait_until
from tests.home import step

from .conftest import E2E, running_hass
from .stories import defaults, dim_end, effects, long_fades, one_queue, rooms, together
from .stories.house import House, brightness_of

pytestmark = E2E

# Those that take longest come first.
STORIES = {
    name.removeprefix("story_"): story
    for module in (dim_end, effects, long_fades, one_queue, defaults, rooms, together)
    for name, story in vars(module).items()
    if name.startswith("story_")
}
EXTRA_YAML = """
google_assistant:
  project_id: home
intent:
neighbors:
"""
CLOCK_BEHIND = """
import time
right = time.time
time.time = lambda: right() - 3600
"""


@pytest_asyncio.fixture(scope="module", loop_scope="module")
async def real_hass(tmp_path_factory):
    """Return a Home Assistant that has the stories' neighbours and a light profile."""
    config = tmp_path_factory.mktemp("hass")
    (config / "light_profiles.csv").write_text(one_queue.PROFILES)
    install_extra(Path(__file__).with_name("neighbors"), config)
    async with running_hass(config, extra_yaml=EXTRA_YAML) as instance:
        yield instance


@pytest_asyncio.fixture(scope="module", loop_scope="module")
async def house(real_hass):
    async with AsyncExitStack() as sockets:
        yield House(real_hass.client, sockets, asyncio.Lock())


@pytest_asyncio.fixture(scope="module", loop_scope="module")
async def running(request, house):
    """Start the stories that pytest has selected, and return their tasks."""
    names = [
        item.callspec.params["story"]
        for item in request.session.items
        if getattr(item, "function", None) is test_story
    ]
    tasks = {name: asyncio.create_task(STORIES[name](house)) for name in names}
    yield tasks
    for task in tasks.values():
        task.cancel()
    await asyncio.gather(*tasks.values(), return_exceptions=True)


@pytest_asyncio.fixture(loop_scope="module")
async def empty_house(house):
    """Return the house without the strips of earlier tests."""
    for entry in await house.client.ws("config_entries/get", domain=DOMAIN):
        await house.client.remove_entry(entry["entry_id"])
    return house


@pytest.mark.parametrize("story", STORIES)
async def test_story(running, story):
    await running[story]


async def test_calls_to_all(empty_house):
    strip = await empty_house.strip(lights="halves")
    await strip.on(rgb_color=RED[:3])
    await strip.on("all")
    assert await strip.at_rest() == [RED] * 4
    await strip.on("all", brightness=128)
    await strip.shows(Pixel(red=56))


async def test_a_group_comes_on_after_all_but_that_group_went_off(empty_house):
    spared, other = await empty_house.strip(), await empty_house.strip()
    group = await empty_house.group(spared.light)
    await other.on(rgb_color=RED[:3])
    others = {"entity_id": "all", "exclude": {"entity_id": group}}
    script = await empty_house.script(
        {"action": "light.turn_off", "target": others},
        step("light.turn_on", group, rgb_color=BLUE[:3]),
    )
    for _ in range(2):
        await empty_house.client.call(script)
        await spared.shows(BLUE)
        await other.shows(DARK)
        # The next time, no light is left to wait for.
        await spared.off()
        await spared.shows(DARK)


async def test_a_turn_off_needs_no_thread_of_the_executor(empty_house):
    client, strip = empty_house.client, await empty_house.strip(2100)
    await strip.on(rgb_color=RED[:3])
    await strip.shows(RED)
    await client.call("neighbors.fill_executor")
    try:
        async with asyncio.timeout(30):
            await strip.off()
        await strip.shows(DARK)
    finally:
        await client.call("neighbors.free_executor")


async def cpu_until_idle(hass, work):
    """Return the CPU seconds that some work costs Home Assistant in all."""

    async def idle():
        return await cpu_during(hass.pid, 0.3) < 0.01

    await wait_until(idle, "Home Assistant stays busy")
    before = cpu_time(hass.pid)
    await work
    await wait_until(idle, "Home Assistant stays busy")
    return cpu_time(hass.pid) - before


async def test_previews_end_with_the_guest_who_asked(real_hass, empty_house):
    owner, strip = empty_house.client, await empty_house.strip()
    made = await owner.ws(
        "config/auth/create", name="Guest", group_ids=["system-read-only"]
    )
    login = {"username": "guest", "password": "guest"}
    await owner.ws(
        "config/auth_provider/homeassistant/create", user_id=made["user"]["id"], **login
    )
    guest = Client(real_hass.url)
    await guest.log_in(**login)

    def preview(speed):
        return guest.ws(f"{DOMAIN}/preview", entity_id=strip.light, speed=speed)

    async def ask_and_leave():
        asked = [asyncio.create_task(preview(2 + n / 10)) for n in range(100)]
        await asyncio.wait(asked, return_when=asyncio.FIRST_COMPLETED)
        await guest.close()
        await asyncio.gather(*asked, return_exceptions=True)

    try:
        one = await cpu_until_idle(real_hass, preview(1))
        assert await cpu_until_idle(real_hass, ask_and_leave()) < 10 * one
    finally:
        await guest.close()


async def test_megabytes_of_colors_are_refused_unread(real_hass, empty_house):
    client, strip = empty_house.client, await empty_house.strip()
    # Nearly the 4 MiB that a websocket message can hold.
    call = {"entity_id": strip.light, "colors": "red, " * 800_000}

    async def refused():
        with pytest.raises(ApiError, match="4096"):
            await client.call(f"{DOMAIN}.paint", **call)

    assert await cpu_until_idle(real_hass, refused()) < 0.4
    assert await strip.at_rest() == [DARK] * 4


async def test_a_restart_under_16_layers_of_fire_and_a_wipe(real_hass, empty_house):
    client, fire = empty_house.client, await empty_house.strip(100)
    # Spares a reload for each segment.
    await client.ws("config_entries/disable", entry_id=fire.entry, disabled_by="user")
    segments = [await fire.segment(n, 3 * n + 1, 3 * n + 3) for n in range(32)]
    await client.ws("config_entries/disable", entry_id=fire.entry, disabled_by=None)
    await client.wait_for_state(segments[-1], "off")
    stairs = await empty_house.strip(120)
    began = time.monotonic()
    await stairs.do("wipe", color="red", duration=120)
    for layer in range(16):
        await fire.do("start_effect", segments, effect="fire", layer=f"fire {layer}")

    async def burns_and_answers():
        since = len(fire.frames)
        await wait_until(lambda: len(fire.changes(since)) > 5, "The fire stands still")
        async with asyncio.timeout(10):
            await client.wait_for_state(f"sensor.{fire.name}_layers", "16")

    await burns_and_answers()
    await stairs.wait_for(lambda pixels: pixels[0] == RED)
    lit = len(stairs.lit)
    # It is killed if SIGTERM has not stopped it within a minute.
    async with asyncio.timeout(45):
        await real_hass.stop()
    await real_hass.start()
    await burns_and_answers()
    await stairs.next_frame()
    reached = len(stairs.lit)
    assert lit <= reached <= time.monotonic() - began + 3
    await wait_until(lambda: len(stairs.lit) > reached, "The wipe does not go on")


async def test_a_fade_out_ends_in_time_by_a_wrong_clock(
    real_hass, empty_house, tmp_path
):
    strip = await empty_house.strip()
    await strip.on(rgb_color=[255, 0, 0], brightness=255, transition=0)
    await strip.off(transition=70)
    await strip.wait_for(lambda pixels: 0 < pixels[0].red < 240)
    await real_hass.stop()
    since, left_at = len(strip.frames), strip.pixels[0].red
    (tmp_path / "sitecustomize.py").write_text(CLOCK_BEHIND)
    real_hass.env["PYTHONPATH"] = str(tmp_path)
    await real_hass.start()
    state = await real_hass.client.wait_for_state(strip.light, "on")
    written = datetime.fromisoformat(state["last_updated"]).timestamp()
    assert time.time() - written > 3500

    await wait_until(lambda: strip.frames[-1].time > strip.frames[since].time + 4)
    first, last = strip.frames[since], strip.frames[-1]
    assert max(first.data) <= left_at
    # At this pace, it is dark within the time that it had left.
    fallen = brightness_of(max(first.data)) - brightness_of(max(last.data))
    assert fallen >= 255 * (last.time - first.time - 1.5) / 70
