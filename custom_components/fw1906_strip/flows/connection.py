"""The steps that find the way to the strip: a bridge or an SPI device."""

from typing import Any

import voluptuous as vol

from homeassistant.config_entries import SOURCE_IGNORE, ConfigEntry, ConfigFlowResult
from homeassistant.const import CONF_DEVICE, CONF_HOST, CONF_MAC, CONF_PORT
from homeassistant.data_entry_flow import AbortFlow
from homeassistant.helpers.aiohttp_client import async_get_clientsession
from homeassistant.helpers.selector import (
    BooleanSelector,
    SelectSelector,
    SelectSelectorConfig,
    TextSelector,
)

from ..const import (
    CONF_CHIP,
    CONF_CHIP_COUNT,
    CONF_CLOCK_HZ,
    CONF_SEND_ONLY,
    CONF_TRANSPORT,
    DOMAIN,
    TRANSPORT_SPI,
)
from ..runtime.transports import async_resolve
from ..strip.errors import StripError
from ..strip.hardware.chips import CHIPS
from ..strip.hardware.layout import MAX_CHIPS
from ..strip.transport import spi
from ..strip.transport.address import Address, HostLookup, parse_address
from ..strip.transport.base import BridgeStatus, TransportError
from ..strip.transport.ddp_packet import DDP_PORT
from ..strip.transport.identify import Firmware, identify
from .assistant import AssistantSteps
from .fields import errors_of, number, placeholders_of, whole_number

DEFAULT_CHIP = next(iter(CHIPS.values()))

BRIDGE_SCHEMA = vol.Schema(
    {
        vol.Required(CONF_HOST): TextSelector(),
        vol.Required(CONF_PORT, default=DDP_PORT): number(1, 65535),
        vol.Required(CONF_SEND_ONLY, default=False): BooleanSelector(),
    }
)


class ConnectionSteps(AssistantSteps):
    """Checks a bridge or a bus, and that no other strip has it."""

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

    async def _resolve(self, host: str) -> list[str]:
        return await async_resolve(self.hass, host)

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
            return
        # A new entry replaces an ignored discovery by itself, and this one must too.
        entries = self.hass.config_entries
        known = entries.async_entry_for_domain_unique_id(DOMAIN, receiver_id)
        if known and known.source == SOURCE_IGNORE:
            await entries.async_remove(known.entry_id)
