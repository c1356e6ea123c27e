"""The card sends plain actions, and the strip remembers what was there before."""

from playwright.async_api import expect

from demo.strip import BLUE, DARK, RED, WARM
from demo.waiting import wait_until

from .common import BROWSER_TEST, COUNT, DESK, showing

pytestmark = BROWSER_TEST

STOP = ("fw1906_strip.start_effect", {"effect": "off"})


async def shows_as_running(card, effect):
    await expect(card.button(effect)).to_have_attribute("aria-pressed", "true")


async def stop(card):
    await card.button("Stop").click()
    await expect(card.button("Stop")).to_be_disabled()
    assert (await card.actions())[-1] == STOP


async def test_stop_after_a_scene_with_an_effect_shows_the_painting(room):
    strip = await room.add_strip()
    await room.turn_on(effect="fire", brightness=255)
    await room.client.save_scene("hearth", "Hearth", DESK)
    await room.call("paint", colors=["blue", "black", "2700K"], mode="repeat")
    painting = [BLUE, DARK, WARM] * 4
    await strip.wait_for_pixels(painting)
    card = await room.open_card({"open_tool": "scenes"})

    await card.button("Hearth").click()
    await card.root.get_by_role("tab", name="Effects").click()
    await shows_as_running(card, "Fire")
    await stop(card)
    await strip.wait_for_pixels(painting)


async def test_stop_leaves_a_segment_as_dim_as_it_was_set(room):
    strip = await room.add_strip()
    lamp = await room.client.add_segment(room.entry_id, "Lamp", 1, 6)
    await room.turn_on(rgb_color=[255, 0, 0], brightness_pct=90)
    await room.turn_on(entity_id=lamp, brightness_pct=20)
    await strip.wait_for(lambda pixels: 0 < pixels[0].red < pixels[-1].red)
    before = strip.pixels
    card = await room.open_card({"open_tool": "effects"})

    await card.button("Ocean").click()
    await shows_as_running(card, "Ocean")
    await room.turn_on(entity_id=lamp, brightness_pct=20)
    await stop(card)
    await strip.wait_for_pixels(before)
    assert (await room.client.state(lamp))["attributes"]["brightness"] == 51


async def test_stop_on_a_segment_that_was_dark_leaves_it_dark(room):
    strip = await room.add_strip()
    lamp = await room.client.add_segment(room.entry_id, "Lamp", 1, 6)
    await room.paint("blue", 7, 12)
    card = await room.open_card({"entity": lamp, "open_tool": "effects"})

    await card.button("Rainbow").click()
    await strip.wait_for(lambda _: len(strip.lit) == COUNT)
    await stop(card)
    await strip.wait_for_pixels(showing(BLUE, 7, 12))
    await room.client.wait_for_state(lamp, "off")


async def test_the_effects_own_colours_change_nothing_else(room):
    strip = await room.add_strip()
    lamp = await room.client.add_segment(room.entry_id, "Lamp", 1, 6)
    await room.turn_on(rgb_color=[0, 0, 255], brightness=255)
    await room.call(
        "start_effect", entity_id=lamp, effect="candle", speed=2, colors="lagoon"
    )
    card = await room.open_card({"open_tool": "effects"})
    await expect(card.root.get_by_role("radio", name="Lagoon")).to_be_checked()

    await card.choose("The effect's own")
    await wait_until(card.actions)
    assert await card.actions() == [("fw1906_strip.start_effect", {"colors": "own"})]

    async def has_own_colours():
        attributes = (await room.client.state(lamp))["attributes"]
        names = ("running_effect", "effect_speed", "effect_palette")
        return [attributes.get(name) for name in names] == ["candle", 2, None]

    await wait_until(has_own_colours)
    await strip.next_frame()
    assert strip.pixels[6:] == [BLUE] * 6


async def test_what_is_erased_on_a_dark_strip_stays_dark(room):
    strip = await room.add_strip()
    await room.turn_on(rgb_color=[255, 0, 0], brightness=255)
    card = await room.open_card()
    await card.choose("Eraser")
    await card.page.mouse.click(*await card.spot(1))
    await card.power.click()
    await expect(card.power).not_to_be_checked()
    await strip.wait_for_pixels([DARK] * COUNT)

    await card.page.mouse.click(*await card.spot(2))
    await card.power.click()
    await expect(card.power).to_be_checked()
    erase = {"colors": ["#000000"], "first": 2, "last": 2, "transition": 0}
    assert (await card.actions())[2] == ("fw1906_strip.paint", erase)
    await strip.wait_for_pixels(showing(RED, 3, 12))


async def test_names_the_effect_during_a_long_fade_out(room):
    await room.add_strip()
    await room.turn_on(effect="fire", brightness=255)
    await room.client.call("light.turn_off", entity_id=DESK, transition=600)
    card = await room.open_card({"open_tool": "effects"})

    await expect(card.root.get_by_role("button", name="Desk")).to_contain_text("Fire")
    await shows_as_running(card, "Fire")
