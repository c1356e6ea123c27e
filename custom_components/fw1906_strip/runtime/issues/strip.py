"""The repair issues of one running strip: its settings, its runs and their bridges."""

from collections.abc import Collection, Iterator
from datetime import datetime

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_MAC
from homeassistant.core import CALLBACK_TYPE, HassJob, HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.event import async_call_later

from ...const import CONF_LIVE_PORT, CONF_POWER_PIN, DOMAIN
from ...strip.power import gpio
from ...strip.transport.base import BridgeIssue, PairedElsewhereError
from ...strip.transport.link import Link
from ..configuration import further_runs, segment_view, segments_of
from ..controller import StripConfigEntry, link_signal
from ..devices import async_describe_bridge
from ..texts import escape
from . import bridges

# The lights of a strip with one run show at once that it is gone, and a reboot or an
# update of its bridge needs no repair.
ONLY_RUN_AWAY_AFTER = 60


class StripIssues:
    """Raises and deletes a strip's repair issues as its links change."""

    def __init__(self, hass: HomeAssistant, entry: StripConfigEntry) -> None:
        """Take an entry that has just been set up."""
        self._hass = hass
        self._entry = entry
        self._strip = entry.runtime_data
        self._prefix = f"{entry.entry_id}_"
        self._run_prefixes = [
            self._prefix,
            *(f"{self._prefix}{run.subentry_id}_" for run in further_runs(entry)),
        ]
        self._from_settings = dict(self._check_settings())
        known = ir.async_get(hass).async_get_issue(DOMAIN, f"{self._prefix}run_away")
        self._stays_away = bool(known and known.active)
        self._cancel_wait: CALLBACK_TYPE | None = None

    @callback
    def async_start(self) -> None:
        """Keep the issues and the device's details up to date, until it unloads."""
        entry, update = self._entry, self._async_update
        update()
        signal = link_signal(entry.entry_id)
        entry.async_on_unload(async_dispatcher_connect(self._hass, signal, update))
        entry.async_on_unload(self._stop_waiting)

    @callback
    def _async_update(self) -> None:
        hass, entry, strip = self._hass, self._entry, self._strip
        links = strip.engine.links
        self._wait_while_away()
        own = dict(self._from_settings)
        if error := strip.live_error:
            values = {"port": str(strip.options[CONF_LIVE_PORT]), "error": error}
            own["live_port"] = BridgeIssue("live_port_taken", values)
        issues = {self._prefix + key: (own[key], entry.title) for key in own}
        unknown = []
        for prefix, name, link, transport in zip(
            self._run_prefixes, strip.run_names, links, strip.transports, strict=False
        ):
            issues |= {prefix + i.key: (i, name) for i in self._check_link(link)}
            if link.status is None and transport.probed:
                # What a bridge said before it went away is still true.
                unknown += [f"{prefix}wled_", f"{prefix}esphome_"]
        _delete_issues(hass, entry, issues, tuple(unknown))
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
        runs = zip(map(_trouble, links), strip.runs_data, strict=True)
        bridges.async_report(
            hass, entry, [(key, data[CONF_MAC]) for key, data in runs if key]
        )
        statuses = (link.status for link in links)
        status = next((one for one in statuses if one and not one.lost_key), None)
        if status or not any(transport.probed for transport in strip.transports):
            async_describe_bridge(hass, strip.device_id, status)

    def _stop_waiting(self) -> None:
        if self._cancel_wait:
            self._cancel_wait()
            self._cancel_wait = None

    def _check_settings(self) -> Iterator[tuple[str, BridgeIssue]]:
        layout = self._strip.layout
        for segment in segments_of(self._entry):
            if segment_view(segment.data, layout) is None:
                values = {"segment": segment.title, "count": str(layout.pixel_count)}
                yield segment.subentry_id, BridgeIssue("segment_lost", values)
        if (pin := self._strip.options.get(CONF_POWER_PIN)) in gpio.HIGH_AT_BOOT:
            yield "power_pin", BridgeIssue("power_pin_high_at_boot", {"pin": str(pin)})

    def _check_link(self, link: Link) -> Iterator[BridgeIssue]:
        if link.wrong_device:
            # That has a repair of its own, and the old bridge's settings are past.
            return
        if link.status:
            yield from (issue for issue in link.status.issues if not issue.advice_only)
        if not link.available and (self._stays_away or len(self._run_prefixes) > 1):
            yield BridgeIssue("run_away")

    def _wait_while_away(self) -> None:
        if self._strip.engine.available:
            self._stays_away = False
            self._stop_waiting()
        elif self._cancel_wait is None:
            job = HassJob(self._async_waited, cancel_on_shutdown=True)
            self._cancel_wait = async_call_later(self._hass, ONLY_RUN_AWAY_AFTER, job)

    @callback
    def _async_waited(self, now: datetime) -> None:
        self._stays_away = True
        self._async_update()


@callback
def async_clear_issues(hass: HomeAssistant, entry: ConfigEntry) -> None:
    """Delete the repair issues of a strip that is disabled or removed."""
    _delete_issues(hass, entry, keep=(), keep_prefixes=())
    bridges.async_report(hass, entry, ())


def _delete_issues(
    hass: HomeAssistant,
    entry: ConfigEntry,
    keep: Collection[str],
    keep_prefixes: tuple[str, ...],
) -> None:
    for domain, issue_id in list(ir.async_get(hass).issues):
        is_ours = domain == DOMAIN and issue_id.startswith(f"{entry.entry_id}_")
        if is_ours and issue_id not in keep and not issue_id.startswith(keep_prefixes):
            ir.async_delete_issue(hass, DOMAIN, issue_id)


def _trouble(link: Link) -> str | None:
    if link.wrong_device is PairedElsewhereError:
        return bridges.PAIRED_ELSEWHERE
    if link.wrong_device:
        return bridges.REPLACED
    return bridges.UNPAIRED if link.status and link.status.lost_key else None


def _placeholders(issue: BridgeIssue, name: str) -> dict[str, str]:
    # A title is plain text, and a description is Markdown.
    values = {**issue.placeholders, "name": name}
    return {"strip": name} | {key: escape(value) for key, value in values.items()}
