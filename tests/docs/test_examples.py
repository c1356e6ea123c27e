"""Each action in the manual does what its fields say.

What to expect is read from the example itself, so a page can change freely. A field
that no check here reads fails the test.
"""

import asyncio
from itertools import pairwise
import re

import pytest

from custom_components.fw1906_strip.strip.color.palettes import PALETTES
from demo.strip import DARK, Pixel
from homeassistant.core import Context
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.script import Script
from homeassistant.helpers.template import Template
from homeassistant.setup import async_setup_component
from homeassistant.util.color import color_name_to_rgb

from ..blueprints.common import edges_in
from ..common import DOMAIN, SETTLE
from .pages import PAGES, examples

EXAMPLES = {
    f"{page.stem}-{number}": example
    for page in PAGES
    for number, example in enumerate(examples(page, "action"), 1)
}
COUNT = 60
BEFORE = [0, 255, 0]
WHITES = {"warm white": 2700, "neutral white": 3815, "cold white": 6500}


def shade(color, brightness=255):
    """Return a colour's pixel by the design's formulas, give or take the rounding."""
    dimmed = (brightness / 255) ** 2.2
    if isinstance(color, str):
        color = str(WHITES.get(color, color)).lower()
        if color.removesuffix("k").isdecimal():
            color = int(color.removesuffix("k"))
        elif color.startswith("#"):
            digits = color[1:] if color[4:] else re.sub("(.)", r"\1\1", color[1:])
            color = bytes.fromhex(digits)
        else:
            color = BEFORE if color == "transparent" else color_name_to_rgb(color)
    if isinstance(color, int):
        cold = min(max((1 / 2700 - 1 / color) / (1 / 2700 - 1 / 6500), 0), 1)
        duties = [0, 0, 0, 255 * cold, 255 * (1 - cold)]
    else:
        duties = [255 * (value / 255) ** 2.2 for value in [*color, 0, 0][:5]]
    return pytest.approx(Pixel(*(duty * dimmed for duty in duties)), abs=1.5)


def listed(colors):
    """Return the colours in a field, with a palette's name spelt out."""
    names = re.split(r",\s*", colors) if isinstance(colors, str) else colors
    return [
        color
        for name in names
        for color in (
            [one.value if one.value[1:] else one.value[0] for one in PALETTES[name]]
            if str(name) in PALETTES
            else [name]
        )
    ]


