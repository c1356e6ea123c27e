"""The forms on a phone, where the frontend decides what is sent and what is in view."""

from contextlib import AsyncExitStack
import itertools
import json

from playwright.async_api import expect
import pytest_asyncio

from demo.client import DOMAIN
from demo.strip import HEADER, SimulatedStrip
from demo.waiting import wait_until
from tests.simulators.wled import Output, Settings, WledSimulator

from .browser import TIMEOUT_MS, chromium, logged_in_page
from .conftest import E2E

pytestmark = E2E
expect.set_options(timeout=TIMEOUT_MS)

PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True}
SAVED = "Reconfiguration was successful"


class SharedReceiver(SimulatedStrip):
    """Notes at which RGB pixels the packets start."""

    def __init__(self):
        super().__init__(16, "GRB")
        self.starts = set()

    def datagram_received(self, data, addr):
        *_, offset, _ = HEADER.unpack_from(data)
        self.starts.add(offset // 3)


class Owner:
    """Works the integration's page, and leaves a picture of each form submitted."""

    def __init__(self, page, client, stack, pictures):
        self.page = page
        self.client = client
        self.dialog = page.locator("dialog-data-entry-flow")
        self._stack = stack
        self._pictures = (pictures / f"{n:02}.png" for n in itertools.count())

    async def serve(self, receiver):
        return await self._stack.enter_async_context(receiver)

    async def leds(self, chips=4, wiring="CWXGRB"):
        return await self.serve(SimulatedStrip(chips, wiring))

    async def add_strip(self, name, leds, **fields):
        fields = {"chip_count": leds.chip_count, "wiring": leds.wiring} | fields
        entry = await self.client.add_strip(name, port=leds.port, **fields)
        self._stack.push_async_callback(self.client.remove_entry, entry)
        await self.client.wait_for_state(f"light.{name.lower()}", "off")
        return entry

    async def row(self, name):
        await self.page.goto(f"/config/integrations/integration/{DOMAIN}")
        return self.page.locator("ha-config-entry-row").filter(has_text=name)

    async def reconfigure(self, name, what):
        row = await self.row(name)
        await row.get_by_role("button", name="Menu").first.tap()
        await self.page.get_by_role("menuitem", name="Reconfigure").tap()
        await self.dialog.get_by_text(what).tap()

    def number(self, label):
        return self.dialog.get_by_role("spinbutton", name=label)

    async def choose(self, label, option):
        await self.dialog.locator("ha-select").filter(has_text=label).tap()
        await self.page.get_by_role("menuitem", name=option).tap()

    async def sees(self, text):
        await expect(self.dialog.get_by_text(text).first).to_be_in_viewport()
        picture = await self.page.screenshot(animations="disabled")
        next(self._pictures).write_bytes(picture)

    async def submit(self, then):
        await self.dialog.locator("ha-dialog-footer").get_by_role("button").tap()
        await self.sees(then)

    async def start_assistant(self, name):
        await self.reconfigure(name, "Change the chips")
        await self.sees("have them counted")
        await self.submit("Wiring and lights")
        await self.choose("Wiring", "Find it with the assistant")
        await self.submit("Channel 1 of 6")

    async def answer(self, color, then):
        await self.dialog.get_by_role("radio", name=color).tap()
        await self.submit(then)


@pytest_asyncio.fixture(scope="module", loop_scope="module")
async def tab(real_hass):
    async with (
        chromium() as browser,
        logged_in_page(browser, real_hass.client, **PHONE) as page,
    ):
        page.on("dialog", lambda leaving: leaving.accept())
        yield page


@pytest_asyncio.fixture(loop_scope="module")
async def owner(real_hass, tab, tmp_path):
    async with AsyncExitStack() as stack:
        yield Owner(tab, real_hass.client, stack, tmp_path)


async def test_assistant_after_a_reload_on_a_strip_of_two_runs(owner):
    near, far, client = await owner.leds(), await owner.leds(), owner.client
    entry = await owner.add_strip("Cove", near)
    await client.add_run(entry, "Far", port=far.port, chip_count=4)
    await client.wait_for_state("light.cove_pixel_8_white", "off")
    await client.call("light.turn_on", entity_id="light.cove", rgb_color=[255, 0, 0])
    await wait_until(lambda: far.lit)

    await owner.start_assistant("Cove")
    await owner.answer("Cold white", "Channel 2 of 6")
    await owner.start_assistant("Cove")
    cold = bytes([24, 0, 0, 0, 0, 0]) * 4
    await wait_until(lambda: near.data == cold and not far.lit)
    near.frames.clear()
    await wait_until(lambda: len(near.frames) > 2)
    assert {frame.data for frame in near.frames} == {cold}

    # The strip turns out to have no cold white, and neither has its other run.
    for channel, color in enumerate(["Nothing", "Warm", "Nothing", "Green", "Red"], 2):
        await owner.answer(color, f"Channel {channel} of 6")
    await owner.answer("Blue", "only chip 4 is lit")
    await wait_until(lambda: (near.lit, far.lit) == ([4], []))
    await owner.submit("other kinds of LED")
    await owner.dialog.locator("ha-switch").first.tap()
    await owner.submit("Cove: Far is set up as CWXGRB")
    await owner.submit(SAVED)

    async def has_one_white():
        modes = (await client.state("light.cove"))["attributes"][
            "supported_color_modes"
        ]
        return "rgbww" not in modes

    await wait_until(has_one_white)
    await wait_until(lambda: near.lit == far.lit == [1, 2, 3, 4])


async def test_new_port_and_emptied_limit_on_a_shared_receiver(owner):
    old, new = await owner.leds(4, "GRB"), await owner.serve(SharedReceiver())
    await owner.add_strip("Desk", old, chip="ws2812b", start=0)
    await owner.add_strip("Shelf", old, chip="ws2812b", start=12, max_current_ma=900)

    await owner.reconfigure("Shelf", "Change the bridge")
    await owner.number("UDP port").fill("70000")
    await owner.submit("from 1 to 65535")
    await owner.number("UDP port").fill(str(new.port))
    await owner.submit("This receiver also drives Desk")
    await expect(owner.number("Start")).to_have_value("12")
    await owner.number("Current limit").fill("")
    await owner.submit("Enter what the power supply can give")
    await owner.number("Current limit").fill("0")
    await owner.submit("Wiring and lights")
    await expect(owner.dialog.get_by_text("white light")).to_have_count(0)
    await expect(owner.dialog.get_by_text("plain white")).to_have_count(0)
    await owner.submit(SAVED)
    await wait_until(lambda: new.starts == {0, 12})


async def test_error_in_a_folded_section_is_in_view(owner):
    await owner.add_strip("Bench", await owner.leds())
    row = await owner.row("Bench")
    await row.get_by_role("button", name="Configure").first.tap()
    live = owner.dialog.get_by_role("heading", name="Live input")
    await live.tap()
    await owner.number("UDP port").fill("")
    await live.tap()
    await owner.submit("required")

    for section in "Behavior", "Color", "Live input":
        await owner.dialog.get_by_role("heading", name=section).tap()
    await owner.number("UDP port").fill("70000")
    await live.tap()
    await owner.submit("Under Live input, set UDP port to a number from 0 to 65535.")


async def test_segment_that_another_tab_deleted(owner):
    client = owner.client
    entry = await owner.add_strip("Stairs", await owner.leds())
    await client.add_segment(entry, "Top", 1, 2)
    half = await client.wait_for_state("light.stairs_pixel_3_color", "off")
    assert half["attributes"]["friendly_name"] == "Stairs Pixel 3 color"

    row = await owner.row("Stairs")
    await expect(row.get_by_text("Stairs Pixel")).to_be_visible()
    await row.get_by_role("button", name="Edit segment").tap()
    await owner.sees("Segments may overlap")
    (top,) = await client.ws("config_entries/subentries/list", entry_id=entry)
    await client.ws(
        "config_entries/subentries/delete",
        entry_id=entry,
        subentry_id=top["subentry_id"],
    )
    await owner.submit("deleted while the form was open")


async def test_from_wled_with_the_suggested_answers(owner):
    outputs = [Output(len=60, type=28), Output(start=60, len=40)]
    wled = await owner.serve(WledSimulator(settings=Settings(ins=outputs, maxpwr=5000)))
    segments = [{"start": 10, "stop": 30, "n": "Books *"}, {"start": 0, "stop": 5}]
    state = json.dumps(wled.state() | {"seg": segments}).encode()
    wled.web.replies["/json/state"] = (200, state)
    wled.name = "Wall"

    await owner.page.goto("/config/integrations/dashboard")
    await owner.page.get_by_role("button", name="Add integration").tap()
    await owner.page.locator("dialog-add-integration input").fill("FW1906")
    await owner.page.locator("ha-integration-list-item").first.tap()
    await owner.dialog.get_by_text("To a bridge on the network").tap()
    await owner.dialog.get_by_role("textbox", name="Host").fill(wled.address)
    await owner.number("UDP port").fill(str(wled.port))
    await owner.submit("60 FW1906 chips can draw up to 5580 mA")
    await expect(owner.number("Current limit")).to_have_value("3000")
    await owner.submit("Change on the bridge")
    wled.settings = Settings(ins=[Output(len=120), Output(start=120, len=40)])
    await owner.submit("60 of these chips can draw up to 5580 mA")
    await owner.choose("Wiring", "CWXGRB")
    await owner.sees("they start disabled")
    await owner.submit("presets and effects no longer show")
    await owner.sees("will go dark: 2")
    await owner.sees("Each gets a light: Books *.")
    await owner.submit("Name and assign")

    client = owner.client
    await client.wait_for_state("light.books", "off")
    await client.call("light.turn_on", entity_id="light.books", rgb_color=[255, 0, 0])
    red = bytes([0, 0, 0, 0, 255, 0])
    await wait_until(lambda: wled.leds[:360] == bytes(60) + red * 20 + bytes(180))
    assert await client.state("light.wall_pixel_1_color") is None
    (entry,) = await client.ws("config_entries/get", domain=DOMAIN)
    await client.remove_entry(entry["entry_id"])


async def test_options_in_two_tabs(owner):
    entry = await owner.add_strip("Porch", await owner.leds())
    row = await owner.row("Porch")
    await row.get_by_role("button", name="Configure").first.tap()
    await owner.dialog.get_by_role("heading", name="Color").tap()
    await owner.client.options_flow(entry, {"power": {"max_current_ma": 2000}})
    await owner.number("Gamma").fill("2")
    await owner.submit("successfully saved")

    report = await owner.client.rest("GET", f"/api/diagnostics/config_entry/{entry}")
    assert report["data"]["options"] == {"max_current_ma": 2000, "gamma": 2}


async def test_segment_shows_its_new_numbers_and_refuses_a_blank_name(owner):
    entry = await owner.add_strip("Hall", await owner.leds(10))
    await owner.client.add_segment(entry, "Door", 1, 3)
    await owner.client.options_flow(entry, {"behavior": {"reverse": True}})

    row = await owner.row("Hall")
    await row.get_by_role("button", name="Edit segment").tap()
    await expect(owner.number("First pixel")).to_have_value("10")
    await expect(owner.number("Last pixel")).to_have_value("8")
    name = owner.dialog.get_by_role("textbox", name="Name")
    await name.fill("\u200b")
    await owner.submit("Enter a name.")
    await name.fill("x" * 256)
    await owner.submit("Shorten it to 255.")
    await name.fill("Front door")
    await owner.submit(SAVED)
