"""A run as the forms have described it so far."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any, Self

from homeassistant.config_entries import ConfigSubentryData
from homeassistant.const import CONF_DEVICE, CONF_HOST, CONF_MAC, CONF_PORT
from homeassistant.core import HomeAssistant, callback

from ..const import (
    CONF_CHIP,
    CONF_CHIP_COUNT,
    CONF_CLOCK_HZ,
    CONF_MAX_CURRENT_MA,
    CONF_OUTPUT,
    CONF_SKIP,
    CONF_START,
    CONF_TRANSPORT,
    CONF_WIRING,
)
from ..runtime.configuration import RunData, default_options, run_of
from ..runtime.connections.transports import create_transport, first_chips_skipped
from ..runtime.controller import StripConfigEntry
from ..strip.hardware.chips import CHIPS, Chip
from ..strip.hardware.layout import MAX_CHIPS, Run
from ..strip.hardware.ranges import format_ranges, parse_numbers, ranges_of
from ..strip.transport.base import BridgeOutput, TransportError
from ..strip.transport.ddp_packet import TRIPLET
from ..strip.transport.identify import Firmware
from .receiver import Receiver, StoredRun, runs_of

DEFAULT_CHIP = next(iter(CHIPS))
CONNECTION = CONF_TRANSPORT, CONF_HOST, CONF_PORT, CONF_MAC, CONF_DEVICE, CONF_CLOCK_HZ
ADDRESS = CONF_HOST, CONF_PORT
PLACE = CONF_OUTPUT, CONF_START
LENGTH_ERRORS = {"spi_bufsiz", "spi_too_long"}


@dataclass
class Draft:
    """The first run of a new strip, a further run, or a run that is being changed."""

    receiver: Receiver
    name: str
    entry: StripConfigEntry | None = None
    replaces: StoredRun | None = None
    fields: dict[str, Any] = field(default_factory=lambda: {CONF_CHIP: DEFAULT_CHIP})
    """The run's data without its connection. An uncounted run has no chip count."""
    options: dict[str, Any] = field(default_factory=dict)
    """The answers that become options of the strip."""
    old_options: dict[str, Any] = field(default_factory=dict)
    """The strip's options when the forms were opened, which another tab may change."""
    new_segments: list[ConfigSubentryData] = field(default_factory=list)
    companions: list[StoredRun] = field(default_factory=list)
    """The other runs at the run's old address, each changed to the new one."""
    moves_together: bool = True
    rewires: bool = False
    """Whether the strip's other runs are to get the same kinds of LED."""
    rewired: list[StoredRun] = field(default_factory=list)

    @classmethod
    def of(cls, hass: HomeAssistant, run: StoredRun) -> Self:
        """Return a draft that starts as a stored run is."""
        fields = dict(run.data)
        connection = {key: fields.pop(key) for key in CONNECTION if key in fields}
        name = run.stored_in.title
        options = default_options(CHIPS[fields[CONF_CHIP]]) | run.entry.options
        receiver = Receiver(hass, connection)
        return cls(receiver, name, run.entry, run, fields, old_options=options)

    @property
    def data(self) -> dict[str, Any]:
        """Return the run's data."""
        return self.receiver.connection | self.fields

    @property
    def other_changes(self) -> list[StoredRun]:
        """Return the other runs that are saved with this one."""
        runs = [*(self.companions if self.moves_together else ()), *self.rewired]
        return [run for run in runs if run.exists(self.receiver.hass)]

    @property
    def chip(self) -> Chip:
        """Return the kind of chip."""
        return CHIPS[self.fields[CONF_CHIP]]

    @property
    def wiring(self) -> str | None:
        """Return the wiring, if one is known that suits the chip."""
        letters: str = self.fields.get(CONF_WIRING, "")
        return letters if len(letters) == self.chip.outputs else None

    @property
    def is_first(self) -> bool:
        """Return whether the run is the first of its strip."""
        return self.replaces.subentry is None if self.replaces else self.entry is None

    @property
    def other_runs(self) -> list[StoredRun]:
        """Return the strip's other runs, as they would be."""
        return self.as_planned(runs_of(self.entry) if self.entry else [])

    @property
    def neighbors(self) -> list[StoredRun]:
        """Return the receiver's other runs, of any strip, as they would be."""
        here = self.receiver.runs
        moving = self.companions if self.moves_together else []
        arriving = [run for run in moving if not any(map(run.is_same, here))]
        return self.as_planned([*here, *arriving])

    @property
    def stays(self) -> bool:
        """Return whether the run that is being changed is on this receiver already."""
        return any(run.is_same(self.replaces) for run in self.receiver.runs)

    @property
    def free_outputs(self) -> list[BridgeOutput]:
        """Return the outputs that no other run uses."""
        outputs = self.receiver.outputs.values()
        return [
            out for out in outputs if not self.in_the_way({CONF_OUTPUT: out.number})
        ]

    @property
    def is_shut_out(self) -> bool:
        """Return whether other runs leave no place on the receiver."""
        if self.receiver.is_plain:
            transport = self.receiver.connection[CONF_TRANSPORT]
            return any(run.data[CONF_TRANSPORT] != transport for run in self.neighbors)
        return bool(self.neighbors) and not self.free_outputs

    @property
    def output(self) -> BridgeOutput | None:
        """Return the bridge's output on which the run starts."""
        outputs = self.receiver.outputs
        if CONF_OUTPUT in self.fields:
            return outputs.get(self.fields[CONF_OUTPUT])
        return next((out for out in outputs.values() if not out.start), None)

    @property
    def capacity(self) -> int | None:
        """Return how many of the chips the bridge is set up for, if it says."""
        if (status := self.receiver.status) is None:
            return None
        chosen = self.output if CONF_OUTPUT in self.fields else None
        if (size := (chosen or status).capacity) is None:
            return None
        return (size + self.skipped_by_bridge) // self.chip.outputs

    @property
    def skipped_by_bridge(self) -> int:
        """Return the bytes of the first skipped chips that a WLED skips by itself."""
        dark = first_chips_skipped(self.fields) * self.chip.outputs
        return min(dark, self.output.skipped if self.output else 0)

    @property
    def takes_over_wled(self) -> bool:
        """Return whether the run is new on a WLED."""
        return self.data.get(CONF_TRANSPORT) == Firmware.WLED and not self.stays

    @property
    def stored_options(self) -> dict[str, Any]:
        """Return the strip's present options, with the answers that were changed."""
        shown = default_options(self.chip) | self.old_options
        changed = {k: v for k, v in self.options.items() if v != shown[k]}
        return {**(self.entry.options if self.entry else {}), **changed}

    def changed(self, fields: RunData) -> Self:
        """Return a copy in which some fields differ."""
        return replace(self, fields={**self.fields, **fields})

    def likely_runs(self, chip_count: int) -> tuple[Run, ...]:
        """Return the strip's runs, with the usual wiring if this one has none yet."""
        wiring = {CONF_WIRING: self.wiring or self.chip.wirings[0]}
        others = (run.data for run in self.other_runs)
        return tuple(map(run_of, [self.data_for(chip_count) | wiring, *others]))

    def in_the_way(self, changes: RunData | None = None) -> StoredRun | None:
        """Return a run that has some of the LEDs that this one would drive."""
        data = self.data | dict(changes or {})
        overlap = self.receiver.overlap
        return next((run for run in self.neighbors if overlap(data, run.data)), None)

    def as_planned(self, runs: Iterable[StoredRun]) -> list[StoredRun]:
        """Return some runs as they would be saved, without the one being changed."""
        planned = [run for run in runs if not run.is_same(self.replaces)]
        for change in self.other_changes:
            planned = [
                run.changed(change.changes) if run.is_same(change) else run
                for run in planned
            ]
        return planned

    @callback
    def async_save_others(self) -> None:
        """Store what changes in other runs."""
        for run in self.other_changes:
            run.async_save(self.receiver.hass)

    def covered_position(self, data: RunData) -> int | None:
        """Return the position of the run being changed, if the data has its LEDs."""
        for run in runs_of(self.entry) if self.entry and self.stays else ():
            if run.is_same(self.replaces) and self.receiver.overlap(data, run.data):
                return run.position
        return None

    async def async_find_companions(self) -> None:
        """Look up the runs that share a receiver whose address was just changed."""
        if self.replaces is None:
            return
        old, new = Draft.of(self.receiver.hass, self.replaces), self.receiver
        before, after = old.receiver.connection, new.connection
        if new.is_plain:
            # It cannot say who it is, but an address in use is another receiver's.
            has_moved = old.receiver.is_plain and not new.runs
        else:
            has_moved = CONF_MAC in after and before.get(CONF_MAC) == after[CONF_MAC]
        if not has_moved:
            return
        await old.receiver.async_find_runs()
        self.companions = []
        for run in old.neighbors:
            # A run that knows the receiver by another name keeps that name.
            keys = (
                key for key in ADDRESS if run.data[key] == before[key] != after[key]
            )
            if changes := {key: after[key] for key in keys}:
                self.companions.append(run.changed(changes))

    def suggest_place(self) -> None:
        """Suggest a free output or start, and the bridge's own chips and limit."""
        if self._can_keep_place:
            return
        for key in PLACE:
            self.fields.pop(key, None)
        if self.receiver.is_plain and self.neighbors:
            ends = (stretch.stop for stretch in self._taken())
            self.fields[CONF_START] = max(ends) // TRIPLET
        if (status := self.receiver.status) is None:
            return
        output = min(
            self.free_outputs, key=lambda out: out.chip != DEFAULT_CHIP, default=None
        )
        if output and self.receiver.has_choice:
            self.fields[CONF_OUTPUT] = output.number
        if self.replaces:
            return
        self.fields[CONF_CHIP] = (output or status).chip or self.fields[CONF_CHIP]
        if output and output.limit_ma and self.is_first:
            self.options[CONF_MAX_CURRENT_MA] = output.limit_ma
        if self.capacity and not (output and output.follows_length):
            self.fields[CONF_CHIP_COUNT] = min(self.capacity, MAX_CHIPS)

    def data_for(self, chip_count: int) -> dict[str, Any]:
        """Return the run's data as it would be with another number of chips."""
        skipped = sorted(parse_numbers(self.fields.get(CONF_SKIP, ""), MAX_CHIPS))
        skip = format_ranges(ranges_of(chip for chip in skipped if chip < chip_count))
        return self.data | {CONF_CHIP_COUNT: chip_count, CONF_SKIP: skip}

    async def async_probe(self, chip_count: int) -> None:
        """Renew the status, or raise TransportError if a frame would be too long."""
        transport = create_transport(self.receiver.hass, self.data_for(chip_count))
        try:
            self.receiver.status = await transport.probe()
        except TransportError as err:
            # Being out of reach is no reason to refuse a length.
            if err.key in LENGTH_ERRORS:
                raise
        finally:
            await transport.close()

    async def async_room(self) -> int:
        """Return the most chips that the run could have where it is connected."""
        room = MAX_CHIPS
        # A length that fits one SPI transfer may still be past the kernel's buffer.
        for _ in LENGTH_ERRORS:
            try:
                await self.async_probe(room)
                break
            except TransportError as err:
                room = int(err.placeholders["max_chips"])
        if own := self.receiver.stretch(self.data):
            gaps = (other.start - own.start for other in self._taken())
            room = min([room, *(gap // self.chip.outputs for gap in gaps if gap > 0)])
        return max(min(room, self.capacity or room), 1)

    def _taken(self) -> list[range]:
        stretches = (self.receiver.stretch(run.data) for run in self.neighbors)
        return [stretch for stretch in stretches if stretch]

    @property
    def _can_keep_place(self) -> bool:
        if self.replaces is None:
            return False
        if self.receiver.is_plain:
            was_plain = self.replaces.data[CONF_TRANSPORT] == Firmware.GENERIC
            return was_plain and not self.in_the_way()
        free = [output.number for output in self.free_outputs]
        return self.receiver.has_choice and self.fields.get(CONF_OUTPUT) in free
