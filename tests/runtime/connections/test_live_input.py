"""Live input: other programs' DDP as a layer."""

import asyncio
from contextlib import ExitStack
import random
import socket
import struct
import tracemalloc

import pytest

from demo.strip import DARK, Pixel
from homeassistant.setup import async_setup_component
from tests.common import (
    BLUE,
    DOMAIN,
    GREEN,
    RED,
    Rig,
    add_groups,
    repair_issues,
    segment,
    strip_entry,
    warnings,
)
from tests.home import new_strip
from tests.simulators.spidev import fake_spidev

FRAME = bytes([1, 2, 3, 200, 100, 0, 0, 0, 0])
SHOWN = [Pixel(1, 2, 3), Pixel(200, 100, 0), DARK]


def packet(data, *, flags=0x41, kind=0x0B, target=1, offset=0):
    return struct.pack(">BBBBIH", flags, 1, kind, target, offset, len(data)) + data


class Sender:
    """A program on this machine, and a port that is free for a strip."""

    def __init__(self, stack):
        self._stack = stack
        with socket.socket(type=socket.SOCK_DGRAM) as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]
        self.options = {"live_port": self.port, "live_senders": ["127.0.0.1"]}
        self.socket = self.bind("127.0.0.1")

    def bind(self, host, port=0):
        udp = self._stack.enter_context(socket.socket(type=socket.SOCK_DGRAM))
        udp.setblocking(False)
        udp.bind((host, port))
        return udp

    async def send(self, *packets, udp=None, wait=0.05):
        for one in packets:
            (udp or self.socket).sendto(one, ("127.0.0.1", self.port))
        await asyncio.sleep(wait)


@pytest.fixture
def sender(socket_enabled):
    with ExitStack() as stack:
        yield Sender(stack)


@pytest.fixture
async def rig(add_strip, sender):
    rig = await add_strip(chips=3, **sender.options)
    await rig.on()
    return rig


async def test_triplets_are_duties_until_the_sender_falls_silent(rig, sender):
    await sender.send(packet(FRAME))
    assert rig.leds.pixels == SHOWN
    assert rig.attributes("sensor.desk_layers")["layers"] == ["live"]
    await asyncio.sleep(2.4)
    assert rig.leds.pixels == SHOWN
    await asyncio.sleep(0.1)
    assert rig.leds.pixels == [Pixel(warm=255)] * 3
    assert rig.state("sensor.desk_layers") == "0"


@pytest.mark.parametrize(
    "packets",
    [
        pytest.param([packet(FRAME, target=7)], id="LedFx with another id"),
        pytest.param([packet(FRAME, kind=0x8B)], id="Hyperion"),
        pytest.param(
            [packet(FRAME, kind=0, flags=0x40)], id="xLights without its sync"
        ),
        pytest.param(
            [
                packet(FRAME[:4], kind=0, flags=0x40),
                packet(FRAME[4:], kind=0, flags=0x40, offset=4),
                packet(b"", kind=0x80),
            ],
            id="xLights with a split triplet and sync",
        ),
        pytest.param(
            [packet(FRAME[:3], kind=1), packet(FRAME[3:], kind=1, offset=3)],
            id="OpenRGB",
        ),
        pytest.param(
            [packet(FRAME[:6] + b"abc"), packet(FRAME[6:], offset=6)],
            id="Falcon Player",
        ),
        pytest.param([packet(FRAME + bytes(1400))], id="too long"),
        pytest.param(
            [packet(b"time" + FRAME, flags=0x51)[:8] + b"\0\x09time" + FRAME],
            id="timecode",
        ),
    ],
)
async def test_habits_of_senders(rig, sender, packets):
    await sender.send(*packets)
    assert rig.leds.pixels == SHOWN


async def test_half_a_frame_waits_for_its_push(rig, sender):
    await sender.send(packet(FRAME))
    await sender.send(packet(bytes(3), flags=0x40))
    assert rig.leds.pixels == SHOWN


@pytest.mark.parametrize(
    "datagram",
    [
        packet(FRAME, flags=0x42, target=251),
        packet(FRAME, flags=0x43),
        packet(FRAME, target=250),
        packet(FRAME, kind=0x9B),
        packet(FRAME, flags=0x81),
        packet(FRAME, offset=2**32 - 1),
        packet(FRAME)[:-1],
    ],
)
async def test_what_is_no_frame_shows_nothing_and_gets_no_reply(rig, sender, datagram):
    await sender.send(datagram)
    assert rig.state("sensor.desk_layers") == "0"
    with pytest.raises(BlockingIOError):
        sender.socket.recv(1)


