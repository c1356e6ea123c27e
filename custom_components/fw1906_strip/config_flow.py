"""Where the config flow starts: with a user, a reconfiguration or a discovery."""

from contextlib import suppress
from ipaddress import ip_address
from typing import Any, override

from homeassistant.config_entries import (
    ConfigEntry,
    ConfigEntryState,
    ConfigFlowResult,
    ConfigSubentryFlow,
    OptionsFlow,
)
from homeassistant.const import CONF_HOST, CONF_MAC
from homeassistant.core import callback
from homeassistant.helpers.aiohttp_client import async_get_clientsession
from homeassistant.helpers.service_info.zeroconf import ZeroconfServiceInfo

from .const import (
    CONF_CHIP,
    CONF_CHIP_COUNT,
    CONF_LIGHTS,
    CONF_WIRING,
    DOMAIN,
    SUBENTRY_SEGMENT,
)
from .flows.connection import ConnectionSteps
from .flows.options import StripOptionsFlow
from .flows.segment import SegmentFlow
from .runtime.markdown import escape
from .strip.transport.address import HTTP_PORT, Address, parse_address, parse_mac
from .strip.transport.base import TransportError
from .strip.transport.ddp_packet import DDP_PORT
from .strip.transport.identify import Firmware, identify
from .strip.transport.wled.client import WledClient
from .strip.transport.wled.transport import describe

WLED_SERVICE = "_wled._tcp.local."
STRIP_KEYS = (CONF_CHIP, CONF_CHIP_COUNT, CONF_WIRING, CONF_LIGHTS)


class StripConfigFlow(ConnectionSteps, domain=DOMAIN):
    """Sets up or reconfigures a strip."""

    VERSION = 1
    MINOR_VERSION = 2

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
        """Return the segment flow."""
        return {SUBENTRY_SEGMENT: SegmentFlow}

    @override
    async def async_step_user(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask how the strip is connected."""
        return self.async_show_menu(step_id="user", menu_options=["bridge", "spi"])

    async def async_step_reconfigure(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask what to change."""
        entry = self._get_reconfigure_entry()
        self._name, self._receiver_id = entry.title, entry.unique_id
        self._connection = dict(entry.data)
        self._strip = {key: self._connection.pop(key) for key in STRIP_KEYS}
        return self.async_show_menu(
            step_id="reconfigure", menu_options=["strip", "bridge", "spi"]
        )

    @override
    async def async_step_zeroconf(
        self, discovery_info: ZeroconfServiceInfo
    ) -> ConfigFlowResult:
        """Follow a known bridge to its new address, or offer a new one."""
        is_wled = discovery_info.type == WLED_SERVICE
        address, port = Address(discovery_info.host), discovery_info.port or DDP_PORT
        if is_wled:
            address, port = (
                Address(address.host, discovery_info.port or HTTP_PORT),
                DDP_PORT,
            )
        with suppress(ValueError):
            mac = parse_mac(str(discovery_info.properties.get(CONF_MAC)))
            await self._async_follow(mac, address, discovery_info)
        session = async_get_clientsession(self.hass)
        try:
            if is_wled:
                # Identifying could end in a DDP query, which blanks a WLED.
                client = WledClient(session, address, address.host)
                firmware = Firmware.WLED
                status = describe(await client.info(), await client.config())
            else:
                firmware, status = await identify(address, port, self._resolve, session)
        except TransportError:
            return self.async_abort(reason="cannot_connect")
        await self._async_follow(status.mac, address, discovery_info)
        if status.chip is None:
            return self.async_abort(reason="no_fw1906_output")
        await self._async_use_bridge(firmware, address, port, status)
        self.context["title_placeholders"] = {"name": self._name}
        return await self.async_step_discovered()

    async def async_step_discovered(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Confirm a discovered bridge."""
        if user_input is not None:
            return await self.async_step_strip()
        return self.async_show_form(
            step_id="discovered",
            description_placeholders={
                "bridge": escape(self._name),
                "host": self._connection[CONF_HOST],
            },
            last_step=False,
        )

    async def _async_follow(
        self, mac: str, address: Address, discovery_info: ZeroconfServiceInfo
    ) -> None:
        """Abort if the bridge is known, after taking note of a new address."""
        updates = {}
        entry = await self.async_set_unique_id(mac)
        if entry and CONF_HOST in entry.data:
            old = parse_address(entry.data[CONF_HOST])
            names = {str(ip) for ip in discovery_info.ip_addresses}
            names.add(discovery_info.hostname.lower().removesuffix("."))
            if old.host not in names and not _name_works(entry, old):
                updates[CONF_HOST] = str(address)
        self._abort_if_unique_id_configured(updates, reload_on_update=False)


def _name_works(entry: ConfigEntry, address: Address) -> bool:
    """Return whether an entry reaches its bridge by a name, which outlives leases."""
    with suppress(ValueError):
        ip_address(address.host)
        return False
    return (
        entry.state is ConfigEntryState.LOADED
        and entry.runtime_data.engine.links[0].reachable
    )
