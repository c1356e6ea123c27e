"""The card in headless Chromium, with a real Home Assistant and a simulated strip."""

from contextlib import AsyncExitStack
from io import BytesIO
import json
import sys

from PIL import Image
from playwright.async_api import expect
import pytest
import pytest_asyncio

from demo.client import Client
from demo.strip import DARK, Pixel, SimulatedStrip, decode
from demo.waiting import wait_until
from tests.strip.transport.bridges.esphome_simulator import EsphomeSimulator

from .browser import PHONE, TIMEOUT_MS, chromium, logged_in_page
from .conftest import E2E, running_hass

pytestmark = E2E
expect.set_options(timeout=TIMEOUT_MS)

DESK = "light.desk"
DASHBOARD = "card-test"
# Few enough to lie in one row, even on a phone.
COUNT = 12

RED = Pixel(red=255)
GREEN = Pixel(green=255)
BLUE = Pixel(blue=255)
COLD = Pixel(cold=255)
WARM = Pixel(warm=255)


def showing(pixel, first, last, on=DARK):
    return [pixel if first <= number <= last else on for number in range(1, COUNT + 1)]


class Card:
    """The card on a page, used only as a person would use it."""

    def __init__(self, page):
        self.page = page
        self.root = page.locator("fw1906-strip-card")
        self.picture = self.root.get_by_label("Pixels")
        self.caption = self.root.locator("[aria-live]")
        self.notice = self.root.get_by_role("status")
        self.power = self.root.get_by_role("switch", name="Power")
        self.brightness = self.root.get_by_role("slider", name="Brightness")
        self.sent = []
        page.on("websocket", lambda socket: socket.on("framesent", self._record))

    def _record(self, text):
        self.sent.append(json.loads(text))

    def commands(self, kind):
        return [message for message in self.sent if message["type"] == kind]

    async def live(self):
        await expect(self.picture).to_be_visible()
        await expect(self.notice).to_be_empty()

    async def choose(self, brush):
        await self.root.get_by_role("radio", name=brush, exact=True).click()

    async def spot(self, number, count=COUNT):
        """Return where a pixel's colour LED is, in a strip of one row."""
        await self.picture.hover(trial=True)
        box = await self.picture.bounding_box()
        pitch = box["width"] / count
        return box["x"] + (number - 0.5) * pitch, box["y"] + pitch / 2

    async def drag(self, start, end):
        """Drag so fast that the browser reports no point in between."""
        await self.page.mouse.move(*start)
        await self.page.mouse.down()
        await self.page.mouse.move(*end)
        await self.page.mouse.up()

    async def swipe(self, start, end):
        devtools = await self.page.context.new_cdp_session(self.page)

        async def touch(kind, *points):
            event = {"type": kind, "touchPoints": [{"x": x, "y": y} for x, y in points]}
            await devtools.send("Input.dispatchTouchEvent", event)

        await touch("touchStart", start)
        for step in range(1, 5):
            point = [a + (b - a) * step / 4 for a, b in zip(start, end, strict=True)]
            await touch("touchMove", point)
        await touch("touchEnd")

    async def wait_for_look(self, number, condition, led="color"):
        """Wait until an LED's red, green and blue on the screen meet a condition."""
        seen = None

        async def looks_right():
            nonlocal seen
            image = Image.open(BytesIO(await self.picture.screenshot())).convert("RGB")
            pitch = image.width / COUNT
            depth = 0.5 if led == "color" else 1.28
            seen = image.getpixel((int((number - 0.5) * pitch), int(depth * pitch)))
            return condition(*seen)

        await wait_until(looks_right, lambda: f"The {led} LED {number} looks {seen}")


def looks_red(red, green, blue):
    return red > 220 and max(green, blue) < 150


def looks_blue(red, green, blue):
    return blue > 220 and max(red, green) < 150


def looks_warm(red, green, blue):
    return red > 220 and red > green > blue > 60


def looks_cold(red, green, blue):
    return blue > red > 180


def looks_dark(red, green, blue):
    return max(red, green, blue) < 110


