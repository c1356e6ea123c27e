"""Moving a strip between bridges."""

from pytest_homeassistant_custom_component.common import MockConfigEntry

from tests.bridges import RED
from tests.common import DOMAIN, submit


async def reconfigure(rig, bridge, **fields):
    result = await submit(
        rig.hass.config_entries.flow,
        await rig.entry.start_reconfigure_flow(rig.hass),
        {"next_step_id": "bridge"},
        {"host": bridge.address, "port": bridge.port, "send_only": False, **fields},
        {"name": "Desk", "chip_count": 10},
        {},
    )
    assert result["reason"] == "reconfigure_successful"
    await rig.settle()


async def test_onto_an_ignored_bridge(hass, add_strip, esphome):
    rig = await add_strip(chips=10)
    ignored = MockConfigEntry(domain=DOMAIN, source="ignore", unique_id=esphome.mac)
    ignored.add_to_hass(hass)
    await reconfigure(rig, esphome)
    assert hass.config_entries.async_entries(DOMAIN) == [rig.entry]


async def test_to_send_only_on_the_same_bridge_does_not_blink(connect, esphome):
    rig = await connect(esphome)
    await rig.on(rgb_color=(255, 0, 0))
    esphome.frames.clear()
    await reconfigure(rig, esphome, send_only=True)
    assert set(esphome.frames) == {RED}
