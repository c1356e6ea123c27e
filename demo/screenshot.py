"""Take the pictures of the card in docs/images, from the demo's dashboard.

Run `scripts/lib/isolated "$(scripts/lib/venv test)/bin/python" -m demo.screenshot`.
"""

import asyncio
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image
from playwright.async_api import Browser

from tests.e2e.browser import chromium, logged_in_page

from .client import Client
from .hass import ROOT, Hass, hass_python
from .home import DASHBOARD, STRIP, furnish, show_notice, simulated_runs

IMAGES = ROOT / "docs" / "images"
# High enough that no tool makes the page scroll.
DESKTOP = {"width": 1280, "height": 1100}
PHONE = {"width": 390, "height": 1100}
SCALE = 2
GUTTER = 12 * SCALE
SETTLE_MS = 3000
# The page behind the card's round corners becomes transparent.
NO_BACKDROP = ":root { --primary-background-color: transparent !important; }"


async def _photograph(
    browser: Browser,
    client: Client,
    tool: str | None,
    theme: str,
    viewport: dict[str, int],
) -> Image.Image:
    async with logged_in_page(
        browser,
        client,
        color_scheme=theme,
        viewport=viewport,
        device_scale_factor=SCALE,
    ) as page:
        await page.goto(f"/{DASHBOARD}", wait_until="networkidle")
        card = page.locator("fw1906-strip-card")
        await card.locator(".mark").first.wait_for()
        if tool:
            await card.get_by_role("button", name="Effects, scenes and more").click()
            await card.get_by_role("tab", name=tool).click()
        if tool == "Gradient":
            await card.get_by_role("radio", name="Twilight").click()
        await page.wait_for_timeout(SETTLE_MS)
        await page.add_style_tag(content=NO_BACKDROP)
        await page.evaluate("document.documentElement.style.background = 'none'")
        return Image.open(BytesIO(await card.screenshot(omit_background=True)))


def _save(name: str, *columns: list[Image.Image]) -> None:
    """Save pictures of one width as one, in columns."""
    pitch = columns[0][0].width + GUTTER
    height = max(
        sum(picture.height + GUTTER for picture in column) for column in columns
    )
    sheet = Image.new("RGBA", (len(columns) * pitch - GUTTER, height - GUTTER))
    for index, column in enumerate(columns):
        top = 0
        for picture in column:
            sheet.paste(picture, (index * pitch, top))
            top += picture.height + GUTTER
    sheet.save(IMAGES / name, optimize=True)
    print((IMAGES / name).relative_to(ROOT))


async def main(config: Path) -> None:
    """Start the demo and photograph its card in each theme."""
    async with (
        simulated_runs() as runs,
        Hass(config, python=hass_python()) as hass,
        chromium() as browser,
    ):
        client = hass.client
        await furnish(client, runs)
        plain, gradient = [
            await _photograph(browser, client, tool, "light", PHONE)
            for tool in (None, "Gradient")
        ]
        _save("card-phone.png", [plain], [gradient])

        await show_notice(client)
        notice = await _photograph(browser, client, "Gradient", "dark", DESKTOP)
        await client.call("fw1906_strip.clear_layer", entity_id=STRIP)
        await client.call("fw1906_strip.start_effect", entity_id=STRIP, effect="aurora")
        effects = await _photograph(browser, client, "Effects", "dark", DESKTOP)
        _save("card.png", [notice], [effects])


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        asyncio.run(main(Path(folder)))
