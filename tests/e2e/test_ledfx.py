"""The real LedFx as the sender of live input."""

import asyncio

import pytest

from benchmarks.bench import LIGHT, Bench
from benchmarks.ledfx import LedFx
from demo.strip import Pixel, SimulatedStrip

from .conftest import running_hass

pytestmark = [pytest.mark.e2e, pytest.mark.usefixtures("loopback_only")]

# LedFx puts 480 pixels in a packet.
PIXELS = 500
GRADIENT = "linear-gradient(90deg, #ff0000 0%, #00ff00 50%, #0000ff 100%)"


async def free_udp_port():
    async with SimulatedStrip(1) as probe:
        return probe.port


async def test_a_picture_from_ledfx_comes_and_goes(tmp_path):
    async with (
        running_hass(tmp_path / "config") as instance,
        (bench := Bench(instance)).strip(PIXELS, wiring="CWXGRB") as strip,
        SimulatedStrip(PIXELS, "RGB") as witness,
        LedFx(tmp_path / "ledfx") as ledfx,
    ):
        await instance.client.call(
            "light.turn_on", entity_id=LIGHT, color_temp_kelvin=2700, brightness=255
        )
        warm = [Pixel(warm=255)] * PIXELS
        await strip.wait_for_pixels(warm)
        port = await free_udp_port()
        await bench.set_options(live_port=port, live_senders=["127.0.0.1"])

        # A plain RGB receiver shows what LedFx draws, once that has faded in.
        await ledfx.add_device(witness.port, PIXELS)
        await ledfx.start_effect("gradient", gradient=GRADIENT)
        picture = await witness.wait_for(lambda pixels: pixels[0] == Pixel(red=255))
        assert picture[-1].blue > 250
        assert len(set(picture)) > 200

        await ledfx.add_device(port, PIXELS)
        await ledfx.start_effect("gradient", gradient=GRADIENT)
        await strip.wait_for_bytes(
            b"".join(bytes([0, 0, 0, p.green, p.red, p.blue]) for p in picture)
        )

        # It outlasts the time-out while LedFx repeats it, and the light never knows.
        await asyncio.sleep(3)
        assert strip.pixels == picture
        light = await instance.client.state(LIGHT)
        assert light["attributes"]["color_temp_kelvin"] == 2700

        await ledfx.stop_effect()
        await strip.wait_for_pixels(warm)
