"""What the demo's Home Assistant holds: a strip, scenes, a notice and a dashboard."""

from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager
from typing import NamedTuple

from .client import Client, Json
from .strip import Pixel, SimulatedStrip

RUN_PIXELS = 30
PIXEL_COUNT = 2 * RUN_PIXELS
WIRING = "CWXGRB"
SECOND_WIRING = "GRBCWX"
SKIPPED_CHIPS = (1, 12)
"""On the second run: a sacrificial first chip, and one hidden behind a corner."""
STRIP_NAME = "Living room"
STRIP = "light.living_room"
SEGMENTS = (("Bookshelf", 1, 40), ("Reading corner", 41, 60))
DASHBOARD = "led-strip"
SCENE_BRIGHTNESS = 230

# For each scene, the colours of each segment.
SCENES = {
    "Lagoon": (["#00ffa0", "#00b4ff", "#2040ff"], ["6500K"]),
    "Sunset": (
        ["#00c8ff", "#5040ff", "#e020ff", "#ff2860", "#ff7a00", "#ffc400"],
        ["2700K", "6500K"],
    ),
}


NOTICE_PIXELS = 6
NOTICE: Json = {
    "layer": "Washer done",
    "colors": "lime",
    "last": NOTICE_PIXELS,
    "expires": 60,
}
DOORBELL: Json = {
    "layer": "Doorbell",
    "effect": "scanner",
    "colors": "blue",
    "speed": 2,
    "expires": 8,
}


class Runs(NamedTuple):
    """The two data wires of the demo's strip."""

    first: SimulatedStrip
    second: SimulatedStrip

    @property
    def pixels(self) -> list[Pixel]:
        """Return what the LEDs show now, without those of the skipped chips."""
        chips = enumerate(self.second.pixels, 1)
        return self.first.pixels + [
            pixel for number, pixel in chips if number not in SKIPPED_CHIPS
        ]


class Home(NamedTuple):
    """The entities that `furnish` made."""

    segments: list[str]
    scenes: list[str]


@asynccontextmanager
async def simulated_runs() -> AsyncIterator[Runs]:
    """Listen for the frames of both runs."""
    async with (
        SimulatedStrip(RUN_PIXELS, WIRING) as first,
        SimulatedStrip(RUN_PIXELS + len(SKIPPED_CHIPS), SECOND_WIRING) as second,
    ):
        yield Runs(first, second)


async def add_lights(client: Client, runs: Runs, wiring: str) -> list[str]:
    """Set up the strip and its segments, and return the segments' lights."""
    first, second = runs
    entry_id = await client.add_strip(
        STRIP_NAME, port=first.port, chip_count=first.chip_count, wiring=wiring
    )
    await client.wait_for_state(STRIP, "off")
    # The runs of a strip need the same kinds of LED.
    is_alike = set(wiring) == set(second.wiring)
    await client.add_run(
        entry_id,
        "Far end",
        port=second.port,
        chip_count=second.chip_count,
        wiring=second.wiring if is_alike else wiring,
        skip=", ".join(map(str, SKIPPED_CHIPS)),
    )
    await second.next_frame()
    return [await client.add_segment(entry_id, *segment) for segment in SEGMENTS]


async def furnish(client: Client, runs: Runs, wiring: str = WIRING) -> Home:
    """Set everything up, and leave the last scene showing."""
    segments = await add_lights(client, runs, wiring)
    scenes = []
    for name, palettes in SCENES.items():
        for segment, colors in zip(segments, palettes, strict=True):
            await client.call(
                "fw1906_strip.paint",
                entity_id=segment,
                colors=colors,
                brightness=SCENE_BRIGHTNESS,
                transition=0,
            )
        scenes.append(await client.save_scene(name.lower(), name, STRIP))
    await client.save_dashboard(DASHBOARD, "LED strip", _dashboard(segments, scenes))
    await client.ws(
        "frontend/set_system_data", key="core", value={"default_panel": DASHBOARD}
    )
    return Home(segments, scenes)


async def show_notice(client: Client) -> None:
    """Cover the first few pixels for a minute."""
    await client.call("fw1906_strip.paint", entity_id=STRIP, **NOTICE)


def _dashboard(segments: Sequence[str], scenes: Sequence[str]) -> Json:
    def heading(title: str) -> Json:
        return {"type": "heading", "heading": title}

    def section(title: str, *cards: Json) -> Json:
        return {"type": "grid", "cards": [heading(title), *cards]}

    def button(entity_id: str, action: str, data: Json, **looks: str) -> Json:
        tap = {
            "action": "perform-action",
            "perform_action": action,
            "target": {"entity_id": entity_id},
            "data": data,
        }
        taps = {"tap_action": tap, "icon_tap_action": tap}
        return {"type": "tile", "entity": entity_id, "hide_state": True} | taps | looks

    card = {"type": "custom:fw1906-strip-card", "entity": STRIP}
    dimmers = (
        {"type": "tile", "entity": light, "features": [{"type": "light-brightness"}]}
        for light in segments
    )
    recalls = (button(scene, "scene.turn_on", {}) for scene in scenes)
    notices = (
        button(STRIP, f"fw1906_strip.{action}", data, name=data["layer"], icon=icon)
        for action, data, icon in (
            ("start_effect", DOORBELL, "mdi:doorbell"),
            ("paint", NOTICE, "mdi:washing-machine"),
        )
    )
    sections = [
        section("Paint", card),
        section(
            "Segments and scenes", *dimmers, *recalls, heading("Notices"), *notices
        ),
    ]
    return {"views": [{"title": "LED strip", "type": "sections", "sections": sections}]}
