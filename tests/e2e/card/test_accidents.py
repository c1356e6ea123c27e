"""A finger changes the light only when it was meant to."""

import asyncio

from playwright.async_api import expect
import pytest

from demo.strip import BLUE, DARK, RED, WARM
from demo.waiting import PATIENCE, wait_until

from .common import BROWSER_TEST, COUNT, card_config, point_in, showing

pytestmark = BROWSER_TEST

LONG_TEXT = {"type": "markdown", "content": "More\n\n" * 60}


@pytest.mark.parametrize(
    ("name", "usual", "highest"),
    [
        ("Brightness", "80%", {"brightness_pct": 100}),
        ("Speed", "1\N{MULTIPLICATION SIGN}", {"speed": 10}),
    ],
)
async def test_scrolling_from_a_slider_only_scrolls(room, name, usual, highest):
    await room.add_strip()
    await room.turn_on(effect="fire", brightness_pct=80)
    card = await room.open(card_config(open_tool="effects"), LONG_TEXT, device="phone")
    await card.live()
    slider = card.root.get_by_role("slider", name=name)
    x, y = await point_in(slider, 0.1)
    top = await card.page.evaluate("scrollY")

    await card.touch("Start", (x, y))
    await expect(slider).to_have_attribute("aria-valuetext", usual)
    for rise in (20, 40, 60, 61):
        await card.touch("Move", (x + rise / 5, y - rise))
    await card.page.wait_for_function("top => scrollY > top + 20", arg=top)
    # Cancelled, the page does not glide on.
    await card.touch("Cancel")
    await expect(slider).to_have_attribute("aria-valuetext", usual)

    await card.swipe(await point_in(slider), await point_in(slider, 0.99))
    await wait_until(card.actions)
    ((_, data),) = await card.actions()
    assert highest.items() <= data.items()

    await card.page.touchscreen.tap(*await point_in(slider))
    await wait_until(lambda: len(card.commands("fw1906_strip/change")) == 2)


async def test_a_name_and_a_pinch_paint_nothing(room):
    strip = await room.add_strip()
    await room.client.add_segment(room.entry_id, "Lamp", 1, 6)
    card = await room.open_card(device="phone")
    name = card.picture.get_by_text("Lamp")

    await card.page.touchscreen.tap(*await point_in(name, 0.1))
    await card.page.mouse.click(*await point_in(name, 0.1))
    await card.swipe(await point_in(name, 0.1), await point_in(name, 0.9))

    spots = {number: await card.spot(number) for number in range(3, 11)}
    header = await point_in(card.root.get_by_role("button", name="Desk"))
    for other in (lambda spread: spots[7 + spread], lambda _: header):
        await card.touch("Start", spots[6])
        await card.touch("Start", spots[6], other(0))
        for spread in (1, 2, 3):
            await card.touch("Move", spots[6 - spread], other(spread))
        await card.touch("End")

    await card.tap(12)
    await strip.wait_for_pixels(showing(RED, 12, 12))
    assert len(await card.actions()) == 1


async def test_nothing_moves_under_a_second_tap(room):
    strip = await room.add_strip()
    await room.turn_on(color_temp_kelvin=2700, brightness=255)
    await room.paint("blue", 1, 1, layer="washer")
    await room.paint("blue", 12, 12, layer="door")
    card = await room.open_card(device="phone")

    async def tap_twice(button, outcome):
        places = [await point_in(it) for it in (button, card.button("Fill"))]
        await card.page.touchscreen.tap(*places[0])
        await card.touch("Start", places[0])
        await strip.wait_for_pixels(outcome)
        await expect(button).to_be_disabled()
        assert [await point_in(it) for it in (button, card.button("Fill"))] == places
        await card.touch("End")
        await expect(button).to_have_count(0)

    await tap_twice(card.button("Clear door"), showing(BLUE, 1, 1, on=WARM))
    await tap_twice(card.button("Clear washer"), [WARM] * COUNT)
    assert [action for action, _ in await card.actions()] == ["clear_layer"] * 2

    await card.power.tap()
    await strip.wait_for_pixels([DARK] * COUNT)
    await tap_twice(card.undo, [WARM] * COUNT)


async def test_a_stroke_ends_when_the_card_is_rebuilt(room):
    strip = await room.add_strip()
    card = await room.open_card(device="phone")
    spots = {number: await card.spot(number) for number in (2, 4, 9)}
    await card.touch("Start", spots[2])

    async def has_painted():
        # A finger draws only once it is too late for a second one.
        await card.touch("Move", spots[4])
        await card.touch("Move", (spots[4][0] + 1, spots[4][1]))
        return strip.pixels == showing(RED, 2, 4)

    await wait_until(has_painted)
    await room.save_dashboard(card_config(name="Rebuilt"), LONG_TEXT)
    await expect(card.root).to_contain_text("Rebuilt")
    await card.live()
    # A tab that is frozen never answers.
    async with asyncio.timeout(PATIENCE):
        await card.touch("Move", spots[9])
        await card.touch("End")
        await card.tap(12)
    await strip.wait_for_pixels([*showing(RED, 2, 4)[:-1], RED])
