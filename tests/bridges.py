"""What the bridge tests share."""

import asyncio
from ipaddress import ip_address
import logging

from homeassistant.components.repairs import repairs_flow_manager
from homeassistant.helpers import issue_registry as ir
from homeassistant.helpers.service_info.zeroconf import ZeroconfServiceInfo
from homeassistant.helpers.translation import async_get_translations
from homeassistant.loader import async_get_zeroconf
from homeassistant.setup import async_setup_component
from tests.common import DOMAIN, submit

PROBE = 5
"""The seconds between two probes of a bridge that answers."""
CONFIG_CHECK = 30 + PROBE
OTHER_MAC = "02:00:00:00:00:99"

# Ten chips wired CWXGRB.
DARK = bytes(60)
RED = bytes.fromhex("00 00 00 00 FF 00") * 10
BLUE = bytes.fromhex("00 00 00 00 00 FF") * 10


def at(bridge, host):
    """Return a bridge's address with another name or IP address in it."""
    return bridge.address.replace(bridge.host, host)


async def move(bridge, host):
    """Restart a simulator at another IP address, on the same ports."""
    await bridge.stop()
    bridge.host = host
    if bridge.firmware == "wled":
        bridge.web.host = host
    bridge.reboot()
    await bridge.start()


async def paint_noise(rig, rng, pixels):
    """Paint a strip that is wired RGB with gamma 1, and return its frame."""
    frame = rng.randbytes(3 * pixels)
    colors = [list(frame[at : at + 3]) for at in range(0, len(frame), 3)]
    await rig.call("paint", colors=colors, mode="repeat")
    await asyncio.sleep(1)
    return frame


async def text_of(hass, path, placeholders):
    """Return a translation as the user reads it."""
    category = path.partition(".")[0]
    texts = await async_get_translations(hass, "en", category, [DOMAIN])
    return texts[f"component.{DOMAIN}.{path}"].format(**placeholders)


async def enter_bridge(hass, host, port=4048, *, send_only=False):
    """Start a flow and submit its bridge step."""
    flows = hass.config_entries.flow
    result = await flows.async_init(DOMAIN, context={"source": "user"})
    fields = {"host": host, "port": port, "send_only": send_only}
    return await submit(flows, result, {"next_step_id": "bridge"}, fields)


async def start_repair(hass):
    """Open the one fixable repair, and return its manager and first result."""
    assert await async_setup_component(hass, "repairs", {})
    [issue] = [i for i in ir.async_get(hass).issues.values() if i.is_fixable]
    flows = repairs_flow_manager(hass)
    return flows, await flows.async_init(DOMAIN, context={"issue_id": issue.issue_id})


def our_log(caplog):
    """Return the lines that a user would see from this integration."""
    return [
        record.getMessage()
        for record in caplog.records
        if DOMAIN in record.name and record.levelno >= logging.INFO
    ]


USUAL = [
    ("ws2805", "RGBWC", "FF 00 00 00 00"),
    ("ws2814", "WRGB", "00 FF 00 00"),
    ("sk6812", "GRBW", "00 FF 00 00"),
    ("ws2811", "RGB", "FF 00 00"),
    ("ws2812b", "GRB", "00 FF 00"),
    ("ws2815", "GRB", "00 FF 00"),
]


SERVICES = {"esphome": "_fw1906._udp.local.", "wled": "_wled._tcp.local."}


async def announce(hass, bridge, properties=None):
    """Start the flow that Home Assistant would start for a bridge's mDNS record."""
    service = SERVICES[bridge.firmware]
    assert {"domain": DOMAIN} in (await async_get_zeroconf(hass))[service]
    if properties is None:
        properties = {"mac": bridge.mac.replace(":", "")}
    info = ZeroconfServiceInfo(
        ip_address=ip_address(bridge.host),
        ip_addresses=[ip_address(bridge.host)],
        port=bridge.web.port if bridge.firmware == "wled" else bridge.port,
        hostname="Desk.local.",
        type=service,
        name=f"desk.{service}",
        properties=properties,
    )
    result = await hass.config_entries.flow.async_init(
        DOMAIN, context={"source": "zeroconf"}, data=info
    )
    await hass.async_block_till_done()
    return result