async def test_only_listed_senders_are_heard(rig, sender):
    await sender.send(packet(FRAME), udp=sender.bind("127.0.0.2"))
    assert rig.leds.pixels == [Pixel(warm=255)] * 3


async def test_it_is_off_by_default_and_lets_go_of_its_port(add_strip, sender):
    rig = await add_strip(chips=3)
    await sender.send(packet(FRAME))
    assert rig.leds.lit == []
    await rig.set_options(**sender.options)
    await rig.reload()
    await sender.send(packet(FRAME))
    assert rig.leds.pixels == SHOWN
    await rig.stop()
    sender.bind("127.0.0.1", sender.port).close()
    await rig.start()
    assert rig.leds.lit == []


async def test_priority_is_25(rig, sender):
    await rig.call("paint", colors="red", layer="under", priority=24)
    await rig.call("paint", colors="lime", layer="over", priority=26, last=1)
    await sender.send(packet(FRAME[:6]))
    assert rig.leds.pixels == [Pixel(*GREEN), SHOWN[1], Pixel(*RED)]


@pytest.mark.parametrize(
    ("strip", "expected"),
    [
        ({"wiring": "WCX"}, "030300 c8c800 000000"),
        ({"wiring": "GRB", "dimming": "blend"}, "020103 64c800 000000"),
        ({"wiring": "RGB", "reverse": True}, "000000 c86400 010203"),
    ],
)
async def test_wiring_holds(add_strip, sender, strip, expected):
    rig = await add_strip(chips=3, **strip, **sender.options)
    await sender.send(packet(FRAME))
    assert rig.leds.data.hex(" ", 3) == expected


async def test_on_spi_within_the_limit(
    hass, virtual_time, integration, sender, tmp_path
):
    with fake_spidev(tmp_path) as spidev:
        connection = {"transport": "spi", "device": spidev.add()}
        entry = strip_entry(
            connection, "spi0", chips=1, max_current_ma=3 + 18, **sender.options
        )
        entry.add_to_hass(hass)
        await Rig(hass, entry, None).start()
        await sender.send(packet(bytes([255, 0, 255])))
        assert spidev.frames[-1].hex() == "000000007f7f"
        await hass.config_entries.async_unload(entry.entry_id)


async def test_port_in_use_is_a_repair_issue_until_it_is_free(hass, add_strip, sender):
    other = sender.bind("127.0.0.1", sender.port)
    rig = await add_strip(chips=3, **sender.options)
    assert repair_issues(hass)["live_port_taken"]["port"] == str(sender.port)
    other.close()
    await asyncio.sleep(30)
    await sender.send(packet(FRAME))
    assert (rig.leds.pixels, repair_issues(hass)) == (SHOWN, {})


async def test_flood_of_random_packets(hass, rig, sender, caplog):
    rng = random.Random(1)
    hass.loop.set_debug(False)

    def noise():
        sound = packet(
            rng.randbytes(rng.choice([0, 5, 9, 3000])),
            flags=rng.randrange(0x40, 0x60),
            offset=rng.choice([0, 4, 2**31]),
        )
        bent = bytearray(sound)
        bent[rng.randrange(10)] = rng.randrange(256)
        return rng.choice(
            [sound, bent, sound[: rng.randrange(15)], rng.randbytes(rng.randrange(40))]
        )

    async def held_after_a_second():
        for _ in range(500):
            await sender.send(*(noise() for _ in range(4)), wait=0.002)
        ours = tracemalloc.Filter(True, f"*/custom_components/{DOMAIN}/*")
        return sum(
            t.size for t in tracemalloc.take_snapshot().filter_traces([ours]).traces
        )

    tracemalloc.start()
    try:
        before = await held_after_a_second()
        await rig.on(rgb_color=BLUE)
        await held_after_a_second()
        after = await held_after_a_second()
    finally:
        tracemalloc.stop()
    assert after - before < 20_000
    assert rig.state("sensor.desk_layers") == "1"
    await asyncio.sleep(3)
    assert rig.leds.pixels == [Pixel(*BLUE)] * 3
    assert warnings(caplog) == []
    assert "Traceback" not in caplog.text


