"""The config flow, from its start until the way to the strip is known."""

from contextlib import suppress
from ipaddress import ip_address
from typing import Any, override

import voluptuous as vol

from homeassistant.config_entries import (
    ConfigEntry,
    ConfigEntryState,
    ConfigFlowResult,
    ConfigSubentryFlow,
    OptionsFlow,
)
from homeassistant.const import CONF_DEVICE, CONF_HOST, CONF_MAC, CONF_PORT
from homeassistant.core import callback
from homeassistant.data_entry_flow import AbortFlow
from homeassistant.helpers.aiohttp_client import async_get_clientsession
from homeassistant.helpers.selector import (
    BooleanSelector,
    SelectSelector,
    SelectSelectorConfig,
    TextSelector,
)
from homeassistant.helpers.service_info.zeroconf import ZeroconfServiceInfo

from .connection import async_resolve
from .const import (
    CONF_CHIP,
    CONF_CHIP_COUNT,
    CONF_CLOCK_HZ,
    CONF_LIGHTS,
    CONF_SEND_ONLY,
    CONF_TRANSPORT,
    CONF_WIRING,
    DOMAIN,
    SUBENTRY_SEGMENT,
    TRANSPORT_SPI,
)
from .errors import StripError
from .flows.assistant import AssistantSteps
from .flows.fields import errors_of, number, placeholders_of, whole_number
from .flows.options import StripOptionsFlow
from .flows.segment import SegmentFlow
from .markdown import escape
from .strip.chips import CHIPS
from .strip.layout import MAX_CHIPS
from .transport import spi
from .transport.address import Address, HostLookup, parse_address, parse_mac
from .transport.base import BridgeStatus, TransportError
from .transport.ddp import DDP_PORT
from .transport.identify import Firmware, identify
from .transport.wled.client import WledClient
from .transport.wled.transport import describe

WLED_SERVICE = "_wled._tcp.local."
STRIP_KEYS = (CONF_CHIP, CONF_CHIP_COUNT, CONF_WIRING, CONF_LIGHTS)
DEFAULT_CHIP = next(iter(CHIPS.values()))

BRIDGE_SCHEMA = vol.Schema(
    {
        vol.Required(CONF_HOST): TextSelector(),
        vol.Required(CONF_PORT, default=DDP_PORT): number(1, 65535),
        vol.Required(CONF_SEND_ONLY, default=False): BooleanSelector(),
    }
)


