"""What the probed transports promise, whoever calls them."""

import asyncio

import pytest

from custom_components.fw1906_strip.runtime.connections.transports import (
    create_transport,
)
from custom_components.fw1906_strip.strip.transport.base import (
    TransportError,
    WrongDeviceError,
)
from tests.bridges import BLUE, OTHER_MAC, RED


async def test_frames_need_a_probe_that_found_the_mac(hass, bridge):
    data = {"transport": bridge.firmware, "host": bridge.address, "port": bridge.port}
    data |= {"mac": bridge.mac, "chip": "fw1906", "chip_count": 10}
    transport = create_transport(hass, data)

    with pytest.raises(TransportError):
        await transport.send(BLUE)
    await transport.probe()
    await transport.send(RED)
    bridge.mac = OTHER_MAC
    with pytest.raises(WrongDeviceError):
        await transport.probe()
    with pytest.raises(TransportError):
        await transport.send(BLUE)
    await transport.close()
    await asyncio.sleep(1)

    assert (len(bridge.frames), bridge.leds) == (1, RED)
