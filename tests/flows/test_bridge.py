"""The bridge step of the config flow."""

import asyncio
import json
import socket

import pytest

from tests.bridges import OTHER_MAC, RED, at, enter_bridge, text_of
from tests.common import Rig, repair_issues, submit, suggested
from tests.flows.common import finish
from tests.simulators.esphome import EsphomeSimulator, status_packet
from tests.simulators.receiver import DdpReceiver
from tests.simulators.web_server import WebServer
from tests.simulators.wled import VERSIONS, Output, Settings, WledSimulator

STRIP = {"name": "Desk", "chip": "fw1906", "chip_count": 10}
WIRING = {"wiring": "cwxgrb", "lights": "none"}


async def assert_refused(hass, result, key, host):
    assert (result["step_id"], result["errors"]) == ("bridge", {"base": key})
    placeholders = result["description_placeholders"]
    assert host in await text_of(hass, f"config.error.{key}", placeholders)


async def test_set_up_and_light(hass, bridge):
    result = await enter_bridge(hass, f" http://{bridge.address}/ ", bridge.port)
    assert suggested(result) == STRIP | {"name": bridge.name}

    result = await finish(hass, result, STRIP, WIRING)
    rig = Rig(hass, result["result"], bridge)
    await rig.settle()
    await rig.on(rgb_color=(255, 0, 0), transition=0)

    assert rig.entry.unique_id == bridge.mac
    assert rig.entry.data["transport"] == bridge.firmware
    assert rig.entry.data["host"] == bridge.address
    assert bridge.leds == RED


@pytest.mark.parametrize("simulator", [EsphomeSimulator, WledSimulator])
async def test_ipv6(hass, serve, simulator):
    bridge = await serve(simulator("::1"))

    result = await enter_bridge(hass, bridge.address, bridge.port)
    result = await finish(hass, result, STRIP, WIRING)
    rig = Rig(hass, result["result"], bridge)
    await rig.settle()
    await rig.on(rgb_color=(255, 0, 0), transition=0)

    assert bridge.leds == RED


async def test_name_is_kept(hass, bridge, names):
    names.addresses["desk.example"] = ["::1", "127.0.0.1"]

    result = await enter_bridge(hass, at(bridge, "Desk.Example"), bridge.port)
    result = await finish(hass, result, STRIP, WIRING)

    assert result["data"]["host"] == at(bridge, "desk.example")


@pytest.mark.parametrize(
    ("chip", "filled_in"),
    [
        ("ge1603r", {"chip": "ge1603r", "chip_count": 77}),
        ("of_the_future", {"chip": "fw1906", "chip_count": 38}),
    ],
)
async def test_firmware_fills_in_its_chip(hass, serve, chip, filled_in):
    bridge = await serve(EsphomeSimulator(chip=chip, chips=77))

    result = await enter_bridge(hass, bridge.address, bridge.port)

    assert suggested(result) == {"name": "desk-bridge", **filled_in}


async def test_fw1906_output_counts_chips(hass, wled):
    wled.settings.ins = [Output(len=33, type=28), Output(start=33, len=8)]

    result = await enter_bridge(hass, wled.address, wled.port)

    assert suggested(result)["chip_count"] == 33


@pytest.mark.parametrize("version", VERSIONS)
async def test_new_wled_is_told_what_to_change(hass, serve, version):
    wled = await serve(WledSimulator(settings=Settings.factory(), version=version))
    flows = hass.config_entries.flow

    result = await enter_bridge(hass, wled.address, wled.port)
    assert suggested(result)["max_current_ma"] == 850
    result = await submit(flows, result, STRIP | {"chip_count": 40})

    lines = result["description_placeholders"]["findings"].splitlines()
    expected = [
        "clear **Enable automatic brightness limiter**",
        "**Length** to **80**",
        "**Force max brightness**",
        "**Turn LEDs on after power up/reset**",
    ]
    assert all(part in line for part, line in zip(expected, lines, strict=True))
    assert all(f"](http://{wled.address}/settings/" in line for line in lines)
    assert (wled.writes, wled.packets, wled.queries) == ([], [], 0)

    result = await finish(hass, result, {}, WIRING)
    assert result["options"] == {"max_current_ma": 850}
    await hass.async_block_till_done()
    assert set(repair_issues(hass)) == {
        "wled_limiter",
        "wled_too_short",
        "wled_max_brightness",
    }


