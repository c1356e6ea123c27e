"""A paired bridge obeys one home, and five power-ups open it for another."""

from contextlib import closing
import hmac
import json
import random
import select
import socket
import time
import zlib

import pytest

from .host_bridge import (
    GOOD_BOOT,
    PATIENCE,
    UPDATE_PORT,
    Signer,
    message,
    packet,
    packets,
    signed,
)

pytestmark = pytest.mark.e2e

A, B = (random.Random(seed).randbytes(3000) for seed in range(2))
WHITE = b"\xff" * 3000
OTHER_KEY = bytes(range(1, 33))
UNPAIR = message({"output": 1, "unpair": True})


def stored_key(bridge):
    path = bridge.flash / "v1.key"
    return path.read_bytes() if path.exists() else None


def looks(bridge):
    bridge.settle()
    return [look.rstrip(b"\0") for look in bridge.history()]


def lamp(sender):
    output = sender.output()
    return [output[key] for key in ("standby", "lit", "power_on")]


def test_key_is_in_flash_before_the_status_says_paired(bridge, sender):
    (bridge.flash / "draft").mkdir()
    assert not sender.pair(OTHER_KEY)["paired"]

    (bridge.flash / "draft").rmdir()
    before = sender.pair(OTHER_KEY)
    bridge.power_cycle()

    after = sender.status()
    assert (before["paired"], after["paired"]) == (True, True)
    assert stored_key(bridge) == OTHER_KEY
    assert before["nonce"] != after["nonce"]


def test_status_is_signed_as_python_signs_it(bridge, home):
    challenge = bytes(range(100, 116))
    home.send(packet(challenge, flags=0x42, kind=0, target=251))

    reply = home.socket.recv(2048)

    body, tag = reply[:-16], reply[-16:]
    assert int.from_bytes(reply[8:10]) == len(body) - 10
    assert json.loads(body[10:])["status"]["paired"]
    assert tag == hmac.digest(home.key, b"status" + challenge + body, "sha256")[:16]


def test_signed_frames_and_messages_are_obeyed(bridge, home):
    home.send(*home.frame(A), *home.frame(B, 101))
    home.send(*home.sign(message({"output": 1, "lit": True})))

    bridge.wait_for(A)
    assert lamp(home) == [zlib.crc32(B), True, "previous"]
    assert [output["counter"] for output in home.status()["outputs"]] == [7, 0, 0, 0]


def test_counters_have_64_bits_and_each_output_its_own(bridge, home):
    home.counter = 2**64 - 2
    home.send(*home.frame(A[:6]))
    home.counter = 0
    home.send(*home.frame(B[:6], 2), *home.frame(B[:6]))

    counters = [output["counter"] for output in home.status()["outputs"]]
    assert (counters, looks(bridge)) == ([2**64 - 1, 1, 0, 0], [b"", A[:6]])


def test_other_senders_and_replays_change_nothing(bridge, home, new_sender):
    stranger = new_sender("127.0.0.3")
    overheard = [*home.frame(WHITE), *home.frame(WHITE, 101)]
    overheard += home.sign(message({"output": 1, "power_on": "on"}))
    home.send(*overheard)
    bridge.wait_for(WHITE)
    home.send(*home.frame(A), *home.frame(A, 101))
    settings = {"output": 1, "lit": True, "power_on": "previous", "save": True}
    home.send(*home.sign(message(settings)))
    bridge.skip(GOOD_BOOT)
    plain = [
        *packets(WHITE, size=1416),
        *packets(WHITE, size=1416, output=101),
        message({"output": 1, "forget": True}),
        message({"key": OTHER_KEY.hex()}),
        message({"unpair": True}),
        UNPAIR,
    ]

    for shown in [b"", WHITE, A], [A]:
        nonce = bytes.fromhex(home.status()["nonce"])
        forged = [signed(each, OTHER_KEY, nonce, 2**40) for each in plain]
        for sender in stranger, home:
            for datagram in (*plain, *forged, *overheard):
                sender.send(datagram)
                sender.status()

        assert home.counters()["refused"] == 2 * (2 * len(plain) + len(overheard))
        assert (looks(bridge), stored_key(bridge)) == (shown, home.key)
        assert lamp(home) == [zlib.crc32(A), True, "previous"]
        bridge.power_cycle()


