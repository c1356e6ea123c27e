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

# Each is at least what any build of WLED allows.
_MAX_LEDS = 16384
_MAX_LIST_LENGTH = 64


def _swap_and_order(reply: Reply) -> tuple[int, int]:
    """Read a colour order, whose upper four bits give white another place."""
    return divmod(reply.count("order", 0, limit=0xFF), 0x10)


@dataclass(frozen=True, kw_only=True)
class Info:
    """The reply to /json/info."""

    mac: str
    name: str
    version: str
    uptime: float
    live: bool
    led_count: int
    """Up to the end of the last output that it was able to start."""
    arch: str
    has_websocket: bool
    has_extra_maps: bool
    url: str = ""
    """Where its pages are, which the client adds."""
    booted_between: tuple[float, float] = (0, 0)
    """The earliest and latest time of its boot on our clock, which the client adds."""

    def has_rebooted_since(self, earlier: Info) -> bool:
        """Compare the boots, since two quick ones can leave the uptime no lower."""
        return self.booted_between[0] > earlier.booted_between[1]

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

    @classmethod
    def parse(cls, reply: Reply) -> Self:
        """Read the reply, or raise ValueError."""
        maps = reply.children("maps", _MAX_LIST_LENGTH)
        return cls(
            mac=reply.mac("mac"),
            name=reply.text("name", "WLED"),
            version=reply.text("ver"),
            uptime=reply.number("uptime", 0),
            live=reply.flag("live"),
            led_count=reply.child("leds").count("count", 0),
            arch=reply.text("arch", "").lower(),
            has_websocket=reply.number("ws", -1) >= 0,
            has_extra_maps=any(item.count("id", 0) for item in maps),
        )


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


@dataclass(frozen=True, kw_only=True)
class State:
    """The reply to /json/state."""

    own: OwnState
    live_override: bool
    """Whether WLED was told to ignore realtime data."""
    transition: int | None
    """In tenths of a second. Our writes end its fades, but leave this as it was."""
    segments: tuple[tuple[str, range, bool], ...]
    """The name of each that has one, its LEDs, and whether it is reversed."""

    @classmethod
    def parse(cls, reply: Reply) -> Self:
        """Read the reply, or raise ValueError."""
        return cls(
            own=OwnState.parse(reply),
            live_override=reply.count("lor", 0) != 0,
            transition=reply.count("transition") if "transition" in reply else None,
            segments=tuple(_named_segments(reply)),
        )


def _named_segments(state: Reply) -> Iterator[tuple[str, range, bool]]:
    # They are only offered at set-up, so odd ones are no reason to doubt the reply.
    with suppress(ValueError):
        for segment in state.children("seg", _MAX_LIST_LENGTH):
            if (name := segment.text("n", "").strip()) and "startY" not in segment:
                leds = range(segment.count("start"), segment.count("stop"))
                yield name, leds, segment.flag("rev")


@dataclass(frozen=True, kw_only=True)
class Output:
    """One LED output: a pin, or another device on the network."""

    number: int
    """As on WLED's settings page, from 1."""
    start: int
    length: int
    type: int
    order: int
    white_swap: int
    reverse: bool
    skip: int
    """The dark LEDs that it sends first, which its length does not count."""
    limited: bool
    own_limit_ma: int

    @property
    def stop(self) -> int:
        """Return the first LED after this output."""
        return self.start + self.length

    @property
    def leds(self) -> range:
        """Return the LEDs that it drives."""
        return range(self.start, self.stop)

    @classmethod
    def parse(cls, number: int, reply: Reply, led: Reply) -> Self:
        """Read an entry of hw.led.ins, or raise ValueError."""
        # The limiter's figures moved from hw.led to each output in 0.15.
        led_ma = reply.count("ledma", led.count("ledma", 55))
        supply_ma = led.count("maxpwr", 0) or reply.count("maxpwr", 0)
        white_swap, order = _swap_and_order(reply)
        return cls(
            number=number,
            start=reply.count("start", 0, limit=_MAX_LEDS),
            length=reply.count("len", limit=_MAX_LEDS),
            type=reply.count("type"),
            reverse=reply.flag("rev"),
            skip=reply.count("skip", 0, limit=_MAX_LEDS),
            limited=bool(led_ma and supply_ma),
            own_limit_ma=reply.count("maxpwr", 0),
            order=order,
            white_swap=white_swap,
        )


