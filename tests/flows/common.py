"""What the tests of the forms share."""

import asyncio

from homeassistant.helpers.translation import async_get_translations
from tests.common import DOMAIN, submit

from .eyes import Eyes

USUAL_WIRING = {"wiring": "cwxgrb"}
LONGEST_FRAMES = 0.6
"""The seconds that two frames of 4096 chips take."""


async def text_at(hass, path, result):
    """Return one of a form's texts as the user reads it."""
    category = path.partition(".")[0]
    texts = await async_get_translations(hass, "en", category, [DOMAIN])
    text = texts[f"component.{DOMAIN}.{path}"]
    return text.format(**result["description_placeholders"])


async def error_text(hass, result, flow="config"):
    """Return a form's error."""
    [key] = result["errors"].values()
    return await text_at(hass, f"{flow}.error.{key}", result)


async def abort_text(hass, result, flow="config"):
    """Return why a flow ended."""
    placeholders = result["description_placeholders"] or {}
    path = f"{flow}.abort.{result['reason']}"
    return await text_at(hass, path, {"description_placeholders": placeholders})


def manager_of(hass, result):
    """Return the manager of the config flow, or of a subentry's."""
    entries = hass.config_entries
    return entries.flow if result["handler"] == DOMAIN else entries.subentries


async def answer(hass, result, *inputs):
    """Submit forms, and wait for the frames that follow."""
    result = await submit(manager_of(hass, result), result, *inputs)
    await hass.async_block_till_done()
    await asyncio.sleep(LONGEST_FRAMES)
    return result


async def finish(hass, result, *inputs):
    """Submit forms, and then the last one that a WLED has."""
    result = await answer(hass, result, *inputs)
    if result.get("step_id") in ("wled", "wled_outputs"):
        return await answer(hass, result, {})
    return result


async def answer_truthfully(hass, result, frame, chip_count, wiring):
    """Say what `frame()` shows on some chips, up to the assistant's last step."""
    while result["step_id"].startswith("count_") or result["step_id"] == "detect":
        assert max(frame()) <= 32
        eyes = Eyes(frame(), chip_count, wiring)
        is_color = result["step_id"] == "detect"
        seen = {"color": eyes.color} if is_color else {"spots": eyes.spots}
        result = await answer(hass, result, seen)
        assert result["step_id"] in ("detect_count", "wiring") or not result["errors"]
    return result


async def start_run(rig, subentry_id=None):
    """Return the first menu of the flow that adds a run, or edits one."""
    edit = {"source": "reconfigure", "subentry_id": subentry_id}
    return await rig.hass.config_entries.subentries.async_init(
        (rig.entry.entry_id, "run"), context=edit if subentry_id else {"source": "user"}
    )


def fields_of(result):
    """Return the names of a form's fields."""
    return [str(field) for field in result["data_schema"].schema]
