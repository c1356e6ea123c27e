"""What our ESPHome firmware says about itself, and whether that suits a run."""

from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple, Self

from yarl import URL

from ...hardware.chips import CHIPS, Chip
from ..base import BridgeIssue, BridgeOutput, BridgeStatus
from ..reply import Reply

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
    """What an output has stored for working alone."""

    capacity: int
    standby: int
    """The CRC-32 of its stand-by frame, or 0."""
    saved: bool
    power_on: str
    lit: bool
    switched: Switch | None

    @property
    def is_blank(self) -> bool:
        """Return whether it has nothing with which it could light by itself."""
        return not (self.standby or self.lit) and self.power_on == "previous"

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
    paired: bool | None
    """None for firmware that cannot pair."""
    nonce: bytes
    packet_counters: Counter[int]
    """The highest counter that each output has taken from a signed packet."""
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
        outputs = {
            output.count("id", limit=_LAST_OUTPUT_ID): output
            for output in status.children("outputs", _LAST_OUTPUT_ID)
        }
        return cls(
            mac=status.mac("mac"),
            name=status.text("name", ""),
            version=status.text("ver"),
            uptime=status.number("uptime"),
            paired=status.flag("paired") if "paired" in status else None,
            nonce=bytes.fromhex(status.text("nonce", "")),
            packet_counters=Counter(
                {number: out.count("counter", 0) for number, out in outputs.items()}
            ),
            chip=chip or None,
            chips=status.count("chips", 0),
            outputs=tuple(
                BridgeOutput(
                    number=number,
                    capacity=output.count("capacity"),
                    follows_length=output.flag("follows_length"),
                    chip=chip if chip in CHIPS else None,
                )
                for number, output in outputs.items()
            ),
            lamps={
                number: LampStatus.parse(output)
                for number, output in outputs.items()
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
        issues = [BridgeIssue("esphome_outdated")] if self.paired is None else []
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
            elif self._timing_suits(chip):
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


def _page(host: str, port: int) -> str:
    # A browser has no use for the name of one of our interfaces.
    return str(URL.build(scheme="http", host=host.partition("%")[0], port=port))