def reach(outputs: Iterable[Output], start: int) -> int:
    """Return the first LED from `start` on that none of some outputs drives."""
    stop = start
    for output in sorted(outputs, key=lambda output: output.start):
        if output.start <= stop:
            stop = max(stop, output.stop)
    return stop


@dataclass(frozen=True, kw_only=True)
class OrderOverride:
    """A range of LEDs with a colour order of its own."""

    start: int
    stop: int
    order: int
    white_swap: int

    @classmethod
    def parse(cls, reply: Reply) -> Self:
        """Read an entry of hw.com, or raise ValueError."""
        start = reply.count("start", 0)
        stop = start + reply.count("len", 0)
        white_swap, order = _swap_and_order(reply)
        return cls(start=start, stop=stop, order=order, white_swap=white_swap)


@dataclass(frozen=True, kw_only=True)
class Config:
    """The reply to /json/cfg."""

    outputs: tuple[Output, ...]
    """Those that drive LEDs on its own pins."""
    ends: tuple[int, ...]
    """Where each output stops, by its number, also one that goes to the network."""
    first_led: int
    """0, unless the LEDs up to the first pin's go out to the network."""
    limit_ma: int
    """The current limit for all outputs together, or 0."""
    overrides: tuple[OrderOverride, ...]
    buffered: bool
    """Whether overrides count LEDs before an output reverses and skips them."""
    force_max_brightness: bool
    brightness_factor: int
    realtime_gamma: bool
    white_balance: bool
    matrix: bool
    respect_maps: bool
    main_segment_only: bool
    offset: float
    dmx_address: int
    skip_out_of_sequence: bool
    clock_leds: range
    boot: OwnState
    boot_preset: int

    def started(self, led_count: int) -> int:
        """Return how many outputs run: WLED stops at the first that does not fit."""
        return len(list(takewhile(lambda end: end <= led_count, self.ends)))

    @classmethod
    def parse(cls, reply: Reply) -> Self:
        """Read the reply, or raise ValueError."""
        hardware, light, boot = map(reply.child, ("hw", "light", "def"))
        led = hardware.child("led")
        live = reply.child("if").child("live")
        if "ins" not in led:
            raise ValueError("no outputs")
        listed = enumerate(led.children("ins", _MAX_LIST_LENGTH), 1)
        outputs = [Output.parse(*output, led) for output in listed]
        pins = [out for out in outputs if out.length and out.type < _FIRST_NETWORK_TYPE]
        lowest = min((out.start for out in pins), default=0)
        overrides = hardware.children("com", _MAX_LIST_LENGTH)
        color_gamma = light.child("gc").number("col", 2.8)
        return cls(
            outputs=tuple(pins),
            ends=tuple(out.stop for out in outputs),
            first_led=lowest if reach(outputs, 0) >= lowest else 0,
            limit_ma=led.count("maxpwr", 0),
            overrides=tuple(map(OrderOverride.parse, overrides)),
            buffered=led.flag("ld"),
            force_max_brightness=live.flag("maxbri"),
            brightness_factor=light.count("scale-bri", 100),
            realtime_gamma=not live.flag("no-gc", default=True) and color_gamma != 1,
            white_balance=led.flag("cct"),
            matrix="matrix" in led,
            # 0.14 has no such setting, and always applies maps.
            respect_maps=live.flag("rlm", default=True),
            main_segment_only=live.flag("mso"),
            offset=live.number("offset", 0),
            dmx_address=live.child("dmx").count("addr", 1),
            skip_out_of_sequence=live.child("dmx").flag("seqskip"),
            clock_leds=_clock_leds(reply.child("ol")),
            boot=OwnState.parse(boot),
            boot_preset=boot.count("ps", 0),
        )


def _clock_leds(overlay: Reply) -> range:
    """Return the LEDs on which the analog clock can draw."""
    if overlay.count("clock", 0) != _ANALOG_CLOCK:
        return range(0)
    ends = overlay.count("min", 0), overlay.count("max", _MAX_LEDS)
    twelve = overlay.count("o12pix", 0)
    return range(min(*ends, twelve), max(*ends, twelve) + 1)
