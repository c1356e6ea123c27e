"""Tells users what keeps a strip from showing what it should."""

from collections.abc import Collection

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir
from homeassistant.helpers.dispatcher import async_dispatcher_connect

from ..const import CONF_LIVE_PORT, DOMAIN
from ..strip.transport.base import BridgeIssue
from .configuration import further_runs, segment_view, segments_of
from .controller import StripConfigEntry, link_signal
from .devices import async_describe_bridge
from .markdown import escape


@callback
def async_report_issues(hass: HomeAssistant, entry: StripConfigEntry) -> None:
    """Keep the repair issues and the bridge's details true, until the entry unloads."""
    strip, links = entry.runtime_data, entry.runtime_data.engine.links
    prefixes = [
        f"{entry.entry_id}_",
        *(f"{entry.entry_id}_{run.subentry_id}_" for run in further_runs(entry)),
    ]
    lost_segments = {
        f"{entry.entry_id}_{segment.subentry_id}": (
            BridgeIssue(
                "segment_lost",
                {"segment": segment.title, "count": str(strip.layout.pixel_count)},
            ),
            entry.title,
        )
        for segment in segments_of(entry)
        if segment_view(segment.data, strip.layout) is None
    }

    @callback
    def update() -> None:
        issues, unknown = dict(lost_segments), []
        for prefix, name, link, transport in zip(
            prefixes, strip.run_names, links, strip.transports, strict=False
        ):
            found = [
                i
                for i in (link.status.issues if link.status else ())
                if not i.advice_only
            ]
            if len(links) > 1 and not link.available:
                found.append(BridgeIssue("run_away"))
            if link.status is None and transport.probed:
                # What a bridge said before it went away still holds.
                unknown += [f"{prefix}wled_", f"{prefix}esphome_"]
            issues |= {prefix + issue.key: (issue, name) for issue in found}
        if strip.live_error:
            values = {
                "port": str(strip.options[CONF_LIVE_PORT]),
                "error": strip.live_error,
            }
            issues[f"{entry.entry_id}_live_port"] = (
                BridgeIssue("live_port_taken", values),
                entry.title,
            )
        async_clear_issues(hass, entry, keep=issues, keep_prefixes=tuple(unknown))
        for issue_id, (issue, name) in issues.items():
            ir.async_create_issue(
                hass,
                DOMAIN,
                issue_id,
                is_fixable=False,
                severity=ir.IssueSeverity.WARNING,
                translation_key=issue.key,
                translation_placeholders=_placeholders(issue, name),
            )
        status = next((link.status for link in links if link.status), None)
        if status or not any(transport.probed for transport in strip.transports):
            async_describe_bridge(hass, strip.device_id, status)

    update()
    entry.async_on_unload(
        async_dispatcher_connect(hass, link_signal(entry.entry_id), update)
    )


@callback
def async_clear_issues(
    hass: HomeAssistant,
    entry: ConfigEntry,
    keep: Collection[str] = (),
    keep_prefixes: tuple[str, ...] = (),
) -> None:
    """Delete an entry's repair issues."""
    for domain, issue_id in list(ir.async_get(hass).issues):
        is_ours = domain == DOMAIN and issue_id.startswith(f"{entry.entry_id}_")
        if is_ours and issue_id not in keep and not issue_id.startswith(keep_prefixes):
            ir.async_delete_issue(hass, DOMAIN, issue_id)


def _placeholders(issue: BridgeIssue, name: str) -> dict[str, str]:
    # A title is plain text, and a description is Markdown.
    values = {**issue.placeholders, "name": name}
    return {"strip": name} | {key: escape(value) for key, value in values.items()}
