"""The pulses for Worldsemi's chips and the SK6812, read by an outside decoder."""

from collections import defaultdict

import pytest

from custom_components.fw1906_strip.runtime.connections.transports import (
    create_transport,
)
from tests.strip.transport.spi.datasheets import DATASHEETS, PI_SOURCES_HZ, check_pulses
from tests.strip.transport.spi.waveform import Waveform

# It needs sigrok-cli.
pytestmark = pytest.mark.e2e

OUTPUTS = {
    "ws2805": 5,
    "ws2814": 4,
    "sk6812": 4,
    "ws2811": 3,
    "ws2812b": 3,
    "ws2815": 3,
}
# Every byte, and a whole number of chips of each size.
FRAME = bytes(range(256)).ljust(300, b"\xa5")


@pytest.mark.parametrize("idle_clock", [False, True])
@pytest.mark.parametrize("source_hz", PI_SOURCES_HZ)
async def test_pulses_decode_and_meet_the_datasheet(
    hass, spidev, tmp_path, source_hz, idle_clock
):
    data = {"transport": "spi", "device": spidev.add()}
    # Decoding is slow, so chips that are sent the same share one.
    chips_by_transfer = defaultdict(list)
    for chip, outputs in OUTPUTS.items():
        run = data | {"chip": chip, "chip_count": len(FRAME) // outputs}
        transport = create_transport(hass, run)
        await transport.send(FRAME)
        await transport.close()
        chips_by_transfer[spidev.transfers.pop()].append(chip)

    for transfer, chips in chips_by_transfer.items():
        waveform = Waveform(transfer, source_hz, idle_clock=idle_clock)
        assert waveform.decode(tmp_path) == FRAME
        pulses = waveform.pulses(tmp_path)
        for chip in chips:
            assert min(waveform.resets()) > DATASHEETS[chip]["reset"]
            check_pulses(FRAME, *pulses, DATASHEETS[chip])
