"""Every language has the same texts, and gives the entities the same ids."""

from collections import Counter
import json
import re

import pytest

from custom_components.fw1906_strip.strip.color.palettes import PALETTES
from homeassistant.helpers import entity_registry as er

from .bridges import enter_bridge
from .common import segment, suggested
from .source import INTEGRATION, leaves, placeholders

TRANSLATED = ["de", "es", "fr", "zh-Hans"]
LANGUAGES = ["en", *TRANSLATED]
TEXTS = {
    path.stem: {
        ".".join(keys): text for keys, text in leaves(json.loads(path.read_bytes()))
    }
    for path in INTEGRATION.glob("translations/*.json")
}
FORBIDDEN = {
    "HTML": r"<[a-zA-Z/][^>]*>",
    "a URL": r"\w+://|www\.",
    # To the frontend, either starts text that is shown as it stands.
    "an escaped brace": r"'[{}]|\{\{",
    "a reference": r"\[%key:",
    "padding": r"\A\s|\s\Z|\A\Z",
}
TYPED = re.compile(
    r"`[^`]+`"  # code
    r"|(?<=\]\()[^)]+"  # the target of a link
    r"|[a-z.]+=[a-z]*"  # a line for config.txt or cmdline.txt
    r"|\b[a-z]+\.(?:txt|yaml)|/dev/[a-z0-9.]*[0-9]"
    r"|#[0-9a-f]{6}|[0-9]+K",  # a colour
    re.ASCII,
)


def test_these_are_all_the_languages():
    assert sorted(TEXTS) == sorted([*LANGUAGES, "es-419"])


def test_latin_american_spanish_is_a_copy_of_spanish():
    # Home Assistant would fall back to English, not to Spanish.
    assert TEXTS["es-419"] == TEXTS["es"], "Copy es.json to es-419.json"


@pytest.mark.parametrize("language", TRANSLATED)
def test_keys_are_those_of_english(language):
    assert TEXTS[language].keys() == TEXTS["en"].keys()


@pytest.mark.parametrize(
    "parts",
    [
        pytest.param(placeholders, id="placeholders"),
        pytest.param(lambda text: Counter(TYPED.findall(text)), id="typed words"),
    ],
)
@pytest.mark.parametrize("language", TRANSLATED)
def test_what_is_not_translated_is_as_in_english(language, parts):
    assert not {
        key: text
        for key, text in TEXTS[language].items()
        if parts(text) != parts(TEXTS["en"].get(key, text))
    }


@pytest.mark.parametrize("language", LANGUAGES)
def test_texts_are_plain(language):
    assert not [
        f"{key} holds {fault}"
        for fault, pattern in FORBIDDEN.items()
        for key, text in TEXTS[language].items()
        if re.search(pattern, text)
    ]


@pytest.mark.parametrize("language", [*LANGUAGES, "es-419"])
async def test_names_are_translated_and_ids_are_not(
    hass, add_strip, entity_registry, unused_udp_port, language
):
    hass.config.language = language
    desk = await add_strip(
        chips=1,
        lights="halves",
        segments=[segment("Left", 1, 1)],
        live_port=unused_udp_port,
        live_senders=["127.0.0.1"],
    )
    await add_strip(name="Shelf", chips=1, lights="pixels")

    entities = er.async_entries_for_config_entry(entity_registry, desk.entry.entry_id)
    assert {entity.entity_id for entity in entities} == {
        "binary_sensor.desk_current_limiter",
        "light.desk",
        "light.desk_pixel_1_color",
        "light.desk_pixel_1_white",
        "light.left",
        "number.desk_effect_speed",
        "number.left_effect_speed",
        "select.desk_effect_palette",
        "select.left_effect_palette",
        "sensor.desk_estimated_current",
        "sensor.desk_estimated_energy",
        "sensor.desk_estimated_power",
        "sensor.desk_layers",
        "switch.desk_live_input",
    }
    assert desk.state("light.shelf_pixel_1") == "off"
    # "Recreate entity IDs" on the device's page.
    for entity in entities:
        assert entity_registry.async_regenerate_entity_id(entity) == entity.entity_id

    power = TEXTS[language]["entity.sensor.power.name"]
    named = desk.attributes("sensor.desk_estimated_power")["friendly_name"]
    assert named == f"Desk {power}"
    word = TEXTS[language]["common.pixels_name"]
    assert desk.attributes("light.shelf_pixel_1")["friendly_name"] == f"Shelf {word} 1"


async def test_a_new_strips_name_is_in_the_servers_language(hass, add_leds):
    hass.config.language = "de"
    form = await enter_bridge(
        hass, "127.0.0.1", (await add_leds()).port, send_only=True
    )
    assert suggested(form)["name"] == "LED-Streifen"


def test_the_palette_entity_names_every_palette():
    for texts in TEXTS.values():
        for name in PALETTES:
            label = texts[f"selector.palette.options.{name}"]
            assert texts[f"entity.select.effect_palette.state.{name}"] == label
