"""What our ESPHome firmware says about itself, and whether that suits a run."""

from collections import Counter
from typing import NamedTuple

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
    """A turn-on or turn-off that the bridge made by itself, as for its button."""

    id: int
    on: bool
    age: float


class LampStatus:
    """What an output has stored for working without Home Assistant."""

    def __init__(self, output: Reply) -> None:
        """Read an output's status, or raise ValueError."""
        self.capacity: int = output.count("capacity")
        self.standby: int = output.count("standby")
        """The CRC-32 of its stand-by frame, or 0."""
        self.saved: bool = output.flag("saved")
        self.power_on: str = output.text("power_on", "")
        self.lit: bool = output.flag("lit")
        self.switched: Switch | None = None
        if "switched" in output:
            made = output.child("switched")
            self.switched = Switch(
                made.count("id"), made.flag("on"), made.number("age")
            )

    @property
    def is_blank(self) -> bool:
        """Return whether it has nothing with which it could light by itself."""
        return not (self.standby or self.lit) and self.power_on == "previous"


class FirmwareStatus:
    """The firmware's reply to a status query."""

    def __init__(self, reply: Reply, host: str) -> None:
        """Read the reply, or raise ValueError if it is not our firmware's."""
        status = reply.child("status")
        if status.text("man") != _MAKER:
            raise ValueError("another maker")
        outputs = {
            output.count("id", limit=_LAST_OUTPUT_ID): output
            for output in status.children("outputs", _LAST_OUTPUT_ID)
        }
        self.mac: str = status.mac("mac")
        self.paired: bool | None = status.flag("paired") if "paired" in status else None
        """None for firmware that cannot pair."""
        self.nonce: bytes = bytes.fromhex(status.text("nonce", ""))
        self.packet_counters: Counter[int] = Counter(
            {number: out.count("counter", 0) for number, out in outputs.items()}
        )
        """The highest counter that each output has taken from a signed packet."""
        self.lamps: dict[int, LampStatus] = {
            number: LampStatus(output)
            for number, output in outputs.items()
            if "standby" in output
        }
        """By the output's number. Firmware 1.1.0 has none."""
        self._chip: str | None = status.text("chip", "") or None
        """The chip that it was built for, if its configuration names one."""
        self._chips: int = status.count("chips", 0)
        """The fixed length of the first output, or 0."""
        # A newer firmware may name a chip that we do not know.
        chip = self._chip if self._chip in CHIPS else None
        self._outputs: dict[int, BridgeOutput] = {
            number: BridgeOutput(
                number=number,
                capacity=output.count("capacity"),
                follows_length=output.flag("follows_length"),
                chip=chip,
            )
            for number, output in outputs.items()
        }
        counters = status.child("counters")
        web_port = status.count("web_port", 0, limit=_LAST_PORT)
        self.bridge = BridgeStatus(
            mac=self.mac,
            name=status.text("name", ""),
            version=status.text("ver"),
            uptime=status.number("uptime"),
            chip=chip,
            capacity=self._outputs[1].capacity if 1 in outputs else None,
            outputs=tuple(self._outputs.values()),
            url=_page(host, web_port) if web_port else None,
            counters={key: counters.count(key) for key in _COUNTERS if key in counters},
        )

    def check(self, number: int, chip: Chip, count: int) -> tuple[BridgeIssue, ...]:
        """Return what keeps an output from driving this many of a chip."""
        issues = [BridgeIssue("esphome_outdated")] if self.paired is None else []
        if not self._timing_suits(chip):
            issues.append(self._wrong_chip(chip))
        if (output := self._outputs.get(number)) is None:
            names = {"output": str(number)}
            issues.append(BridgeIssue("esphome_no_output", names))
        elif (room := output.capacity // chip.outputs) < count:
            counts = {"chips": str(room), "needed": str(count), "output": str(number)}
            if output.follows_length:
                issues.append(BridgeIssue("esphome_over_capacity", counts))
            elif self._chips < count:
                issues.append(BridgeIssue("esphome_too_short", counts))
            elif self._timing_suits(chip):
                # The count is right, but for a chip with fewer outputs.
                issues.append(self._wrong_chip(chip))
        return tuple(issues)

    def _timing_suits(self, chip: Chip) -> bool:
        return (self._chip == _OWN_TIMING) == (chip.key == _OWN_TIMING)

    def _wrong_chip(self, chip: Chip) -> BridgeIssue:
        if self._chip is None:
            return BridgeIssue("esphome_own_timing", {"chip": chip.key})
        return BridgeIssue(
            "esphome_wrong_chip", {"found": self._chip, "chip": chip.key}
        )


def _page(host: str, port: int) -> str:
    # A browser has no use for the name of one of our interfaces.
    return str(URL.build(scheme="http", host=host.partition("%")[0], port=port))
