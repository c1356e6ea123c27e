"""The config flow's first steps, and the saving of its result."""

from contextlib import suppress
from typing import override

from homeassistant.config_entries import (
    ConfigEntry,
    ConfigEntryState,
    ConfigFlow,
    ConfigFlowResult,
    ConfigSubentryFlow,
    OptionsFlow,
)
from homeassistant.const import CONF_HOST, CONF_MAC
from homeassistant.core import callback
from homeassistant.data_entry_flow import AbortFlow
from homeassistant.helpers.service_info.zeroconf import ZeroconfServiceInfo

from .const import DOMAIN, SUBENTRY_RUN, SUBENTRY_SEGMENT
from .flows import discovery
from .flows.connection import ConnectionSteps
from .flows.draft import Draft
from .flows.forms import Fields
from .flows.options import StripOptionsFlow
from .flows.receiver import Receiver, runs_of
from .flows.run import RunFlow
from .flows.segment import SegmentFlow
from .runtime.texts import async_text, escape
from .strip.transport.address import parse_mac
from .strip.transport.base import TransportError
from .strip.transport.identify import Firmware


class StripConfigFlow(ConnectionSteps[ConfigFlowResult], ConfigFlow, domain=DOMAIN):
    """Sets up or reconfigures a strip and its first run."""

    VERSION = 1
    MINOR_VERSION = 3

    @staticmethod
    @callback
    @override
    def async_get_options_flow(config_entry: ConfigEntry) -> OptionsFlow:
        """Return the options flow."""
        return StripOptionsFlow()

    @classmethod
    @callback
    @override
    def async_get_supported_subentry_types(
        cls, config_entry: ConfigEntry
    ) -> dict[str, type[ConfigSubentryFlow]]:
        """Return the flows for segments and further runs."""
        return {SUBENTRY_SEGMENT: SegmentFlow, SUBENTRY_RUN: RunFlow}

    @override
    async def async_step_user(
        self, user_input: Fields | None = None
    ) -> ConfigFlowResult:
        """Ask how the strip is connected."""
        await self._async_start_new_strip()
        return self.async_show_menu(step_id="user", menu_options=["bridge", "spi"])

    async def async_step_reconfigure(
        self, user_input: Fields | None = None
    ) -> ConfigFlowResult:
        """Ask what to change."""
        self._draft = Draft.of(self.hass, runs_of(self._get_reconfigure_entry())[0])
        return self._show_change_menu()

    @override
    async def async_step_zeroconf(
        self, discovery_info: ZeroconfServiceInfo
    ) -> ConfigFlowResult:
        """Follow a known bridge to its new address, or offer a new one."""
        with suppress(ValueError):
            mac = parse_mac(str(discovery_info.properties.get(CONF_MAC)))
            await self._async_abort_if_known(mac, discovery_info)
        try:
            firmware, status = await discovery.async_ask(self.hass, discovery_info)
        except TransportError:
            return self.async_abort(reason="cannot_connect")
        await self._async_abort_if_known(status.mac, discovery_info)
        if firmware is Firmware.WLED and status.chip is None:
            return self.async_abort(reason="no_fw1906_output")
        await self._async_start_new_strip()
        address, port = discovery.announced_address(discovery_info)
        await self._async_use_bridge(firmware, address, port, status)
        self.context["title_placeholders"] = {"name": self._draft.name}
        return await self.async_step_discovered()

    async def async_step_discovered(
        self, user_input: Fields | None = None
    ) -> ConfigFlowResult:
        """Confirm a discovered bridge."""
        if user_input is not None:
            return await self.async_step_pair()
        name, host = escape(self._draft.name), self._draft.data[CONF_HOST]
        return self._show("discovered", {}, bridge=name, host=host)

    async def _async_start_new_strip(self) -> None:
        name = await async_text(self.hass, "common.strip_name")
        self._draft = Draft(Receiver(self.hass, {}), name)

    async def _async_abort_if_known(self, mac: str, info: ZeroconfServiceInfo) -> None:
        is_used = await discovery.async_follow(self.hass, mac, info)
        await self.async_set_unique_id(mac)
        self._abort_if_unique_id_configured()
        if is_used:
            raise AbortFlow("already_configured")

    @override
    async def _async_use(self, receiver: Receiver) -> None:
        await super()._async_use(receiver)
        if self._draft.entry is None:
            await self.async_set_unique_id(
                await receiver.async_id(), raise_on_progress=False
            )
            if receiver.status and receiver.status.name and not receiver.runs:
                self._draft.name = receiver.status.name

    @override
    async def _async_save(self) -> ConfigFlowResult:
        draft = self._draft
        entry, unique_id = draft.entry, await self._async_unique_id()
        if entry is None:
            await self.async_set_unique_id(unique_id, raise_on_progress=False)
            return self.async_create_entry(
                title=draft.name,
                data=draft.data,
                options=draft.stored_options,
                subentries=draft.new_segments,
            )
        await discovery.async_forget_ignored(self.hass, unique_id)
        was_loaded = entry.state is ConfigEntryState.LOADED
        draft.async_save_others()
        result = self.async_update_and_abort(
            entry,
            unique_id=unique_id,
            title=draft.name,
            data=draft.data,
            options=draft.stored_options,
        )
        if not was_loaded and not entry.disabled_by:
            self.hass.config_entries.async_schedule_reload(entry.entry_id)
        return result

    async def _async_unique_id(self) -> str:
        """Return the entry's unique id, which changes only with its receiver."""
        entry, receiver = self._draft.entry, self._draft.receiver
        receiver_id = await receiver.async_id()
        if entry and entry.unique_id:
            is_unchanged = receiver.connection.items() <= entry.data.items()
            if is_unchanged or entry.unique_id.startswith(f"{receiver_id}#"):
                return entry.unique_id
        return discovery.free_unique_id(self.hass, receiver_id, entry)
