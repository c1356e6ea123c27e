"""The firmware as a lamp: its stand-by frames, its button, its boots and its flash."""

import random
import socket
import time
import zlib

import pytest

from .host_bridge import GOOD_BOOT, PATIENCE, UPDATE_PORT, message, packet, packets

pytestmark = pytest.mark.e2e

CAPACITY = 1024 * 6
A, B, C = (random.Random(seed).randbytes(3000) for seed in range(3))
BLACK = b""
NEW = {"standby": 0, "saved": True, "power_on": "previous", "lit": False}


def send_standby(sender, frame, output=1):
    sender.send(*packets(frame, output=100 + output))


def make_lamp(bridge, sender, output=1, frame=A, *, lit=True, power_on="previous"):
    """Do as Home Assistant does for a strip that has this picture."""
    sender.send(*packets(frame if lit else bytes(len(frame)), output=output))
    send_standby(sender, frame, output)
    sender.tell(output, lit=lit, power_on=power_on, save=True)
    bridge.skip(GOOD_BOOT)


def since_boot(bridge, output=1):
    """Return all that a strip has shown, without the black at its end."""
    bridge.settle()
    return [look.rstrip(b"\0") for look in bridge.history(output)]


def lamp_status(sender, output=1):
    return {k: v for k, v in sender.output(output).items() if k in {*NEW, "switched"}}


def test_standby_frame_is_held_and_not_shown(bridge, sender):
    send_standby(sender, A, 2)
    torn = packets(B, output=102)
    sender.send(torn[0], torn[2], *packets(C + C + C, output=102))
    sender.send(packets(B, output=2)[0], *packets(C, output=102)[1:])

    held = [output["standby"] for output in sender.status()["outputs"]]
    assert held == [0, zlib.crc32(A), 0, 0]
    assert since_boot(bridge, 2) == [BLACK]


def test_settings_are_answered_and_saved_within_seconds(bridge, sender):
    assert sender.tell(3, power_on="off")["power_on"] == "off"
    assert sender.tell(3, lit=True, colour="a key of a later version")["lit"]
    bridge.skip(2)
    bridge.power_cycle()

    assert lamp_status(sender, 3) == NEW | {"power_on": "off", "lit": True}
    assert lamp_status(sender, 1) == NEW


def test_standby_frames_are_saved_once_in_ten_minutes_unless_asked(bridge, sender):
    def saved(frame=None, *, after=0):
        if frame:
            send_standby(sender, frame)
        bridge.skip(after)
        return sender.output()["saved"]

    assert saved(A)
    assert not saved(B, after=540)
    assert saved(after=60)
    assert not saved(C)
    sender.tell(save=True)
    assert saved(after=10)
    assert not saved(A)

    bridge.power_cycle()
    assert sender.output()["standby"] == zlib.crc32(C)


def test_saving_and_forgetting_are_delayed_to_once_in_ten_seconds(bridge, sender):
    stored = bridge.flash / "v1.frame.1"
    send_standby(sender, A)
    bridge.settle()
    for frame, asked in (B, "save"), (b"", "forget"), (C, "save"):
        before = stored.exists() and stored.read_bytes()
        send_standby(sender, frame)
        sender.tell(**{asked: True})
        bridge.settle()
        assert (stored.exists() and stored.read_bytes()) == before
        bridge.skip(10)
        assert (stored.exists() and stored.read_bytes()) == (frame or False)


def test_what_flash_holds_is_not_written_again(bridge, sender):
    make_lamp(bridge, sender)
    written = {path: path.stat().st_mtime_ns for path in bridge.flash.iterdir()}

    make_lamp(bridge, sender)
    bridge.skip(600)
    assert {path: path.stat().st_mtime_ns for path in bridge.flash.iterdir()} == written