class Room:
    """One test's strip and tabs, all gone when the test ends."""

    def __init__(self, hass, browser, cleanup):
        self.client = hass.client
        self._browser = browser
        self._cleanup = cleanup
        self.entry_id = None

    async def add_strip(self, count=COUNT, wiring="CWXGRB", **fields):
        strip = await self._cleanup.enter_async_context(SimulatedStrip(count, wiring))
        await self._add_entry(
            port=strip.port, chip_count=count, wiring=wiring, **fields
        )
        return strip

    async def add_bridge(self):
        bridge = await self._cleanup.enter_async_context(EsphomeSimulator(chips=COUNT))
        await self._add_entry(port=bridge.port, chip_count=COUNT, send_only=False)
        return bridge

    async def _add_entry(self, lights="none", **fields):
        self.entry_id = await self.client.add_strip("Desk", lights=lights, **fields)
        self._cleanup.push_async_callback(self.client.remove_entry, self.entry_id)
        await self.client.wait_for_state(DESK, "off")

    async def turn_on(self, **data):
        await self.client.call("light.turn_on", entity_id=DESK, transition=0, **data)

    async def paint(self, color, first, last):
        await self.client.call(
            "fw1906_strip.paint", entity_id=DESK, colors=[color], first=first, last=last
        )

    async def save_dashboard(self, *cards):
        section = {"type": "grid", "cards": list(cards)}
        views = [{"type": "sections", "sections": [section]}, {"title": "Elsewhere"}]
        await self.client.save_dashboard(DASHBOARD, "Test", {"views": views})

    async def open(self, *cards, **browser_options):
        await self.save_dashboard(*cards)
        page = await self._cleanup.enter_async_context(
            logged_in_page(self._browser, self.client, **browser_options)
        )
        card = Card(page)
        await page.goto(f"/{DASHBOARD}/0")
        return card

    async def open_card(self, options=None, **browser_options):
        card = await self.open(card_config(**options or {}), **browser_options)
        await card.live()
        return card


def card_config(**options):
    return {"type": "custom:fw1906-strip-card", "entity": DESK} | options


@pytest_asyncio.fixture(scope="module", loop_scope="module")
async def real_hass(tmp_path_factory):
    # Home Assistant logs this when it refuses the read-only user.
    refusal = r"call to fw1906_strip\.paint .*: Unauthorized"
    config = tmp_path_factory.mktemp("hass")
    async with running_hass(config, expected_errors=[refusal]) as instance:
        yield instance


@pytest_asyncio.fixture(scope="module", loop_scope="module")
async def browser(real_hass):
    async with chromium() as instance:
        yield instance


@pytest_asyncio.fixture(loop_scope="module")
async def room(real_hass, browser):
    async with AsyncExitStack() as cleanup:
        yield Room(real_hass, browser, cleanup)


async def test_mouse_paints_and_erases(room):
    strip = await room.add_strip()
    card = await room.open_card()

    await card.drag(await card.spot(3), await card.spot(10))
    await strip.wait_for_pixels(showing(RED, 3, 10))

    await card.choose("Eraser")
    await card.drag(await card.spot(12), await card.spot(7))
    await strip.wait_for_pixels(showing(RED, 3, 6))

    await card.choose("Blue")
    await card.page.mouse.click(*await card.spot(1))
    await strip.wait_for_pixels([BLUE, *showing(RED, 3, 6)[1:]])


async def test_works_on_the_oldest_supported_release(browser, tmp_path):
    async with (
        running_hass(tmp_path, python=sys.executable) as hass,
        AsyncExitStack() as cleanup,
    ):
        room = Room(hass, browser, cleanup)
        strip = await room.add_strip()
        card = await room.open_card()

        await card.drag(await card.spot(3), await card.spot(10))
        await strip.wait_for_pixels(showing(RED, 3, 10))
        await card.wait_for_look(3, looks_red)


async def test_whites_and_any_colour(room):
    strip = await room.add_strip()
    card = await room.open_card()

    await card.choose("Warm white")
    await card.root.get_by_role("button", name="Fill").click()
    await strip.wait_for_pixels([WARM] * COUNT)

    await card.choose("Cold white")
    await card.drag(await card.spot(2), await card.spot(4))
    await strip.wait_for_pixels(showing(COLD, 2, 4, on=WARM))

    await card.root.get_by_label("Other colour").fill("#00ffff")
    await card.drag(await card.spot(2), await card.spot(4))
    await strip.wait_for_pixels(showing(Pixel(green=255, blue=255), 2, 4, on=WARM))


@pytest.mark.parametrize("theme", ["light", "dark"])
async def test_picture_shows_colours_and_whites(room, theme):
    await room.add_strip()
    await room.paint("#ff0000", 1, 2)
    card = await room.open_card(color_scheme=theme)
    await card.wait_for_look(1, looks_red)
    await card.wait_for_look(1, looks_dark, "white")

    await room.paint("2700K", 5, 6)
    await room.paint("6500K", 9, 10)
    await card.wait_for_look(5, looks_warm, "white")
    await card.wait_for_look(10, looks_cold, "white")
    await card.wait_for_look(5, looks_dark)


