"""Undo takes back exactly one thing."""

from playwright.async_api import expect

from demo.strip import BLUE, DARK, RED, WARM, Pixel

from .common import BROWSER_TEST, COUNT, DESK, showing

pytestmark = BROWSER_TEST

PAINTING = [BLUE, DARK, WARM] * 4


async def add_painted_strip(room):
    strip = await room.add_strip()
    await room.call("paint", colors=["blue", "black", "2700K"], mode="repeat")
    await strip.wait_for_pixels(PAINTING)
    return strip


async def turn_off(room, entity_id=DESK):
    await room.client.call("light.turn_off", entity_id=entity_id, transition=0)


async def test_undo_goes_back_stroke_by_stroke(room):
    strip = await room.add_strip()
    card = await room.open_card()
    await expect(card.undo).to_have_count(0)

    await card.choose("Warm white")
    await card.button("Fill").click()
    await card.choose("Red")
    await card.drag(await card.spot(3), await card.spot(10))
    await card.choose("Eraser")
    await card.drag(await card.spot(12), await card.spot(7))
    await strip.wait_for_pixels([WARM] * 2 + [RED] * 4 + [DARK] * 6)

    await card.undo.click()
    await strip.wait_for_pixels(showing(RED, 3, 10, on=WARM))
    await card.undo.click()
    await strip.wait_for_pixels([WARM] * COUNT)
    await card.undo.click()
    await room.client.wait_for_state(DESK, "off")
    await expect(card.undo).to_have_count(0)


async def test_undo_by_keyboard_keeps_up_with_fast_keys(room):
    strip = await room.add_strip()
    await room.turn_on(white=255)
    white = Pixel(cold=255, warm=255)
    card = await room.open_card()

    await card.picture.focus()
    await card.press("Space", "ArrowRight", "Space", "Shift+End", "Control+z")
    await strip.wait_for_pixels(showing(RED, 1, 2, on=white))
    await card.press("Control+z", "Control+z")
    await strip.wait_for_pixels([white] * COUNT)
    await expect(card.undo).to_have_count(0)


async def test_the_key_works_with_caps_lock_and_on_any_keyboard(room):
    strip = await room.add_strip()
    card = await room.open_card()

    for key in ("Z", "\N{CYRILLIC SMALL LETTER YA}"):
        await card.picture.press("Space")
        await strip.wait_for_pixels(showing(RED, 1, 1))
        await card.picture.dispatch_event(
            "keydown", {"key": key, "code": "KeyZ", "ctrlKey": True}
        )
        await strip.wait_for_pixels([DARK] * COUNT)
        await expect(card.caption).to_have_text("Pixel 1 of 12 · undone")


async def test_a_light_that_was_off_remembers_what_it_did_before(room):
    strip = await add_painted_strip(room)
    await turn_off(room)
    card = await room.open_card(device="phone")

    async def undo_and_turn_on():
        await card.undo.tap()
        await room.client.wait_for_state(DESK, "off")
        await room.turn_on()
        await strip.wait_for_pixels(PAINTING)
        assert (await room.effect()).startswith("Mix ")

    await card.tap(2)
    await strip.wait_for_pixels(showing(RED, 2, 2))
    await undo_and_turn_on()

    await turn_off(room)
    await card.open_tool("Effects")
    await card.button("Fire").tap()
    await expect(card.root).to_contain_text("On · 100% · Fire")
    await undo_and_turn_on()


async def test_leaves_what_someone_else_did(room):
    strip = await room.add_strip()
    lamp = await room.client.add_segment(room.entry_id, "Lamp", 7, 12)
    await room.turn_on(color_temp_kelvin=2700, brightness=255)
    card = await room.open_card(device="phone")
    for number in (1, 2, 8):
        await card.tap(number)
    await strip.wait_for(lambda pixels: pixels.count(RED) == 3)
    await room.client.call("light.turn_on", entity_id=lamp, rgb_color=[0, 0, 255])

    await card.undo.tap()
    await expect(card.error).to_contain_text("have been changed since")
    await card.undo.tap()
    await strip.wait_for_pixels([RED] + [WARM] * 5 + [BLUE] * 6)

    await turn_off(room)
    await card.undo.tap()
    await expect(card.undo).to_have_count(0)
    assert (await room.client.state(DESK))["state"] == "off"
    await room.turn_on()
    await strip.wait_for_pixels([WARM] * 6 + [BLUE] * 6)


async def test_power_and_brightness_are_steps_too(room):
    strip = await add_painted_strip(room)
    card = await room.open_card(device="phone")

    await card.brightness.tap()
    await card.power.tap()
    await strip.wait_for_pixels([DARK] * COUNT)
    await card.undo.tap()
    await expect(card.root).to_contain_text("On · 50%")
    await card.undo.tap()
    await strip.wait_for_pixels(PAINTING)


async def test_stop_shows_what_was_there_before_the_effect(room):
    strip = await add_painted_strip(room)
    lamp = await room.client.add_segment(room.entry_id, "Lamp", 7, 12)
    card = await room.open_card({"open_tool": "effects"}, device="phone")

    async def start(effect):
        await card.button(effect).tap()
        await expect(card.button(effect)).to_have_attribute("aria-pressed", "true")
        await strip.wait_for(lambda pixels: pixels != PAINTING)

    for effect in ("Fire", "Sunrise"):
        await start(effect)
        await card.button("Stop").tap()
        await strip.wait_for_pixels(PAINTING)

    await start("Rainbow")
    await turn_off(room, lamp)
    await card.button("Stop").tap()
    await strip.wait_for_pixels(PAINTING[:6] + [DARK] * 6)
    assert (await room.client.state(lamp))["state"] == "off"
