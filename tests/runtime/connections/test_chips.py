"""Every chip's bytes reach the wire, whether or not they fill whole triplets."""

import pytest

from custom_components.fw1906_strip.strip.hardware.chips import CHIPS
from tests.bridges import USUAL, text_of
from tests.common import repair_issues
from tests.simulators.esphome import EsphomeSimulator
from tests.simulators.receiver import DdpReceiver
from tests.simulators.wled import BRG, Output

# A chip, its usual wiring, and the bytes of red.
TRIPLETS_OF_SEVEN = {5: 12, 4: 10, 3: 7}


@pytest.mark.parametrize(("chip", "wiring", "red"), USUAL)
async def test_plain_ddp_is_padded(serve, connect, chip, wiring, red):
    receiver = await serve(DdpReceiver())
    rig = await connect(receiver, chip=chip, wiring=wiring, chips=7)

    await rig.on(rgb_color=(255, 0, 0))

    size = 3 * TRIPLETS_OF_SEVEN[len(wiring)]
    assert receiver.frames[-1] == (bytes.fromhex(red) * 7).ljust(size, b"\0")
    assert CHIPS[chip].wirings[0] == wiring


@pytest.mark.parametrize(("chip", "wiring", "red"), USUAL)
async def test_wled(hass, connect, wled, chip, wiring, red):
    leds = TRIPLETS_OF_SEVEN[len(wiring)]
    wled.settings.ins = [Output(len=leds, order=BRG, rev=True)]
    rig = await connect(wled, chip=chip, wiring=wiring, chips=7)

    await rig.on(rgb_color=(255, 0, 0))

    assert wled.leds == (bytes.fromhex(red) * 7).ljust(3 * leds, b"\0")
    assert repair_issues(hass) == {}


async def test_four_outputs_can_be_two_pixels(serve, connect):
    receiver = await serve(DdpReceiver())
    rig = await connect(
        receiver, chip="ws2814", wiring="CWWC", chips=3, lights="pixels"
    )

    await rig.on("light.desk_pixel_2", color_temp_kelvin=2700, brightness=255)

    assert receiver.frames[-1] == bytes.fromhex("00 00 FF 00") + bytes(8)


@pytest.mark.parametrize("chip", CHIPS.values(), ids=CHIPS)
async def test_chip_and_presets_have_labels(hass, integration, chip):
    assert chip.name in await text_of(hass, f"selector.chip.options.{chip.key}", {})
    for wiring in chip.wirings:
        assert len(wiring) == chip.outputs
        label = await text_of(hass, f"selector.wiring.options.{wiring.lower()}", {})
        assert label.startswith(f"{wiring}: ")


@pytest.mark.parametrize(("chip", "wiring", "red"), USUAL)
async def test_firmware(hass, serve, connect, chip, wiring, red):
    bridge = await serve(EsphomeSimulator(outputs=2))
    rig = await connect(bridge, chip=chip, wiring=wiring, chips=7, output=2)

    await rig.on(rgb_color=(255, 0, 0))

    size = 3 * TRIPLETS_OF_SEVEN[len(wiring)]
    assert bridge.wires[2].frames[-1] == (bytes.fromhex(red) * 7).ljust(size, b"\0")
    assert (bridge.wires[1].frames, repair_issues(hass)) == ([], {})
