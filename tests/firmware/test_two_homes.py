"""Two real Home Assistants and a stranger, on one bridge."""

import asyncio
import json
import stat

import pytest

from demo.client import DOMAIN, FLOWS
from demo.waiting import wait_until
from tests.e2e.conftest import running_hass

from .host_bridge import GOOD_BOOT, MAC, PORT, message, packets
from .lossy_network import LossyNetwork

pytestmark = pytest.mark.e2e

# The frames take two packets each.
CHIPS = 300
RED, BLUE = (bytes.fromhex(chip) * CHIPS for chip in ("00000000FF00", "0000000000FF"))
WHITE = b"\xff" * len(RED)
REPAIRS = "/api/repairs/issues/fix"


async def enter_bridge(client, port):
    """Return the path of a new flow, and the form that follows the address."""
    form = await client.config_flow(
        {"next_step_id": "bridge"}, {"host": "127.0.0.1", "port": port}
    )
    return f"{FLOWS}/flow/{form['flow_id']}", form


async def add_strip(client, path, color):
    """Finish the flow, light the strip, and return the id of its entry."""
    strip = {"name": "Desk", "chip_count": CHIPS, "max_current_ma": 0}
    form = await client.rest("POST", path, strip)
    created = await client.answer(form, {"wiring": "cwxgrb", "lights": "none"})
    await client.wait_for_state("light.desk", "off")
    await client.call(
        "light.turn_on", entity_id="light.desk", color_name=color, transition=0
    )
    return created["result"]["entry_id"]


async def issues(client):
    found = (await client.ws("repairs/list_issues"))["issues"]
    return [issue["issue_id"] for issue in found if issue["domain"] == DOMAIN]


async def test_bridge_obeys_one_home_until_it_is_opened(
    start_bridge, sender, new_sender, tmp_path
):
    bridge = await asyncio.to_thread(start_bridge, outputs=4)
    stranger = new_sender("127.0.0.3")

    async def does(action, *arguments):
        return await asyncio.to_thread(action, *arguments)

    def meddle(overheard):
        before = len(bridge.history())
        own = [*packets(WHITE), *packets(WHITE, output=101)]
        own += [message({"output": 1, "forget": True}), message({"key": "ee" * 32})]
        for datagram in (*own, message({"unpair": True}), *overheard):
            stranger.send(datagram)
            stranger.status()
        bridge.settle()
        assert (len(bridge.history()), sender.status()["paired"]) == (before, True)
        assert sender.counters()["refused"] > len(own) + len(overheard)

    with LossyNetwork(0, seed=28) as network:
        async with running_hass(tmp_path / "first") as first:
            home = first.client
            path, _ = await enter_bridge(home, network.port)
            await add_strip(home, path, "blue")
            await does(bridge.wait_for, BLUE)
            [file] = (first.config / ".storage").glob(f"{DOMAIN}.bridge.*")
            key = (bridge.flash / "v1.key").read_bytes().hex()
            assert json.loads(file.read_text())["data"] == {"proved": key}
            assert stat.S_IMODE(file.stat().st_mode) == 0o600

            await home.call(
                "light.turn_on", entity_id="light.desk", color_name="red", transition=0
            )
            await does(bridge.wait_for, RED)
            overheard = [data for data in network.passed if data[3] != 251]
            await does(meddle, overheard)

            # Without its stand-by frame, only Home Assistant can light it.
            await does(bridge.skip, GOOD_BOOT)
            bridge.close()
            (bridge.flash / "v1.frame.1").unlink(missing_ok=True)
            await does(bridge.start)
            await does(bridge.wait_for, RED)
            await does(meddle, overheard)

            async with running_hass(tmp_path / "second") as second:
                path, form = await enter_bridge(second.client, PORT)
                assert form["step_id"] == "pair"
                form = await second.client.rest("POST", path, {})
                assert form["errors"] == {"base": "not_paired"}
                assert (bridge.shows(RED), await issues(home)) == (True, [])

                await does(bridge.open_up)
                await second.client.rest("POST", path, {})
                entry_id = await add_strip(second.client, path, "blue")
                await does(bridge.wait_for, BLUE)
                await home.wait_for_state("light.desk", "unavailable")
                [issue] = await issues(home)
                assert issue == f"bridge_paired_elsewhere_{MAC}"

                form = await home.rest(
                    "POST", REPAIRS, {"handler": DOMAIN, "issue_id": issue}
                )
                await second.client.remove_entry(entry_id)
                await wait_until(lambda: not sender.status()["paired"])
                assert not list((second.config / ".storage").glob("*.bridge.*"))

            await home.rest("POST", f"{REPAIRS}/{form['flow_id']}", {})
            await does(bridge.wait_for, RED)
            assert sender.status()["paired"]
            await first.restart()
            await home.wait_for_state("light.desk", "on")
            assert await issues(home) == []
            assert key not in first.log
