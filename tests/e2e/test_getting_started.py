"""docs/getting-started.md in a browser, with the firmware built for this computer.

Steps 1 to 4 are hardware and downloads. The firmware's tests take the lines to paste.
"""

import asyncio
import re

from playwright.async_api import expect
import pytest

from demo.hass import ROOT
from demo.waiting import wait_until
from tests.firmware.conftest import start_bridge  # noqa: F401
from tests.firmware.host_bridge import PORT
from tests.flows.eyes import Eyes

from .browser import DESKTOP, PHONE, TIMEOUT_MS, chromium, logged_in_page
from .conftest import running_hass
from .mdns import announced

pytestmark = [pytest.mark.e2e, pytest.mark.usefixtures("loopback_only")]
expect.set_options(timeout=TIMEOUT_MS)

PAGE = " ".join((ROOT / "docs/getting-started.md").read_text().split())
WIRING = "WXGRBC"


def bold(label):
    """Return a label, which the page must name."""
    assert f"**{label}**" in PAGE
    return label


class Reader:
    """Follows the page, with a browser and a view of the strip."""

    def __init__(self, page, bridge, chips):
        """Know the chips on the pin, of which the firmware and forms are not told."""
        self.chips = chips
        self.page = page
        self.bridge = bridge
        self.dialog = page.locator("dialog-data-entry-flow")

    def look(self):
        return Eyes(self.bridge.shown(), self.chips, WIRING)

    async def press(self, label):
        await self.page.get_by_role("button", name=bold(label), exact=True).click()

    async def fill(self, role, label, text):
        await self.page.get_by_role(role, name=bold(label)).fill(text)

    async def submit(self, title):
        """Go on to a form of the assistant, and return what the strip then shows."""
        before = self.bridge.shown()
        await self.press("Next")
        await expect(self.dialog.get_by_text(title)).to_be_visible()
        await wait_until(
            lambda: self.bridge.shown() not in (before, bytes(len(before)))
        )
        return self.look()

    async def add_the_strip(self):
        await self.page.goto("/config/integrations/dashboard")
        await self.press("Add")
        await self.press("Next")
        await self.fill("textbox", "Name", "Desk")
        count = self.dialog.get_by_role("spinbutton", name=bold("Number of chips"))
        await expect(count).to_be_empty()
        await expect(
            self.dialog.get_by_role("spinbutton", name="Current limit")
        ).to_be_empty()
        await self.fill("spinbutton", "Current limit", "5000")
        await self.press("Next")

    async def name_the_colors(self):
        assistant = bold("Find it with the assistant")
        await expect(self.dialog.get_by_role("button", name=assistant)).to_be_visible()
        question = self.dialog.get_by_text(bold("Can you see the LEDs themselves?"))
        await expect(question).to_be_visible()
        for channel in range(1, 7):
            color = (await self.submit(f"Channel {channel} of 6")).color
            await expect(self.dialog.get_by_role("radio", checked=True)).to_have_count(
                0
            )
            label = "Nothing" if color == "none" else color.replace("_", " ")
            await self.dialog.get_by_role("radio", name=label).click()

    async def count_the_spots(self):
        for title in ": hundreds", ": tens", ": the last few":
            spots = (await self.submit(title)).spots
            await self.fill("spinbutton", "How many spots are lit?", str(spots))
        assert (await self.submit("Is the last chip lit?")).lit == [self.chips]
        await self.press("Submit")
        await self.press("Skip and finish")

    async def switch_it_on(self):
        await self.page.goto("/config/integrations/integration/fw1906_strip")
        devices = self.page.locator("ha-list-item-button")
        await devices.filter(has_text="Strip with").click()
        await self.page.get_by_role("switch", name="Toggle Desk").first.click(
            force=True
        )
        await wait_until(lambda: len(self.look().lit) == self.chips)

    async def paint_it(self):
        page = self.page
        await page.goto("/config/lovelace/dashboards")
        await self.press("Add dashboard")
        await page.get_by_text(bold("New dashboard from scratch")).click()
        await self.fill("textbox", "Title", "Strip")
        await self.press("Create")
        await expect(page.get_by_role("textbox", name="Title")).to_be_hidden()
        await page.goto("/dashboard-strip/0?edit=1")
        await page.get_by_role("button", name="Add card").first.click()
        await page.get_by_role("tab", name=bold("By card")).click()
        await page.get_by_placeholder("Search cards").fill("FW1906")
        cards = page.locator("hui-card-picker .card")
        await cards.filter(has_text=bold("FW1906 strip")).click()
        await self.press("Save")
        await self.press("Done")
        card = page.locator("hui-view fw1906-strip-card")
        await card.get_by_role("radio", name="Red", exact=True).click()
        await card.get_by_label("Pixels").click(position={"x": 5, "y": 5})
        await wait_until(lambda: {led for led, _ in self.look().chips[0]} == {"red"})

    async def save_a_scene(self):
        page = self.page
        await page.goto("/config/scene/dashboard")
        await page.get_by_text(bold("Create scene")).click()
        await page.get_by_role("button", name=bold("Add an entity")).click()
        picker = page.locator("ha-picker-combo-box")
        await picker.locator("input").fill("light.desk")
        await picker.get_by_text("Desk", exact=True).first.click()
        await self.press("Save")
        await self.fill("textbox", "Name", "First")
        await (
            page.locator("ha-dialog-footer").get_by_role("button", name="Save").click()
        )


def test_the_page_has_ten_steps_and_the_lines_of_the_firmware_page():
    assert re.findall(r"## (\d+)\.", PAGE) == [str(step) for step in range(1, 11)]
    (lines,) = re.findall(r"```yaml.*?```", PAGE)
    assert lines in " ".join((ROOT / "docs/esphome.md").read_text().split())


@pytest.mark.parametrize(
    ("viewport", "chips"), [(DESKTOP, 43), (PHONE, 287)], ids=["desktop", "phone"]
)
async def test_from_discovery_to_a_scene(start_bridge, tmp_path, viewport, chips):  # noqa: F811
    bridge = await asyncio.to_thread(start_bridge)
    async with (
        running_hass(tmp_path, extra_yaml="zeroconf:\n") as hass,
        # ESPHome's host platform announces nothing by itself.
        announced("host-bridge", PORT),
        chromium() as browser,
        logged_in_page(browser, hass.client, viewport=viewport) as page,
    ):
        reader, client = Reader(page, bridge, chips), hass.client
        await reader.add_the_strip()
        await reader.name_the_colors()
        await reader.count_the_spots()
        await reader.switch_it_on()
        assert [e for e in await client.states() if "light." in e] == ["light.desk"]
        await reader.paint_it()
        await reader.save_a_scene()

        await client.wait_for_state("scene.first", "unknown")
        # After saving, the editor applies the scene once more, at a moment of its own.
        await page.close()
        await asyncio.sleep(1)
        painted = bridge.shown()
        await client.call(
            "light.turn_on", entity_id="light.desk", color_name="blue", brightness=128
        )
        blue = bytes([0, 0, 0, 0, 56, 0]) * chips
        await wait_until(lambda: bridge.shows(blue))
        await client.call("scene.turn_on", entity_id="scene.first")
        await wait_until(lambda: bridge.shown() == painted)
