"""What the card is told about a light beyond its frames, as JSON."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any, NamedTuple

from ...strip.color.palettes import palette_of, palettes_for
from ...strip.color.parse import as_typed
from ...strip.engine import Engine
from ...strip.hardware.layout import Layout
from ...strip.hardware.view import View
from ...strip.render.layers import LIVE
from ...strip.state.effects import ActiveEffect


def layout_details(layout: Layout, view: View) -> dict[str, Any]:
    """Return where a view's chips are skipped or its runs meet, and its palettes."""
    places = _places(layout, view)
    joints = [joint for joint in layout.joints if joint in places]
    gaps = []
    for run, start in zip(layout.runs, [0, *layout.joints], strict=True):
        for after, chips in run.gaps(start):
            if place := places.get(after):
                past_joint = after in joints and (after == start) != place.backwards
                gaps.append((place.after, past_joint, chips))
    return {
        "joints": sorted(places[joint].after for joint in joints),
        "gaps": [
            {"after": after, "chips": chips, "past_joint": past_joint}
            for after, past_joint, chips in sorted(gaps)
        ],
        "palettes": {
            name: [*map(as_typed, colors)]
            for name, colors in palettes_for(view.halves).items()
        },
    }


def pieces_of(view: View | None) -> list[tuple[int, int]]:
    """Return the numbers of the first and the last pixel of each piece of a segment."""
    return [(span[0] + 1, span[-1] + 1) for span in view.spans] if view else []


class Activity(NamedTuple):
    """What is going on in a view. It stays equal while only time passes."""

    effect: ActiveEffect | None
    layers: list[tuple[str, float | None]]
    """The name and end of each, the top one first."""

    @classmethod
    def of(cls, engine: Engine, view: View) -> Activity:
        """Look at a view now."""
        layers = [
            # Every packet puts off the end of live input.
            (layer.name, None if layer.name == LIVE else layer.facts.expires)
            for layer in engine.layers.active
            if layer.covers_part_of(view)
        ]
        return cls(engine.reporter.effect_on(view), layers)

    def fields(self, engine: Engine, view: View) -> dict[str, Any]:
        """Return the fields of its event."""
        now = engine.clock.now()
        effect = self.effect and {
            "name": self.effect.name,
            "speed": self.effect.speed,
            "colors": _colors_field(engine, view, self.effect),
        }
        layers = [
            {
                "name": name,
                "seconds_left": None if end is None else round(max(end - now, 0), 1),
            }
            for name, end in self.layers
        ]
        return {"effect": effect, "layers": layers}


class _Place(NamedTuple):
    """The spot between two pixels, as a view counts and passes it."""

    after: int
    backwards: bool


def _places(layout: Layout, view: View) -> Mapping[int, _Place]:
    """Return the places inside a view, by the strip's pixels before them."""
    if view == layout.whole:
        return {after: _Place(after, False) for after in range(view.length + 1)}
    neighbours = pairwise(view.indices[:: -1 if view.reverse else 1])
    return {
        max(one, other): _Place(after, other < one)
        for after, (one, other) in enumerate(neighbours, 1)
        if abs(one - other) == 1
    }


def _colors_field(engine: Engine, view: View, effect: ActiveEffect) -> object:
    """Return an effect's colours as `start_effect` takes them on a view."""
    calibration = engine.calibration
    name = palette_of(effect.colors, calibration, effect.view.halves)
    if name in palettes_for(view.halves):
        return name
    return [as_typed(calibration.fit(c, view.halves)) for c in effect.colors] or None
