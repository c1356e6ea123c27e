"""What our ESPHome firmware says about itself, and whether that suits a run."""

from dataclasses import dataclass
from typing import NamedTuple, Self

from yarl import URL

from ...hardware.chips import CHIPS, Chip
from ..base import BridgeIssue, BridgeOutput, BridgeStatus
from ..wled.reply import Reply

_MAKER = "fw1906_strip"
_COUNTERS = ("frames", "incomplete", "malformed", "refused")
_LAST_OUTPUT_ID = 249
_LAST_PORT = 65535
_OWN_TIMING = "everlight"
"""The one chip that the firmware's usual pulses do not suit."""


class Switch(NamedTuple):
    """A switch that the bridge made by itself."""

    id: int
    on: bool
    age: float


@dataclass(frozen=True, kw_only=True)
class LampStatus:
    """What an output holds for working alone, from firmware 1.2.0 on."""

    capacity: int
    standby: int
    """The CRC-32 of its stand-by frame, or 0."""
    saved: bool
    power_on: str
    lit: bool
    switched: Switch | None

    @classmethod
    def parse(cls, output: Reply) -> Self:
        """Read an output's status, or raise ValueError."""
        switched = None
        if "switched" in output:
            made = output.child("switched")
            switched = Switch(made.count("id"), made.flag("on"), made.number("age"))
        return cls(
            capacity=output.count("capacity"),
            standby=output.count("standby"),
            saved=output.flag("saved"),
            power_on=output.text("power_on", ""),
            lit=output.flag("lit"),
            switched=switched,
        )


@dataclass(frozen=True, kw_only=True)
class FirmwareStatus:
    """The firmware's reply to a status query."""

    mac: str
    name: str
    version: str
    uptime: float
    chip: str | None
    """The chip that it was built for, if its configuration names one."""
    chips: int
    """The fixed length of the first output, or 0."""
    outputs: tuple[BridgeOutput, ...]
    lamps: dict[int, LampStatus]
    """By the output's number."""
    url: str | None
    counters: dict[str, int]

    @classmethod
    def parse(cls, reply: Reply, host: str) -> Self:
        """Read the reply, or raise ValueError if it is not our firmware's."""
        status = reply.child("status")
        if status.text("man") != _MAKER:
            raise ValueError("another maker")
        chip = status.text("chip", "")
        counters = status.child("counters")
        web_port = status.count("web_port", 0, limit=_LAST_PORT)
        return cls(
            mac=status.mac("mac"),
            name=status.text("name", ""),
            version=status.text("ver"),
            uptime=status.number("uptime"),
            chip=chip or None,
            chips=status.count("chips", 0),
            outputs=_parse_outputs(status),
            lamps={
                output.count("id"): LampStatus.parse(output)
                for output in status.children("outputs", _LAST_OUTPUT_ID)
                if "standby" in output
            },
            url=_page(host, web_port) if web_port else None,
            counters={key: counters.count(key) for key in _COUNTERS if key in counters},
        )

    def describe(self, issues: tuple[BridgeIssue, ...] = ()) -> BridgeStatus:
        """Return the status, less a chip that only a newer firmware knows."""
        first = self._output(1)
        return BridgeStatus(
            mac=self.mac,
            name=self.name,
            version=self.version,
            uptime=self.uptime,
            chip=self.chip if self.chip in CHIPS else None,
            capacity=first.capacity if first else None,
            outputs=self.outputs,
            url=self.url,
            counters=self.counters,
            issues=issues,
        )

    def check(self, number: int, chip: Chip, count: int) -> tuple[BridgeIssue, ...]:
        """Return what keeps an output from driving this many of a chip."""
        issues = []
        if not self._timing_suits(chip):
            issues.append(self._wrong_chip(chip))
        output = self._output(number)
        if output is None:
            names = {"output": str(number)}
            issues.append(BridgeIssue("esphome_no_output", names))
        elif (room := output.capacity // chip.outputs) < count:
            counts = {"chips": str(room), "needed": str(count), "output": str(number)}
            if output.follows_length:
                issues.append(BridgeIssue("esphome_over_capacity", counts))
            elif self.chips < count:
                issues.append(BridgeIssue("esphome_too_short", counts))
            elif not issues:
                # The count is right, but for a chip with fewer outputs.
                issues.append(self._wrong_chip(chip))
        return tuple(issues)

    def _output(self, number: int) -> BridgeOutput | None:
        return next((out for out in self.outputs if out.number == number), None)

    def _timing_suits(self, chip: Chip) -> bool:
        return (self.chip == _OWN_TIMING) == (chip.key == _OWN_TIMING)

    def _wrong_chip(self, chip: Chip) -> BridgeIssue:
        if self.chip is None:
            return BridgeIssue("esphome_own_timing", {"chip": chip.key})
        return BridgeIssue("esphome_wrong_chip", {"found": self.chip, "chip": chip.key})


def _parse_outputs(status: Reply) -> tuple[BridgeOutput, ...]:
    if "outputs" not in status:
        # Version 1.0.0 has one output, of a fixed length.
        chip, count = CHIPS.get(status.text("chip")), status.count("chips")
        if chip is None:
            return ()
        return (BridgeOutput(number=1, capacity=chip.outputs * count, chip=chip.key),)
    key = status.text("chip", "")
    return tuple(
        BridgeOutput(
            number=output.count("id", limit=_LAST_OUTPUT_ID),
            capacity=output.count("capacity"),
            follows_length=output.flag("follows_length"),
            chip=key if key in CHIPS else None,
        )
        for output in status.children("outputs", _LAST_OUTPUT_ID)
    )


def _page(host: str, port: int) -> str:
    # A browser has no use for the name of one of our interfaces.
    return str(URL.build(scheme="http", host=host.partition("%")[0], port=port))
