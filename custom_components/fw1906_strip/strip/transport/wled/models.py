"""The parts of WLED's replies that matter here, for 0.14 to 16."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import takewhile
from typing import Self

from ..reply import Reply

FULL_BRIGHTNESS = 255
TYPE_WS281X = 22
TYPE_FW1906 = 28
ONE_WIRE_TYPES = range(16, 40)
CHIP_OF_TYPE = {TYPE_FW1906: "fw1906", 30: "sk6812", 32: "ws2805"}
"""The types on which one of WLED's LEDs is a whole chip of more than three outputs."""
MAX_LEDS_PER_OUTPUT = 2048
_FIRST_NETWORK_TYPE = 80
_ANALOG_CLOCK = 1
# WLED counts whole seconds, and its clock drifts from ours.
_UPTIME_ROUNDING = 1.1

# Each is at least what any build of WLED allows.
_MAX_LEDS = 16384
_MAX_LIST_LENGTH = 64


def _swap_and_order(reply: Reply) -> tuple[int, int]:
    """Read a colour order, whose upper four bits give white another place."""
    return divmod(reply.count("order", 0, limit=0xFF), 0x10)


class Info:
    """The reply to /json/info."""

    def __init__(
        self, reply: Reply, url: str, asked_at: float, answered_at: float
    ) -> None:
        """Read the reply, or raise ValueError. The times are the event loop's."""
        self.mac: str = reply.mac("mac")
        self.name: str = reply.text("name", "WLED")
        self.version: str = reply.text("ver")
        self.uptime: float = reply.number("uptime", 0)
        self.live: bool = reply.flag("live")
        self.led_count: int = reply.child("leds").count("count", 0)
        """Up to the end of the last output that it was able to start."""
        self.arch: str = reply.text("arch", "").lower()
        self.has_websocket: bool = reply.number("ws", -1) >= 0
        maps = reply.children("maps", _MAX_LIST_LENGTH)
        self.has_extra_maps: bool = any(item.count("id", 0) for item in maps)
        self.url = url
        """The address of its web page."""
        self._earliest_boot = asked_at - self.uptime - _UPTIME_ROUNDING
        self.latest_boot = answered_at - self.uptime

    def has_rebooted_since(self, earlier: Info) -> bool:
        """Compare the boots, since two quick ones can leave the uptime no lower."""
        return self._earliest_boot > earlier.latest_boot

    @property
    def max_leds(self) -> int:
        """Return the most LEDs that the stock build takes, if they fit in memory."""
        before_16 = self.version.startswith("0.")
        if self.arch == "esp8266":
            return 1664 if before_16 else 1536
        if self.arch.startswith("esp32-s2") and not self.version.startswith("0.14"):
            return 2048
        return 8192 if before_16 else _MAX_LEDS

    @staticmethod
    def describes_wled(reply: Reply) -> bool:
        """Tell WLED by its fields, because vendors change the brand."""
        return "ver" in reply and ("leds" in reply or "brand" in reply)


@dataclass(frozen=True, kw_only=True)
class OwnState:
    """The switch and the slider of WLED's own light."""

    on: bool
    brightness: int

    @classmethod
    def parse(cls, reply: Reply) -> Self:
        """Read /json/state or the defaults for booting, or raise ValueError."""
        brightness = reply.count("bri", 128, limit=FULL_BRIGHTNESS)
        # A brightness of 0 means off, so WLED boots at its usual one instead.
        return cls(on=reply.flag("on", default=True), brightness=brightness or 128)


class State:
    """The reply to /json/state."""

    def __init__(self, reply: Reply) -> None:
        """Read the reply, or raise ValueError."""
        self.own: OwnState = OwnState.parse(reply)
        self.live_override: bool = reply.count("lor", 0) != 0
        """Whether WLED was told to ignore realtime data."""
        has_fades = "transition" in reply
        self.transition: int | None = reply.count("transition") if has_fades else None
        """In tenths of a second. Our writes end its fades, but leave this as it was."""
        self.segments: list[tuple[str, range, bool]] = list(_named_segments(reply))
        """The name of each that has one, its LEDs, and whether it is reversed."""


def _named_segments(state: Reply) -> Iterator[tuple[str, range, bool]]:
    # They are only offered at set-up, so odd ones are no reason to doubt the reply.
    with suppress(ValueError):
        for segment in state.children("seg", _MAX_LIST_LENGTH):
            if (name := segment.text("n", "").strip()) and "startY" not in segment:
                leds = range(segment.count("start"), segment.count("stop"))
                yield name, leds, segment.flag("rev")