def test_refused_packet_does_not_tear_a_frame(bridge, home, new_sender):
    stranger = new_sender("127.0.0.3")
    for datagram in home.frame(A):
        home.send(datagram)
        stranger.send(packets(B)[0])
    bridge.wait_for(A)


def test_refusals_are_answered_five_times_a_second_for_each_output(home, sender):
    began = time.monotonic()
    answers = 0
    for _ in range(20):
        sender.send(*packets(A))
        answers += len(sender.statuses()) - 1
    assert 1 <= answers <= 1 + 5 * (time.monotonic() - began)

    sender.send(packet(A[:6], target=2))
    assert len(sender.statuses()) == 2


def test_home_can_unpair_but_not_change_the_key(bridge, home):
    home.send(*home.sign(message({"output": 1, "key": OTHER_KEY.hex()})))
    assert (home.counters(), stored_key(bridge)) == ({"refused": 1}, home.key)

    home.send(*home.sign(UNPAIR), *packets(A))

    bridge.wait_for(A)
    assert (home.status()["paired"], stored_key(bridge)) == (False, None)


def test_five_power_ups_open_it_for_ten_minutes(bridge, home, sender):
    bridge.open_up()
    home.nonce = bytes.fromhex(home.status()["nonce"])
    home.send(*home.frame(A), *packets(B))
    sender.send(message({"output": 1, "lit": True}))
    assert (looks(bridge), lamp(home)[1]) == ([b"", A], False)

    bridge.skip(540)
    sender.pair(OTHER_KEY)
    home.send(*home.frame(B))
    assert (looks(bridge), stored_key(bridge)) == ([b"", A], OTHER_KEY)

    bridge.skip(60)
    home.pair(home.key)
    assert stored_key(bridge) == OTHER_KEY


@pytest.mark.parametrize(
    "boots",
    [
        "power power power power",
        "power power long power power power",
        "power power restart power power power",
        "restart restart restart restart restart restart",
    ],
)
def test_other_boots_leave_it_closed(bridge, home, sender, boots):
    bridge.skip(GOOD_BOOT)
    for boot in boots.split():
        if boot == "long":
            bridge.skip(GOOD_BOOT)
        else:
            bridge.power_cycle() if boot == "power" else bridge.restart()

    sender.pair(OTHER_KEY)

    assert stored_key(bridge) == home.key


def test_listed_senders_may_show_frames_and_nothing_else(start_bridge, new_sender):
    bridge = start_bridge(outputs=4, senders="listed")
    listed = new_sender("::1")
    with closing(Signer("127.0.0.2")) as home:
        home.send(*home.frame(A))
        bridge.wait_for(A)
        new_sender("127.0.0.2").send(*packets(WHITE))
    listed.send(*packets(WHITE, output=101), message({"output": 1, "lit": True}))
    listed.send(UNPAIR, *packets(B))

    bridge.wait_for(B)
    assert [look.rstrip(b"\0") for look in bridge.history()] == [b"", A, B]
    assert (lamp(listed), stored_key(bridge)) == ([0, False, "previous"], home.key)


def takes_updates(bridge):
    """Return whether ESPHome answers the greeting with which an upload begins."""
    with socket.create_connection(("127.0.0.1", UPDATE_PORT), PATIENCE) as update:
        update.sendall(bytes.fromhex("6C 26 F7 5C 45"))
        bridge.settle()
        bridge.settle()
        return bool(select.select([update], [], [], 0)[0])


def test_image_without_secrets_takes_updates_only_while_it_is_open(bridge, sender):
    def unpair():
        nonce = bytes.fromhex(sender.status()["nonce"])
        sender.send(signed(UNPAIR, OTHER_KEY, nonce, 1))

    verdicts = [takes_updates(bridge)]
    for step in (
        lambda: sender.pair(OTHER_KEY),
        bridge.power_cycle,
        bridge.open_up,
        lambda: bridge.skip(600),
        unpair,
    ):
        step()
        bridge.settle()
        verdicts.append(takes_updates(bridge))

    assert verdicts == [True, False, False, True, False, True]
