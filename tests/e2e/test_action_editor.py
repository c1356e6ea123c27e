"""Each action as the editor sends it, when only the required fields are filled in."""

import asyncio
import json

import pytest
import pytest_asyncio

from demo.client import DOMAIN
from demo.strip import SimulatedStrip
from demo.waiting import wait_until
from tests.source import TEXTS

from .browser import chromium, logged_in_page
from .conftest import E2E

pytestmark = E2E

LIGHT = "light.desk"
REQUIRED = {
    "paint": {"colors": ["red"]},
    "gauge": {"value": 50},
    "wipe": {},
    "start_effect": {"effect": "rainbow"},
    "dim": {"direction": "up"},
}


@pytest_asyncio.fixture(scope="module", loop_scope="module")
async def leds(real_hass):
    async with SimulatedStrip(4, "CWXGRB") as strip:
        await real_hass.client.add_strip(
            "Desk", port=strip.port, chip_count=4, wiring=strip.wiring
        )
        yield strip


@pytest_asyncio.fixture(scope="module", loop_scope="module")
async def browser():
    async with chromium() as browser:
        yield browser


@pytest_asyncio.fixture(loop_scope="module")
async def editor(real_hass, browser):
    """Return a new tab, since one remembers the last action."""
    async with logged_in_page(browser, real_hass.client) as page:
        yield page


@pytest.mark.parametrize("action", REQUIRED)
async def test_action_changes_the_lights_for_good(real_hass, leds, editor, action):
    client = real_hass.client
    await client.wait_for_state(LIGHT, "on", "off")
    await client.call("light.turn_off", entity_id=LIGHT, transition=0)
    calls = await client.subscribe("subscribe_events", event_type="call_service")

    await editor.goto("/config/tools/action")
    form = editor.locator("ha-service-control")
    # Only an action that is picked gets its defaults, not one named in the address.
    await form.locator("ha-service-picker").click()
    await editor.locator("ha-picker-combo-box input").fill(f"{DOMAIN}.{action}")
    await editor.get_by_text(TEXTS["services"][action]["name"], exact=True).last.click()
    await form.get_by_text(TEXTS["services"][action]["description"]).wait_for()
    # The list takes the focus back as it closes.
    await editor.locator("ha-picker-combo-box").wait_for(state="detached")
    # What an owner would type, added to whatever the editor has ticked by itself.
    await form.evaluate(
        """(form, [entity_id, data]) => form.dispatchEvent(new CustomEvent(
            "value-changed",
            {detail: {value: {
                ...form.value, target: {entity_id}, data: {...form.value.data, ...data}
            }}},
        ))""",
        [LIGHT, REQUIRED[action]],
    )
    await form.get_by_text("Desk", exact=True).wait_for()
    # A click could miss, since the button moves while the form's fields load.
    await editor.get_by_role("button", name="Perform action").press("Enter")

    async with asyncio.timeout(30):
        while (sent := (await calls.get())["data"])["service"] != action:
            pass
    assert (
        not {"expires", "layer", "priority", "speed"} & sent["service_data"].keys()
    ), json.dumps(sent)
    await client.wait_for_state(LIGHT, "on")
    await wait_until(lambda: leds.lit)
    assert (await client.state("sensor.desk_layers"))["state"] == "0"
