"""A WLED in a real Home Assistant: its button, a restart, and a new board for it."""

from demo.waiting import wait_until
from tests.bridges import DARK, OTHER_MAC, RED
from tests.simulators.wled import WledSimulator

from .browser import chromium, logged_in_page
from .conftest import E2E

pytestmark = E2E

LIGHT = "light.desk"


async def test_button_restart_and_replacement(real_hass):
    client = real_hass.client
    async with WledSimulator() as wled:

        async def shows(leds, state):
            await client.wait_for_state(LIGHT, state)
            await wait_until(
                lambda: (
                    (wled.leds, wled.state()["on"], wled.held)
                    == (leds, state == "on", True)
                )
            )

        await client.add_strip(
            "Desk", host=wled.address, port=wled.port, chip_count=10, send_only=False
        )
        await shows(DARK, "off")
        await client.call("light.turn_on", entity_id=LIGHT, rgb_color=[255, 0, 0])
        await shows(RED, "on")
        wled.press_button()
        await shows(DARK, "off")
        wled.press_button()
        await shows(RED, "on")
        assert len(wled.web.sockets) == 1

        # Another program ends the hold, and the next frame hides that.
        wled.set_state({"live": False})
        await wait_until(lambda: wled.live)
        await real_hass.stop()
        wled.fall_silent()
        assert wled.leds == RED

        wled.mac = OTHER_MAC
        wled.reboot()
        await real_hass.start()
        async with chromium() as browser, logged_in_page(browser, client) as page:
            await page.goto("/config/repairs")
            title = "in place of the bridge of Desk"
            await page.get_by_role("listitem").filter(has_text=title).click()
            await page.get_by_text(f"with the MAC address {OTHER_MAC}").wait_for()
            await page.get_by_role("button", name="Submit").click()
            await shows(RED, "on")
        issues = (await client.ws("repairs/list_issues"))["issues"]
        assert [issue for issue in issues if issue["domain"] == "fw1906_strip"] == []
