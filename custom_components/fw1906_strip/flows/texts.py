"""The parts of a form's text that depend on the strip or its bridge."""

from homeassistant.core import HomeAssistant
from homeassistant.helpers.translation import async_get_translations

from ..const import CONF_TRANSPORT, DOMAIN
from ..runtime.markdown import escape
from ..strip.transport.identify import Firmware
from .draft import Draft
from .language import async_readers_language


async def async_text(hass: HomeAssistant, path: str, **values: object) -> str:
    """Return a translation in the reader's language, or nothing if there is none."""
    language, category = await async_readers_language(hass), path.partition(".")[0]
    texts = await async_get_translations(hass, language, category, [DOMAIN])
    return texts.get(f"component.{DOMAIN}.{path}", "").format_map(values)


async def async_describe_findings(draft: Draft) -> str:
    """Return the settings to change on the bridge, as a Markdown list."""
    if (status := draft.receiver.status) is None:
        return ""
    hass, lines = draft.receiver.hass, []
    for issue in status.issues:
        plain = {**issue.placeholders, "name": draft.name}
        values = {key: escape(value) for key, value in plain.items()}
        values["url"] = str(status.url)
        lines.append(
            await async_text(hass, f"common.{issue.key}", **values)
            or await async_text(hass, f"issues.{issue.key}.description", **values)
        )
    return "\n".join(f"- {line}" for line in lines)


async def async_describe_capacity(draft: Draft, lit: int) -> str:
    """Return what the bridge is set up for and where to change that, if it says."""
    receiver = draft.receiver
    if receiver.status is None or draft.capacity is None:
        return ""
    output = draft.output
    key = "capacity_fixed"
    if receiver.connection[CONF_TRANSPORT] == Firmware.WLED:
        key = "capacity_wled"
    elif output and output.follows_length:
        if lit < draft.capacity:
            return ""
        key = "capacity_follows"
    return await async_text(
        receiver.hass,
        f"common.{key}",
        chips=draft.capacity,
        channels=draft.chip.outputs,
        url=receiver.status.url,
    )


async def async_describe_run(draft: Draft) -> str:
    """Return which run to look at, if the strip has several."""
    if not draft.siblings:
        return ""
    key = "look_at_first_run" if draft.is_first else "look_at_run"
    return await async_text(
        draft.receiver.hass, f"common.{key}", run=escape(draft.name)
    )
