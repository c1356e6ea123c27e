"""How many bytes the firmware puts on each pin, and when."""

import random

import pytest

from .host_bridge import PINS, packets

pytestmark = pytest.mark.e2e

CAPACITY = 1024 * 6
A, B, C, D = (random.Random(seed).randbytes(CAPACITY) for seed in range(4))
# The GE1603R's, which is the longest.
LEAST_RESET_NS = 350_000


def test_every_output_is_black_over_its_capacity_from_boot(bridge):
    for output in PINS:
        bridge.next_write(output)
        first, *later = (write.data for write in bridge.writes(output))
        # Chips change when a write ends, so 256 of them go dark after 16 ms.
        assert (first, set(later)) == (bytes(256 * 6), {bytes(CAPACITY)})


def test_writes_follow_the_frames_length(start_bridge, sender):
    bridge = start_bridge()
    longest = random.Random(4).randbytes(4096 * 6)
    for frame in (A[:300], B[:3], longest, C[:1500]):
        sender.send(*packets(frame))
        bridge.wait_for(frame)
        assert bridge.next_write() == frame


def test_shorter_frames_put_out_what_a_longer_one_lit(bridge, sender):
    # The second is replaced while it waits for the first to end.
    sender.send(*packets(A))
    bridge.wait_for(A)
    sender.send(*packets(B[:600]), *packets(C[:6]))

    bridge.wait_for(C[:6])
    assert bridge.next_write() == C[:6]


def test_fixed_length_is_always_sent_whole(start_bridge, sender):
    bridge = start_bridge(chip="fw1906", chips=50)
    sender.send(*packets(A[:6]))
    bridge.wait_for(A[:6])

    assert bridge.next_write() == A[:6] + bytes(294)


def test_outputs_collect_their_frames_apart(bridge, sender, new_sender):
    frames = {1: A, 2: B[:3000], 3: C[:4500], 4: D[:6]}
    senders = {number: new_sender() for number in frames}
    queues = {n: packets(frame, sequence=n, output=n) for n, frame in frames.items()}
    while any(queues.values()):
        for number, queue in queues.items():
            if queue:
                senders[number].send(queue.pop(0))

    for number, frame in frames.items():
        bridge.wait_for(frame, number)
        assert len(bridge.history(number)) == 2
    assert sender.counters() == {"frames": 4}


def test_loss_on_one_output_leaves_the_other_alone(bridge, sender):
    torn, whole = packets(A, output=1), packets(B, output=2)
    sender.send(*torn[:2], *whole[:2], *torn[3:], *whole[2:])

    bridge.wait_for(B, 2)
    assert sender.counters() == {"frames": 1, "incomplete": 1}
    assert bridge.next_write(1) == bytes(CAPACITY)


def test_output_that_is_not_there(start_bridge, sender):
    bridge = start_bridge()
    sender.send(*packets(A[:6], output=2))

    assert sender.counters() == {"malformed": 1}
    assert not any(bridge.next_write())


def test_output_that_failed_to_start_leaves_the_others(start_bridge, sender):
    bridge = start_bridge({"BROKEN_PIN": PINS[2]}, outputs=4)
    sender.send(*packets(A[:6], output=2), *packets(B, output=3))

    bridge.wait_for(B, 3)
    assert [output["id"] for output in sender.status()["outputs"]] == [1, 3, 4]


def flood(bridge, sender, sizes):
    """Send frames faster than the wires carry them, and return the writes."""
    rng = random.Random(5)
    while min(len(bridge.writes(output)) for output in sizes) < 20:
        frames = {output: rng.randbytes(size) for output, size in sizes.items()}
        for output, frame in frames.items():
            sender.send(*packets(frame, output=output))
        sender.status()
    for output, frame in frames.items():
        bridge.wait_for(frame, output)
    return [write for output in sizes for write in bridge.writes(output)]


@pytest.mark.parametrize(
    ("options", "sizes"),
    [
        ({"outputs": 4}, {1: 300, 2: CAPACITY}),
        ({"chip": "fw1906", "chips": 50}, {1: 300}),
    ],
)
@pytest.mark.parametrize("hold_up_us", ["0", "2000"])
def test_reset_is_kept_and_no_wire_holds_up_another(
    start_bridge, sender, options, sizes, hold_up_us
):
    bridge = start_bridge({"HOLD_UP_US": hold_up_us}, **options)

    writes = flood(bridge, sender, sizes)

    assert min(write.gap_ns for write in writes) >= LEAST_RESET_NS
    assert not any(write.blocked for write in writes)
