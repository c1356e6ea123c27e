"""The strips of one story, and the means of watching them."""

import asyncio
from itertools import count, cycle, pairwise
import socket

from demo.client import DOMAIN, FLOWS
from demo.strip import DISPLAY_ID, HEADER, PUSH, VERSION_1, SimulatedStrip, decode
from demo.waiting import PATIENCE, wait_until

WIRING = "GRBCWX"
GAMMA = 2.2
STALL = 0.25
"""Frames this far apart tell of a busy machine, and not of a jump."""
NUMBERS = count(1)


async def send_live(port, frames):
    """Send one frame of RGB bytes after the other, 20 in a second, for ever."""
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as sender:
        for data in cycle(frames):
            header = HEADER.pack(VERSION_1 | PUSH, 0, 0x0B, DISPLAY_ID, 0, len(data))
            sender.sendto(header + data, ("127.0.0.1", port))
            await asyncio.sleep(0.05)


def brightness_of(duty):
    return 255 * (duty / 255) ** (1 / GAMMA)


class Strip(SimulatedStrip):
    """The LEDs, and the lights that drive them."""

    def __init__(self, client, chips, wiring):
        super().__init__(chips, wiring)
        self.client = client
        self.name = f"strip{next(NUMBERS)}"
        self.light = f"light.{self.name}"
        self.entry = self.left = self.right = None

    @property
    def total(self):
        return sum(self.data)

    async def do(self, action, target=None, **fields):
        action = action if "." in action else f"{DOMAIN}.{action}"
        await self.client.call(action, entity_id=target or self.light, **fields)

    async def on(self, target=None, **fields):
        await self.do("light.turn_on", target, **fields)

    async def off(self, target=None, **fields):
        await self.do("light.turn_off", target, **fields)

    async def shows(self, *blocks, within=PATIENCE):
        """Wait until some pixels fill the strip, in blocks of equal length."""
        length = self.chip_count // len(blocks)
        await self.wait_for_pixels([p for p in blocks for _ in range(length)], within)

    async def at_rest(self):
        """Return the pixels once a frame comes twice, as that of a still strip does."""
        since = len(self.frames)
        await wait_until(
            lambda: (
                len(self.frames) > since + 1
                and self.frames[-1].data == self.frames[-2].data
            ),
            "The strip did not come to rest",
        )
        return self.pixels

    def steps(self, since):
        """Return the pixels before and after each frame that came on time."""
        return [
            (decode(before.data, self.wiring), decode(after.data, self.wiring))
            for before, after in pairwise(self.frames[since:])
            if after.time - before.time < STALL
        ]

    async def report(self, entity_id=None):
        state = await self.client.state(entity_id or self.light)
        return state["attributes"] | {"state": state["state"]}

    async def reports(self, condition, within=PATIENCE):
        """Wait until the strip's light meets a condition, and return its report."""
        seen = {}

        async def met():
            await asyncio.sleep(0.2)
            seen.update(await self.report())
            return condition(seen)

        await wait_until(met, lambda: f"The light reports {seen}", within)
        return seen

    async def segment(self, name, first, last, **fields):
        step = {"name": f"{self.name} {name}", "first": first, "last": last, **fields}
        result = await self.client.subentry_flow(self.entry, step)
        assert result["type"] == "create_entry", result
        return f"{self.light}_{name}"

    async def reload(self):
        """Reload, which also waits for the reloads that changes have started."""
        await self.client.reload_entry(self.entry)
        await self.client.wait_for_state(self.light, "on", "off")

    async def card(self, command, **fields):
        """Send a command as the card does, always for the same step."""
        return await self.client.ws(
            f"{DOMAIN}/{command}", entity_id=self.light, step="1", **fields
        )

    async def snapshot(self):
        """Return a scene of it. Saving one would drop the other stories' snapshots."""
        scene = {"scene_id": self.name, "snapshot_entities": [self.light]}
        await self.client.call("scene.create", **scene)
        return f"scene.{self.name}"


class House:
    """Sets up what a story needs."""

    def __init__(self, client, sockets, forms):
        """Take an exit stack for the LEDs, and a lock that all stories share."""
        self.client = client
        self._sockets = sockets
        self._forms = forms

    async def strip(
        self, chips=4, *, sides=False, lights="none", wiring=WIRING, **sections
    ):
        """Add a strip with some options, and with its halves as segments if asked."""
        strip = Strip(self.client, chips, wiring)
        await self._sockets.enter_async_context(strip)
        async with self._forms:
            strip.entry = await self.client.add_strip(
                strip.name,
                port=strip.port,
                chip_count=chips,
                wiring=wiring,
                lights=lights,
            )
            if sections:
                result = await self.client.options_flow(strip.entry, sections)
                assert result["type"] == "create_entry", result
            if sides:
                strip.left = await strip.segment("left", 1, chips // 2)
                strip.right = await strip.segment("right", chips // 2 + 1, chips)
            await strip.reload()
        await wait_until(lambda: strip.frames, "No frame came")
        return strip

    async def live_strip(self):
        """Add a strip of four chips, and return it and the port of its live input."""
        async with SimulatedStrip(1) as placeholder:
            port = placeholder.port
        live = {"live_port": port, "live_senders": ["127.0.0.1"]}
        return await self.strip(live=live), port

    async def bridged(self, bridge):
        """Add a strip of ten chips behind a simulated bridge, and return its light."""
        await self._sockets.enter_async_context(bridge)
        name = f"strip{next(NUMBERS)}"
        async with self._forms:
            await self.client.add_strip(
                name,
                host=bridge.address,
                port=bridge.port,
                chip_count=10,
                send_only=False,
            )
        await self.client.wait_for_state(f"light.{name}", "off")
        return f"light.{name}"

    async def room(self, *lights):
        """Put some lights' devices in a new area, and return it as a target."""
        area = await self.client.ws(
            "config/area_registry/create", name=f"room{next(NUMBERS)}"
        )
        target = {"area_id": area["area_id"]}
        for light in lights:
            entity = await self.client.ws("config/entity_registry/get", entity_id=light)
            await self.client.ws(
                "config/device_registry/update", device_id=entity["device_id"], **target
            )
        return target

    async def group(self, *lights):
        name = f"group{next(NUMBERS)}"
        form = await self.client.rest("POST", f"{FLOWS}/flow", {"handler": "group"})
        for step in {"next_step_id": "light"}, {"name": name, "entities": lights}:
            await self.client.rest("POST", f"{FLOWS}/flow/{form['flow_id']}", step)
        await self.client.wait_for_state(f"light.{name}", "on", "off")
        return f"light.{name}"

    async def script(self, *sequence):
        name = f"script{next(NUMBERS)}"
        async with self._forms:
            await self.client.rest(
                "POST", f"/api/config/script/config/{name}", {"sequence": sequence}
            )
            await self.client.wait_for_state(f"script.{name}", "off")
        return f"script.{name}"

    async def at_once(self, *steps):
        """Run some steps in parallel, in a script."""
        await self.client.call(await self.script({"parallel": steps}))

    async def assist(self, intent, room, **slots):
        """Hand Assist what it would have understood of a sentence about a room."""
        slots |= {"area": room["area_id"], "domain": "light"}
        reply = await self.client.rest(
            "POST", "/api/intent/handle", {"name": intent, "data": slots}
        )
        assert reply["response_type"] == "action_done", reply
