"""The runs that are set up, and the receivers that they share."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import Any, NamedTuple, Self

from homeassistant.config_entries import ConfigSubentry
from homeassistant.const import CONF_DEVICE, CONF_HOST, CONF_MAC, CONF_PORT
from homeassistant.core import HomeAssistant, callback

from .. import const
from ..runtime.configuration import RunData, further_runs, output_of, run_names
from ..runtime.connections.transports import async_ip_of
from ..runtime.controller import StripConfigEntry
from ..strip.hardware.chips import CHIPS
from ..strip.transport.address import parse_address
from ..strip.transport.base import BridgeOutput, BridgeStatus, TransportError
from ..strip.transport.ddp_packet import TRIPLET, triplets_for
from ..strip.transport.identify import Firmware
from ..strip.transport.spi import bus_of


class StoredRun(NamedTuple):
    """A run of a strip that is set up."""

    entry: StripConfigEntry
    position: int
    """From 0, which is the entry's own run."""
    subentry: ConfigSubentry | None
    title: str
    changes: RunData = MappingProxyType({})
    """What is about to change in its data."""

    @property
    def stored_in(self) -> ConfigSubentry | StripConfigEntry:
        """Return the entry or the subentry that has its data."""
        return self.subentry or self.entry

    @property
    def data(self) -> RunData:
        """Return its connection and its chips."""
        return {**self.stored_in.data, **self.changes}

    def is_same(self, other: StoredRun | None) -> bool:
        """Return whether both stand for one run."""
        return other is not None and self.stored_in is other.stored_in

    def exists(self, hass: HomeAssistant) -> bool:
        """Return whether nobody has deleted it."""
        return any(map(self.is_same, all_runs(hass)))

    def changed(self, changes: RunData) -> Self:
        """Return the run with some more changes."""
        return self._replace(changes={**self.changes, **changes})

    @callback
    def async_save(self, hass: HomeAssistant) -> None:
        """Store the changes, which reloads its strip."""
        entries = hass.config_entries
        if self.subentry:
            entries.async_update_subentry(self.entry, self.subentry, data=self.data)
        else:
            entries.async_update_entry(self.entry, data=self.data)


def runs_of(entry: StripConfigEntry) -> list[StoredRun]:
    """Return a strip's runs in order."""
    runs = zip([None, *further_runs(entry)], run_names(entry), strict=True)
    return [StoredRun(entry, position, *run) for position, run in enumerate(runs)]


def all_runs(hass: HomeAssistant) -> Iterator[StoredRun]:
    """Yield the runs of every strip."""
    for entry in hass.config_entries.async_entries(const.DOMAIN, include_ignore=False):
        yield from runs_of(entry)


def runs_on(hass: HomeAssistant, mac: str) -> list[StoredRun]:
    """Return the runs of every strip that are on one bridge."""
    return [run for run in all_runs(hass) if run.data.get(CONF_MAC) == mac]


@dataclass
class Receiver:
    """The bridge, plain DDP receiver or SPI bus that a run's frames go to."""

    hass: HomeAssistant
    connection: dict[str, Any]
    status: BridgeStatus | None = None
    runs: list[StoredRun] = field(default_factory=list)
    """The runs that use it, as last looked up."""

    @property
    def is_plain(self) -> bool:
        """Return whether it is a DDP receiver that is never probed."""
        return bool(self.connection[const.CONF_TRANSPORT] == Firmware.GENERIC)

    @property
    def outputs(self) -> dict[int, BridgeOutput]:
        """Return a bridge's outputs by their numbers."""
        return {out.number: out for out in self.status.outputs} if self.status else {}

    @property
    def has_choice(self) -> bool:
        """Return whether the owner has to say which output a run is on."""
        return any(out.number > 1 or out.start for out in self.outputs.values())

    async def async_id(self) -> str:
        """Return its bus, its MAC address, or else its host and port."""
        connection = self.connection
        if CONF_DEVICE in connection:
            return await self._async_bus(connection)
        host = parse_address(connection[CONF_HOST]).host
        return str(connection.get(CONF_MAC, f"{host}:{connection[CONF_PORT]}"))

    async def async_find_runs(self) -> None:
        """Look up the runs that use it, under whatever name."""
        runs = list(all_runs(self.hass))
        self.runs = [run for run in runs if await self.async_receives(run.data)]

    def overlap(self, first: RunData, second: RunData) -> bool:
        """Return whether two runs on it would drive the same LEDs."""
        if first[const.CONF_TRANSPORT] != second[const.CONF_TRANSPORT]:
            return True
        one, other = self.stretch(first), self.stretch(second)
        if one is None or other is None:
            return output_of(first) == output_of(second)
        return one.start < other.stop and other.start < one.stop

    def stretch(self, run: RunData) -> range | None:
        """Return a run's bytes, on a receiver that counts all its LEDs in one row."""
        if const.CONF_OUTPUT in run:
            # A run ends with its output, so the first byte stands for them all.
            output = self.outputs.get(run[const.CONF_OUTPUT])
            if output is None or output.start is None:
                return None
            return range(output.start, output.start + 1)
        if run[const.CONF_TRANSPORT] not in (Firmware.GENERIC, Firmware.WLED):
            return None
        start = run.get(const.CONF_START, 0)
        size = run.get(const.CONF_CHIP_COUNT, 1) * CHIPS[run[const.CONF_CHIP]].outputs
        return range(start * TRIPLET, (start + triplets_for(size)) * TRIPLET)

    async def async_receives(self, run: RunData) -> bool:
        """Return whether a run uses it, under whatever name."""
        own = self.connection
        if CONF_DEVICE in own and CONF_DEVICE in run:
            return await self._async_bus(own) == await self._async_bus(run)
        if CONF_MAC in own and CONF_MAC in run:
            return bool(own[CONF_MAC] == run[CONF_MAC])
        if own.get(CONF_PORT) != run.get(CONF_PORT):
            return False
        return await self._async_ip(own) == await self._async_ip(run)

    async def _async_bus(self, run: RunData) -> str:
        return await self.hass.async_add_executor_job(bus_of, run[CONF_DEVICE])

    async def _async_ip(self, run: RunData) -> str:
        """Return a run's IP address, or its name while that has none."""
        host = parse_address(run[CONF_HOST]).host
        try:
            return await async_ip_of(self.hass, host)
        except TransportError:
            return host
