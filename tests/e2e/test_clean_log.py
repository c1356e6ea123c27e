"""Every feature once, on both releases. `running_hass` then checks the log."""

import sys

import pytest

from demo.hass import hass_python
from demo.strip import Pixel, SimulatedStrip
from tests.simulators.wled import WledSimulator

from .conftest import running_hass

pytestmark = [pytest.mark.e2e, pytest.mark.usefixtures("loopback_only")]

STRIP = {"name": "Desk", "chip": "fw1906", "chip_count": 10}


@pytest.mark.parametrize("release", ["2026.10", "2026.12"])
async def test_no_blocking_call_and_no_deprecation(tmp_path, release):
    python = sys.executable if release == "2026.10" else hass_python()
    async with (
        running_hass(
            tmp_path, python=python, extra_yaml="input_boolean:\n  supply:\n"
        ) as hass,
        SimulatedStrip(10) as strip,
        WledSimulator() as wled,
    ):
        client = hass.client
        assert (await client.rest("GET", "/api/config"))["version"].startswith(release)
        entry = await client.add_strip("Desk", port=strip.port, chip_count=10)
        shelf = await client.add_segment(entry, "Shelf", 1, 5)
        await client.subscribe("fw1906_strip/subscribe", entity_id=shelf)
        for action, fields in {
            "paint": {"colors": ["red", "2700K"]},
            "gauge": {"value": 50},
            "wipe": {},
            "start_effect": {"effect": "fire"},
        }.items():
            await client.call(f"fw1906_strip.{action}", entity_id=shelf, **fields)
        await client.call(
            "light.turn_on", entity_id="light.desk", rgb_color=[0, 0, 255]
        )

        options = {"supply": {"power_switch": "input_boolean.supply"}}
        assert (await client.options_flow(entry, options))["type"] == "create_entry"
        await client.wait_for_state("input_boolean.supply", "on")
        answers = "cold_white", "warm_white", "none", "green", "red", "blue"
        result = await client.config_flow(
            {"next_step_id": "strip"},
            STRIP,
            {"wiring": "detect", "lights": "pixels"},
            *({"color": answer} for answer in answers),
            {},
            entry_id=entry,
        )
        assert result["reason"] == "reconfigure_successful"
        await client.wait_for_state("light.desk_pixel_10", "on")
        await strip.wait_for_pixels([Pixel(blue=255)] * 10)
        report = await client.rest("GET", f"/api/diagnostics/config_entry/{entry}")
        assert report["data"]["frames_sent"] > 0
        await client.remove_entry(entry)

        assert (await client.config_flow({"next_step_id": "spi"}))["step_id"] == "spi"
        wled.settings.maxbri = False
        result = await client.config_flow(
            {"next_step_id": "bridge"},
            {"host": wled.address, "port": wled.port},
            STRIP,
            {},
            {"wiring": "CWXGRB"},
        )
        await client.wait_for_state("light.desk", "off")
        issues = (await client.ws("repairs/list_issues"))["issues"]
        assert "wled_max_brightness" in [issue["translation_key"] for issue in issues]
        await client.remove_entry(result["result"]["entry_id"])
