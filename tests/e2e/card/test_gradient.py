"""The gradient tool."""

from playwright.async_api import expect

from demo.strip import BLUE, COLD, DARK, GREEN, RED, WARM, Pixel
from demo.waiting import wait_until

from .common import BROWSER_TEST, COUNT

pytestmark = BROWSER_TEST


async def choose_stops(card, *colors):
    for number, color in enumerate(colors, 1):
        await card.root.get_by_role("radio", name=f"Stop {number}:").click()
        await card.choose(color)


def blends(pixels, first, last, start, end):
    """Return whether only some pixels are lit, each another step between two ends."""
    lit = pixels[first - 1 : last]
    return (
        (lit[0], lit[-1]) == (start, end)
        and len(set(lit) - {DARK}) == len(lit)
        and pixels.count(DARK) == COUNT - len(lit)
    )


async def test_runs_the_way_of_the_drag(room):
    strip = await room.add_strip()
    card = await room.open_card()
    await card.open_tool("Gradient")
    await choose_stops(card, "Red", "Blue")

    await card.drag(await card.spot(3), await card.spot(9))
    await strip.wait_for(lambda pixels: blends(pixels, 3, 9, RED, BLUE))
    await card.undo.click()
    await card.drag(await card.spot(8), await card.spot(2))
    await strip.wait_for(lambda pixels: blends(pixels, 2, 8, BLUE, RED))


async def test_two_taps_and_more_stops(room):
    strip = await room.add_strip()
    card = await room.open_card({"open_tool": "gradient"}, device="phone")
    await expect(card.button("Remove this stop")).to_be_disabled()
    await card.button("Add a stop").click()
    await choose_stops(card, "Red", "Green", "Warm white")

    await card.page.touchscreen.tap(*await card.spot(2))
    await card.page.touchscreen.tap(*await card.spot(10))
    await strip.wait_for(
        lambda pixels: blends(pixels, 2, 10, RED, WARM) and pixels[5] == GREEN
    )

    await card.button("Remove this stop").click()
    await card.button("Fill").click()
    await strip.wait_for(lambda pixels: blends(pixels, 1, COUNT, RED, GREEN))


async def test_the_hint_stays_while_one_end_is_marked(room):
    strip = await room.add_strip()
    card = await room.open_card({"open_tool": "gradient"}, device="phone")
    await choose_stops(card, "Red", "Blue")

    await card.tap(2)
    await card.choose("Green")
    await expect(card.caption).to_have_text("Pixel 2 of 12 · now choose the other end")
    await card.tap(5)
    await strip.wait_for(lambda pixels: blends(pixels, 2, 5, RED, GREEN))
    await expect(card.caption).to_be_empty()

    await card.picture.press("End")
    for key in ("Escape", "Control+z"):
        await card.press("Space")
        await expect(card.caption).to_contain_text("now choose the other end")
        await card.press(key)
        await expect(card.caption).to_have_text("Pixel 12 of 12 · off")
    assert not card.commands("fw1906_strip/undo")
    assert len(await card.actions()) == 1


async def test_a_palette_gives_the_stops(room):
    strip = await room.add_strip()
    card = await room.open_card({"open_tool": "gradient"})

    await card.choose("Halloween")
    await choose_stops(card, "Cold white")
    await card.button("Fill").click()
    # The palette ends in #64ff00.
    lime = Pixel(red=round(255 * (100 / 255) ** 2.2), green=255)
    await strip.wait_for(lambda pixels: blends(pixels, 1, COUNT, COLD, lime))


async def test_keyboard_on_a_white_strip(room):
    strip = await room.add_strip(wiring="WCX", chip="ge1603r")
    card = await room.open_card()

    await card.tools.focus()
    await card.press("Enter", "Home", "ArrowRight")
    await expect(card.root.get_by_role("tab", name="Gradient")).to_be_focused()
    await expect(card.root.get_by_role("radio", name="Daylight")).to_be_visible()
    await expect(card.root.get_by_role("radio", name="Halloween")).to_have_count(0)

    await card.press("Shift+Tab", "Space", "Escape", "ArrowRight", "Space")
    await expect(card.caption).to_have_text("Pixel 2 of 12 · now choose the other end")
    await card.press("End", "Space")
    await strip.wait_for(lambda pixels: blends(pixels, 2, COUNT, WARM, COLD))


async def test_escape_in_the_picker_leaves_the_stop(room):
    await room.add_strip()
    card = await room.open_card({"open_tool": "gradient"})
    stop = card.root.get_by_role("radio", name="Stop 1:")
    picker = card.root.get_by_label("Other color")
    await card.choose("Warm white")

    await picker.click()
    await expect(stop).to_have_accessible_name("Stop 1: Warm white")

    async def has_moved():
        # The browser's picker takes keys only once it has loaded.
        await card.press("Control+ArrowDown")
        return "#" in await stop.get_attribute("aria-label")

    await wait_until(has_moved)
    await card.press("Escape", "Escape")
    await expect(stop).to_have_accessible_name("Stop 1: Warm white")
