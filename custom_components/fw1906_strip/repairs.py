"""Repairs: adopting a new bridge in place of an old one, and pairing anew."""

import voluptuous as vol

from homeassistant.components.repairs import (
    ConfirmRepairFlow,
    RepairsFlow,
    RepairsFlowResult,
)
from homeassistant.const import CONF_HOST, CONF_MAC, CONF_PORT
from homeassistant.core import HomeAssistant

from .const import CONF_TRANSPORT
from .flows import discovery
from .flows.forms import Fields
from .flows.receiver import StoredRun, runs_on
from .runtime.configuration import output_of
from .runtime.connections.transports import async_identify, create_esphome_transport
from .runtime.issues.bridges import REPLACED
from .runtime.texts import escape
from .strip.transport.address import parse_address
from .strip.transport.base import TransportError
from .strip.transport.ddp_packet import DDP_PORT
from .strip.transport.identify import Firmware


async def async_create_fix_flow(
    hass: HomeAssistant, issue_id: str, data: dict[str, str | int | float | None] | None
) -> RepairsFlow:
    """Return the flow for an issue. One that names no bridge is only acknowledged."""
    if not data or CONF_MAC not in data:
        return ConfirmRepairFlow()
    flow = AdoptBridgeFlow if issue_id.startswith(REPLACED) else PairBridgeFlow
    return flow(str(data[CONF_MAC]))


class BridgeRepairFlow(RepairsFlow):
    """A repair of one bridge, for all the runs on it."""

    def __init__(self, mac: str) -> None:
        """Take the MAC address that its runs have stored."""
        self._mac = mac


class PairBridgeFlow(BridgeRepairFlow):
    """Gives a new key to a bridge that has lost ours, or has another home's."""

    async def async_step_init(
        self, user_input: Fields | None = None
    ) -> RepairsFlowResult:
        """Start with the explanation."""
        return await self.async_step_pair()

    async def async_step_pair(
        self, user_input: Fields | None = None
    ) -> RepairsFlowResult:
        """Pair when the owner submits."""
        if user_input is None:
            return self.async_show_form(step_id="pair")
        try:
            if runs := runs_on(self.hass, self._mac):
                await create_esphome_transport(self.hass, runs[0].data).pair_anew()
        except TransportError as err:
            key = err.key if err.key in ("cannot_pair", "key_file") else "not_paired"
            return self.async_show_form(
                step_id="pair",
                errors={"base": key},
                description_placeholders=err.placeholders,
            )
        return self.async_create_entry(data={})


class AdoptBridgeFlow(BridgeRepairFlow):
    """Moves every run of a bridge to the board that now answers at its address."""

    _offered: Fields | None = None

    async def async_step_init(
        self, user_input: Fields | None = None
    ) -> RepairsFlowResult:
        """Start with the offer."""
        return await self.async_step_adopt()

    async def async_step_adopt(
        self, user_input: Fields | None = None
    ) -> RepairsFlowResult:
        """Offer the board that answers, and adopt it if the same one answers again."""
        if not (runs := runs_on(self.hass, self._mac)):
            return self.async_abort(reason="not_replaced")
        old = runs[0].data
        values = {"host": escape(old[CONF_HOST])}
        try:
            address = parse_address(old[CONF_HOST])
            firmware, status = await async_identify(self.hass, address, old[CONF_PORT])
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

    def _in_the_way(self, new: Fields) -> StoredRun | None:
        """Return a run that knows the board at another address, or has our output."""
        if new[CONF_MAC] == self._mac:
            return None
        outputs = {output_of(run.data) for run in runs_on(self.hass, self._mac)}
        for run in runs_on(self.hass, new[CONF_MAC]):
            moved_here = run.data[CONF_HOST] != new[CONF_HOST]
            if moved_here or output_of(run.data) in outputs:
                return run
        return None

    async def _async_adopt(self, new: Fields) -> None:
        entries, mac = self.hass.config_entries, new[CONF_MAC]
        # The board has probably been discovered, and perhaps ignored.
        discovery.async_withdraw_offers(self.hass, mac, self.flow_id)
        await discovery.async_forget_ignored(self.hass, mac)
        for run in runs_on(self.hass, self._mac):
            data = {**run.data, **new}
            if run.subentry:
                entries.async_update_subentry(run.entry, run.subentry, data=data)
            else:
                unique_id = discovery.free_unique_id(self.hass, mac, run.entry)
                entries.async_update_entry(run.entry, data=data, unique_id=unique_id)
