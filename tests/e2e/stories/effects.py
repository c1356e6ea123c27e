"""Effects that are adjusted, patterns that travel, and live input."""

import asyncio

from demo.strip import BLUE, COLD, DARK, GREEN, RED, WARM, decode

from .house import send_live

SUNRISE_AT_SPEED_20 = 30
NEXT_EFFECT = """
{% set names = state_attr('LIGHT', 'effect_list') %}
{{ names[names.index(state_attr('LIGHT', 'running_effect')) + 1] }}
"""


async def story_a_slider_changes_only_the_speed(house):
    strip = await house.strip(30)
    await strip.do("start_effect", effect="chase", colors="blue", transition=0)
    await asyncio.sleep(1.3)
    await strip.do("start_effect", speed=0.05, transition=0)
    await asyncio.sleep(1)
    since = len(strip.frames)
    await asyncio.sleep(0.5)
    await strip.do("start_effect", speed=0.1, transition=0)
    await asyncio.sleep(1)
    report = await strip.report()
    assert (report["running_effect"], report["effect_speed"]) == ("chase", 0.1)
    steps = [zip(*step, strict=True) for step in strip.steps(since)]
    assert 0 < max(abs(a.blue - b.blue) for step in steps for a, b in step) < 128
    pixels = [p for frame in strip.frames for p in decode(frame.data, strip.wiring)]
    assert {pixel._replace(blue=0) for pixel in pixels} == {DARK}
    await strip.off()


async def story_a_button_finds_the_next_effect_after_a_palette(house):
    strip = await house.strip()
    await strip.do("start_effect", effect="chase", colors="autumn")
    report = await strip.report()
    assert report["effect_palette"] == "autumn"
    template = NEXT_EFFECT.replace("LIGHT", strip.light)
    step = {"entity_id": strip.light, "effect": template}
    await house.client.call(
        await house.script({"action": "light.turn_on", "data": step})
    )
    names = report["effect_list"]
    assert (await strip.report())["running_effect"] == names[names.index("chase") + 1]
    await strip.off()


async def story_a_sunrise_after_a_night_light_ends_at_full(house):
    strip = await house.strip()
    await strip.on(color_temp_kelvin=2700, brightness_pct=1)
    await strip.off()
    await strip.do("start_effect", effect="sunrise", speed=20)
    await strip.shows(COLD, within=2 * SUNRISE_AT_SPEED_20)


async def story_a_sunrise_cut_short_leaves_the_color_from_before(house):
    strip = await house.strip()
    await strip.on(color_temp_kelvin=2700, brightness=255)
    await strip.off(transition=0)
    await strip.on(effect="sunrise")
    await strip.wait_for(lambda pixels: pixels[1].red)
    await strip.off()
    await strip.shows(DARK)
    await strip.on()
    await strip.shows(WARM)


async def story_a_painted_scene_fits_a_twin_and_a_successor(house):
    old, twin, successor = [await house.strip() for _ in range(3)]
    await old.do("paint", colors=["red", "blue"], mode="blocks")
    saved = await old.report()
    await house.client.call("scene.apply", entities={twin.light: saved})
    await twin.shows(RED, BLUE)
    for strip in old, twin:
        await house.client.remove_entry(strip.entry)
    await house.client.call("scene.apply", entities={successor.light: saved})
    await successor.shows(RED, BLUE)


async def story_people_take_the_strip_back_from_live_input(house):
    strip, port = await house.live_strip()
    switch = f"switch.{strip.name}_live_input"
    await strip.on(rgb_color=[255, 0, 0])
    sender = asyncio.create_task(send_live(port, [bytes(GREEN[:3]) * 4]))
    try:
        await strip.shows(GREEN)
        await strip.do("clear_layer")
        await strip.shows(RED)
        since = len(strip.frames)
        # Longer than the pause after which a sender is heard again.
        await asyncio.sleep(4)
        assert not strip.changes(since)
        await strip.do("switch.turn_off", switch)
        await strip.do("switch.turn_on", switch)
        await strip.shows(GREEN)
        await strip.do("switch.turn_off", switch)
        await strip.shows(RED)
        assert await strip.at_rest() == [RED] * 4
    finally:
        sender.cancel()