class Trial:
    """An example on a green strip. Each check takes out the fields that it covers."""

    def __init__(self, rig, example):
        self.rig, self.example = rig, example
        self.fields = dict(example.get("data", {}))
        self.take = self.fields.pop
        self.brightness = round(
            self.take("brightness", None) or self.take("brightness_pct", 100) * 2.55
        )
        self.layer, self.priority = self.take("layer", None), self.take("priority", 50)
        self.expires = cv.time_period(self.take("expires", 0)).total_seconds()
        self.started = None

    @property
    def pixels(self):
        return self.rig.leds.pixels

    @property
    def layers(self):
        return self.rig.attributes(f"sensor.{self.rig.entry.title}_layers")["layers"]

    def shade(self, color):
        return shade(color, 255 if color == "transparent" else self.brightness)

    async def run(self):
        """Run the example as a script, and wait out its transition."""
        steps = cv.SCRIPT_SCHEMA(self.example)
        await Script(self.rig.hass, steps, "Example", "script").async_run({}, Context())
        self.started = asyncio.get_running_loop().time()
        if seconds := self.take("transition", 0):
            await asyncio.sleep(seconds / 2)
            halfway = self.pixels
            await asyncio.sleep(seconds / 2)
            assert self.pixels != halfway
        await asyncio.sleep(SETTLE)

    async def paint(self):
        colors = [self.shade(color) for color in listed(self.take("colors"))]
        first, last = self.take("first", 1), self.take("last", COUNT)
        await self.run()
        painted = self.pixels[first - 1 : last]
        rest = self.pixels[: first - 1] + self.pixels[last:]
        assert rest == [shade(BEFORE)] * len(rest)
        mode = self.take("mode", "gradient")
        if mode == "repeat" or len(colors) == 1:
            assert painted == (colors * COUNT)[: len(painted)]
        elif mode == "blocks":
            size = len(painted) / len(colors)
            assert [
                painted[int(size * (n + 0.5))] for n in range(len(colors))
            ] == colors
        else:
            assert [painted[0], painted[-1]] == [colors[0], colors[-1]]
            assert len(set(painted)) > len(colors)

    async def gauge(self):
        low, high = self.take("min", 0), self.take("max", 100)
        value = str(self.take("value"))
        for sensor in re.findall(r"states\('(.+?)'\)", value):
            self.rig.hass.states.async_set(sensor, str((low + high) / 2))
        value = Template(value, self.rig.hass).async_render()
        bar, background = self.take("color", BEFORE), self.take("background", "black")
        await self.run()
        length = COUNT * (value - low) / (high - low)
        assert self.pixels[: int(length)] == [self.shade(bar)] * int(length)
        empty = int(COUNT - length)
        assert self.pixels[COUNT - empty :] == [self.shade(background)] * empty

    async def wipe(self):
        lights = cv.boolean(self.take("state", True))
        if lights:
            await self.rig.off()
        before, duration = self.pixels, self.take("duration", 2)
        goal = self.shade(self.take("color", BEFORE)) if lights else DARK
        near, far = {
            "forward": (0, -1),
            "backward": (-1, 0),
            "outward": (COUNT // 2, 0),
            "inward": (0, COUNT // 2),
        }[self.take("direction", "forward")]
        await self.run()
        await asyncio.sleep(duration * 0.55 - SETTLE)
        assert (self.pixels[near], self.pixels[far]) == (goal, before[far])
        await asyncio.sleep(duration * 0.45 + SETTLE)
        assert self.pixels == [goal] * COUNT
        if steps := self.take("steps", None):
            count = steps if isinstance(steps, int) else len(listed(steps))
            # Pixels past the listed lengths make one more step.
            assert count - 1 <= len(edges_in(self.rig.leds)) <= count

    async def start_effect(self):
        if not (effect := self.take("effect", None)):
            await self.rig.call("start_effect", effect=(effect := "chase"))
        speed, colors = self.take("speed", 1), self.take("colors", [])
        await self.run()
        if not (self.layer or self.expires):
            shown = self.rig.attributes()
            assert (shown["running_effect"], shown["effect_speed"]) == (effect, speed)
            assert shown["brightness"] == self.brightness
            assert str(colors) not in PALETTES or shown["effect_palette"] == colors
        await self.assert_moves_in(listed(colors))

    async def assert_moves_in(self, colors):
        """Check that the picture moves, on no LED that its colours leave dark."""
        seen = []
        for _ in range(4):
            await asyncio.sleep(0.5)
            seen.append(self.pixels)
        rising = self.rig.attributes().get("running_effect") in {"sunrise", "sunset"}
        assert rising or any(one != other for one, other in pairwise(seen))
        for led in range(5) if colors else ():
            if not any(shade(color).expected[led] for color in colors):
                assert not any(pixel[led] for pixels in seen for pixel in pixels)

    async def clear_layer(self):
        name, self.layer = self.layer, None
        await self.rig.call("paint", colors="blue", layer="other", last=1)
        await self.rig.call("paint", colors="red", layer=name or "any")
        await self.run()
        assert self.layers == (["other"] if name else [])
        assert self.pixels[1:] == [shade(BEFORE)] * (COUNT - 1)

    async def dim(self):
        await self.rig.on(brightness=128)
        goal = {"up": 255, "down": 1}[self.take("direction")]
        await self.run()
        await asyncio.sleep(self.take("duration", 5) / 4 - SETTLE)
        halfway = shade(BEFORE, (128 + goal) / 2).expected
        assert self.pixels[0] == pytest.approx(halfway, abs=4)

    async def turn_on(self):
        keys = "color_name", "rgb_color", "rgbww_color", "color_temp_kelvin"
        color = next((self.take(key) for key in keys if key in self.fields), None)
        await self.run()
        if effect := self.take("effect", None):
            assert self.rig.attributes()["running_effect"] == effect
            assert self.rig.attributes()["brightness"] == self.brightness
            await self.assert_moves_in([color] if color else [])
        else:
            assert self.pixels == [self.shade(color or BEFORE)] * COUNT

    async def turn_off(self):
        await self.run()
        assert (self.rig.state(), self.rig.leds.lit) == ("off", [])

    async def create(self):
        assert await async_setup_component(self.rig.hass, "scene", {})
        await self.rig.call("paint", colors=["red", "black", "blue"])
        picture = self.pixels
        await self.run()
        await self.rig.on(rgb_color=BEFORE)
        await self.rig.restore(self.take("scene_id"))
        assert self.take("snapshot_entities")
        assert self.pixels == picture

    async def assert_ends_as_a_layer(self, move_wall_clock):
        assert self.rig.attributes()["rgb_color"] == tuple(BEFORE)
        (name,) = self.layers
        assert self.layer in {name, None}
        await self.rig.call("paint", colors="red", layer="x", priority=self.priority)
        assert self.layers == ["x", name]
        await self.rig.call("clear_layer", layer="x")
        if not self.expires:
            return
        # A restart skips the wait, since an hour of an effect would take long.
        await self.rig.stop()
        passed = asyncio.get_running_loop().time() - self.started
        move_wall_clock(self.expires - passed - 1)
        await self.rig.start()
        assert self.layers == [name]
        await asyncio.sleep(2 + self.example["data"].get("transition", 0))
        assert self.pixels == [shade(BEFORE)] * COUNT


@pytest.mark.slow
@pytest.mark.parametrize("name", EXAMPLES)
async def test_example_runs(add_strip, move_wall_clock, name):
    example = EXAMPLES[name]
    title = re.search(r"light\.(\w+)", str(example | {"action": ""}))[1]
    rig = await add_strip(name=title, chips=COUNT)
    await rig.on(rgb_color=BEFORE, brightness=255)
    trial = Trial(rig, example)

    await getattr(trial, example["action"].partition(".")[2])()
    if trial.layer or trial.expires:
        await trial.assert_ends_as_a_layer(move_wall_clock)

    assert not trial.fields, "No check reads these fields"


async def test_every_action_has_an_example(hass, add_strip):
    await add_strip()
    actions = hass.services.async_services_for_domain(DOMAIN)
    shown = {example["action"] for example in EXAMPLES.values()}
    assert shown >= {f"{DOMAIN}.{action}" for action in actions}
