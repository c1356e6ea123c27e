"""Scenes as buttons, and saving one."""

import asyncio

from playwright.async_api import expect
import pytest_asyncio

from demo.strip import BLUE, DARK, RED, WARM
from demo.waiting import wait_until

from .common import BROWSER_TEST, COUNT, DESK, showing

pytestmark = BROWSER_TEST


@pytest_asyncio.fixture(autouse=True, loop_scope="session")
async def no_scenes(room, real_hass):
    (real_hass.config / "scenes.yaml").write_text("[]")
    await room.client.call("scene.reload")


async def save(card, name):
    # Key by key, since many letters are shortcuts in Home Assistant.
    await card.root.get_by_label("Name of a new scene").press_sequentially(name)
    await card.button("Save as scene").click()


async def test_save_recall_and_undo(room):
    strip = await room.add_strip()
    await room.turn_on(color_temp_kelvin=2700, brightness=255)
    card = await room.open_card()
    await card.drag(await card.spot(3), await card.spot(10))

    await card.open_tool("Scenes")
    await expect(card.root).to_contain_text("No scene sets this light yet")
    await save(card, " <b>Evening</b> ")
    evening = card.button("<b>Evening</b>")
    await expect(evening).to_be_visible()

    await room.turn_on(rgb_color=[0, 0, 255])
    await evening.click()
    await strip.wait_for_pixels(showing(RED, 3, 10, on=WARM))
    await card.undo.click()
    await strip.wait_for_pixels([BLUE] * COUNT)

    await save(card, "<b>evening</b>")
    await expect(card.error).to_contain_text("already has a scene called")
    await card.root.get_by_label("Name of a new scene").clear()
    await save(card, "Night")
    await expect(card.root.get_by_label("Name of a new scene")).to_be_empty()
    await expect(card.error).to_have_count(0, timeout=5000)


async def test_a_mix_is_saved_whole_and_never_shown(room):
    await room.add_strip()
    await room.turn_on(rgb_color=[0, 0, 255], brightness=60)
    card = await room.open_card({"open_tool": "scenes"})
    # As long as the text of a large painting.
    mix = "Mix " + "aB3-_" * 8000
    attributes = (await room.client.state(DESK))["attributes"] | {"effect": mix}
    state = {"state": "on", "attributes": attributes}
    await room.client.rest("POST", f"/api/states/{DESK}", state)

    await save(card, "Damaged")
    await expect(card.button("Damaged")).to_be_visible()
    scene_id = (await room.client.state("scene.damaged"))["attributes"]["id"]
    scene = await room.client.rest("GET", f"/api/config/scene/config/{scene_id}")
    assert scene["entities"][DESK] == {
        "state": "on",
        "color_mode": "rgb",
        "rgb_color": [0, 0, 255],
        "brightness": 60,
        "effect": mix,
    }
    for tool in ("Scenes", "Effects"):
        await card.root.get_by_role("tab", name=tool).click()
        assert "Mix" not in await card.root.locator(".content").inner_html()


async def test_a_save_that_hangs_holds_up_nothing(room):
    strip = await room.add_strip()
    await room.turn_on(rgb_color=[0, 0, 255], brightness=255)
    card = await room.open_card({"open_tool": "scenes"})
    held = asyncio.Queue()
    await card.page.route("**/config/scene/config/*", held.put, times=1)

    await save(card, "Slow")
    await card.power.click()
    await strip.wait_for_pixels([DARK] * COUNT)
    await expect(card.button("Save as scene")).to_be_disabled()

    await (await held.get()).continue_()
    await card.button("Slow").click()
    await strip.wait_for_pixels([BLUE] * COUNT)
    await expect(card.button("Save as scene")).to_be_enabled()


