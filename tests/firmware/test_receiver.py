"""What the firmware puts on the strip for the packets that it gets."""

import json
import random
import signal
import time

from ddp.packet import Packet
import pytest

from .host_bridge import MAC, STATUS_QUERY, packet, packets

pytestmark = pytest.mark.e2e

SIZE = 1024 * 6
BLACK = bytes(SIZE)
A, B, C = (random.Random(seed).randbytes(SIZE) for seed in range(3))


def test_black_from_boot_until_a_frame_comes(bridge):
    bridge.next_write()
    assert bridge.history() == [BLACK]


def sized(capacity, *numbers, follows=True):
    new = {"standby": 0, "saved": True, "power_on": "previous", "lit": False}
    size = {"capacity": capacity, "follows_length": follows, "counter": 0}
    return [{"id": number, **size, **new} for number in numbers]


@pytest.mark.parametrize(
    ("options", "described"),
    [
        ({}, {"outputs": sized(4096 * 6, 1)}),
        ({"outputs": 4}, {"outputs": sized(1024 * 6, 1, 2, 3, 4)}),
        (
            {"chip": "fw1906", "chips": 50},
            {"chip": "fw1906", "chips": 50, "outputs": sized(300, 1, follows=False)},
        ),
        (
            {"chip": "ge1603r", "chips": 4096},
            {
                "chip": "ge1603r",
                "chips": 4096,
                "outputs": sized(4096 * 3, 1, follows=False),
            },
        ),
    ],
)
def test_status(start_bridge, sender, options, described):
    start_bridge(**options)
    sender.send(STATUS_QUERY)
    reply = sender.socket.recv(2048)

    assert reply[:8] == bytes.fromhex("45 00 00 FB 00 00 00 00")
    assert int.from_bytes(reply[8:10]) == len(reply) - 10
    status = json.loads(bytes(Packet.from_bytes(reply).data))["status"]
    assert 0 <= status.pop("uptime") < 60
    assert len(bytes.fromhex(status.pop("nonce"))) == 16
    assert status == {
        "man": "fw1906_strip",
        "mod": "esphome",
        "ver": "2.0.0",
        "paired": False,
        "mac": MAC,
        "name": "host-bridge",
        **described,
        "counters": {"frames": 0, "incomplete": 0, "malformed": 0, "refused": 0},
    }


@pytest.mark.parametrize(
    "options",
    [
        {"chip": "fw1906", "chips": 50},
        {"outputs": 4},
        {"chip": "ge1603r", "chips": 4096},
    ],
)
def test_frames_arrive_exactly_through_every_sequence_number(
    start_bridge, sender, options
):
    bridge = start_bridge(**options)
    rng = random.Random(bridge.frame_size)
    frames = [rng.randbytes(bridge.frame_size) for _ in range(30)]
    for number, frame in enumerate(frames):
        sender.send(*packets(frame, sequence=number % 15 + 1))
        bridge.wait_for(frame)

    assert bridge.history() == [bytes(bridge.frame_size), *frames]
    assert sender.counters() == {"frames": 30}


def test_last_frame_is_held_and_repeated(bridge, sender):
    sender.send(*packets(A))
    bridge.wait_for(A)
    uptime = sender.status()["uptime"]

    assert [bridge.next_write(hurry=False) for _ in range(4)] == [A] * 4
    assert sender.status()["uptime"] >= uptime + 2
    assert sender.counters() == {"frames": 1}


def test_short_frame_leaves_the_rest_black(bridge, sender):
    sender.send(*packets(A))
    bridge.wait_for(A)
    sender.send(*packets(B[:1500]))
    bridge.wait_for(B[:1500] + BLACK[1500:])


def test_unnumbered_packets_timecodes_and_undefined_type(bridge, sender):
    sender.send(*packets(A, sequence=0, size=480))
    bridge.wait_for(A)
    sender.send(packet(b"time" + B[:1440], flags=0x51, length=1440))
    bridge.wait_for(B[:1440] + BLACK[1440:])
    sender.send(packet(C[:6], kind=0))
    bridge.wait_for(C[:6] + BLACK[6:])


