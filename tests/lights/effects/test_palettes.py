"""The named palettes."""

import json
from pathlib import Path

import pytest

from custom_components.fw1906_strip.strip.color.palettes import PALETTES
from homeassistant.util.color import COLORS
from tests.watching import ALL, ONE_SHOT, channels, watch

ROOT = Path(__file__).parents[3]


@pytest.mark.parametrize("name", PALETTES)
def test_a_palette_hides_no_color_and_is_labelled_and_documented(name):
    texts = ROOT / "custom_components/fw1906_strip/translations/en.json"
    assert name.replace("_", "") not in COLORS
    assert name in json.loads(texts.read_text())["selector"]["palette"]["options"]
    assert f"`{name}`" in (ROOT / "docs/effects.md").read_text()


@pytest.mark.slow
async def test_every_effect_takes_a_palette_by_name(add_strip):
    rig = await add_strip(chips=10)
    await rig.on(color_name="red")
    for effect in ALL:
        await rig.call("start_effect", effect=effect, colors="daylight", speed=20)
        frames = await watch(rig, 15 if effect in ONE_SHOT else 1.5)
        assert channels(frames) == {"cold", "warm"}, effect