def test_flash_is_written_only_between_frames(bridge, sender):
    # Files are stamped by a clock that is up to a tick behind.
    tick_ns, frame_ns = 10_000_000, CAPACITY * 8 * 1280
    saved_at = []
    for frame in (A, B, C):
        bridge.skip(10)
        count = len(bridge.writes(2))
        sender.send(*packets(frame.ljust(CAPACITY, b"\1"), output=2))
        bridge.wait(lambda count=count: len(bridge.writes(2)) > count, "write")
        time.sleep(2 * tick_ns / 1e9)
        send_standby(sender, frame)
        sender.tell(save=True)
        bridge.wait(lambda: sender.output()["saved"], "save")
        saved_at.append((bridge.flash / "v1.frame.1").stat().st_mtime_ns)

    for write in bridge.writes(2)[1:]:
        start, end = write.started_ns, write.started_ns + frame_ns
        assert not [at for at in saved_at if start < at < end - tick_ns]


def test_flash_that_refuses_a_frame_drops_the_one_before(bridge, sender):
    make_lamp(bridge, sender)
    (bridge.flash / "draft").mkdir()
    send_standby(sender, B)
    sender.tell(save=True)
    bridge.skip(10)
    assert not sender.output()["saved"]

    bridge.power_cycle()
    assert (sender.output()["standby"], since_boot(bridge)) == (0, [BLACK])


def test_restart_keeps_what_was_not_saved_yet(bridge, sender):
    make_lamp(bridge, sender, lit=False)
    send_standby(sender, B)
    sender.tell(lit=True)
    bridge.restart()
    assert since_boot(bridge) == [B]


def test_forget(bridge, sender):
    make_lamp(bridge, sender, power_on="on")
    make_lamp(bridge, sender, 2, B)
    bridge.power_cycle()
    bridge.wait_for(A)

    assert sender.tell(forget=True)["standby"] == 0
    bridge.wait_for(BLACK)
    bridge.power_cycle()
    assert lamp_status(sender) == NEW
    assert (since_boot(bridge), since_boot(bridge, 2)) == ([BLACK], [B])


@pytest.mark.parametrize(
    ("power_on", "lit", "with_power", "after_restart"),
    [
        ("previous", True, A, A),
        ("previous", False, BLACK, BLACK),
        ("off", True, BLACK, BLACK),
        ("on", True, A, A),
        ("on", False, A, BLACK),
    ],
    ids=lambda value: bool(value) if isinstance(value, bytes) else value,
)
def test_power_on(bridge, sender, power_on, lit, with_power, after_restart):
    make_lamp(bridge, sender, lit=lit, power_on=power_on)

    bridge.restart()
    assert since_boot(bridge) == [after_restart]
    assert "switched" not in sender.output()

    bridge.power_cycle()
    assert since_boot(bridge) == [with_power]
    assert [len(write.data) for write in bridge.writes()[:3]] == [3000, CAPACITY, 3000]
    switched = sender.output().get("switched", {})
    assert switched.get("on") == (True if power_on == "on" else None)

    sender.tell(seen=switched.get("id", 0))
    sender.send(*packets(B))
    bridge.wait_for(B)


def test_wires_start_before_the_network(bridge, sender):
    make_lamp(bridge, sender)
    bridge.kill()
    bridge.controls.network_held = True
    bridge.power_up()

    bridge.wait(lambda: len(bridge.writes(4)) == 2, "write to the strip")
    assert [bridge.shown(1), bridge.shown(4)] == [
        A.ljust(CAPACITY, b"\0"),
        bytes(CAPACITY),
    ]
    assert not bridge.is_listening()


def test_three_short_boots_in_a_row_start_black(bridge, sender):
    def boot(lasting):
        bridge.power_cycle()
        shown, switched = since_boot(bridge), "switched" in sender.output()
        bridge.skip(lasting)
        return shown, switched

    make_lamp(bridge, sender, power_on="on")
    lit, black = ([A], True), ([BLACK], False)
    boots = [boot(lasting) for lasting in (0, 0, GOOD_BOOT, 0, 0, 0, 0, GOOD_BOOT, 0)]
    assert boots == [lit] * 6 + [black, black, lit]


