"""The card through reloads, restarts and absences."""

from contextlib import AsyncExitStack
import sys

from playwright.async_api import expect

from demo.strip import RED, decode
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


async def test_survives_a_restart(room, real_hass):
    await room.add_strip()
    card = await room.open_card()

    await real_hass.stop()
    try:
        await expect(card.notice).not_to_be_empty()
    finally:
        await real_hass.start()
    await room.paint("#0000ff", 4, 4)
    await card.live()
    await card.wait_for_look(4, looks_blue)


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
