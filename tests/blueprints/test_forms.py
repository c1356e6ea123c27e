"""What the blueprints' forms have in common."""

from pathlib import Path
import re

import pytest

from demo.strip import Pixel
from homeassistant.util.yaml import load_yaml_dict, parse_yaml

from ..common import curve
from .common import FIRST, TANK, events, notifications, put_in_area, report, turns_on

pytestmark = pytest.mark.blueprints

ROOT = Path(__file__).parents[2]
SHIPPED = ROOT / "custom_components/fw1906_strip/blueprints"
RELEASED = sorted((ROOT / "tests/fixtures").glob("**/blueprints*/*.yaml"))
MANUAL = (ROOT / "docs/blueprints.md").read_text()
EACH = pytest.mark.parametrize(
    "path", sorted(SHIPPED.iterdir()), ids=lambda path: path.stem
)


@pytest.mark.parametrize(
    ("color", "pixel"),
    [
        ({"active_choice": "Color", "Color": [0, 0, 255]}, Pixel(blue=255)),
        ({"active_choice": "White", "White": 6500, "Text": "red"}, Pixel(cold=255)),
        ({"active_choice": "Text", "Text": "red"}, Pixel(red=255)),
        # Text from the first release, after a click on a tab and no pick.
        ({"active_choice": "White", "Text": "red"}, Pixel(red=255)),
        # A click on a tab and no pick.
        ({"active_choice": "White"}, Pixel(warm=255)),
        # As the first release stored them, and as people write them in YAML.
        ("2700K", Pixel(warm=255)),
        ("#ff0000", Pixel(red=255)),
        ("990000", Pixel(red=curve(0x99))),
        ([0, 255, 0], Pixel(green=255)),
    ],
)
@pytest.mark.parametrize(
    ("name", "inputs"),
    [
        ("stair_wipe", {"first_sensor": FIRST}),
        ("sensor_gauge", {"sensor": TANK}),
        ("notice", {"show_when": turns_on(FIRST)}),
    ],
)
@pytest.mark.slow
async def test_every_form_of_a_color(hass, rig, automate, name, inputs, color, pixel):
    hass.states.async_set(FIRST, "off")
    await automate(name, color=color, brightness=100, **inputs)
    await report(hass, TANK, "100")
    await report(hass, FIRST, "on", wait=3)
    assert rig.leds.pixels == [pixel] * 20


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "inputs"),
    [
        ("hold_to_dim", {"up": events("up"), "release": events("let_go")}),
        ("notice", {"show_when": events("ring")}),
        ("sensor_gauge", {"sensor": TANK}),
        ("stair_wipe", {"first_sensor": FIRST}),
        ("sunrise_alarm", {}),
    ],
)
async def test_a_deleted_light_is_named_until_the_form_is_mended(
    hass, automate, name, inputs
):
    await automate(name, light="light.gone", **inputs)
    assert "There is no `light.gone`" in notifications(hass)
    await automate(name, **inputs)
    assert not notifications(hass)
    # The log has Home Assistant's own warning about the light.
    await automate(name, light="light.gone", **inputs)


def inputs_of(path):
    """Return a blueprint's inputs, with those inside its sections."""
    inputs = {}
    for key, field in load_yaml_dict(path)["blueprint"]["input"].items():
        inputs |= field.get("input", {key: field})
    return inputs


@EACH
def test_only_strips_and_segments_are_offered(path):
    assert inputs_of(path)["light"]["selector"]["entity"]["filter"] == {
        "integration": "fw1906_strip",
        "domain": "light",
        "supported_features": ["light.LightEntityFeature.EFFECT"],
    }


@pytest.mark.parametrize(
    "path", RELEASED, ids=lambda path: f"{path.parent.name}-{path.stem}"
)
def test_what_a_released_form_saved_is_enough(path):
    before, now = inputs_of(path), inputs_of(SHIPPED / path.name)
    assert before.keys() <= now.keys()
    # A picker for several stays blank if the saved value is a single one.
    assert now["light"]["selector"]["entity"].keys() == {"filter"}
    for key, field in now.items():
        assert "default" in field or (key in before and "default" not in before[key])


@EACH
def test_the_manual_names_every_field_by_its_label(path):
    title = load_yaml_dict(path)["blueprint"]["name"]
    section = MANUAL.partition(f"\n## {title}\n")[2].partition("\n## ")[0]
    rows = re.findall(r"^\| \*\*(.+?)\*\* \| `(\w+)` \|", section, re.MULTILINE)
    assert rows == [(field["name"], key) for key, field in inputs_of(path).items()]


@pytest.mark.slow
@pytest.mark.parametrize(
    "use",
    [
        parse_yaml(block)["use_blueprint"]
        for block in re.findall(r"```yaml\n(.*?)```", MANUAL, re.DOTALL)
    ],
    ids=lambda use: Path(use["path"]).stem,
)
async def test_the_manuals_examples_load(hass, rig, automate, use):
    path = SHIPPED / Path(use["path"]).name
    assert use["input"].keys() <= inputs_of(path).keys()
    put_in_area(hass, rig.light, "Living room")
    hass.states.async_set("sensor.phone_next_alarm", "unavailable")
    await automate(path.stem, **use["input"] | {"light": rig.light})
    assert not notifications(hass)
