"""What the demo's Home Assistant holds: a strip, segments, scenes and a dashboard."""

from collections.abc import Sequence
from typing import NamedTuple

from .client import Client, Json
from .strip import SimulatedStrip

CHIP_COUNT = 60
WIRING = "CWXGRB"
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


class Home(NamedTuple):
    """The entities that `furnish` made."""

    segments: list[str]
    scenes: list[str]


async def add_lights(client: Client, strip: SimulatedStrip, wiring: str) -> list[str]:
    """Set up the strip and its segments, and return the segments' lights."""
    entry_id = await client.add_strip(
        STRIP_NAME, port=strip.port, chip_count=strip.chip_count, wiring=wiring
    )
    await client.wait_for_state(STRIP, "off")
    return [await client.add_segment(entry_id, *segment) for segment in SEGMENTS]


async def furnish(client: Client, strip: SimulatedStrip, wiring: str = WIRING) -> Home:
    """Set everything up, and leave the last scene showing."""
    segments = await add_lights(client, strip, wiring)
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


def _dashboard(segments: Sequence[str], scenes: Sequence[str]) -> Json:
    def section(heading: str, *cards: Json) -> Json:
        title = {"type": "heading", "heading": heading}
        return {"type": "grid", "cards": [title, *cards]}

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
    sections = [
        section("Paint", card),
        section("Segments and scenes", *dimmers, *recalls),
    ]
    return {"views": [{"title": "LED strip", "type": "sections", "sections": sections}]}