async def test_touch_paints_sideways_and_scrolls_up_and_down(room):
    strip = await room.add_strip()
    card = await room.open_card(viewport=PHONE, has_touch=True, is_mobile=True)

    await card.page.touchscreen.tap(*await card.spot(1))
    await strip.wait_for_pixels(showing(RED, 1, 1))

    x, y = await card.spot(12)
    await card.swipe((x, y), (x, y - 80))
    await card.swipe(await card.spot(2), await card.spot(8))
    await strip.wait_for_pixels(showing(RED, 1, 8))


async def test_keyboard(room):
    strip = await room.add_strip()
    await room.client.add_segment(room.entry_id, "Lamp", 3, 4)
    card = await room.open_card()

    async def press(*keys):
        for key in keys:
            await card.page.keyboard.press(key)

    await card.power.focus()
    await press("Tab")
    await expect(card.caption).to_have_text("Pixel 1 of 12 · off")
    await press("ArrowLeft", "ArrowRight", "ArrowRight", "Space")
    await expect(card.caption).to_have_text("Pixel 3 of 12 · painted red · Lamp")
    await strip.wait_for_pixels(showing(RED, 3, 3))

    await press("Shift+End", "Delete")
    await strip.wait_for_pixels(showing(RED, 3, 11))
    await card.wait_for_look(11, looks_red)
    await press("ArrowLeft")
    await expect(card.caption).to_have_text("Pixel 11 of 12 · red")

    # Past Fill to the palette, three swatches on, and back.
    await press("Tab", "Tab", *["ArrowRight"] * 3, "Shift+Tab", "Shift+Tab")
    await press("Home", "Enter")
    await strip.wait_for_pixels([GREEN, *showing(RED, 3, 11)[1:]])


async def test_power_and_brightness(room):
    strip = await room.add_strip()
    await room.turn_on(rgb_color=[255, 0, 0], brightness=255)
    card = await room.open_card()

    await expect(card.power).to_be_checked()
    await card.power.click()
    await strip.wait_for_pixels([DARK] * COUNT)
    await expect(card.power).not_to_be_checked()
    await card.power.click()
    await strip.wait_for_pixels([RED] * COUNT)

    await card.brightness.click()
    await expect(card.root).to_contain_text("On · 50%")
    half = round(255 * (128 / 255) ** 2.2)
    await strip.wait_for(lambda pixels: abs(pixels[0].red - half) <= 1)

    await room.turn_on(brightness_pct=20)
    await expect(card.brightness).to_have_value("20")


async def test_long_strip_wraps_to_fit_a_phone(room):
    strip = await room.add_strip(4096)
    card = await room.open_card(viewport=PHONE)

    for control in await card.root.locator("button, input, canvas").all():
        box = await control.bounding_box()
        assert 0 <= box["x"] < box["x"] + box["width"] <= PHONE["width"]

    await card.power.hover()
    box = await card.picture.bounding_box()
    top = box["y"] + 2
    await card.drag((box["x"] + 1, top), (box["x"] + box["width"] - 1, top))
    await strip.wait_for(lambda _: len(strip.lit) > 30)
    columns = len(strip.lit)
    assert strip.lit == list(range(1, columns + 1))

    await card.page.keyboard.press("Home")
    await card.page.keyboard.press("ArrowDown")
    await expect(card.caption).to_contain_text(f"Pixel {columns + 1} of 4096")
    await card.page.keyboard.press("End")
    await card.page.keyboard.press("Space")
    await strip.wait_for(lambda pixels: pixels[-1] == RED)


async def test_names_stay_text(room):
    await room.add_strip()
    await room.client.add_segment(room.entry_id, "<b>x</b>", 1, 6)
    card = await room.open_card({"name": "<i>y</i>"})

    await expect(card.picture).to_have_text("<b>x</b>")
    await card.page.mouse.move(*await card.spot(2))
    await expect(card.caption).to_have_text("Pixel 2 of 12 · off · <b>x</b>")
    await expect(card.root).to_contain_text("<i>y</i>")
    await expect(card.root.locator("b, i")).to_have_count(0)


async def test_segment_counts_its_own_pixels(room):
    strip = await room.add_strip()
    lamp = await room.client.add_segment(room.entry_id, "Lamp", 5, 10, reverse=True)
    card = await room.open_card({"entity": lamp})

    await card.drag(await card.spot(1, count=6), await card.spot(2, count=6))
    await strip.wait_for_pixels(showing(RED, 9, 10))


