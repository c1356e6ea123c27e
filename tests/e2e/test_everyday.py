"""A day with a strip in a real Home Assistant: voice, groups, remotes and notices."""

import asyncio

from demo.strip import DARK, Pixel, SimulatedStrip

from .conftest import E2E, running_hass

pytestmark = E2E

GROUP = """
intent:
light:
  - platform: group
    name: Both
    entities: [light.left, light.right]
"""
RED, GREEN, BLUE = Pixel(red=255), Pixel(green=255), Pixel(blue=255)


async def test_a_day(tmp_path):
    async with (
        SimulatedStrip(4, "GRBCWX") as strip,
        running_hass(tmp_path, extra_yaml=GROUP) as hass,
    ):
        client = hass.client
        result = await client.config_flow(
            {"next_step_id": "bridge"},
            {"host": "127.0.0.1", "port": strip.port, "send_only": True},
            {"name": "Desk", "chip": "fw1906", "chip_count": 4, "max_current_ma": 0},
            {"wiring": "grbcwx"},
        )
        entry = result["result"]["entry_id"]
        room = [
            "light.desk",
            await client.add_segment(entry, "Left", 1, 2),
            await client.add_segment(entry, "Right", 3, 4),
        ]

        async def do(action, light="light.desk", *, shows=None, **fields):
            action = action if "." in action else f"fw1906_strip.{action}"
            await client.call(action, entity_id=light, **fields)
            if shows:
                await strip.wait_for_pixels(shows)

        voice = {"name": "HassLightSet", "data": {"name": "desk", "color": "white"}}
        await client.rest("POST", "/api/intent/handle", voice)
        await strip.wait_for_bytes(bytes.fromhex("000000ffff00") * 4)

        await do("paint", colors=["red", "black"], mode="repeat")
        await do("light.toggle", shows=[DARK] * 4)
        await do("light.toggle", shows=[RED, DARK] * 2)

        await do("light.turn_on", "light.left", rgb_color=[255, 0, 0])
        await do("light.turn_on", "light.right", rgb_color=[0, 0, 255], effect="Solid")
        await client.call(
            "scene.create",
            scene_id="before",
            snapshot_entities=["light.both", *room[1:]],
        )
        await do("light.turn_on", rgb_color=[0, 255, 0], shows=[GREEN] * 4)
        await do("scene.turn_on", "scene.before", shows=[RED, RED, BLUE, BLUE])

        await do("light.turn_off", "light.right")
        await do("light.toggle", room, shows=[DARK] * 4)

        await do("paint", colors="blue", expires=2, shows=[BLUE] * 4)
        await client.wait_for_state("light.desk", "off")
        await do(
            "light.turn_on",
            rgb_color=[255, 140, 0],
            brightness_pct=3,
            shows=[Pixel(4, 1, 0)] * 4,
        )
        await client.wait_for_state("sensor.desk_layers", "0")

        await do("dim", direction="up", duration=60)
        await asyncio.sleep(1)
        await do("dim", direction="stop")
        assert 8 < (await client.state("light.desk"))["attributes"]["brightness"] < 255

        await do("light.turn_on", color_temp_kelvin=2700, brightness=100, transition=0)
        await do("light.turn_on", brightness=255, transition=1800)
        await hass.restart()
        await strip.next_frame()
        # Brightness 100 is a duty of 33, and the fade is under five minutes old.
        assert 33 <= strip.pixels[0].warm < 55


async def test_effects_pictures_and_the_dim_end(tmp_path):
    async with (
        SimulatedStrip(60, "GRBCWX") as strip,
        running_hass(tmp_path, extra_yaml=GROUP) as hass,
    ):
        client = hass.client
        entry = await client.add_strip(
            "Desk", port=strip.port, chip_count=60, wiring="GRBCWX", lights="none"
        )
        await client.add_segment(entry, "Left", 1, 30)
        await client.add_segment(entry, "Right", 31, 60)

        async def on(light="light.desk", **fields):
            await client.call("light.turn_on", entity_id=light, **fields)

        async def off():
            await client.call("light.turn_off", entity_id="light.desk")
            await strip.wait_for_pixels([DARK] * 60)

        await client.call(
            "fw1906_strip.paint", entity_id="light.desk", colors="red", last=20
        )
        await off()
        await on()
        await strip.wait_for_pixels([RED] * 20 + [DARK] * 40)

        await on(effect="rainbow")
        await on("light.left")
        await on("light.both", brightness=200, transition=0)
        assert (await client.state("light.desk"))["attributes"]["effect"] == "rainbow"

        await on(effect="breathe")
        await off()
        await on(color_temp_kelvin=2700, brightness=255)
        await strip.wait_for_pixels([Pixel(warm=255)] * 60)
        assert (await client.state("light.desk"))["attributes"]["effect"] == "off"

        await off()
        await on(["light.desk", "light.left"], effect="Pacifica", brightness=128)
        await strip.wait_for_pixels([Pixel(warm=56)] * 60)
        assert hass.log.count("has no effect 'Pacifica'") == 1

        await on(rgbw_color=[255, 0, 0, 255], brightness=255)
        await strip.wait_for_bytes(bytes.fromhex("00ff00ffff00") * 60)

        await on(color_temp_kelvin=3000, brightness_pct=1)
        await client.options_flow(entry, {"color": {"dimming": "blend"}})
        # Each pixel has one step, and a sixth of them have it on the cold LED.
        await strip.wait_for(lambda pixels: 9 <= pixels.count(Pixel(cold=1)) <= 12)
        assert len(strip.lit) == 60