@pytest.mark.parametrize(
    "arriving",
    [
        pytest.param([1, 2, 3, 4], id="first lost"),
        pytest.param([0, 1, 3, 4], id="middle lost"),
        pytest.param([0, 1, 2, 3], id="push lost"),
        pytest.param([4], id="only the push"),
        pytest.param([0, 2, 1, 3, 4], id="out of order"),
        pytest.param([0, 1, 7, 8, 9], id="end of one and start of the next lost"),
    ],
)
def test_torn_frame_is_never_shown(bridge, sender, arriving):
    sender.send(*packets(A))
    bridge.wait_for(A)
    sent = packets(B, sequence=6) + packets(C, sequence=11)
    sender.send(*(sent[index] for index in arriving))

    assert "malformed" not in sender.counters()
    assert bridge.next_write() == A
    sender.send(*packets(C))
    bridge.wait_for(C)
    assert bridge.history() == [BLACK, A, C]
    assert sender.counters() == {"frames": 2, "incomplete": 1}


def test_frame_right_after_a_lost_push_is_shown(bridge, sender):
    sender.send(*packets(A)[:-1], *packets(B, sequence=6))
    bridge.wait_for(B)
    assert bridge.history() == [BLACK, B]
    assert sender.counters() == {"frames": 1, "incomplete": 1}


def test_losing_a_whole_round_of_sequence_numbers_does_not_tear(bridge, sender):
    sender.send(*packets(A)[:2])
    deadline = time.monotonic() + 30
    while sender.counters() != {"incomplete": 1}:
        assert time.monotonic() < deadline
        time.sleep(0.02)
    sender.send(*packets(B)[2:])

    assert sender.counters() == {"incomplete": 2}
    assert bridge.next_write() == BLACK


def test_busy_bridge_does_not_take_its_own_pause_for_a_loss(bridge, sender):
    first, *rest = packets(A)
    sender.send(first)
    sender.status()
    bridge.send_signal(signal.SIGSTOP)
    sender.send(*rest)
    time.sleep(0.3)
    bridge.send_signal(signal.SIGCONT)
    bridge.wait_for(A)


def test_duplicated_packets_do_no_harm(bridge, sender):
    sender.send(*(datagram for datagram in packets(A) for _ in range(2)))
    bridge.wait_for(A)
    assert sender.counters() == {"frames": 1}


@pytest.mark.parametrize("sent_before", [1, 3, 5])
def test_sender_may_restart_at_any_moment(bridge, sender, new_sender, sent_before):
    sender.send(*packets(A)[:sent_before])
    new_sender().send(*packets(B))
    bridge.wait_for(B)
    assert set(bridge.history()) <= {BLACK, A, B}


def test_two_senders_never_share_a_frame(bridge, sender, new_sender):
    sender.send(*packets(A)[:2])
    new_sender().send(*packets(B)[2:])

    assert sender.counters() == {"incomplete": 2}
    assert bridge.next_write() == BLACK


def test_query_from_elsewhere_does_not_disturb_a_frame(bridge, sender, new_sender):
    asker = new_sender()
    sender.send(*packets(A)[:2])
    asker.send(STATUS_QUERY)
    sender.send(*packets(A)[2:])
    bridge.wait_for(A)