async def test_palette_offers_only_what_the_leds_show(room):
    strip = await room.add_strip(wiring="WCX", chip="ge1603r")
    card = await room.open_card()

    radios = await card.root.get_by_role("radio").all()
    names = [await radio.get_attribute("aria-label") for radio in radios]
    assert names == ["Warm white", "Neutral white", "Cold white", "Eraser"]
    await card.drag(await card.spot(1), await card.spot(3))
    await strip.wait_for_pixels(showing(WARM, 1, 3))
    await card.choose("Eraser")
    await card.page.mouse.click(*await card.spot(1))
    await strip.wait_for_pixels(showing(WARM, 2, 3))


async def test_options_hide_the_controls(room):
    strip = await room.add_strip()
    await room.client.add_segment(room.entry_id, "Lamp", 1, 6)
    card = await room.open_card(
        {"show_palette": False, "show_brightness": False, "show_segments": False}
    )

    await expect(card.root.get_by_role("radio")).to_have_count(0)
    await expect(card.brightness).to_have_count(0)
    await expect(card.picture).to_have_text("")
    await card.drag(await card.spot(1), await card.spot(5))
    await card.power.click()
    await strip.wait_for(lambda _: len(strip.lit) == COUNT)
    assert [call["service"] for call in card.commands("call_service")] == ["turn_on"]


async def test_unavailable_and_back(room):
    bridge = await room.add_bridge()
    card = await room.open_card()

    await bridge.stop()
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
        card_config(entity="light.desk_pixel_1"), card_config(entity="light.gone")
    )

    await expect(card.notice).to_have_text(
        ["This light is not an FW1906 strip or segment", "There is no light light.gone"]
    )


async def test_shows_a_refused_action(room, browser, real_hass):
    await room.add_strip()
    await room.save_dashboard(card_config())
    guest = await room.client.ws(
        "config/auth/create", name="Guest", group_ids=["system-read-only"]
    )
    await room.client.ws(
        "config/auth_provider/homeassistant/create",
        user_id=guest["user"]["id"],
        username="guest",
        password="guest",
    )
    client = Client(real_hass.url)
    await client.log_in("guest", "guest")
    await client.close()

    async with logged_in_page(browser, client) as page:
        await page.goto(f"/{DASHBOARD}/0")
        card = Card(page)
        await card.live()
        await card.page.mouse.click(*await card.spot(2))
        await expect(card.root.get_by_role("alert")).to_have_text("Unauthorized")
    assert (await room.client.state(DESK))["state"] == "off"


async def test_card_picker_and_editor(room):
    await room.add_strip(lights="halves")
    lamp = await room.client.add_segment(room.entry_id, "Lamp", 1, 6)
    page = (await room.open()).page

    await page.goto(f"/{DASHBOARD}/0?edit=1")
    await page.get_by_role("button", name="Add card").click()
    await page.get_by_role("tab", name="By card").click()
    await page.locator("hui-card-picker").get_by_role("textbox").first.fill("FW1906")
    entry = page.locator("hui-card-picker .card", has_text="FW1906 strip")
    await expect(entry.get_by_label("Pixels")).to_be_visible()
    await entry.click()

    editor = page.locator("fw1906-strip-card-editor")
    await editor.locator("ha-entity-picker").click()
    choices = editor.locator("ha-picker-combo-box ha-combo-box-item")
    await expect(choices).to_have_count(2)
    await choices.filter(has_text="Lamp").click()
    await expect(choices).to_have_count(0)
    preview = page.locator("hui-dialog-edit-card fw1906-strip-card")
    # The strip's card shows the segment's name too, so wait for the strip's to go.
    await expect(preview).not_to_contain_text("Desk")
    await editor.get_by_role("textbox", name="Name").fill("Reading light")
    await expect(preview).to_contain_text("Reading light")
    await (
        editor.locator("ha-selector-boolean", has_text="Show brightness")
        .locator("ha-switch")
        .click()
    )
    await expect(preview.get_by_label("Brightness")).to_be_hidden()
    await page.get_by_role("button", name="Save").click()

    async def saved_cards():
        config = await room.client.ws("lovelace/config", url_path=DASHBOARD)
        return config["views"][0]["sections"][0]["cards"]

    await wait_until(saved_cards)
    assert await saved_cards() == [
        card_config(entity=lamp, name="Reading light", show_brightness=False)
    ]
