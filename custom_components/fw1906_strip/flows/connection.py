"""The steps that ask how a run is connected: by a bridge or an SPI device."""

from typing import Any

import voluptuous as vol

from homeassistant.const import CONF_DEVICE, CONF_HOST, CONF_MAC, CONF_PORT
from homeassistant.data_entry_flow import AbortFlow, FlowResult
from homeassistant.helpers import selector

from ..const import CONF_CLOCK_HZ, CONF_SEND_ONLY, CONF_TRANSPORT, TRANSPORT_SPI
from ..runtime.connections.transports import (
    async_identify,
    async_ip_of,
    create_esphome_transport,
)
from ..strip.errors import StripError
from ..strip.transport import spi
from ..strip.transport.address import HTTP_PORT, Address, parse_address
from ..strip.transport.base import BridgeStatus, PairedElsewhereError, TransportError
from ..strip.transport.ddp_packet import DDP_PORT
from ..strip.transport.identify import Firmware
from .forms import Fields, NumberBox, whole_number
from .receiver import Receiver
from .wiring_finder import WiringFinderSteps

BRIDGE_SCHEMA: dict[vol.Marker, Any] = {
    vol.Required(CONF_HOST): selector.TextSelector(),
    vol.Required(CONF_PORT, default=DDP_PORT): NumberBox(1, 65535),
    vol.Required(CONF_SEND_ONLY, default=False): selector.BooleanSelector(),
}


class ConnectionSteps[ResultT: FlowResult[Any, Any]](WiringFinderSteps[ResultT]):
    """Asks for a bridge or a bus, and checks that it has room for the run."""

    async def async_step_bridge(self, user_input: Fields | None = None) -> ResultT:
        """Ask for a bridge's address, and find out what answers there."""
        if user_input is None:
            return self._show_bridge()
        try:
            await self._async_use_address(user_input)
        except StripError as err:
            return self._show_bridge(user_input, err)
        return await self.async_step_pair()

    async def async_step_spi(self, user_input: Fields | None = None) -> ResultT:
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
        schema = {
            vol.Required(CONF_DEVICE): selector.SelectSelector(
                selector.SelectSelectorConfig(options=devices, custom_value=True)
            ),
            vol.Optional(CONF_CLOCK_HZ): NumberBox(unit="Hz"),
        }
        first = {CONF_DEVICE: devices[0]} if devices else {}
        values = user_input or first | self._draft.receiver.connection
        return self._show("spi", schema, values, error)

    async def async_step_pair(self, user_input: Fields | None = None) -> ResultT:
        """Say how to open a bridge that belongs to another home, until it is open."""
        draft = self._draft
        if draft.data[CONF_TRANSPORT] == Firmware.ESPHOME:
            transport = create_esphome_transport(self.hass, draft.data_for(1))
            try:
                await transport.pair_anew(unless_new=True)
            except TransportError as err:
                if err.key == "key_file":
                    # The fault is on our side, so opening the bridge would not help.
                    return self._show_bridge(error=err)
                # At first, other trouble is left for the running strip to report.
                if user_input is not None or isinstance(err, PairedElsewhereError):
                    error = None if user_input is None else StripError("not_paired")
                    return self._show("pair", {}, error=error, last_step=None)
        return await self.async_step_strip()

    def _show_bridge(
        self, typed: Fields | None = None, error: StripError | None = None
    ) -> ResultT:
        known = self._draft.receiver.connection
        send_only = known.get(CONF_TRANSPORT) == Firmware.GENERIC
        values = typed or known | {CONF_SEND_ONLY: send_only}
        return self._show("bridge", BRIDGE_SCHEMA, values, error)

    def _show_change_menu(self) -> ResultT:
        return self.async_show_menu(
            step_id="reconfigure", menu_options=["strip", "bridge", "spi"]
        )

    async def _async_use_address(self, fields: Fields) -> None:
        address = parse_address(fields[CONF_HOST])
        port = whole_number(fields, CONF_PORT, 1, 65535)
        if fields[CONF_SEND_ONLY]:
            await async_ip_of(self.hass, address.host)
            if address.http_port != HTTP_PORT and self._port_is_in_host(fields, port):
                port = address.http_port
            await self._async_use_bridge(Firmware.GENERIC, Address(address.host), port)
            return
        firmware, status = await async_identify(self.hass, address, port)
        await self._async_use_bridge(firmware, address, port, status)

    def _port_is_in_host(self, fields: Fields, port: int) -> bool:
        """Return whether `host:port` was typed, and the port's own field left alone."""
        known = self._draft.receiver.connection
        if "://" in fields[CONF_HOST]:
            return False
        is_new = fields[CONF_HOST] != known.get(CONF_HOST)
        return port in (DDP_PORT, is_new and known.get(CONF_PORT))

    async def _async_use_bridge(
        self,
        firmware: Firmware,
        address: Address,
        port: int,
        status: BridgeStatus | None = None,
    ) -> None:
        connection = {
            CONF_TRANSPORT: firmware.value,
            CONF_HOST: str(address),
            CONF_PORT: port,
        }
        if status:
            connection[CONF_MAC] = status.mac
        await self._async_use(Receiver(self.hass, connection, status))

    async def _async_use_device(self, fields: Fields) -> None:
        device = fields[CONF_DEVICE].strip()
        connection = {CONF_TRANSPORT: TRANSPORT_SPI, CONF_DEVICE: device}
        if CONF_CLOCK_HZ in fields:
            connection[CONF_CLOCK_HZ] = whole_number(
                fields, CONF_CLOCK_HZ, spi.MIN_CLOCK_HZ, spi.MAX_CLOCK_HZ
            )
        transport = spi.SpiTransport(device, self._draft.chip, 0, None)
        try:
            await transport.probe()
        finally:
            await transport.close()
        await self._async_use(Receiver(self.hass, connection))

    async def _async_use(self, receiver: Receiver) -> None:
        """Put the run on a receiver, or abort if other runs have all of it."""
        draft = self._draft
        await receiver.async_find_runs()
        draft.receiver = receiver
        if draft.is_shut_out:
            raise AbortFlow("already_configured")
        await draft.async_find_companions()
        if not draft.stays:
            draft.suggest_place()
