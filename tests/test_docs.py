"""The manual's examples run, and its links lead somewhere."""

from pathlib import Path
import re

import pytest

from homeassistant.core import Context
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.script import Script
from homeassistant.setup import async_setup_component
from homeassistant.util.yaml import parse_yaml

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLES = [
    pytest.param(block, id=f"{page.stem}-{number}")
    for page in PAGES
    for number, block in enumerate(
        re.findall(r"```yaml\n(action:.*?)```", page.read_text(), re.DOTALL)
    )
]


def anchors(page):
    prose = re.sub(r"```.*?```", "", page.read_text(), flags=re.DOTALL)
    headings = re.findall(r"^#+ (.*)", prose, re.MULTILINE)
    return {re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings}


@pytest.mark.parametrize("example", EXAMPLES)
async def test_example_runs(hass, add_strip, example):
    assert await async_setup_component(hass, "scene", {})
    hass.states.async_set("sensor.oven_temperature", "205")
    rig = await add_strip()
    steps = cv.SCRIPT_SCHEMA(parse_yaml(example))
    clears = steps[0]["action"].endswith("clear_layer")
    if clears:
        await rig.call("paint", colors="red", layer=steps[0]["data"]["layer"])
    await Script(hass, steps, "Example", "script").async_run(context=Context())
    await rig.settle()
    shows = rig.state() == "on" or rig.state("sensor.desk_layers") != "0"
    assert shows != clears or hass.states.async_entity_ids("scene")


def test_every_action_has_an_example():
    shown = {parse_yaml(example.values[0])["action"] for example in EXAMPLES}
    actions = {"paint", "gauge", "wipe", "start_effect", "clear_layer", "dim"}
    assert shown >= {f"fw1906_strip.{action}" for action in actions}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links(page):
    for link in re.findall(r"\]\((?!https?:)([^)]+)\)", page.read_text()):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


def test_readme_lists_every_page():
    readme = PAGES[0].read_text()
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []
