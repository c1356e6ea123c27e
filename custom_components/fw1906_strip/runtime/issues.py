"""Tells users which settings of a bridge keep our bytes from the LEDs."""

from collections.abc import Collection, Iterable

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.translation import async_get_translations

from ..const import DOMAIN
from ..strip.transport.base import BridgeIssue
from .controller import StripConfigEntry, link_signal
from .markdown import escape


@callback
def async_report_issues(hass: HomeAssistant, entry: StripConfigEntry) -> None:
    """Keep a repair issue for each wrong setting, until the entry unloads."""
    controller = entry.runtime_data

    @callback
    def update() -> None:
        status = controller.engine.link.status
        if status is None and controller.transport.probed:
            return
        issues = {
            f"{entry.entry_id}_{issue.key}": issue
            for issue in (status.issues if status else ())
            if not issue.advice_only
        }
        async_clear_issues(hass, entry, keep=issues)
        for issue_id, issue in issues.items():
            ir.async_create_issue(
                hass,
                DOMAIN,
                issue_id,
                is_fixable=False,
                severity=ir.IssueSeverity.WARNING,
                translation_key=issue.key,
                translation_placeholders=_placeholders(issue, entry.title),
            )

    update()
    entry.async_on_unload(
        async_dispatcher_connect(hass, link_signal(entry.entry_id), update)
    )


@callback
def async_clear_issues(
    hass: HomeAssistant, entry: ConfigEntry, keep: Collection[str] = ()
) -> None:
    """Delete an entry's repair issues."""
    for domain, issue_id in list(ir.async_get(hass).issues):
        is_ours = domain == DOMAIN and issue_id.startswith(f"{entry.entry_id}_")
        if is_ours and issue_id not in keep:
            ir.async_delete_issue(hass, DOMAIN, issue_id)


async def async_describe_issues(
    hass: HomeAssistant, issues: Iterable[BridgeIssue], name: str
) -> str:
    """Return the texts of the repair issues as a Markdown list."""
    texts = await async_get_translations(hass, hass.config.language, "issues", [DOMAIN])
    return "\n".join(
        "- "
        + texts[f"component.{DOMAIN}.issues.{issue.key}.description"].format(
            **_placeholders(issue, name)
        )
        for issue in issues
    )


def _placeholders(issue: BridgeIssue, name: str) -> dict[str, str]:
    # A title is plain text, and a description is Markdown.
    values = {**issue.placeholders, "name": name}
    return {"strip": name} | {key: escape(value) for key, value in values.items()}