@pytest.mark.parametrize(
    "reply", [(404, b""), (401, b""), (500, b""), (200, b"<html>"), (200, b"{}")]
)
async def test_firmware_with_a_web_server(hass, serve, esphome, reply):
    web = await serve(WebServer())
    web.replies["/json/info"] = reply

    result = await enter_bridge(hass, web.address, esphome.port)
    result = await finish(hass, result, STRIP, WIRING)
    rig = Rig(hass, result["result"], esphome)
    await rig.settle()
    await rig.on(rgb_color=(255, 0, 0), transition=0)

    assert esphome.leds == RED


@pytest.mark.parametrize(
    ("greeting", "key"), [(b"", "no_answer"), (b"SSH-2.0\r\n\r\n", "not_a_bridge")]
)
async def test_server_that_speaks_no_http(hass, serve, esphome, greeting, key):
    async def hang_up(reader, writer):
        await reader.readuntil(b"\r\n\r\n")
        writer.write(greeting)
        writer.close()

    server = await serve(await asyncio.start_server(hang_up, "127.0.0.1"))
    host = f"127.0.0.1:{server.sockets[0].getsockname()[1]}"

    assert (await enter_bridge(hass, host, esphome.port))["step_id"] == "strip"
    await esphome.stop()
    await assert_refused(hass, await enter_bridge(hass, host, esphome.port), key, host)


async def test_firmware_behind_a_silent_web_port(hass, esphome):
    with socket.create_server(("127.0.0.1", 0), backlog=0) as full:
        host, port = full.getsockname()
        # Linux ignores further connections while this one waits to be accepted.
        with socket.create_connection((host, port)):
            result = await enter_bridge(hass, f"{host}:{port}", esphome.port)

    assert result["step_id"] == "strip"


async def test_lost_queries_are_repeated(hass, esphome):
    esphome.ignore_queries = 2

    result = await enter_bridge(hass, esphome.address, esphome.port)

    assert result["step_id"] == "strip"


@pytest.mark.parametrize(
    ("reply", "key"),
    [
        ((404, b"Not found"), "not_a_bridge"),
        ((200, b'{"model": "printer"}'), "not_a_bridge"),
        ((200, b"<html>Log in</html>"), "not_json"),
        ((500, b""), "no_answer"),
    ],
)
async def test_other_web_server(hass, serve, reply, key):
    web, silent = await serve(WebServer()), await serve(DdpReceiver())
    web.replies["/json/info"] = reply

    result = await enter_bridge(hass, web.address, silent.port)

    await assert_refused(hass, result, key, web.address)


async def test_redirect_is_not_followed(hass, serve, wled):
    web, silent = await serve(WebServer()), await serve(DdpReceiver())
    web.replies["/json/info"] = (302, f"http://{wled.address}/json/info".encode())

    result = await enter_bridge(hass, web.address, silent.port)

    await assert_refused(hass, result, "not_a_bridge", web.address)
    assert wled.web.requests == []


@pytest.mark.parametrize(
    ("body", "key"),
    [
        (b'{"status": {"man": "Other", "mac": "020000000099"}}', "not_a_bridge"),
        (b"hello", "not_json"),
    ],
)
async def test_other_ddp_receiver(hass, esphome, body, key):
    esphome.raw_replies = [status_packet(body)]

    result = await enter_bridge(hass, esphome.address, esphome.port)

    await assert_refused(hass, result, key, esphome.address)


@pytest.mark.parametrize(
    ("path", "reply", "key"),
    [
        ("/json/info", (503, b'{"error":3}'), "bridge_busy"),
        ("/json/info", (200, b'{"ver":"0.14.4","vid":24'), "not_json"),
        ("/json/info", (200, b""), "not_json"),
        ("/json/info", (200, b'{"ver":"0.14.4","brand":"WLED"}'), "not_a_bridge"),
        ("/json/cfg", (503, b'{"error":3}'), "bridge_busy"),
        ("/json/cfg", (404, b""), "not_a_bridge"),
        ("/json/cfg", (200, b"{}"), "not_a_bridge"),
        ("/json/cfg", (200, b"[" * 120_000), "not_json"),
    ],
    ids=lambda value: str(value)[:30],
)
async def test_troubled_wled_gets_no_query(hass, wled, path, reply, key):
    wled.web.replies[path] = reply

    result = await enter_bridge(hass, wled.address, wled.port)

    await assert_refused(hass, result, key, wled.address)
    assert wled.queries == 0


