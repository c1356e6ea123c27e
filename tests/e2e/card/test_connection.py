"""The card through reloads, restarts and absences."""

import asyncio
from contextlib import AsyncExitStack, asynccontextmanager
import json
import sys

from playwright.async_api import expect

from demo.hass import START_TIMEOUT
from demo.strip import RED, SimulatedStrip, decode
from demo.waiting import wait_until

from ..conftest import running_hass
from .common import (
    BROWSER_TEST,
    DESK,
    Room,
    Tabs,
    card_config,
    looks_blue,
    looks_red,
    showing,
)

pytestmark = BROWSER_TEST

# An integration that is slow to start: it makes a file, and waits until that is gone.
GATE = """
import asyncio
from pathlib import Path

async def async_setup(hass, config):
    gate = Path(hass.config.path("gate"))
    gate.touch()
    while gate.exists():
        await asyncio.sleep(0.1)
    return True
"""


async def test_works_on_the_oldest_supported_release(tabs, tmp_path):
    async with (
        running_hass(tmp_path, python=sys.executable) as hass,
        AsyncExitStack() as cleanup,
    ):
        room = Room(hass, Tabs(tabs.browser, hass.client, cleanup), cleanup)
        strip = await room.add_strip()
        card = await room.open_card()

        await card.drag(await card.spot(3), await card.spot(10))
        await strip.wait_for_pixels(showing(RED, 3, 10))
        await card.wait_for_look(3, looks_red)

        await card.open_tool("Scenes")
        await card.root.get_by_label("Name of a new scene").fill("Bar")
        await card.press("Enter")
        await expect(card.button("Bar")).to_be_visible()
        await card.root.get_by_role("tab", name="Effects").click()
        await card.button("Fire").click()
        await expect(card.root).to_contain_text("On · 100% · Fire")
        await card.undo.click()
        await strip.wait_for_pixels(showing(RED, 3, 10))


async def test_unavailable_and_back(room):
    bridge = await room.add_bridge()
    card = await room.open_card()

    await bridge.stop()
    # A strip that has just started misses its bridge much sooner.
    await room.client.reload_entry(room.entry_id)
    await room.client.wait_for_state(DESK, "unavailable")
    await expect(card.notice).to_have_text("The strip is unavailable")
    await expect(card.power).to_be_disabled()
    await expect(card.brightness).to_be_disabled()

    await bridge.start()
    await card.live()
    await card.page.mouse.click(*await card.spot(2))
    await wait_until(lambda: decode(bridge.leds, "CWXGRB") == showing(RED, 2, 2))


async def test_survives_a_reload(room):
    await room.add_strip()
    card = await room.open_card()

    await room.client.reload_entry(room.entry_id)
    await room.client.add_segment(room.entry_id, "Lamp", 1, 6)
    await expect(card.picture).to_have_text("Lamp")
    await room.paint("#0000ff", 4, 4)
    await card.wait_for_look(4, looks_blue)
    assert len(card.commands("fw1906_strip/subscribe")) == 1


@asynccontextmanager
async def starting(hass):
    """Start Home Assistant, which sets up the integration only after the block."""
    components = hass.config / "custom_components"
    (components / "gate").mkdir()
    (components / "gate/__init__.py").write_text(GATE)
    gate = {"domain": "gate", "name": "Gate", "version": "1.0"}
    (components / "gate/manifest.json").write_text(json.dumps(gate))
    manifest = components / "fw1906_strip/manifest.json"
    usual = manifest.read_text()
    manifest.write_text(json.dumps(json.loads(usual) | {"dependencies": ["gate"]}))
    start = asyncio.create_task(hass.start())
    try:
        await wait_until((hass.config / "gate").exists, within=START_TIMEOUT)
        yield
    finally:
        (hass.config / "gate").unlink(missing_ok=True)
        await start
        manifest.write_text(usual)


async def test_survives_a_restart_and_appears_on_a_page_opened_in_it(room, real_hass):
    await room.add_strip()
    card = await room.open_card()

    await real_hass.stop()
    async with starting(real_hass):
        await expect(card.notice).to_have_text("Connecting\N{HORIZONTAL ELLIPSIS}")
        early = await room.open(card_config(), timezone_id="UTC")
        await expect(early.page.locator("hui-error-card")).to_be_attached()
    await room.paint("#0000ff", 4, 4)
    for each in (card, early):
        await each.live()
        await each.wait_for_look(4, looks_blue)


async def test_the_last_strip_takes_only_our_resource_with_it(room):
    async def urls():
        return [item["url"] for item in await room.client.ws("lovelace/resources")]

    theirs = "data:text/javascript,"
    await room.client.ws("lovelace/resources/create", res_type="module", url=theirs)
    async with SimulatedStrip(1) as one, SimulatedStrip(1) as other:
        entries = [
            await room.client.add_strip("Shelf", port=strip.port, chip_count=1)
            for strip in (one, other)
        ]
        for entry_id in entries:
            assert len(await urls()) == 2
            await room.client.remove_entry(entry_id)
    assert await urls() == [theirs]


async def test_unsubscribes_while_nobody_watches(room):
    await room.add_strip()
    card = await room.open_card()

    def subscriptions():
        ended = {end["subscription"] for end in card.commands("unsubscribe_events")}
        return {
            start["id"] for start in card.commands("fw1906_strip/subscribe")
        } - ended

    async def set_hidden(hidden):
        # A headless tab is never in the background by itself.
        await card.page.evaluate(
            """value => {
                Object.defineProperty(document, "hidden", {value, configurable: true});
                document.dispatchEvent(new Event("visibilitychange"));
            }""",
            hidden,
        )

    assert len(subscriptions()) == 1
    await set_hidden(True)
    await wait_until(lambda: not subscriptions())
    await room.paint("#0000ff", 4, 4)
    await set_hidden(False)
    await card.wait_for_look(4, looks_blue)
    assert len(subscriptions()) == 1

    await card.page.get_by_role("tab", name="Elsewhere").click()
    await wait_until(lambda: not subscriptions())


async def test_says_why_it_cannot_show_a_light(room):
    await room.add_strip(lights="pixels")
    card = await room.open(
        card_config(entity="light.desk_pixel_1"),
        card_config(entity="light.gone"),
        card_config(entity="zone.home"),
    )

    await expect(card.notice).to_have_text(
        [
            "This light is not an FW1906 strip or segment",
            "There is no light light.gone",
            "Edit this card and choose the light of a strip or a segment",
        ]
    )
