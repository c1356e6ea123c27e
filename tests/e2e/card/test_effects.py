"""Effects, with their previews, speed and palettes."""

from playwright.async_api import expect

from demo.strip import WARM
from demo.waiting import wait_until

from .common import BROWSER_TEST, COUNT, DESK, card_config, point_in

pytestmark = BROWSER_TEST


async def preview(card, effect):
    """Return red, green and blue of each dot that an effect's tile shows now."""
    values = (
        await card.button(effect)
        .locator("canvas")
        .evaluate("it => [...it.getContext('2d').getImageData(0, 0, it.width, 1).data]")
    )
    return tuple(tuple(values[at : at + 3]) for at in range(0, len(values), 4))


def leans_to(channel, other, dots):
    return sum(dot[channel] for dot in dots) > 1.5 * sum(dot[other] for dot in dots) + 9


async def test_start_adjust_undo_and_stop(room):
    strip = await room.add_strip()
    await room.turn_on(color_temp_kelvin=2700, brightness=255)
    card = await room.open_card()
    await card.open_tool("Effects")
    speed = card.root.get_by_role("slider", name="Speed")
    status = card.root.get_by_role("button", name="Desk")

    await card.button("Fire").click()
    await expect(status).to_contain_text("On · 100% · Fire")
    await expect(card.button("Fire")).to_have_attribute("aria-pressed", "true")
    assert await room.effect() == "fire"

    await card.choose("Lagoon")
    await strip.wait_for(lambda pixels: leans_to(2, 0, pixels))
    await speed.focus()
    await card.press("ArrowRight", "ArrowRight")
    await expect(speed).to_have_attribute("aria-valuetext", "2\N{MULTIPLICATION SIGN}")

    async def adjusted():
        attributes = (await room.client.state(DESK))["attributes"]
        names = ("running_effect", "effect_speed", "effect_palette")
        return [attributes[name] for name in names] == ["fire", 2, "lagoon"]

    await wait_until(adjusted)
    # Naming the effect would start it again.
    assert (await card.actions())[-1] == ("fw1906_strip.start_effect", {"speed": 2})
    assert (await room.effect()).startswith("Mix ")
    await expect(status).to_contain_text("On · 100% · Fire")

    for _ in range(3):
        await card.undo.click()
    await expect(card.root.get_by_role("radio", name="effect's own")).to_be_checked()
    await expect(speed).to_have_attribute("aria-valuetext", "1\N{MULTIPLICATION SIGN}")
    assert await room.effect() == "fire"

    await card.button("Stop").click()
    await strip.wait_for_pixels([WARM] * COUNT)
    await expect(status).not_to_contain_text("Fire")


async def test_follows_an_effect_that_an_action_started(room):
    strip = await room.add_strip()
    card = await room.open_card({"open_tool": "effects"})
    speed = card.root.get_by_role("slider", name="Speed")

    await room.call("start_effect", effect="comet", speed=3, colors="neon")
    await expect(card.button("Comet")).to_have_attribute("aria-pressed", "true")
    await expect(card.root.get_by_role("radio", name="Neon")).to_be_checked()
    await expect(speed).to_have_attribute("aria-valuetext", "3\N{MULTIPLICATION SIGN}")

    await room.call("start_effect", effect="twinkle", colors=["lime"], transition=0)
    await expect(card.root.get_by_role("radio", checked=True)).to_have_count(0)
    before = await room.effect()
    await speed.press("End")

    async def sped_up():
        return await room.effect() != before

    await wait_until(sped_up)
    await strip.next_frame()
    await strip.wait_for(lambda _: strip.lit)
    assert all(pixel.green == sum(pixel) for pixel in strip.pixels)


async def test_previews_move_and_take_the_palette(room):
    await room.add_strip()
    card = await room.open_card()
    assert not card.commands("fw1906_strip/preview")
    await card.open_tool("Effects")
    seen = set()

    async def burns():
        if leans_to(0, 2, dots := await preview(card, "Fire")):
            seen.add(dots)
        return len(seen) > 5

    async def is_blue():
        return leans_to(2, 0, await preview(card, "Fire"))

    await wait_until(burns)
    await card.choose("Lagoon")
    await wait_until(is_blue)

    await expect(card.button("Stop")).to_be_disabled()
    await card.button("Stop").click(force=True)
    await card.drag(await card.spot(1), await card.spot(5))
    assert not await card.actions()
    assert (await room.client.state(DESK))["state"] == "off"


async def test_previews_stand_still_for_reduced_motion(room):
    await room.add_strip()
    card = await room.open_card()
    await card.page.emulate_media(reduced_motion="reduce")
    await card.open_tool("Effects")

    async def drawn():
        return leans_to(0, 2, await preview(card, "Fire"))

    await wait_until(drawn)
    first = await preview(card, "Fire")
    await card.page.wait_for_timeout(400)
    assert await preview(card, "Fire") == first


async def test_the_speed_slider_stands_still_in_german(room):
    await room.add_strip()
    card = await room.open(
        card_config(open_tool="effects"), device="phone", locale="de"
    )
    await expect(card.button("Feuer")).to_be_enabled()
    speed = card.root.get_by_role("slider", name="Geschwindigkeit")
    await card.page.mouse.move(*await point_in(speed))
    box = await speed.bounding_box()

    await card.page.mouse.down()
    for share, value in ((0.14, "0,25"), (0.99, "10")):
        await card.page.mouse.move(*await point_in(speed, share))
        await expect(card.root).to_contain_text(f"{value}\N{MULTIPLICATION SIGN}")
        assert await speed.bounding_box() == box
