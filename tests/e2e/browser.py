"""Headless Chromium, logged in to a real Home Assistant."""

from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, contextmanager
import json
import re
import shutil
from typing import Any

from playwright.async_api import Browser, Error, Page, async_playwright

from demo.client import Client, Json

DESKTOP = {"width": 1280, "height": 800}
PHONE = {"width": 360, "height": 740}
TIMEOUT_MS = 60_000


@asynccontextmanager
async def chromium() -> AsyncIterator[Browser]:
    """Run the system's Chromium, unable to look up any host."""
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if path is None:
        raise FileNotFoundError("Chromium is missing. Install the chromium package.")
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(
            executable_path=path,
            args=[
                "--disable-background-networking",
                "--disable-component-update",
                # Without a graphics card, an imitation of one is the slower way.
                "--disable-gpu",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
            ],
        )
        try:
            yield browser
        finally:
            await browser.close()


@asynccontextmanager
async def logged_in_page(
    browser: Browser, client: Client, **options: Any
) -> AsyncIterator[Page]:
    """Open a tab as a client's user. `options` go to Playwright's `new_context`.

    An uncaught error in the integration's own scripts fails the block.
    """
    defaults: Json = {
        "viewport": DESKTOP,
        "locale": "en-US",
        "service_workers": "block",
    }
    context = await browser.new_context(base_url=client.url, **defaults | options)
    context.set_default_timeout(TIMEOUT_MS)
    # Home Assistant answers the two paths by fetching from the internet.
    leaves_the_machine = re.compile(
        rf"^(?!{re.escape(client.url)}/)|/api/brands/|/api/map_tiles/"
    )

    try:
        await context.route(leaves_the_machine, lambda route: route.abort())
        tokens = json.dumps(await client.tokens())
        await context.add_init_script(f"localStorage.hassTokens = {json.dumps(tokens)}")
        page = await context.new_page()
        with no_script_errors(page):
            yield page
    finally:
        await context.close()


@contextmanager
def no_script_errors(page: Page) -> Iterator[None]:
    """Fail on an uncaught error in the integration's own scripts."""
    errors: list[str] = []

    def note(error: Error) -> None:
        errors.append(f"{error}\n{error.stack}")

    page.on("pageerror", note)
    try:
        yield
    finally:
        page.remove_listener("pageerror", note)
    ours = [error for error in errors if "fw1906" in error]
    assert not ours, "\n".join(ours)
