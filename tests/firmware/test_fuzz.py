"""Seeded nonsense for the messages, signed packets, stand-by frames and the flash.

The build with four outputs has the address and undefined-behaviour sanitizers, and
ends at their first finding.
"""

import json
import random
import zlib

import pytest

from .host_bridge import message, packet, packets, signed

pytestmark = pytest.mark.e2e

CAPACITY = 1024 * 6
PICTURE = random.Random(0).randbytes(CAPACITY)
RIGHT = {
    "output": [1, 2, 3, 4],
    "lit": [True, False],
    "power_on": ["previous", "off", "on"],
    "seen": [0, 731904, 2**32 - 1],
    "save": [True, False],
    "forget": [False, False, True],
}
WRONG = [None, -1, 1.5, 2**32, 2**32 + 1, 10**40, "", "On", "1", 'a"\\', [], {"a": 1}]
MARKS = [b'"', b"\\", b"{", b"}", b"[", b",", b":", b" ", b"\0", b"\xff", b"9" * 30]


def some_fields(rng):
    keys = ["output", *rng.sample(sorted(RIGHT.keys() - {"output"}), rng.randrange(6))]
    rng.shuffle(keys)
    return {key: rng.choice(RIGHT[key]) for key in keys}


def spell(rng, fields):
    return json.dumps(fields, indent=rng.choice([None, 0, "\t"])).encode()


def mutate(rng, text):
    text = bytearray(text)
    for _ in range(rng.randrange(1, 4)):
        at = rng.randrange(len(text) + 1)
        length = rng.choice([0, 1, 1, 5, len(text)])
        filling = [b"", rng.choice(MARKS), rng.randbytes(3), text[:at], b"{" * 1400]
        text[at : at + length] = rng.choice(filling)
    return bytes(text[:1440])


def assert_still_works(bridge, sender):
    sender.tell(forget=True)
    sender.send(*packets(PICTURE))
    bridge.wait_for(PICTURE)


def test_the_build_has_the_sanitizers(bridge):
    program = bridge.program.read_bytes()
    assert b"__asan_report_load" in program
    assert b"__ubsan_handle_add_overflow_abort" in program


def test_messages_apply_whole_or_not_at_all(bridge, sender):
    rng = random.Random(250)
    new = {"lit": False, "power_on": "previous"}
    expected, malformed = [new] * 4, 0
    for _ in range(2000):
        fields = some_fields(rng)
        if rng.random() < 0.5:
            text = spell(rng, fields)
            cut = text[: rng.randrange(len(text))]
            fields[rng.choice(list(fields))] = rng.choice(WRONG)
            text = rng.choice([spell(rng, fields), cut, text + b"}"])
            malformed += 1
        else:
            text = spell(rng, fields | {"later": rng.choice(WRONG[:-2])})
            index = fields["output"] - 1
            told = {key: fields.get(key, expected[index][key]) for key in new}
            expected[index] = new if fields.get("forget") else told
        sender.send(message(text))

        status = sender.status()
        found = [{key: output[key] for key in new} for output in status["outputs"]]
        assert (found, status["counters"]["malformed"]) == (expected, malformed), text


def test_mutated_messages_among_frames_and_presses(bridge, sender):
    rng = random.Random(251)
    for round_number in range(1000):
        for _ in range(20):
            text = mutate(rng, spell(rng, some_fields(rng)))
            flags = rng.choice([0x41] * 9 + [rng.randrange(256)])
            offset = rng.choice([0] * 9 + [rng.getrandbits(32)])
            sender.send(
                packet(text, sequence=0, flags=flags, offset=offset, target=250)
            )
        for _ in range(5):
            offsets = [0, 0, 1440, CAPACITY - 3, 3 * rng.randrange(CAPACITY)]
            datagram = packet(
                rng.randbytes(rng.choice([1440, 3, rng.randrange(1450)])),
                offset=rng.choice(offsets),
                sequence=rng.choice([0, rng.randrange(256)]),
                flags=rng.choice([0x40, 0x41]),
                target=rng.choice([rng.randrange(6), rng.randrange(99, 106)]),
            )
            sender.send(datagram)
        status = sender.status()
        if round_number % 100 == 0:
            bridge.press()

    # Both the refused and the accepted were many.
    assert 10_000 < status["counters"]["malformed"] < 24_000
    assert_still_works(bridge, sender)


