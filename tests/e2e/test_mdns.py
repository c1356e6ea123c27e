"""A real announcement, and a real lookup of a .local name, on loopback."""

import pytest

from demo.client import DOMAIN, FLOWS
from demo.waiting import wait_until
from tests.e2e.mdns import announced
from tests.simulators.esphome import EsphomeSimulator

from .conftest import running_hass

pytestmark = [pytest.mark.e2e, pytest.mark.usefixtures("loopback_only")]


async def test_discovered_and_reached_by_name(tmp_path):
    async with (
        running_hass(tmp_path, extra_yaml="zeroconf:\n") as hass,
        EsphomeSimulator(chips=3) as bridge,
        announced("desk-bridge", bridge.port),
    ):
        client = hass.client

        async def offers():
            flows = await client.ws("config_entries/flow/progress")
            return [flow for flow in flows if flow["handler"] == DOMAIN]

        await wait_until(offers, "The bridge was not discovered")
        (offer,) = await offers()
        form = await client.rest("POST", f"{FLOWS}/flow/{offer['flow_id']}", {})
        fields = {field["name"]: field for field in form["data_schema"]}
        assert fields["chip_count"]["description"] == {"suggested_value": 3}

        await client.add_strip(
            "Desk",
            host="Desk-Bridge.local",
            port=bridge.port,
            chip_count=3,
            send_only=False,
        )
        await client.wait_for_state("light.desk", "off")
        await client.call(
            "light.turn_on", entity_id="light.desk", rgb_color=[255, 0, 0]
        )
        await wait_until(lambda: bridge.leds.hex() == "00000000ff00" * 3)
        assert await offers() == []
