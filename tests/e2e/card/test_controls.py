"""Power, brightness, layers, and the way to the tools."""

from io import BytesIO
import re

from PIL import Image
from playwright.async_api import expect

from demo.strip import BLUE, DARK, RED, WARM

from ..browser import PHONE
from .common import BROWSER_TEST, COUNT, DESK, card_config, point_in, showing

pytestmark = BROWSER_TEST


async def test_power_and_brightness(room):
    strip = await room.add_strip()
    await room.turn_on(rgb_color=[255, 0, 0], brightness=255)
    card = await room.open_card()

    await expect(card.power).to_be_checked()
    await card.power.click()
    await strip.wait_for_pixels([DARK] * COUNT)
    await expect(card.power).not_to_be_checked()
    await card.power.click()
    await strip.wait_for_pixels([RED] * COUNT)

    await card.brightness.click()
    await expect(card.root).to_contain_text("On · 50%")
    half = round(255 * (128 / 255) ** 2.2)
    await strip.wait_for(lambda pixels: abs(pixels[0].red - half) <= 1)

    await room.turn_on(brightness_pct=20)
    await expect(card.brightness).to_have_value("20")


async def test_a_user_who_may_only_look_is_offered_nothing(room):
    await room.add_strip()
    await room.paint("blue", 1, 3, layer="doorbell")
    guest = await room.add_user("guest", "system-users")
    card = await room.open_card({"open_tool": "paint"}, user=guest)

    # The card cannot know yet.
    await room.put_in_group("guest", "system-read-only")
    await card.page.mouse.click(*await card.spot(2))
    await expect(card.error).to_have_text(
        "You have no permission to control this light"
    )
    await expect(card.undo).to_have_count(0)
    assert (await room.client.state(DESK))["state"] == "off"

    await room.client.reload_entry(room.entry_id)
    await expect(card.root.get_by_role("button")).to_have_text([re.compile("Desk")])
    await card.live()
    await expect(card.root.get_by_role("listitem")).to_have_text("doorbell")
    await expect(card.root.get_by_role("radio")).to_have_count(0)
    await expect(card.power).to_be_disabled()
    await expect(card.brightness).to_be_disabled()
    await card.page.mouse.click(*await card.spot(2))
    assert len(await card.actions()) == 1


async def test_a_failure_is_in_view_on_a_phone(room):
    strip = await room.add_strip()
    spacer = {"type": "markdown", "content": "Above\n\n" * 15}
    card = await room.open(spacer, card_config(open_tool="gradient"), device="phone")
    await card.live()
    await card.power.tap()
    await strip.wait_for(lambda _: strip.lit)
    await room.turn_on(rgb_color=[0, 0, 255])

    await card.undo.tap()
    await expect(card.error).to_contain_text("have been changed since")
    await expect(card.brightness).not_to_be_in_viewport()
    await expect(card.error).to_be_in_viewport(ratio=1)


async def test_layers_are_listed_and_cleared_one_by_one(room):
    strip = await room.add_strip()
    await room.turn_on(color_temp_kelvin=2700, brightness=255)
    await room.paint("red", 1, 6, layer="<b>washer</b>", priority=10)
    card = await room.open_card()
    layers = card.root.get_by_role("list", name="Layers").get_by_role("listitem")

    await room.paint("blue", 1, 3, layer="doorbell", expires={"minutes": 65})
    await expect(layers).to_have_text(
        [re.compile(r"doorbell1:04:\d\d"), "<b>washer</b>"]
    )

    await card.button("Clear doorbell").click()
    await strip.wait_for_pixels(showing(RED, 1, 6, on=WARM))
    await card.button("Clear <b>washer</b>").press("Enter")
    await strip.wait_for_pixels([WARM] * COUNT)
    await expect(layers).to_have_count(0)
    await expect(card.root.get_by_role("button", name="Desk")).to_be_focused()

    await room.paint("blue", 1, 3, expires=600)
    await layers.get_by_role("button").click()
    await expect(layers).to_have_count(0)


async def test_the_tools_open_and_close_and_fit_a_phone(room):
    await room.add_strip()
    await room.paint("red", 1, 6, layer="a notice with a long name, " * 2)
    card = await room.open_card(device="phone")
    tabs = card.root.get_by_role("tab")
    await expect(tabs).to_have_count(0)

    await card.button("Fill").click()
    await card.tools.click()
    await expect(tabs).to_have_text(["Paint", "Gradient", "Effects", "Scenes"])
    frame = await card.root.bounding_box()
    assert frame["x"] + frame["width"] <= PHONE["width"]
    for tab in await tabs.all():
        await tab.click()
        boxes = await card.root.locator("button, input").evaluate_all(
            "all => all.map(control => control.getBoundingClientRect().toJSON())"
        )
        for box in boxes:
            assert frame["x"] < box["left"] < box["right"] < frame["x"] + frame["width"]
            assert min(box["width"], box["height"]) >= 24

    await card.tools.click()
    await expect(tabs).to_have_count(0)
    await expect(card.root.get_by_role("radio", name="Red")).to_be_checked()


async def test_a_fixed_height_scrolls(room):
    await room.add_strip()
    fixed = card_config(open_tool="gradient", grid_options={"rows": 3})
    card = await room.open(fixed, {"type": "tile", "entity": DESK}, device="phone")
    await card.live()
    frame = await card.root.bounding_box()
    below = await card.page.locator("hui-tile-card").bounding_box()
    assert frame["y"] + frame["height"] <= below["y"]

    await expect(card.brightness).not_to_be_in_viewport()
    x, y = await card.spot(6)
    await card.swipe((x, y), (x, y - 60))
    await card.page.wait_for_function(
        "frame => frame.scrollTop > 20",
        arg=await card.root.locator("ha-card").element_handle(),
    )
    assert frame["y"] < (await point_in(card.brightness))[1] < below["y"]
    assert not await card.actions()


async def test_right_to_left(room):
    strip = await room.add_strip()
    card = await room.open_card({"open_tool": "gradient"}, device="phone", locale="he")
    await expect(card.power).to_have_css("direction", "rtl")
    stops = card.root.get_by_role("group", name="Stops")
    for number, color in ((1, "Red"), (2, "Blue")):
        await stops.get_by_role("radio", name=f"Stop {number}:").tap()
        await card.choose(color)

    first, last = [await point_in(it) for it in await stops.get_by_role("radio").all()]
    assert first < last
    bar = Image.open(BytesIO(await stops.screenshot())).convert("RGB")
    left, right = (bar.getpixel((bar.width * n // 4, bar.height // 2)) for n in (1, 3))
    assert left[0] > left[2]
    assert right[0] < right[2]
    await card.button("Fill").tap()
    await strip.wait_for(lambda pixels: (pixels[0], pixels[-1]) == (RED, BLUE))

    await card.page.touchscreen.tap(*await point_in(card.brightness, 0.9))
    await expect(card.brightness).to_have_value(re.compile(r"^[5-9]$"))
