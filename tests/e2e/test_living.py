"""What only a real Home Assistant shows: kills, saved scenes and a full websocket."""

import asyncio
from pathlib import Path

from demo.strip import Pixel, SimulatedStrip
from demo.waiting import wait_until

from .conftest import E2E

pytestmark = E2E


async def test_kill_and_scene_from_the_editor(real_hass):
    client = real_hass.client
    async with SimulatedStrip(10) as strip:
        entry = await client.add_strip("Desk", port=strip.port, chip_count=10)
        left = await client.add_segment(entry, "Left", 1, 4)
        right = await client.add_segment(entry, "Right", 4, 10, leds="white")

        async def paint(*colors, **fields):
            before = (await strip.next_frame()).data
            await client.call(
                "fw1906_strip.paint",
                entity_id="light.desk",
                colors=colors,
                transition=0,
                **fields,
            )
            await wait_until(lambda: strip.data != before)
            return strip.data

        evening = await paint("red", "2700K", "blue", brightness=180)
        scene = await client.save_scene("evening", "Evening", right, "light.desk", left)
        # More than are kept for being recent.
        for blue in range(10, 250, 12):
            last = await paint("green", [255, 0, blue])

        await asyncio.sleep(5.1)
        await real_hass.kill()
        strip.frames.clear()
        await real_hass.start()
        await strip.next_frame()
        assert {frame.data for frame in strip.frames} == {last}

        await client.call("scene.turn_on", entity_id=scene)
        await strip.wait_for_bytes(evening)

        await real_hass.stop()
        assert strip.data == evening
        state_file = real_hass.config / ".storage" / f"fw1906_strip.{entry}"
        state_file.write_text(cut := state_file.read_text()[:100])
        await real_hass.start()
        await strip.wait_for_bytes(bytes(60))
        (issue,) = [
            issue
            for issue in (await client.ws("repairs/list_issues"))["issues"]
            if issue["translation_key"] == "unreadable_file"
        ]
        await client.call(
            "light.turn_on", entity_id="light.desk", rgb_color=[0, 0, 255]
        )
        await strip.wait_for_pixels([Pixel(blue=255)] * 10)
        assert Path(issue["translation_placeholders"]["path"]).read_text() == cut

        last = await paint("yellow", "cyan")
        quick = await client.save_scene("quick", "Quick", "light.desk")
        await asyncio.sleep(0.5)
        await real_hass.kill()
        await real_hass.start()
        for name, frame in (scene, evening), (quick, last):
            await client.call("scene.turn_on", entity_id=name)
            await strip.wait_for_bytes(frame)


async def test_2048_lights_do_not_drop_a_dashboard(real_hass):
    client = real_hass.client
    async with SimulatedStrip(1024) as strip:
        entry = await client.add_strip("Long", port=strip.port, chip_count=1024)
        await client.wait_for_state("light.long_pixel_1024_white", "off")
        changes = await client.subscribe("subscribe_entities")
        await changes.get()
        for _ in range(3):
            await client.call(
                "light.turn_on", entity_id="light.long", rgbww_color=[9] * 5
            )
            await client.call("light.turn_off", entity_id="light.long")
        lights = [
            entity_id
            for _ in range(changes.qsize())
            for entity_id in changes.get_nowait().get("c", ())
            if entity_id.startswith("light.long")
        ]
        assert len(lights) == 6 * 2049
        await client.remove_entry(entry)
