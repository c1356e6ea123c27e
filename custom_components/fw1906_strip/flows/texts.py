"""The parts of a form's text that depend on the strip or its bridge."""

from homeassistant.core import HomeAssistant
from homeassistant.helpers.translation import async_get_translations

from ..const import DOMAIN
from ..runtime.texts import escape
from .draft import Draft


async def async_text(hass: HomeAssistant, path: str, **values: object) -> str:
    """Return a translation in the server's language, or nothing if there is none."""
    language, category = hass.config.language, path.partition(".")[0]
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
