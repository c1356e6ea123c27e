"""The owners' pages say what the screens say, and use none of the code's own words.

Bold text is a label, unless it is a whole sentence. Settings of other programs may
also be bold, if one of our own texts names them so.
"""

from functools import cache
import json
from pathlib import Path
import re

import hass_frontend
import pytest

from .pages import CHANGELOG, PAGES, ROOT

INTEGRATION = ROOT / "custom_components/fw1906_strip"
TEXTS = json.loads((INTEGRATION / "translations/en.json").read_text())
OWNERS_PAGES = [
    page for page in PAGES if not page.stem.startswith(("contributing", "performance"))
]
FORMS = {key: TEXTS[key] for key in ("config", "config_subentries", "options")}
OTHER_LABELS = {
    # Home Assistant, in a later release than these tests run on
    "Marketplace",
    # WLED
    "Color Order",
    "Live override",
    "Reversed",
}
IS_LABEL = re.compile(r"\w.*[^.]")
OUR_WORDS = re.compile(
    r"\b(frames?|duty|duties|prob(e[ds]?|ing)|(is|are|was|stays?) away"
    r"|the hold|dim end|half lights?|(chip's|colou?r) outputs?)\b",
    re.IGNORECASE,
)

each_page = pytest.mark.parametrize("page", OWNERS_PAGES, ids=lambda page: page.stem)


def entries(tree, parent=None):
    """Yield each text, with its key and the key above that."""
    for key, value in tree.items():
        if isinstance(value, dict):
            yield from entries(value, key)
        else:
            yield parent, key, value


def fields_in(tree):
    return {(key, label) for parent, key, label in entries(tree) if parent == "data"}


def prose(page):
    text = re.sub(r"```.*?```", "", page.read_text(), flags=re.DOTALL)
    return " ".join(re.sub(r"\]\(.*?\)", "]", text).split())


def labels_in(text):
    bold = re.findall(r"\*\*(.+?)\*\*", text)
    return {
        part for one in bold if IS_LABEL.fullmatch(one) for part in one.split(" > ")
    }


@cache
def known_labels():
    ours = {text for _, _, text in entries(TEXTS)}
    # "Even, for LEDs in view" may be called "Even".
    labels = ours | {text.split(", for ")[0] for text in ours}
    labels |= labels_in(" ".join(ours))
    for blueprint in INTEGRATION.glob("blueprints/*.yaml"):
        labels |= set(re.findall(r"(?:name|label): (.+)", blueprint.read_text()))
    labels.add(json.loads((INTEGRATION / "manifest.json").read_text())["name"])
    for script in INTEGRATION.glob("frontend/*.js"):
        labels |= set(re.findall(r'name: "(.+?)"', script.read_text()))
    folder = Path(hass_frontend.where()) / "static/translations"
    for file in folder.rglob("en-*.json"):
        if not file.name.startswith("en-GB"):
            labels |= set(json.loads(file.read_text()).values())
    return labels | OTHER_LABELS


@pytest.mark.parametrize("page", [*OWNERS_PAGES, CHANGELOG], ids=lambda page: page.stem)
def test_every_label_is_on_a_screen(page):
    assert labels_in(prose(page)) - known_labels() == set()


def test_every_option_is_described_under_its_section():
    page = (ROOT / "docs/options.md").read_text()
    for section in TEXTS["options"]["step"]["init"]["sections"].values():
        text = page.partition(f"\n## {section['name']}\n")[2].partition("\n## ")[0]
        rows = re.findall(r"^\| \*\*([^*]+)\*\* \|.*\|.*\|$", text, re.MULTILINE)
        assert sorted(rows) == sorted(section["data"].values())


def test_every_field_of_the_set_up_is_named():
    steps = TEXTS["config"]["step"]
    forms = {key: steps[key] for key in ("bridge", "spi", "strip", "wiring")}
    forms["segment"] = TEXTS["config_subentries"]["segment"]
    named = set().union(*(labels_in(prose(page)) for page in OWNERS_PAGES))
    assert {label for _, label in fields_in(forms)} - named == set()


@each_page
def test_no_key_that_owners_never_see(page):
    keys = {key for key, _ in fields_in(FORMS)} | {"white_leds", "halves"}
    # These are also typed, in an action, a card or the firmware's file.
    keys -= {field for one in TEXTS["services"].values() for field in one["fields"]}
    keys -= {"name", "chip", "lights"}
    words = re.findall(r"`(\w+)[`:]|\b(\w+_\w+)\b", page.read_text())
    assert {code or word for code, word in words} & keys == set()


@each_page
def test_none_of_our_words_on_a_page(page):
    text = re.sub(r"`.*?`", "", prose(page))
    assert [found[0] for found in OUR_WORDS.finditer(text)] == []


def test_none_of_our_words_in_the_texts():
    texts = (re.sub(r"\{.*?\}", "", text) for _, _, text in entries(TEXTS))
    assert [text for text in texts if OUR_WORDS.search(text)] == []
