"""Repairs: adopting a new bridge in place of an old one, and pairing anew."""

from functools import partial
from itertools import count
from typing import Any

import voluptuous as vol

from homeassistant.components.repairs import (
    ConfirmRepairFlow,
    RepairsFlow,
    RepairsFlowResult,
)
from homeassistant.config_entries import SOURCE_IGNORE, SOURCE_ZEROCONF, ConfigEntry
from homeassistant.const import CONF_HOST, CONF_MAC, CONF_PORT
from homeassistant.core import HomeAssistant
from homeassistant.helpers.aiohttp_client import async_get_clientsession

from .const import CONF_OUTPUT, CONF_TRANSPORT, DOMAIN
from .flows.receiver import StoredRun, all_runs
from .runtime.connections.transports import async_resolve, create_esphome_transport
from .runtime.issues.bridges import BRIDGE_REPLACED
from .runtime.texts import escape
from .strip.transport.address import parse_address
from .strip.transport.base import TransportError
from .strip.transport.ddp_packet import DDP_PORT
from .strip.transport.identify import Firmware, identify


async def async_create_fix_flow(
    hass: HomeAssistant, issue_id: str, data: dict[str, str | int | float | None] | None
) -> RepairsFlow:
    """Return the flow for an issue. One that names no bridge is only acknowledged."""
    if not data or CONF_MAC not in data:
        return ConfirmRepairFlow()
    flow = AdoptBridgeFlow if issue_id.startswith(BRIDGE_REPLACED) else PairBridgeFlow
    return flow(str(data[CONF_MAC]))


class PairBridgeFlow(RepairsFlow):
    """Gives a new key to a bridge that has lost ours, or has another home's."""

    def __init__(self, mac: str) -> None:
        """Take the bridge's MAC address."""
        self._mac = mac

    async def async_step_init(
        self, user_input: dict[str, Any] | None = None
    ) -> RepairsFlowResult:
        """Start with the explanation."""
        return await self.async_step_pair()

    async def async_step_pair(
        self, user_input: dict[str, Any] | None = None
    ) -> RepairsFlowResult:
        """Pair when the owner submits."""
        runs = (run.data for run in all_runs(self.hass))
        data = next((run for run in runs if run.get(CONF_MAC) == self._mac), None)
        if user_input is None:
            return self.async_show_form(step_id="pair")
        try:
            if data:
                await create_esphome_transport(self.hass, data).pair_anew()
        except TransportError as err:
            key = err.key if err.key in ("cannot_pair", "key_file") else "not_paired"
            return self.async_show_form(
                step_id="pair",
                errors={"base": key},
                description_placeholders=err.placeholders,
            )
        return self.async_create_entry(data={})


class AdoptBridgeFlow(RepairsFlow):
    """Moves every run of a bridge to the board that now answers at its address."""

    def __init__(self, old_mac: str) -> None:
        """Take the MAC address of the bridge that is gone."""
        self._old_mac = old_mac
        self._offered: dict[str, Any] | None = None

    async def async_step_init(
        self, user_input: dict[str, Any] | None = None
    ) -> RepairsFlowResult:
        """Start with the offer."""
        return await self.async_step_adopt()

    async def async_step_adopt(
        self, user_input: dict[str, Any] | None = None
    ) -> RepairsFlowResult:
        """Name the board that answers, and adopt it if it still does on confirming."""
        if not (runs := self._runs_on(self._old_mac)):
            return self.async_abort(reason="not_replaced")
        old = runs[0].data
        values = {"host": escape(old[CONF_HOST])}
        try:
            firmware, status = await identify(
                parse_address(old[CONF_HOST]),
                old[CONF_PORT],
                partial(async_resolve, self.hass),
                async_get_clientsession(self.hass),
            )
        except TransportError:
            return self.async_abort(reason="no_bridge", description_placeholders=values)
        new = {key: old[key] for key in (CONF_HOST, CONF_PORT)}
        new |= {CONF_TRANSPORT: firmware.value, CONF_MAC: status.mac}
        if new.items() <= old.items():
            return self.async_abort(reason="not_replaced")
        if firmware is Firmware.WLED and old[CONF_TRANSPORT] != firmware:
            # WLED listens on no other.
            new[CONF_PORT] = DDP_PORT
        if other := self._in_the_way(new):
            values["other"] = escape(other.title)
            return self.async_abort(
                reason="bridge_in_use", description_placeholders=values
            )
        if user_input is not None and new == self._offered:
            await self._async_adopt(new)
            return self.async_create_entry(data={})
        self._offered = new
        values |= {
            "bridge": escape(status.name or status.mac),
            "mac": status.mac,
            "runs": "\n".join(f"- {escape(run.title)}" for run in runs),
        }
        return self.async_show_form(
            step_id="adopt", data_schema=vol.Schema({}), description_placeholders=values
        )

    def _runs_on(self, mac: str) -> list[StoredRun]:
        return [run for run in all_runs(self.hass) if run.data.get(CONF_MAC) == mac]

    def _in_the_way(self, new: dict[str, Any]) -> StoredRun | None:
        """Return a run that knows the board at another address, or has our output."""
        if new[CONF_MAC] == self._old_mac:
            return None
        outputs = {run.data.get(CONF_OUTPUT, 1) for run in self._runs_on(self._old_mac)}
        for run in self._runs_on(new[CONF_MAC]):
            moved_here = run.data[CONF_HOST] != new[CONF_HOST]
            if moved_here or run.data.get(CONF_OUTPUT, 1) in outputs:
                return run
        return None

    async def _async_adopt(self, new: dict[str, Any]) -> None:
        entries, mac = self.hass.config_entries, new[CONF_MAC]
        # The board has probably been discovered, and perhaps ignored.
        for flow in entries.flow.async_progress_by_handler(
            DOMAIN, match_context={"source": SOURCE_ZEROCONF, "unique_id": mac}
        ):
            entries.flow.async_abort(flow["flow_id"])
        known = entries.async_entry_for_domain_unique_id(DOMAIN, mac)
        if known and known.source == SOURCE_IGNORE:
            await entries.async_remove(known.entry_id)
        for run in self._runs_on(self._old_mac):
            data = {**run.data, **new}
            if run.subentry:
                entries.async_update_subentry(run.entry, run.subentry, data=data)
            else:
                unique_id = self._unique_id(run.entry, mac)
                entries.async_update_entry(run.entry, data=data, unique_id=unique_id)

    def _unique_id(self, entry: ConfigEntry, mac: str) -> str:
        """Return the MAC address, with a number if another strip has that."""
        entries = self.hass.config_entries.async_entries(DOMAIN)
        taken = {other.unique_id for other in entries if other is not entry}
        names = (f"{mac}#{number}" if number > 1 else mac for number in count(1))
        return next(name for name in names if name not in taken)
