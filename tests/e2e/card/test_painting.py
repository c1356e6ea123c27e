"""Painting by mouse, touch and keyboard."""

from playwright.async_api import expect

from demo.strip import BLUE, COLD, GREEN, RED, WARM, Pixel

from .common import BROWSER_TEST, COUNT, looks_red, showing

pytestmark = BROWSER_TEST


async def test_mouse_paints_and_erases(room):
    strip = await room.add_strip()
    card = await room.open_card()

    await card.drag(await card.spot(3), await card.spot(10))
    await strip.wait_for_pixels(showing(RED, 3, 10))

    await card.choose("Eraser")
    await card.drag(await card.spot(12), await card.spot(7))
    await strip.wait_for_pixels(showing(RED, 3, 6))

    await card.choose("Blue")
    await card.page.mouse.click(*await card.spot(1))
    await strip.wait_for_pixels([BLUE, *showing(RED, 3, 6)[1:]])


async def test_whites_and_any_colour(room):
    strip = await room.add_strip()
    card = await room.open_card()

    await card.choose("Warm white")
    await card.root.get_by_role("button", name="Fill").click()
    await strip.wait_for_pixels([WARM] * COUNT)

    await card.choose("Cold white")
    await card.drag(await card.spot(2), await card.spot(4))
    await strip.wait_for_pixels(showing(COLD, 2, 4, on=WARM))

    await card.root.get_by_label("Other color").fill("#00ffff")
    await card.drag(await card.spot(2), await card.spot(4))
    await strip.wait_for_pixels(showing(Pixel(green=255, blue=255), 2, 4, on=WARM))


async def test_touch_paints_sideways_and_scrolls_up_and_down(room):
    strip = await room.add_strip()
    card = await room.open_card(device="phone")

    await card.page.touchscreen.tap(*await card.spot(1))
    await strip.wait_for_pixels(showing(RED, 1, 1))

    x, y = await card.spot(12)
    await card.swipe((x, y), (x, y - 80))
    await card.swipe(await card.spot(2), await card.spot(8))
    await strip.wait_for_pixels(showing(RED, 1, 8))


async def test_keyboard(room):
    strip = await room.add_strip()
    await room.client.add_segment(room.entry_id, "Lamp", 3, 4)
    card = await room.open_card()

    press = card.press

    await card.power.focus()
    await press("Tab")
    await expect(card.caption).to_have_text("Pixel 1 of 12 · off")
    await press("ArrowLeft", "ArrowRight", "ArrowRight", "Space")
    await expect(card.caption).to_have_text("Pixel 3 of 12 · painted red · Lamp")
    await strip.wait_for_pixels(showing(RED, 3, 3))

    await press("Shift+End", "Delete")
    await strip.wait_for_pixels(showing(RED, 3, 11))
    await card.wait_for_look(11, looks_red)
    await press("ArrowLeft")
    await expect(card.caption).to_have_text("Pixel 11 of 12 · red")

    # Past Fill to the palette, three swatches on, and back.
    await press("Tab", "Tab", *["ArrowRight"] * 3, "Shift+Tab", "Shift+Tab")
    await press("Home", "Enter")
    await strip.wait_for_pixels([GREEN, *showing(RED, 3, 11)[1:]])


async def test_segment_counts_its_own_pixels(room):
    strip = await room.add_strip()
    lamp = await room.client.add_segment(room.entry_id, "Lamp", 5, 10, reverse=True)
    card = await room.open_card({"entity": lamp})

    await card.drag(await card.spot(1, count=6), await card.spot(2, count=6))
    await strip.wait_for_pixels(showing(RED, 9, 10))


async def test_palette_offers_only_what_the_leds_show(room):
    strip = await room.add_strip(wiring="WCX", chip="ge1603r")
    card = await room.open_card()

    radios = await card.root.get_by_role("radio").all()
    names = [await radio.get_attribute("aria-label") for radio in radios]
    assert names == ["Warm white", "Neutral white", "Cold white", "Eraser"]
    await card.drag(await card.spot(1), await card.spot(3))
    await strip.wait_for_pixels(showing(WARM, 1, 3))
    await card.choose("Eraser")
    await card.page.mouse.click(*await card.spot(1))
    await strip.wait_for_pixels(showing(WARM, 2, 3))
