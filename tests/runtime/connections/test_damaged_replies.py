"""Random, truncated and mistyped replies end in a message, never in a traceback."""

import asyncio
from collections import Counter
import random

import pytest

from homeassistant.helpers.json import json_bytes
from tests.bridges import CONFIG_CHECK, RED, enter_bridge
from tests.common import submit, suggested
from tests.runtime.connections.damage import assert_no_errors, damage
from tests.simulators.esphome import status_packet
from tests.simulators.wled import Output, Settings

MESSAGES = {"no_answer", "not_json", "not_a_bridge"}


def damage_next_replies(rng, bridge):
    if bridge.firmware == "esphome":
        packet = status_packet(damage(rng, bridge.status()))
        cut = packet[: rng.randrange(len(packet))]
        noise = rng.randbytes(rng.randrange(40))
        bridge.raw_replies = rng.choices([packet, cut, noise], [8, 1, 1])
        return
    bridge.settings = Settings(
        ins=[Output(len=8, rev=True), Output(start=8, len=12)],
        com=[{"start": 4, "len": 8, "order": 2}],
        # A reboot that a damaged reply hides would otherwise be a press of its button.
        boot_on=True,
    )
    documents = {"info": bridge.info(), "state": bridge.state(), "cfg": bridge.config()}
    name = rng.choices(list(documents), [3, 1, 6])[0]
    bridge.web.replies = {f"/json/{name}": (200, damage(rng, documents[name]))}


@pytest.mark.slow
async def test_flow(hass, bridge, caplog):
    rng = random.Random(5)
    flows = hass.config_entries.flow
    outcomes = Counter()

    for _ in range(150):
        damage_next_replies(rng, bridge)
        result = await enter_bridge(hass, bridge.address, bridge.port)
        if result["step_id"] == "bridge":
            outcomes[result["errors"]["base"]] += 1
        else:
            outcomes["accepted"] += 1
            json_bytes(suggested(result))
            strip = {"name": "Desk", "chip": "fw1906", "chip_count": 10}
            result = await submit(flows, result, strip)
            assert result["step_id"] in ("findings", "wiring")
        flows.async_abort(result["flow_id"])

    assert {"accepted", "not_json", "not_a_bridge"} <= set(outcomes)
    assert set(outcomes) <= {"accepted", *MESSAGES}
    assert_no_errors(caplog)


@pytest.mark.slow
async def test_running_strip(connect, bridge, caplog):
    rng = random.Random(6)
    rig = await connect(bridge)
    await rig.on(rgb_color=(255, 0, 0))
    states = set()

    for _ in range(120):
        damage_next_replies(rng, bridge)
        bridge.reboot()
        await asyncio.sleep(6)
        states.add(rig.state())

    if bridge.firmware == "esphome":
        bridge.raw_replies = None
    else:
        bridge.web.replies = {}
    await asyncio.sleep(CONFIG_CHECK)
    assert states == {"on", "unavailable"}
    assert (rig.state(), bridge.leds) == ("on", RED)
    assert_no_errors(caplog)