async def test_it_does_not_fight_a_power_cut(hass, add_strip, sender):
    assert await async_setup_component(
        hass, "input_boolean", {"input_boolean": {"psu": {}}}
    )
    rig = await add_strip(chips=3, power_switch="input_boolean.psu", **sender.options)

    async def stream():
        for _ in range(10):
            await sender.send(packet(FRAME), wait=0.5)
        return rig.state("input_boolean.psu")

    assert await stream() == "on"
    await rig.call("input_boolean.turn_off", "input_boolean.psu")
    assert await stream() == "off"
    await asyncio.sleep(3)
    assert await stream() == "on"


async def keep_sending(sender, seconds):
    for _ in range(seconds):
        await sender.send(packet(FRAME), wait=1)


@pytest.mark.parametrize("fields", [{}, {"layer": "live"}])
async def test_cleared_input_stays_away_until_the_sender_pauses(rig, sender, fields):
    await keep_sending(sender, 1)
    await rig.call("clear_layer", **fields)
    await keep_sending(sender, 5)
    await rig.reload()
    await keep_sending(sender, 2)
    assert rig.leds.pixels == [Pixel(warm=255)] * 3
    await asyncio.sleep(1.6)
    await keep_sending(sender, 1)
    assert rig.leds.pixels == SHOWN


async def test_cleared_segment_stays_clear(add_strip, sender):
    rig = await add_strip(chips=3, segments=[segment("Left", 1, 1)], **sender.options)
    await keep_sending(sender, 1)
    await rig.call("clear_layer", "light.left")
    await keep_sending(sender, 1)
    assert rig.leds.pixels == [DARK, *SHOWN[1:]]


async def test_switch_keeps_it_away_over_a_restart(hass, rig, sender):
    switch = "switch.desk_live_input"
    await keep_sending(sender, 1)
    await rig.call("switch.turn_off", switch)
    assert rig.leds.pixels == [Pixel(warm=255)] * 3
    await rig.restart()
    await keep_sending(sender, 1)
    assert (rig.state(switch), rig.leds.pixels) == ("off", [Pixel(warm=255)] * 3)
    await rig.call("switch.turn_on", switch)
    await keep_sending(sender, 1)
    assert rig.leds.pixels == SHOWN
    await rig.set_options(live_port=0)
    assert hass.states.get(switch) is None


@pytest.mark.parametrize("way_back", ["turn on", "pause"])
async def test_a_turn_off_keeps_it_away_for_a_while(add_strip, sender, way_back):
    rig = await new_strip(add_strip, chips=3, **sender.options)
    await keep_sending(sender, 1)
    await rig.off()
    await keep_sending(sender, 5)
    await rig.reload()
    await keep_sending(sender, 1)
    assert (rig.leds.lit, rig.state("sensor.desk_layers")) == ([], "0")
    await (rig.on() if way_back == "turn on" else asyncio.sleep(3))
    await keep_sending(sender, 1)
    assert rig.leds.pixels == SHOWN


async def test_a_segment_goes_dark_alone_and_a_scene_leaves_it(add_strip, sender):
    segments = [segment("Left", 1, 1)]
    rig = await new_strip(add_strip, chips=3, segments=segments, **sender.options)
    await add_groups(rig.hass)
    await rig.on()
    await keep_sending(sender, 1)
    await rig.apply(desk="off")
    await keep_sending(sender, 1)
    assert rig.leds.pixels == SHOWN
    await rig.off("light.left")
    await keep_sending(sender, 1)
    assert rig.leds.pixels == [DARK, *SHOWN[1:]]


async def test_under_a_limit_a_steady_pixel_does_not_follow_it(add_strip, sender):
    segments = [segment("Work", 1, 10)]
    rig = await new_strip(
        add_strip, chips=30, segments=segments, max_current_ma=700, **sender.options
    )
    await rig.on("light.work", color_temp_kelvin=2700)
    loud, quiet = (packet(bytes([duty]) * 90) for duty in (255, 10))
    await sender.send(quiet)
    await rig.call("clear_layer", "light.work")
    await sender.send(loud)
    duties = set()
    for beat in [quiet, loud] * 5:
        await sender.send(beat, wait=0.4)
        duties.add(rig.leds.pixels[0].warm)
    (duty,) = duties
    assert 0 < duty < 200
    await asyncio.sleep(3)
    assert rig.leds.pixels[0].warm == 255