class StripConfigFlow(AssistantSteps, domain=DOMAIN):
    """Sets up or reconfigures a strip."""

    VERSION = 1
    MINOR_VERSION = 1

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

    async def async_step_bridge(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask for a bridge's address, and find out what answers there."""
        error = None
        if user_input is not None:
            try:
                await self._async_use_address(user_input)
            except StripError as err:
                error = err
            else:
                return await self.async_step_strip()
        send_only = self._connection.get(CONF_TRANSPORT) == Firmware.GENERIC
        return self.async_show_form(
            step_id="bridge",
            data_schema=self.add_suggested_values_to_schema(
                BRIDGE_SCHEMA,
                user_input or self._connection | {CONF_SEND_ONLY: send_only},
            ),
            errors=errors_of(error),
            description_placeholders=placeholders_of(error),
            last_step=False,
        )

    async def async_step_spi(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask for an SPI device."""
        devices = await self.hass.async_add_executor_job(spi.find_devices)
        error = None
        if user_input is not None:
            try:
                await self._async_use_device(user_input)
            except StripError as err:
                error = err
            else:
                return await self.async_step_strip()
        elif not devices:
            error = StripError("spi_not_enabled", device="/dev/spidev0.0")
        schema = vol.Schema(
            {
                vol.Required(CONF_DEVICE): SelectSelector(
                    SelectSelectorConfig(options=devices, custom_value=True)
                ),
                vol.Optional(CONF_CLOCK_HZ): number(unit="Hz"),
            }
        )
        first = {CONF_DEVICE: devices[0]} if devices else {}
        return self.async_show_form(
            step_id="spi",
            data_schema=self.add_suggested_values_to_schema(
                schema, user_input or first | self._connection
            ),
            errors=errors_of(error),
            description_placeholders=placeholders_of(error),
            last_step=False,
        )

    @override
    async def async_step_zeroconf(
        self, discovery_info: ZeroconfServiceInfo
    ) -> ConfigFlowResult:
        """Follow a known bridge to its new address, or offer a new one."""
        is_wled = discovery_info.type == WLED_SERVICE
        address, port = Address(discovery_info.host), discovery_info.port or DDP_PORT
        if is_wled:
            address, port = Address(address.host, discovery_info.port or 80), DDP_PORT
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

    async def _resolve(self, host: str) -> list[str]:
        return await async_resolve(self.hass, host)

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

    async def _async_use_address(self, fields: dict[str, Any]) -> None:
        address = parse_address(fields[CONF_HOST])
        port = whole_number(fields, CONF_PORT, 1, 65535)
        if fields[CONF_SEND_ONLY]:
            await self._async_use_bridge(Firmware.GENERIC, address, port, None)
            return
        session = async_get_clientsession(self.hass)
        firmware, status = await identify(address, port, self._resolve, session)
        await self._async_use_bridge(firmware, address, port, status)

    async def _async_use_bridge(
        self,
        firmware: Firmware,
        address: Address,
        port: int,
        status: BridgeStatus | None,
    ) -> None:
        ip = await HostLookup(address.host, self._resolve).ip()
        for entry in self._other_entries():
            # Two bridges that both have a MAC are told apart by that.
            if (
                entry.data.get(CONF_PORT) == port
                and not (status and CONF_MAC in entry.data)
                and await self._async_leads_to(entry, ip)
            ):
                raise AbortFlow("already_configured")
        await self._async_claim(status.mac if status else f"{address.host}:{port}")
        self._connection = {
            CONF_TRANSPORT: firmware.value,
            CONF_HOST: str(address),
            CONF_PORT: port,
        }
        if status is None:
            return
        self._connection[CONF_MAC] = status.mac
        if self._entry is None:
            self._name = status.name or self._name
            chip = CHIPS.get(status.chip or "", DEFAULT_CHIP)
            self._strip[CONF_CHIP] = chip.key
            if count := min((status.capacity or 0) // chip.outputs, MAX_CHIPS):
                self._strip[CONF_CHIP_COUNT] = count

    async def _async_leads_to(self, entry: ConfigEntry, ip: str) -> bool:
        host = parse_address(entry.data[CONF_HOST]).host
        try:
            return await HostLookup(host, self._resolve).ip() == ip
        except TransportError:
            return False

    async def _async_use_device(self, fields: dict[str, Any]) -> None:
        device = fields[CONF_DEVICE].strip()
        connection = {CONF_TRANSPORT: TRANSPORT_SPI, CONF_DEVICE: device}
        if CONF_CLOCK_HZ in fields:
            connection[CONF_CLOCK_HZ] = whole_number(
                fields, CONF_CLOCK_HZ, spi.MIN_CLOCK_HZ, spi.MAX_CLOCK_HZ
            )
        transport = spi.SpiTransport(device, DEFAULT_CHIP, 0, None)
        try:
            await transport.probe()
        finally:
            await transport.close()
        await self._async_claim(
            await self.hass.async_add_executor_job(spi.bus_of, device)
        )
        self._connection = connection

    async def _async_claim(self, receiver_id: str) -> None:
        """Abort if another entry has this bridge or bus."""
        if self._is_taken(receiver_id):
            raise AbortFlow("already_configured")
        self._receiver_id = receiver_id
        if self._entry is None:
            await self.async_set_unique_id(receiver_id, raise_on_progress=False)


def _name_works(entry: ConfigEntry, address: Address) -> bool:
    """Return whether an entry reaches its bridge by a name, which outlives leases."""
    with suppress(ValueError):
        ip_address(address.host)
        return False
    return (
        entry.state is ConfigEntryState.LOADED
        and entry.runtime_data.engine.link.reachable
    )