def test_button_turns_all_off_if_any_is_lit_and_else_all_on(bridge, sender):
    make_lamp(bridge, sender, 1, A, lit=False)
    make_lamp(bridge, sender, 2, B)
    sender.send(*packets(C, output=3))
    ids = set()

    for on, frames in ((False, (BLACK, BLACK)), (True, (A, B))) * 2:
        bridge.press()
        for number, frame in enumerate(frames, 1):
            bridge.wait_for(frame, number)
            status = sender.output(number)
            assert (status["lit"], status["switched"]["on"]) == (on, on)
            ids.add(status["switched"]["id"])

    assert len(ids) == 8
    # Its sender has never said anything of lamps.
    assert (lamp_status(sender, 3), bridge.shows(C, 3)) == (NEW, True)


def test_button_lights_a_strip_that_started_black(bridge, sender):
    make_lamp(bridge, sender, power_on="off")
    bridge.power_cycle()
    bridge.press()
    bridge.wait_for(A)


def test_button_that_is_held_at_boot_is_no_press(bridge, sender):
    make_lamp(bridge, sender)
    bridge.kill()
    bridge.controls.button_held = True
    bridge.start()
    bridge.hold_button(held=True)
    bridge.hold_button(held=False)
    assert since_boot(bridge) == [A]


def test_frames_are_ignored_until_the_switch_is_seen(bridge, sender, new_sender):
    make_lamp(bridge, sender)
    bridge.press()
    switched = sender.receive()["outputs"][0]["switched"]
    bridge.skip(12)
    assert 12 <= sender.output()["switched"]["age"] < 12 + PATIENCE

    other = new_sender()
    started = time.monotonic()
    for _ in range(50):
        other.send(packet(B[:6]))
    reports = len(other.statuses()) - 1
    assert 1 <= reports <= 1 + 5 * (time.monotonic() - started)

    assert "switched" in other.tell(seen=switched["id"] ^ 1)
    other.send(*packets(B))
    assert "switched" not in other.tell(seen=switched["id"])
    other.send(*packets(C))
    bridge.wait_for(C)
    assert since_boot(bridge) == [BLACK, A, BLACK, C]


def test_sender_that_never_answers_is_obeyed_after_10_s(bridge, sender):
    make_lamp(bridge, sender)
    bridge.press()
    bridge.skip(60)
    for frame, pause in ((A, 5), (B, 5), (C, 0)):
        sender.send(*packets(frame))
        bridge.skip(pause)

    assert since_boot(bridge) == [BLACK, A, BLACK, C]
    assert "switched" not in sender.output()


def test_switch_outlasts_a_power_cut_until_it_is_seen(bridge, sender):
    make_lamp(bridge, sender)
    bridge.press()
    bridge.wait_for(BLACK)
    switch_id = sender.output()["switched"]["id"]

    bridge.power_cycle()
    assert since_boot(bridge) == [BLACK]
    assert sender.output()["switched"]["id"] == switch_id

    sender.tell(seen=switch_id)
    bridge.settle()
    bridge.power_cycle()
    assert "switched" not in sender.output()


def test_only_listed_senders_may_change_the_lamp(start_bridge, new_sender):
    start_bridge(outputs=4, senders="listed")
    stranger, listed = new_sender("127.0.0.3"), new_sender("127.0.0.2")
    send_standby(stranger, A)
    stranger.send(message({"output": 1, "lit": True}))
    assert (lamp_status(listed), listed.counters()) == (NEW, {"refused": 4})


def test_socket_is_closed_while_an_update_runs(bridge, sender):
    with socket.create_connection(("127.0.0.1", UPDATE_PORT), PATIENCE) as update:
        # ESPHome's greeting, no features, and the size of the image.
        update.sendall(bytes.fromhex("6C 26 F7 5C 45  00  00 01 00 00"))
        bridge.wait(lambda: not bridge.is_listening(), "close its socket")

    bridge.wait(bridge.is_listening, "listen again after the update failed")
    sender.send(*packets(A))
    bridge.wait_for(A)