async def test_slow_wled_gets_no_query(hass, wled):
    wled.web.stalled = True

    result = await enter_bridge(hass, wled.address, wled.port)

    await assert_refused(hass, result, "no_answer", wled.address)
    assert wled.queries == 0


async def test_huge_reply_is_refused(hass, wled):
    huge = json.dumps(wled.info() | {"padding": "x" * 1_000_000})
    wled.web.replies["/json/info"] = (200, huge.encode())

    result = await enter_bridge(hass, wled.address, wled.port)

    await assert_refused(hass, result, "not_json", wled.address)


async def test_no_answer_and_second_try(hass, bridge):
    await bridge.stop()
    result = await enter_bridge(hass, bridge.address, bridge.port)
    await assert_refused(hass, result, "no_answer", bridge.address)

    await bridge.start()
    result = await submit(hass.config_entries.flow, result, suggested(result))

    assert result["step_id"] == "strip"


async def test_invalid_host(hass, serve):
    result = await enter_bridge(hass, "my desk")

    await assert_refused(hass, result, "invalid_host", "my desk")


@pytest.mark.parametrize("send_only", [False, True])
@pytest.mark.parametrize("host", ["unknown.example", "empty.example", "slow.example"])
async def test_name_not_found(hass, serve, names, host, send_only):
    names.addresses = {"empty.example": [], "slow.example": ["127.0.0.1"]}
    names.delay = 3600 if host == "slow.example" else 0

    result = await enter_bridge(hass, host, send_only=send_only)

    await assert_refused(hass, result, "cannot_resolve", host)


async def test_send_only_asks_nothing(hass, wled):
    result = await enter_bridge(hass, wled.address, wled.port, send_only=True)
    await finish(hass, result, STRIP, WIRING)
    await asyncio.sleep(20)

    assert wled.frames
    assert (wled.web.requests, wled.queries) == ([], 0)


@pytest.mark.parametrize("first_send_only", [False, True])
@pytest.mark.parametrize("second_send_only", [False, True])
async def test_one_entry_for_a_receiver(
    hass, bridge, names, first_send_only, second_send_only
):
    names.addresses["desk.example"] = [bridge.host]
    first = await enter_bridge(
        hass, bridge.address, bridge.port, send_only=first_send_only
    )
    await finish(hass, first, STRIP, WIRING)

    second = await enter_bridge(
        hass, at(bridge, "desk.example"), bridge.port, send_only=second_send_only
    )

    if first_send_only and second_send_only:
        second = await submit(hass.config_entries.flow, second, STRIP | {"start": 0})
        assert second["errors"] == {"start": "stretch_taken"}
    else:
        assert second["reason"] == "already_configured"


async def test_name_that_is_gone_blocks_no_other_receiver(hass, serve, connect, names):
    receiver = await serve(DdpReceiver())
    names.addresses["old.example"] = ["127.0.0.2"]
    await connect(receiver, host="old.example")
    names.addresses.clear()

    result = await enter_bridge(hass, receiver.host, receiver.port, send_only=True)

    assert result["step_id"] == "strip"


async def test_reconfigure_to_a_replacement(hass, serve, connect, wled):
    rig = await connect(wled)
    await rig.on(rgb_color=(255, 0, 0), transition=0)
    new = await serve(EsphomeSimulator(mac=OTHER_MAC))

    result = await submit(
        hass.config_entries.flow,
        await rig.entry.start_reconfigure_flow(hass),
        {"next_step_id": "bridge"},
        {"host": new.address, "port": new.port},
        STRIP,
        WIRING,
    )
    await rig.settle()

    assert result["reason"] == "reconfigure_successful"
    assert rig.entry.unique_id == OTHER_MAC
    assert new.leds == RED
    assert not wled.held
