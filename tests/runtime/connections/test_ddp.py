"""Send-only DDP, read back by an independent parser."""

import asyncio
from itertools import pairwise
import random
import socket

import pytest
from zeroconf import DNSAddress

from homeassistant.config_entries import ConfigEntryState
from homeassistant.setup import async_setup_component
from tests.bridges import BLUE, RED, our_log, paint_noise
from tests.simulators.receiver import DdpReceiver

# Sending here needs a permission that our sockets never ask for.
LOOPBACK_BROADCAST = "127.255.255.255"


@pytest.fixture
async def receiver(serve):
    return await serve(DdpReceiver())


@pytest.mark.parametrize(
    ("chips", "lengths"),
    [(1, [6]), (240, [1440]), (241, [1440, 6]), (1024, [1440] * 4 + [384])],
)
async def test_packets(connect, receiver, chips, lengths):
    rig = await connect(receiver, chips=chips, wiring="RGBRGB", gamma=1)
    frame = await paint_noise(rig, random.Random(chips), 2 * chips)
    await asyncio.sleep(15.5)

    last = receiver.packets[-len(lengths) :]
    assert b"".join(packet.data for packet in last) == frame
    assert [packet.header.length for packet in last] == lengths
    assert [packet.header.offset for packet in last] == list(range(0, len(frame), 1440))
    headers = [packet.header.to_bytes() for packet in last]
    assert [header[0] for header in headers] == [0x40] * (len(last) - 1) + [0x41]
    assert {header[2:4] for header in headers} == {b"\x0b\x01"}
    numbers = [packet.header.sequence_number for packet in receiver.packets]
    assert numbers == [index % 15 + 1 for index in range(len(numbers))]
    assert len(numbers) > 15


async def test_start_moves_every_packet(connect, receiver):
    rig = await connect(receiver, chips=241, start=7)
    await rig.on(rgb_color=(255, 0, 0))

    last = receiver.packets[-2:]
    assert [packet.header.offset for packet in last] == [21, 21 + 1440]
    assert b"".join(packet.data for packet in last) == RED[:6] * 241


async def test_strips_on_one_receiver_number_their_packets_together(connect, receiver):
    await connect(receiver)
    await connect(receiver, name="Shelf", start=20)
    await asyncio.sleep(10)

    assert {packet.header.offset for packet in receiver.packets} == {0, 60}
    numbers = [packet.header.sequence_number for packet in receiver.packets]
    assert numbers == [index % 15 + 1 for index in range(len(numbers))]


@pytest.mark.parametrize(("chips", "gap"), [(10, 0.02), (1024, 6144 * 10.2e-6 + 0.001)])
async def test_frames_leave_the_wire_its_time(connect, receiver, chips, gap):
    rig = await connect(receiver, chips=chips)
    times = []
    receiver.on_frame = lambda _: times.append(asyncio.get_running_loop().time())

    await rig.on(effect="rainbow")
    await asyncio.sleep(1)

    assert min(b - a for a, b in pairwise(times)) == pytest.approx(gap, rel=0.001)


@pytest.mark.parametrize(
    ("listens_on", "host"),
    [
        ("127.0.0.1", "127.0.0.1"),
        ("::1", "::1"),
        ("::1", "::1%lo"),
        ("127.0.0.1", "both.example"),
        ("::1", "six.example"),
    ],
)
async def test_addresses(serve, connect, names, listens_on, host):
    names.addresses = {"both.example": ["::1", "127.0.0.1"], "six.example": ["::1"]}
    receiver = await serve(DdpReceiver(listens_on))

    rig = await connect(receiver, host=host)
    await rig.on(rgb_color=(255, 0, 0))

    assert receiver.frames[-1] == RED
    assert bool(names.lookups) == host.endswith(".example")


async def test_system_resolver(connect, receiver):
    rig = await connect(receiver, host="localhost")
    await rig.on(rgb_color=(255, 0, 0))

    assert receiver.frames[-1] == RED


async def test_mdns_name(hass, mock_async_zeroconf, connect, receiver, names):
    assert await async_setup_component(hass, "zeroconf", {})
    type_a = class_in = 1
    ip = socket.inet_aton(receiver.host)
    record = DNSAddress("desk.local.", type_a, class_in, 120, ip)
    mock_async_zeroconf.zeroconf.cache.async_add_records([record])

    rig = await connect(receiver, host="desk.local")
    await rig.on(rgb_color=(255, 0, 0))

    assert (receiver.frames[-1], names.lookups) == (RED, 0)


async def test_closed_port_is_no_error(connect, receiver, caplog):
    rig = await connect(receiver)
    await receiver.stop()
    await rig.on(rgb_color=(255, 0, 0))
    await asyncio.sleep(20)
    await receiver.start()
    await asyncio.sleep(1)

    assert (rig.state(), receiver.frames[-1]) == ("on", RED)
    assert our_log(caplog) == []


async def test_name_is_followed(serve, connect, receiver, names):
    names.addresses["desk.example"] = [receiver.host]
    await connect(receiver, host="desk.example")
    moved = await serve(DdpReceiver("::1", receiver.port))

    names.addresses["desk.example"] = ["::1"]
    await asyncio.sleep(65)
    receiver.frames.clear()
    await asyncio.sleep(5)

    assert moved.frames
    assert receiver.frames == []
    assert names.lookups == 2


@pytest.mark.parametrize("delay", [0, 3600])
async def test_name_server_trouble_delays_no_frame(connect, receiver, names, delay):
    names.addresses["desk.example"] = [receiver.host]
    rig = await connect(receiver, host="desk.example")
    names.addresses.clear()
    names.delay = delay

    await asyncio.sleep(59)
    for _ in range(25):
        await rig.on(rgb_color=(255, 0, 0))
        assert receiver.frames[-1] == RED
        await rig.on(rgb_color=(0, 0, 255))
        assert receiver.frames[-1] == BLUE

    assert names.lookups == 2


async def test_unload_ends_a_lookup(connect, receiver, names):
    names.addresses["desk.example"] = [receiver.host]
    before = asyncio.all_tasks()
    rig = await connect(receiver, host="desk.example")
    names.delay = 3600
    await asyncio.sleep(62)
    assert names.lookups == 2

    await rig.stop()

    assert asyncio.all_tasks() <= before


async def test_failing_sends(connect, receiver, names, caplog):
    names.addresses["desk.example"] = [LOOPBACK_BROADCAST]
    rig = await connect(receiver, host="desk.example")
    await asyncio.sleep(10)
    assert rig.state() == "unavailable"

    names.addresses["desk.example"] = [receiver.host]
    await asyncio.sleep(3)

    assert rig.state() == "off"
    assert receiver.frames
    down, up = our_log(caplog)
    assert "unavailable" in down
    assert "Permission denied" in down
    assert "available again" in up


async def test_name_unknown_at_start_up(hass, connect, receiver, names):
    names.addresses["desk.example"] = [receiver.host]
    rig = await connect(receiver, host="desk.example")
    await rig.on(rgb_color=(255, 0, 0))
    await rig.stop()
    known, names.addresses = names.addresses, {}

    await hass.config_entries.async_setup(rig.entry.entry_id)
    assert rig.entry.state is ConfigEntryState.SETUP_RETRY
    names.addresses = known
    await asyncio.sleep(15)

    assert rig.state() == "on"
    assert set(receiver.frames) == {RED}
