"""What the picture shows: LEDs, segments, skipped chips and joints."""

from playwright.async_api import expect
import pytest

from demo.strip import DARK, RED

from ..browser import PHONE
from .common import BROWSER_TEST, looks_cold, looks_dark, looks_red, looks_warm

pytestmark = BROWSER_TEST


@pytest.mark.parametrize("theme", ["light", "dark"])
async def test_picture_shows_colours_and_whites(room, theme):
    await room.add_strip()
    await room.paint("#ff0000", 1, 2)
    card = await room.open_card()
    await card.page.emulate_media(color_scheme=theme)
    await card.wait_for_look(1, looks_red)
    await card.wait_for_look(1, looks_dark, "white")

    await room.paint("2700K", 5, 6)
    await room.paint("6500K", 9, 10)
    await card.wait_for_look(5, looks_warm, "white")
    await card.wait_for_look(10, looks_cold, "white")
    await card.wait_for_look(5, looks_dark)


async def test_long_strip_wraps_to_fit_a_phone(room):
    strip = await room.add_strip(4096)
    card = await room.open_card(device="phone")

    for control in await card.root.locator("button, input, canvas").all():
        box = await control.bounding_box()
        assert 0 <= box["x"] < box["x"] + box["width"] <= PHONE["width"]

    await card.power.hover()
    box = await card.picture.bounding_box()
    top = box["y"] + 2
    await card.drag((box["x"] + 1, top), (box["x"] + box["width"] - 1, top))
    await strip.wait_for(lambda _: len(strip.lit) > 30)
    columns = len(strip.lit)
    assert strip.lit == list(range(1, columns + 1))

    await card.page.keyboard.press("Home")
    await card.page.keyboard.press("ArrowDown")
    await expect(card.caption).to_contain_text(f"Pixel {columns + 1} of 4096")
    await card.page.keyboard.press("End")
    await card.page.keyboard.press("Space")
    await strip.wait_for(lambda pixels: pixels[-1] == RED)


async def test_names_stay_text(room):
    await room.add_strip()
    await room.client.add_segment(room.entry_id, "<b>x</b>", 1, 6)
    card = await room.open_card({"name": "<i>y</i>"})

    await expect(card.picture).to_have_text("<b>x</b>")
    await card.page.mouse.move(*await card.spot(2))
    await expect(card.caption).to_have_text("Pixel 2 of 12 · off · <b>x</b>")
    await expect(card.root).to_contain_text("<i>y</i>")
    await expect(card.root.locator("b, i")).to_have_count(0)


async def test_skipped_chips_and_joints(room):
    first = await room.add_strip(8, skip="1, 4-6")
    second = await room.add_run(6, skip="1")
    card = await room.open_card()

    # Twelve cells: a gap, pixels 1 and 2, a gap, pixels 3 and 4, a gap, and five more.
    skipped = card.picture.get_by_title("Skipped chips")
    await expect(skipped).to_have_text(["1", "3", "1"])
    marks = [*await skipped.all(), card.picture.get_by_title("Joint between two runs")]
    for mark, cell in zip(marks, (1, 4, 7, 6.5), strict=True):
        box = await mark.bounding_box()
        x, _ = await card.spot(cell)
        assert box["x"] + box["width"] / 2 == pytest.approx(x, abs=1)

    await card.drag(await card.spot(3), await card.spot(8))
    await first.wait_for_pixels([DARK, DARK, RED, DARK, DARK, DARK, RED, RED])
    await second.wait_for_pixels([DARK, RED] + [DARK] * 4)
    await card.wait_for_look(5, looks_red)
    await card.wait_for_look(2, looks_dark)

    await card.picture.press("ArrowLeft")
    await card.press("ArrowRight")
    await expect(card.caption).to_have_text(
        "Pixel 5 of 9 · red · after a joint · after 1 skipped"
    )
    await card.press("ArrowLeft", "ArrowLeft")
    await expect(card.caption).to_have_text("Pixel 3 of 9 · red · after 3 skipped")


async def test_segment_in_pieces(room):
    strip = await room.add_strip()
    ring = await room.client.add_segment(room.entry_id, "Ring", 11, 12, more="3-1")
    card = await room.open_card()

    await expect(card.picture.get_by_title("Ring")).to_have_count(2)
    for number, caption in ((2, "off · Ring"), (4, "off"), (11, "off · Ring")):
        await card.page.mouse.move(*await card.spot(number))
        await expect(card.caption).to_have_text(f"Pixel {number} of 12 · {caption}")

    card = await room.open_card({"entity": ring}, device="phone")
    await card.drag(await card.spot(2, count=5), await card.spot(3, count=5))
    await strip.wait_for(lambda _: strip.lit == [3, 12])