def test_damaged_keys_never_pair(bridge, sender):
    rng = random.Random(32)
    for _ in range(1500):
        key = rng.randbytes(32)
        text = mutate(rng, spell(rng, {"key": key.hex()}))
        sender.send(message(text))
        if sender.status()["paired"]:
            # Only the white space, or digits for digits, can have changed.
            stored = (bridge.flash / "v1.key").read_bytes()
            assert f'"{stored.hex()}"'.encode() in text.lower()
            unpair = message({"output": 1, "unpair": True})
            status = sender.status()
            counter = status["outputs"][0]["counter"] + 1
            sender.send(signed(unpair, stored, bytes.fromhex(status["nonce"]), counter))

    assert sender.counters()["malformed"] > 1000
    assert_still_works(bridge, sender)


def test_damaged_signed_packets_change_nothing(bridge, home, sender):
    rng = random.Random(24)
    for _ in range(400):
        for _ in range(20):
            plain = rng.choice(
                [
                    message(spell(rng, some_fields(rng))),
                    message({"output": 1, "unpair": True}),
                    packet(rng.randbytes(3 * rng.randrange(1, 473))),
                    packet(rng.randbytes(1416), target=101),
                    packet(bytes(4) + rng.randbytes(1416), flags=0x51, length=1416),
                    packet(rng.randbytes(rng.randrange(40)), flags=0x42, target=251),
                ]
            )
            [whole] = home.sign(plain)
            flipped = bytearray(whole)
            flipped[rng.randrange(len(whole))] ^= 1 << rng.randrange(8)
            shorter = whole[: rng.randrange(len(whole))]
            longer = whole + rng.randbytes(rng.randrange(1, 60))
            home.send(rng.choice([flipped, flipped, shorter, longer]))
        status = sender.status()

    assert status["paired"]
    assert status["counters"]["refused"] > 2000
    for output in status["outputs"]:
        assert (output["counter"], output["standby"], output["lit"]) == (0, 0, False)
    assert bridge.history() == [bytes(CAPACITY)]


def test_nonsense_with_a_right_tag(bridge, home, sender):
    rng = random.Random(16)
    for _ in range(200):
        for _ in range(20):
            text = mutate(rng, spell(rng, some_fields(rng)))[:1416]
            datagram = packet(
                rng.choice([text, rng.randbytes(3 * rng.randrange(480))]),
                offset=rng.choice([0, 0, CAPACITY - 3, rng.getrandbits(32)]),
                flags=rng.choice([0x41] * 5 + [rng.randrange(256)]),
                target=rng.choice([1, 101, 250, 250, rng.randrange(256)]),
            )
            home.send(*home.sign(datagram))
        sender.status()

    home.send(*home.frame(PICTURE))
    bridge.wait_for(PICTURE)


def test_standby_frames_of_any_length_under_loss(bridge, sender):
    rng = random.Random(101)
    held = [0] * 4
    for _ in range(500):
        index, frame = rng.randrange(4), rng.randbytes(3 * rng.randrange(1, 2500))
        sent = packets(frame, sequence=rng.randrange(1, 16), output=101 + index)
        # The first packet arrives, so that no frame can continue the one before.
        arriving = sent[:1] + [each for each in sent[1:] if rng.random() > 0.2]
        sender.send(*arriving)
        if arriving == sent and len(frame) <= CAPACITY:
            held[index] = zlib.crc32(frame)
        assert [output["standby"] for output in sender.status()["outputs"]] == held


def test_damaged_flash(bridge, sender):
    rng = random.Random(448)
    bridge.flash.mkdir(exist_ok=True)
    # The host has no RTC memory, so ten short boots would start safe mode.
    for _ in range(8):
        bridge.close()
        for number in (1, 2, 3, 4):
            size = rng.choice([0, 1, 300, CAPACITY, CAPACITY + 3, 100_000])
            (bridge.flash / f"v1.frame.{number}").write_bytes(rng.randbytes(size))
            settings = bytes([rng.randrange(5)]) + rng.randbytes(rng.choice([6, 6, 9]))
            (bridge.flash / f"v1.settings.{number}").write_bytes(settings)
        for name in ("v1.short_boots", "v1.power_ups"):
            (bridge.flash / name).write_bytes(rng.randbytes(rng.randrange(3)))
        (bridge.flash / "v1.key").write_bytes(rng.randbytes(rng.choice([0, 31, 33])))
        bridge.start()
        bridge.press()
        assert_still_works(bridge, sender)
