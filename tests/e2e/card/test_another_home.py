"""A scene that was saved on the card works in another Home Assistant."""

import shutil

from playwright.async_api import expect

from demo.strip import SimulatedStrip
from demo.waiting import wait_until

from ..conftest import running_hass
from .common import BROWSER_TEST, COUNT, DESK

pytestmark = BROWSER_TEST


async def test_scenes_yaml_is_all_that_a_scene_needs(room, real_hass, tmp_path):
    (real_hass.config / "scenes.yaml").write_text("[]")
    await room.client.call("scene.reload")
    strip = await room.add_strip()
    await room.call(
        "paint", colors=["blue", "2700K", "black"], brightness=180, transition=0
    )
    card = await room.open_card()
    await card.drag(await card.spot(3), await card.spot(5))
    await wait_until(lambda: all(p.red and not p.blue for p in strip.pixels[2:5]))
    await card.open_tool("Scenes")
    await card.root.get_by_label("Name of a new scene").press_sequentially("Dusk")
    await card.button("Save as scene").click()
    await expect(card.button("Dusk")).to_be_visible()

    async with running_hass(tmp_path) as other, SimulatedStrip(COUNT) as twin:
        assert len(set(strip.pixels)) > 6
        shutil.copy(real_hass.config / "scenes.yaml", other.config)
        await other.client.call("scene.reload")
        await other.client.add_strip(
            "Desk", port=twin.port, chip_count=COUNT, lights="none"
        )
        await other.client.wait_for_state(DESK, "off")
        await other.client.call("scene.turn_on", entity_id="scene.dusk")
        await twin.wait_for_pixels(strip.pixels)