MALFORMED = {
    "empty": b"",
    "short header": packet(B[:6])[:9],
    "no data": packet(b""),
    "less data than announced": packet(B[:6], length=12),
    "more data than announced": packet(B[:12], length=6),
    "missing timecode": packet(B[:6], flags=0x51),
    "oversized": packet(B[:1446]),
    "oversized with a valid start": packet(B, flags=0x51, length=1440),
    "past the end": packet(B[:12], offset=SIZE - 6),
    "offset that overflows": packet(B[:6], offset=0xFFFFFFFF),
    "part of a triplet": packet(B[:7]),
    "offset inside a triplet": packet(B[:6], offset=1),
    "version 0": packet(B[:6], flags=0x01),
    "version 2": packet(B[:6], flags=0x81),
    "reply": packet(B[:6], flags=0x45),
    "storage": packet(B[:6], flags=0x49),
    "query for pixels": packet(B[:6], flags=0x43),
    "RGBW": packet(B[:12], kind=0x1B),
    "output 0": packet(B[:6], target=0),
    "a fifth output": packet(B[:6], target=5),
    "write to the status": packet(b"{} ", target=251),
    "query for the configuration": packet(b"", flags=0x42, target=250),
}


def test_malformed_packets_are_dropped_and_counted(bridge, sender):
    sender.send(*packets(A))
    bridge.wait_for(A)
    for count, (name, datagram) in enumerate(MALFORMED.items(), 1):
        sender.send(datagram)
        assert sender.counters() == {"frames": 1, "malformed": count}, name

    bridge.next_write()
    assert bridge.history() == [BLACK, A]


def test_frame_longer_than_the_strip_is_dropped(start_bridge, sender):
    bridge = start_bridge(chip="fw1906", chips=50)
    sender.send(packet(A[:306]))
    assert sender.counters() == {"malformed": 1}
    assert bridge.next_write() == bytes(300)


def test_random_and_truncated_bytes_change_nothing(bridge, sender):
    rng = random.Random(1906)
    valid = packet(B[:1440])
    for _ in range(100):
        for _ in range(10):
            sender.send(rng.randbytes(rng.choice([rng.randrange(20), 1450, 2000])))
            sender.send(valid[: rng.randrange(len(valid))])
        counters = sender.counters()

    assert counters == {"malformed": 2000}
    bridge.next_write()
    assert bridge.history() == [BLACK]


def test_random_headers_never_stop_the_bridge(bridge, sender):
    rng = random.Random(1603)
    for _ in range(100):
        for _ in range(20):
            offsets = [0, 1440, 3 * rng.randrange(SIZE // 2), rng.getrandbits(32)]
            datagram = packet(
                rng.randbytes(rng.choice([1440, 3 * rng.randrange(490)])),
                offset=rng.choice(offsets),
                sequence=rng.choice([0, rng.randrange(256)]),
                flags=rng.choice([0x40, 0x41, 0x51]),
            )
            sender.send(datagram)
        counters = sender.counters()

    assert counters.keys() == {"frames", "incomplete", "malformed"}
    sender.send(*packets(A))
    bridge.wait_for(A)


def test_lossy_network_shows_only_the_whole_frames(bridge, sender):
    rng = random.Random(20)
    whole = []
    for number in range(200):
        frame = rng.randbytes(SIZE)
        sent = packets(frame, sequence=number * 5 % 15 + 1)
        arriving = [datagram for datagram in sent if rng.random() > 0.2]
        sender.send(*arriving)
        if arriving == sent:
            whole.append(frame)
            bridge.wait_for(frame)

    assert bridge.history() == [BLACK, *whole]
    assert sender.counters()["frames"] == len(whole) > 30


def test_anyone_may_send_by_default(bridge, new_sender):
    for address, frame in {"127.0.0.3": A, "::1": B}.items():
        new_sender(address).send(*packets(frame))
        bridge.wait_for(frame)


def test_only_listed_senders_are_heard(start_bridge, new_sender):
    bridge = start_bridge(outputs=4, senders="listed")
    stranger = new_sender("127.0.0.3")
    listed = new_sender("127.0.0.2")
    stranger.send(*packets(C), STATUS_QUERY)

    assert listed.counters() == {"refused": 6}
    stranger.socket.setblocking(False)
    with pytest.raises(BlockingIOError):
        stranger.socket.recv(2048)

    listed.send(*packets(A))
    bridge.wait_for(A)
    new_sender("::1").send(*packets(B))
    bridge.wait_for(B)
    assert bridge.history() == [BLACK, A, B]