async def test_a_slow_scene_holds_up_only_its_undo(room):
    strip = await room.add_strip()
    await room.turn_on(rgb_color=[0, 0, 255], brightness=255)
    scene = {"name": "Slow", "entities": {DESK: {"state": "on", "brightness": 51}}}
    scene["entities"]["light.slow_lamp"] = "on"
    await room.client.rest("POST", "/api/config/scene/config/slow", scene)
    card = await room.open_card({"open_tool": "scenes"})

    await card.button("Slow").click()
    await card.press("Control+z")
    await card.power.click()
    await strip.wait_for_pixels([DARK] * COUNT)
    assert not card.commands("fw1906_strip/undo")

    await room.client.rest("POST", "/api/events/lamp_answers")
    await wait_until(lambda: card.commands("fw1906_strip/undo"))
    (undo,) = card.commands("fw1906_strip/undo")
    assert undo["step"] == card.commands("fw1906_strip/change")[0]["step"]


async def test_a_segment_lists_the_scenes_that_set_its_pixels(room):
    strip = await room.add_strip()
    lamp = await room.client.add_segment(room.entry_id, "Lamp", 1, 6)
    across = await room.client.add_segment(room.entry_id, "Across", 6, 8)
    beside = await room.client.add_segment(room.entry_id, "Beside", 7, 12)
    await room.turn_on(rgb_color=[0, 0, 255], brightness=255)
    for name, light in {"Across": across, "Beside": beside, "Whole": DESK}.items():
        await room.client.save_scene(name.lower(), name, light)
    await room.turn_on(rgb_color=[255, 0, 0])
    card = await room.open_card({"entity": lamp, "open_tool": "scenes"})

    scenes = card.root.get_by_role("group", name="Scenes").get_by_role("button")
    await expect(scenes).to_have_text(["Across", "Whole"])
    await card.button("Whole").click()
    await strip.wait_for_pixels([BLUE] * COUNT)
    await card.undo.click()
    await strip.wait_for_pixels([RED] * COUNT)


async def test_saves_a_plain_white_and_a_light_that_is_off(room):
    strip = await room.add_strip()
    card = await room.open_card({"open_tool": "scenes"})
    await save(card, "Dark")
    await expect(card.button("Dark")).to_be_visible()
    await room.turn_on(white=255)
    await save(card, "Bright")
    await expect(card.button("Bright")).to_be_visible()

    await card.button("Dark").click()
    await room.client.wait_for_state(DESK, "off")
    await room.turn_on(rgb_color=[0, 0, 255], brightness=9)
    await card.button("Bright").click()
    await strip.wait_for(lambda pixels: set(pixels) == {(0, 0, 0, 255, 255)})


async def test_others_get_the_buttons_but_cannot_save(room):
    strip = await room.add_strip()
    lamp = await room.client.add_segment(room.entry_id, "Lamp", 1, 6)
    await room.paint("blue", 1, 6)
    await room.client.save_scene("reading", "Reading", lamp)
    await room.client.save_scene("all", "All of it", DESK)
    await room.client.save_scene("other", "Elsewhere", "zone.home")
    await room.client.call("light.turn_off", entity_id=DESK)
    user = await room.add_user("child", "system-users")
    card = await room.open_card({"open_tool": "scenes"}, user=user)

    buttons = card.root.get_by_role("tabpanel").get_by_role("button")
    await expect(buttons).to_have_text(["All of it", "Reading"])
    await card.button("Reading").click()
    await strip.wait_for_pixels(showing(BLUE, 1, 6))


async def test_says_so_if_saved_scenes_are_not_loaded(room, real_hass):
    await room.add_strip()
    # A tab of its own, since its clock cannot be set right again.
    card = await room.open_card({"open_tool": "scenes"}, timezone_id="UTC")
    await card.page.clock.install()
    configuration = real_hass.config / "configuration.yaml"
    usual = configuration.read_text()
    configuration.write_text(usual.replace("scene: !include scenes.yaml", "scene:"))
    try:
        await save(card, "Lost")
        await expect(card.root.get_by_label("Name of a new scene")).to_be_empty()
        await card.page.clock.fast_forward("10")
        await expect(card.error).to_contain_text("scene: !include scenes.yaml")
    finally:
        configuration.write_text(usual)
