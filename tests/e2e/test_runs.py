"""One strip over two outputs of our firmware and a WLED, in a real Home Assistant."""

import asyncio

import pytest

from demo.waiting import wait_until
from tests.common import DOMAIN
from tests.firmware.conftest import start_bridge  # noqa: F401
from tests.firmware.host_bridge import PORT
from tests.simulators.wled import Output, Settings, WledSimulator

from .conftest import running_hass

pytestmark = [pytest.mark.e2e, pytest.mark.usefixtures("loopback_only")]

STRIP = "light.cove"
FIRMWARE = {"host": "127.0.0.1", "port": PORT}
# Each run's form, its wiring, and the pixel that each chip on its wire shows.
RUNS = {
    "Cove": (
        {"output": 1, "chip_count": 5, "skip": "1", "max_current_ma": 0},
        "CWXGRB",
        [None, 1, 2, 3, 4],
    ),
    "Window": ({"output": 2, "chip_count": 4, "reverse": True}, "GRBCWX", [8, 7, 6, 5]),
    "Door": ({"chip": "ws2805", "chip_count": 3}, "RGBWC", [9, 10, 11]),
}
# Three probes, 5 s apart, have to go unanswered.
PATIENCE = 90


def color(picture, pixel):
    """Return red, green, blue, cold and warm: no two bytes of a picture are equal."""
    return [100 + picture + 10 * pixel + 2 * led for led in range(5)]


def frame(picture, run):
    _, wiring, pixels = RUNS[run]
    return bytes(
        color(picture, pixel)["RGBCW".index(letter)] if pixel and letter != "X" else 0
        for pixel in pixels
        for letter in wiring
    )


class Cove:
    """The strip, from Home Assistant to its three wires."""

    def __init__(self, client, firmware, wled):
        self._client = client
        self._firmware = firmware
        self._wled = wled

    async def set_up(self):
        entry = await self._client.config_flow(*self._steps("Cove", FIRMWARE))
        entry_id = entry["result"]["entry_id"]
        wled = {"host": self._wled.address, "port": self._wled.port}
        for run, bridge in {"Window": FIRMWARE, "Door": wled}.items():
            steps = self._steps(run, bridge)
            form = await self._client.subentry_flow(entry_id, *steps, kind="run")
            assert form["type"] == "create_entry", form
        await self._client.wait_for_state("light.cove_pixel_11_white", "off")
        # Without gamma, the values of a colour are the bytes on the wire.
        options = await self._client.options_flow(entry_id, {"color": {"gamma": 1}})
        assert options["type"] == "create_entry", options
        await self._client.reload_entry(entry_id)
        await self._client.wait_for_state(STRIP, "off")

    @staticmethod
    def _steps(run, bridge):
        fields, wiring, _ = RUNS[run]
        strip = {"name": run, "chip": "fw1906", **fields}
        return {"next_step_id": "bridge"}, bridge, strip, {"wiring": wiring.lower()}, {}

    async def paint(self, picture):
        colors = [color(picture, pixel) for pixel in range(1, 12)]
        fields = {"colors": colors, "mode": "blocks", "brightness": 255}
        await self._client.call(f"{DOMAIN}.paint", entity_id=STRIP, **fields)

    def shows(self, picture, run):
        if run == "Door":
            return self._wled.leds == frame(picture, run)
        return self._firmware.shows(frame(picture, run), RUNS[run][0]["output"])

    async def wait_for(self, picture, runs):
        await wait_until(
            lambda: all(self.shows(picture, run) for run in runs),
            f"{runs} did not show picture {picture}",
            PATIENCE,
        )

    async def wait_for_issues(self, runs):
        """Wait until the only repair issues are those that name these runs as away."""

        async def named():
            issues = (await self._client.ws("repairs/list_issues"))["issues"]
            ours = [issue for issue in issues if issue["domain"] == DOMAIN]
            assert {issue["translation_key"] for issue in ours} <= {"run_away"}
            texts = [issue["translation_placeholders"]["strip"] for issue in ours]
            return len(texts) == len(runs) and all(
                any(run in text for text in texts) for run in runs
            )

        await wait_until(named, f"The repair issues are not about {runs}", PATIENCE)


async def test_strip_outlives_each_of_its_bridges(start_bridge, tmp_path):  # noqa: F811
    firmware = await asyncio.to_thread(start_bridge, outputs=4)
    async with (
        WledSimulator(settings=Settings(ins=[Output(len=5)])) as wled,
        running_hass(tmp_path / "hass") as hass,
    ):
        cove = Cove(hass.client, firmware, wled)
        await cove.set_up()
        changes = await hass.client.subscribe(
            "subscribe_events", event_type="state_changed"
        )
        await cove.paint(0)
        await cove.wait_for(0, RUNS)
        await cove.wait_for_issues([])

        await wled.stop()
        await cove.wait_for_issues(["Door"])
        await cove.paint(11)
        await cove.wait_for(11, ["Cove", "Window"])
        assert cove.shows(0, "Door")

        wled.reboot()
        await wled.start()
        await cove.wait_for(11, RUNS)
        await cove.wait_for_issues([])
        assert wled.held

        firmware.kill()
        await cove.wait_for_issues(["Cove", "Window"])
        await cove.paint(22)
        await cove.wait_for(22, ["Door"])

        await asyncio.to_thread(firmware.start)
        await cove.wait_for(22, RUNS)
        await cove.wait_for_issues([])
        # From black straight to the present picture, and nothing on the other pins.
        assert [len(firmware.history(output)) for output in (1, 2, 3, 4)] == [
            2,
            2,
            1,
            1,
        ]

        events = [changes.get_nowait()["data"] for _ in range(changes.qsize())]
        lights = [e["new_state"] for e in events if e["entity_id"].startswith("light.")]
        assert {light["state"] for light in lights} == {"on"}
        assert len({light["entity_id"] for light in lights}) == 1 + 2 * 11
