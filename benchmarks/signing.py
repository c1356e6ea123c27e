"""What it costs to sign the frames for a paired bridge."""

import asyncio
import hmac
import json
import secrets
from statistics import median
import struct
from typing import Any, cast, override

from .bench import SETTLE_SECONDS, Bench, Row, cpu_during

CHIPS = 1000
TURNS = 5
SECONDS = 3
LIMIT = 0.1


class Bridge(asyncio.DatagramProtocol):
    """Just enough of our firmware to pair, and to count frames."""

    def __init__(self, mac: str, *, can_pair: bool) -> None:
        """Start without a key."""
        self.frames = 0
        self.key = b""
        output = {"id": 1, "capacity": CHIPS * 6, "follows_length": True}
        self._status: dict[str, Any] = {"man": "fw1906_strip", "ver": "0", "mac": mac}
        self._status |= {"uptime": 0, "outputs": [output]}
        if can_pair:
            self._status |= {"paired": False, "nonce": secrets.token_hex(16)}

    @override
    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._udp = cast("asyncio.DatagramTransport", transport)

    @override
    def datagram_received(self, data: bytes, addr: tuple[str | Any, int]) -> None:
        if data[3] == 1:
            self.frames += data[0] & 1
        elif data[3] == 250 and not self.key:
            self.key = bytes.fromhex(json.loads(data[10:])["key"])
            self._status["paired"] = True
        elif data[3] == 251:
            body = json.dumps({"status": self._status}).encode()
            reply = struct.pack(">BBBBIH", 0x45, 0, 0, 251, 0, len(body)) + body
            if self.key:
                signed = b"status" + data[10:] + reply
                reply += hmac.digest(self.key, signed, "sha256")[:16]
            self._udp.sendto(reply, addr)


async def signing(bench: Bench) -> list[Row]:
    """Run the rainbow in turns on a paired bridge, and on one that cannot pair."""
    client = bench.client
    bridges = {
        "signed": Bridge("02:00:00:00:00:01", can_pair=True),
        "plain": Bridge("02:00:00:00:00:02", can_pair=False),
    }
    costs: dict[str, list[float]] = {name: [] for name in bridges}
    for name, bridge in bridges.items():
        await _add_strip(bench, name, bridge)
    await asyncio.sleep(SETTLE_SECONDS)
    for _ in range(TURNS):
        for name, bridge in bridges.items():
            light = {"entity_id": f"light.{name}", "transition": 0}
            await client.call("light.turn_on", effect="rainbow", **light)
            await asyncio.sleep(0.5)
            before = bridge.frames
            used = await cpu_during(bench.hass.pid, SECONDS)
            costs[name].append(used / (bridge.frames - before))
            await client.call("light.turn_off", **light)
    signed, plain = median(costs["signed"]), median(costs["plain"])
    return [
        Row(
            f"CPU per signed frame of rainbow, {CHIPS} chips",
            f"{signed * 1000:.3f} ms, {signed / plain - 1:+.1%}",
            f"{plain * 1000:.3f} ms unsigned",
            f"at most +{LIMIT:.0%}",
            bool(bridges["signed"].key) and signed <= plain * (1 + LIMIT),
        )
    ]


async def _add_strip(bench: Bench, name: str, bridge: Bridge) -> None:
    loop = asyncio.get_running_loop()
    udp, _ = await loop.create_datagram_endpoint(lambda: bridge, ("127.0.0.1", 0))
    port = udp.get_extra_info("sockname")[1]
    step = await bench.client.config_flow(
        {"next_step_id": "bridge"},
        {"host": "127.0.0.1", "port": port},
        {"name": name, "chip_count": CHIPS, "max_current_ma": 0},
    )
    if step["step_id"] == "findings":
        step = await bench.client.answer(step, {})
    await bench.client.answer(step, {"wiring": "cwxgrb", "lights": "none"})
    await bench.client.wait_for_state(f"light.{name}", "off")