class Output:
    """One LED output: a pin, or another device on the network."""

    def __init__(self, number: int, reply: Reply, led: Reply) -> None:
        """Read an entry of hw.led.ins, or raise ValueError."""
        self.number = number
        """As on WLED's settings page, from 1."""
        self.start: int = reply.count("start", 0, limit=_MAX_LEDS)
        self.length: int = reply.count("len", limit=_MAX_LEDS)
        self.stop: int = self.start + self.length
        self.leds: range = range(self.start, self.stop)
        self.type: int = reply.count("type")
        self.white_swap, self.order = _swap_and_order(reply)
        self.reverse: bool = reply.flag("rev")
        self.skip: int = reply.count("skip", 0, limit=_MAX_LEDS)
        """The dark LEDs that it sends first, which its length does not count."""
        # The limiter's figures moved from hw.led to each output in 0.15.
        self.own_limit_ma: int = reply.count("maxpwr", 0)
        led_ma = reply.count("ledma", led.count("ledma", 55))
        supply_ma = led.count("maxpwr", 0) or self.own_limit_ma
        self.limited: bool = bool(led_ma and supply_ma)


def reach(outputs: Iterable[Output], start: int) -> int:
    """Return the first LED from `start` on that none of some outputs drives."""
    stop = start
    for output in sorted(outputs, key=lambda output: output.start):
        if output.start <= stop:
            stop = max(stop, output.stop)
    return stop


class OrderOverride:
    """A range of LEDs with a colour order of its own."""

    def __init__(self, reply: Reply) -> None:
        """Read an entry of hw.com, or raise ValueError."""
        self.start: int = reply.count("start", 0)
        self.stop: int = self.start + reply.count("len", 0)
        self.white_swap, self.order = _swap_and_order(reply)


class Config:
    """The reply to /json/cfg."""

    def __init__(self, reply: Reply) -> None:
        """Read the reply, or raise ValueError."""
        hardware, light, boot = map(reply.child, ("hw", "light", "def"))
        led = hardware.child("led")
        if "ins" not in led:
            raise ValueError("no outputs")
        listed = enumerate(led.children("ins", _MAX_LIST_LENGTH), 1)
        outputs = [Output(*output, led) for output in listed]
        pins = [out for out in outputs if out.length and out.type < _FIRST_NETWORK_TYPE]
        self.outputs: list[Output] = pins
        """Those that drive LEDs on its own pins."""
        self.ends: list[int] = [out.stop for out in outputs]
        """Where each output stops, by its number, also one that goes to the network."""
        lowest = min((out.start for out in pins), default=0)
        self.first_led: int = lowest if reach(outputs, 0) >= lowest else 0
        """0, unless the LEDs up to the first pin's go out to the network."""
        self.limit_ma: int = led.count("maxpwr", 0)
        """The current limit for all outputs together, or 0."""
        overrides = hardware.children("com", _MAX_LIST_LENGTH)
        self.overrides: list[OrderOverride] = list(map(OrderOverride, overrides))
        self.buffered: bool = led.flag("ld")
        """Whether overrides count LEDs before an output reverses and skips them."""
        self.white_balance: bool = led.flag("cct")
        self.matrix: bool = "matrix" in led

        live = reply.child("if").child("live")
        self.force_max_brightness: bool = live.flag("maxbri")
        self.brightness_factor: int = light.count("scale-bri", 100)
        has_gamma = light.child("gc").number("col", 2.8) != 1
        self.realtime_gamma: bool = not live.flag("no-gc", default=True) and has_gamma
        # 0.14 has no such setting, and always applies maps.
        self.respect_maps: bool = live.flag("rlm", default=True)
        self.main_segment_only: bool = live.flag("mso")
        self.offset: float = live.number("offset", 0)
        self.dmx_address: int = live.child("dmx").count("addr", 1)
        self.skip_out_of_sequence: bool = live.child("dmx").flag("seqskip")
        self.clock_leds: range = _clock_leds(reply.child("ol"))
        self.boot: OwnState = OwnState.parse(boot)
        self.boot_preset: int = boot.count("ps", 0)

    def started(self, led_count: int) -> int:
        """Return how many outputs run: WLED stops at the first that does not fit."""
        return len(list(takewhile(lambda end: end <= led_count, self.ends)))


def _clock_leds(overlay: Reply) -> range:
    """Return the LEDs on which the analog clock can draw."""
    if overlay.count("clock", 0) != _ANALOG_CLOCK:
        return range(0)
    ends = overlay.count("min", 0), overlay.count("max", _MAX_LEDS)
    twelve = overlay.count("o12pix", 0)
    return range(min(*ends, twelve), max(*ends, twelve) + 1)
