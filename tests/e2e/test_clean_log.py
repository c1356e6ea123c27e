"""Every feature once, on both releases. `running_hass` then checks the log."""

import sys

import pytest

from demo.hass import hass_python
from demo.strip import Pixel, SimulatedStrip
from demo.waiting import wait_until
from tests.simulators.wled import WledSimulator

from .conftest import running_hass

pytestmark = [pytest.mark.e2e, pytest.mark.usefixtures("loopback_only")]

UNCLEAN = "could not validate that the sqlite3 database|Ended unfinished session"
STRIP = {"name": "Desk", "chip": "fw1906", "chip_count": 10, "max_current_ma": 0}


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
        assert report["data"]["run_counters"][0]["frames_sent"] > 0
        await client.remove_entry(entry)

        assert (await client.config_flow({"next_step_id": "spi"}))["step_id"] == "spi"
        wled.settings.maxbri = False
        result = await client.config_flow(
            {"next_step_id": "bridge"},
            {"host": wled.address, "port": wled.port},
            STRIP,
            {},
            {"wiring": "cwxgrb"},
            {},
        )
        await client.wait_for_state("light.desk", "off")
        issues = (await client.ws("repairs/list_issues"))["issues"]
        assert "wled_max_brightness" in [issue["translation_key"] for issue in issues]
        await client.remove_entry(result["result"]["entry_id"])


async def test_a_restart_and_a_crash_with_two_unlike_strips(tmp_path, unused_udp_port):
    """Only the later strip has live input, and the first uses energy fast."""
    energy = "sensor.desk_estimated_energy"
    async with (
        running_hass(tmp_path, expected_errors=[UNCLEAN]) as hass,
        SimulatedStrip(100) as desk,
        SimulatedStrip(10) as shelf,
    ):
        client = hass.client
        first = await client.add_strip(
            "Desk", port=desk.port, chip_count=100, lights="none"
        )
        later = await client.add_strip("Shelf", port=shelf.port, chip_count=10)
        live = {"live_port": unused_udp_port, "live_senders": ["127.0.0.1"]}
        await client.options_flow(later, {"live": live})
        await client.options_flow(first, {"power": {"channel_current_ma": 1000}})
        await hass.restart()
        await client.wait_for_state("switch.shelf_live_input", "on")
        await client.call("light.turn_on", entity_id="light.desk", white=255)

        async def total():
            return float((await client.state(energy))["state"])

        async def has_counted():
            # A reload samples the total, which otherwise takes a minute.
            await client.reload_entry(first)
            return await total() > 0

        await wait_until(has_counted)
        reported = await total()
        await hass.kill()
        await hass.start()
        await client.wait_for_state("light.desk", "on", "off")
        assert await total() >= reported
