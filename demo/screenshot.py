"""Take the pictures of the card in docs/images, from the demo's dashboard.

Run `scripts/lib/isolated "$(scripts/lib/venv test)/bin/python" -m demo.screenshot`.
"""

import asyncio
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image
from playwright.async_api import Page

from tests.e2e.browser import DESKTOP, PHONE, chromium, logged_in_page

from .hass import ROOT, Hass, hass_python
from .home import CHIP_COUNT, DASHBOARD, WIRING, furnish
from .strip import SimulatedStrip

IMAGES = ROOT / "docs" / "images"
SHOTS = (("card.png", "dark", DESKTOP), ("card-phone.png", "light", PHONE))
# The page behind the card's round corners becomes transparent.
NO_BACKDROP = ":root { --primary-background-color: transparent !important; }"


async def _photograph(page: Page, path: Path) -> None:
    await page.goto(f"/{DASHBOARD}", wait_until="networkidle")
    card = page.locator("fw1906-strip-card")
    await card.locator(".mark").first.wait_for()
    await page.wait_for_timeout(1000)
    await page.add_style_tag(content=NO_BACKDROP)
    await page.evaluate("document.documentElement.style.background = 'none'")
    picture = await card.screenshot(omit_background=True)
    Image.open(BytesIO(picture)).save(path, optimize=True)
    print(path.relative_to(ROOT))


async def main(config: Path) -> None:
    """Start the demo and photograph its card in each theme."""
    async with (
        SimulatedStrip(CHIP_COUNT, WIRING) as strip,
        Hass(config, python=hass_python()) as hass,
        chromium() as browser,
    ):
        await furnish(hass.client, strip)
        for name, theme, viewport in SHOTS:
            async with logged_in_page(
                browser,
                hass.client,
                color_scheme=theme,
                viewport=viewport,
                device_scale_factor=2,
            ) as page:
                await _photograph(page, IMAGES / name)


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        asyncio.run(main(Path(folder)))
