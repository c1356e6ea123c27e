"""The parts of a form's text that depend on the bridge."""

from homeassistant.core import HomeAssistant
from homeassistant.helpers.translation import async_get_translations

from ..const import CONF_TRANSPORT, DOMAIN
from ..runtime.markdown import escape
from ..strip.transport.identify import Firmware
from .draft import Draft


async def async_describe_findings(draft: Draft) -> str:
    """Return the settings to change on the bridge, as a Markdown list."""
    if (status := draft.receiver.status) is None:
        return ""
    briefly = await _async_texts(draft.receiver.hass, "common")
    at_length = await _async_texts(draft.receiver.hass, "issues")
    lines = []
    for issue in status.issues:
        text = briefly.get(issue.key) or at_length[f"{issue.key}.description"]
        values = {**issue.placeholders, "name": draft.name}
        escaped = {key: escape(value) for key, value in values.items()}
        lines.append(f"- {text.format_map(escaped | {'url': status.url})}")
    return "\n".join(lines)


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
    return (await _async_texts(receiver.hass, "common"))[key].format(
        chips=draft.capacity, outputs=draft.chip.outputs, url=receiver.status.url
    )


async def _async_texts(hass: HomeAssistant, category: str) -> dict[str, str]:
    texts = await async_get_translations(hass, hass.config.language, category, [DOMAIN])
    prefix = f"component.{DOMAIN}.{category}."
    return {key.removeprefix(prefix): text for key, text in texts.items()}
