"""The card as a person uses it, and a strip behind it."""

from io import BytesIO
import json

from PIL import Image
from playwright.async_api import expect

from demo.client import Client
from demo.strip import DARK, SimulatedStrip
from demo.waiting import wait_until
from tests.strip.transport.bridges.esphome_simulator import EsphomeSimulator

from ..browser import TIMEOUT_MS, logged_in_page

expect.set_options(timeout=TIMEOUT_MS)

DESK = "light.desk"
DASHBOARD = "card-test"
# Few enough to lie in one row, even on a phone.
COUNT = 12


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
        self.tools = self.button("Effects, scenes and more")
        self.undo = self.button("Undo")
        self.error = self.root.get_by_role("alert")
        self.sent = []
        page.on("websocket", lambda socket: socket.on("framesent", self._record))

    def _record(self, text):
        self.sent.append(json.loads(text))

    def commands(self, kind):
        return [message for message in self.sent if message["type"] == kind]

    def button(self, name):
        return self.root.get_by_role("button", name=name, exact=True)

    async def open_tool(self, name):
        await self.tools.click()
        await self.root.get_by_role("tab", name=name).click()

    async def press(self, *keys):
        for key in keys:
            await self.page.keyboard.press(key)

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

    async def add_run(self, count, **fields):
        run = await self._cleanup.enter_async_context(SimulatedStrip(count))
        await self.client.add_run(
            self.entry_id, "Shelf", port=run.port, chip_count=count, **fields
        )
        await run.next_frame()
        return run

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

    async def call(self, action, **data):
        await self.client.call(f"fw1906_strip.{action}", **{"entity_id": DESK} | data)

    async def paint(self, color, first, last, **data):
        await self.call("paint", colors=[color], first=first, last=last, **data)

    async def effect(self):
        return (await self.client.state(DESK))["attributes"]["effect"]

    async def add_user(self, name, group):
        """Return the session of a new user in one of the system's groups."""
        user = await self.client.ws("config/auth/create", name=name, group_ids=[group])
        await self.client.ws(
            "config/auth_provider/homeassistant/create",
            user_id=user["user"]["id"],
            username=name,
            password=name,
        )
        client = Client(self.client.url)
        await client.log_in(name, name)
        await client.close()
        return client

    async def save_dashboard(self, *cards):
        section = {"type": "grid", "cards": list(cards)}
        views = [{"type": "sections", "sections": [section]}, {"title": "Elsewhere"}]
        await self.client.save_dashboard(DASHBOARD, "Test", {"views": views})

    async def open(self, *cards, user=None, **browser_options):
        await self.save_dashboard(*cards)
        page = await self._cleanup.enter_async_context(
            logged_in_page(self._browser, user or self.client, **browser_options)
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
