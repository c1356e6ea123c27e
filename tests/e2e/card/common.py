"""The card as a person uses it, and a strip behind it."""

from contextlib import asynccontextmanager, suppress
from io import BytesIO
import json

from PIL import Image
from playwright.async_api import Error, expect
import pytest

from demo.client import Client
from demo.strip import DARK, SimulatedStrip
from demo.waiting import wait_until
from tests.simulators.esphome import EsphomeSimulator

from ..browser import DESKTOP, PHONE, TIMEOUT_MS, logged_in_page, no_script_errors

expect.set_options(timeout=TIMEOUT_MS)

# The tests of all modules share one Home Assistant and its tabs, and so one event loop.
BROWSER_TEST = [
    pytest.mark.e2e,
    pytest.mark.asyncio(loop_scope="session"),
    pytest.mark.usefixtures("socket_enabled"),
]
DEVICES = {
    "desktop": {"viewport": DESKTOP},
    "phone": {"viewport": PHONE, "has_touch": True, "is_mobile": True},
}

DESK = "light.desk"
DASHBOARD = "card-test"
BLANK = "card-blank"
# Few enough to lie in one row, even on a phone.
COUNT = 12


def showing(pixel, first, last, on=DARK):
    return [pixel if first <= number <= last else on for number in range(1, COUNT + 1)]


async def point_in(locator, share=0.5):
    """Return a point a share of the way across something, from its left."""
    await locator.scroll_into_view_if_needed()
    box = await locator.bounding_box()
    return box["x"] + share * box["width"], box["y"] + box["height"] / 2


class Tab:
    """A page, and the messages that it has sent to Home Assistant."""

    def __init__(self, page, devtools):
        self.page = page
        self.devtools = devtools
        self.sent = []
        page.on("websocket", lambda socket: socket.on("framesent", self._record))

    def _record(self, text):
        self.sent.append(json.loads(text))

    @classmethod
    async def open(cls, browser, client, cleanup, **options):
        page = await cleanup.enter_async_context(
            logged_in_page(browser, client, **options)
        )
        tab = cls(page, await page.context.new_cdp_session(page))
        await page.goto(f"/{DASHBOARD}/0")
        return tab

    async def go_to(self, path):
        """Follow a link within the frontend, which is much quicker than loading it."""
        await self.page.evaluate(
            """path => {
                history.pushState(null, "", path);
                dispatchEvent(new CustomEvent("location-changed"));
                scrollTo(0, 0);
            }""",
            path,
        )


class Card:
    """The card on a page, used only as a person would use it."""

    def __init__(self, tab):
        self.page = page = tab.page
        self.sent = tab.sent
        self._devtools = tab.devtools
        self.root = page.locator("fw1906-strip-card")
        self.picture = self.root.get_by_label("Pixels")
        self.caption = self.root.locator("[aria-live]")
        self.notice = self.root.get_by_role("status")
        self.power = self.root.get_by_role("switch", name="Power")
        self.brightness = self.root.get_by_role("slider", name="Brightness")
        self.tools = self.button("Effects, scenes and more")
        self.undo = self.button("Undo")
        self.error = page.locator("ha-toast .message")

    def commands(self, kind):
        return [message for message in self.sent if message["type"] == kind]

    async def actions(self):
        """Return the name and the data of each action that the card has asked for."""
        # The browser's word of a message can come after the light has followed it.
        await self.page.evaluate("0")
        return [
            (message.get("action") or message["service"], message.get("data"))
            for message in self.sent
            if message["type"] in {"call_service", "fw1906_strip/change"}
        ]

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

    async def touch(self, kind, *points):
        """Put fingers down (Start), move them (Move) or lift all (End, Cancel)."""
        fingers = [{"id": n, "x": x, "y": y} for n, (x, y) in enumerate(points)]
        event = {"type": f"touch{kind}", "touchPoints": fingers}
        await self._devtools.send("Input.dispatchTouchEvent", event)

    async def swipe(self, start, end):
        await self.touch("Start", start)
        for step in range(1, 5):
            point = [a + (b - a) * step / 4 for a, b in zip(start, end, strict=True)]
            await self.touch("Move", point)
        await self.touch("End")

    async def tap(self, number):
        await self.page.touchscreen.tap(*await self.spot(number))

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


class Tabs:
    """A tab for each device that stays open, since loading the frontend is slow."""

    def __init__(self, browser, client, cleanup):
        self.browser = browser
        self._client = client
        self._cleanup = cleanup
        self._kept = {}

    @asynccontextmanager
    async def lend(self, device):
        """Show the test's dashboard, and afterwards take its cards away."""
        if tab := self._kept.pop(device, None):
            tab.sent.clear()
            await tab.go_to(f"/{DASHBOARD}/0")
        else:
            await self._client.save_dashboard(BLANK, "Blank", {"views": [{}]})
            tab = await Tab.open(
                self.browser, self._client, self._cleanup, **DEVICES[device]
            )
        with no_script_errors(tab.page):
            yield tab
            # A test may have left a finger down.
            with suppress(Error):
                await Card(tab).touch("Cancel")
            await tab.page.mouse.move(0, 0)
            for close in await tab.page.locator("ha-toast [slot=dismiss]").all():
                await close.dispatch_event("click")
            await expect(Card(tab).error).to_have_count(0)
            await tab.page.emulate_media(color_scheme="light", reduced_motion="null")
            await tab.go_to(f"/{BLANK}/0")
            await expect(tab.page.locator("fw1906-strip-card")).to_have_count(0)
        self._kept[device] = tab

    async def close(self):
        while self._kept:
            await self._kept.popitem()[1].page.close()


class Room:
    """One test's strip and cards, all gone when the test ends."""

    def __init__(self, hass, tabs, cleanup):
        self.client = hass.client
        self._tabs = tabs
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
        usual = {"entity_id": DESK, "transition": 0}
        await self.client.call("light.turn_on", **usual | data)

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

    async def put_in_group(self, name, group):
        users = await self.client.ws("config/auth/list")
        (user,) = (user for user in users if user["name"] == name)
        await self.client.ws(
            "config/auth/update", user_id=user["id"], group_ids=[group]
        )

    async def save_dashboard(self, *cards):
        section = {"type": "grid", "cards": list(cards)}
        views = [{"type": "sections", "sections": [section]}, {"title": "Elsewhere"}]
        await self.client.save_dashboard(DASHBOARD, "Test", {"views": views})

    async def open(self, *cards, device="desktop", user=None, **browser_options):
        """Show some cards. A user or options of the browser need a tab of their own."""
        await self.save_dashboard(*cards)
        if user or browser_options:
            browser, options = self._tabs.browser, DEVICES[device] | browser_options
            client = user or self.client
            return Card(await Tab.open(browser, client, self._cleanup, **options))
        return Card(await self._cleanup.enter_async_context(self._tabs.lend(device)))

    async def open_card(self, options=None, **where):
        card = await self.open(card_config(**options or {}), **where)
        await card.live()
        return card


def card_config(**options):
    return {"type": "custom:fw1906-strip-card", "entity": DESK} | options
