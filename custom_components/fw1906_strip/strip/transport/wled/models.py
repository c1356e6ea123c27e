"""The parts of WLED's replies that matter here, for 0.14 to 16."""

from dataclasses import dataclass
from typing import Self

from .reply import Reply

BYTES_PER_LED = 3
TYPE_WS281X = 22
TYPE_FW1906 = 28
ONE_WIRE_TYPES = range(16, 40)
CHIP_OF_TYPE = {TYPE_FW1906: "fw1906", 30: "sk6812", 32: "ws2805"}
"""The types on which one of WLED's LEDs is a whole chip of more than three outputs."""

COLOR_ORDERS = ("GRB", "RGB", "BRG", "RBG", "BGR", "GBR")

# Each is at least what any build of WLED allows.
_MAX_LEDS = 16384
_MAX_LIST_LENGTH = 64


def _color_order(reply: Reply) -> str:
    # The upper four bits place a white channel. An unknown order acts as GRB.
    index = reply.count("order", 0) & 0x0F
    return COLOR_ORDERS[index if index < len(COLOR_ORDERS) else 0]


@dataclass(frozen=True, kw_only=True)
class Info:
    """The reply to /json/info."""

    mac: str
    name: str
    version: str
    uptime: float
    live: bool
    has_extra_maps: bool
    url: str = ""
    """Where its pages are, which the client adds."""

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
            has_extra_maps=any(item.count("id", 0) for item in maps),
        )


@dataclass(frozen=True, kw_only=True)
class Output:
    """One LED output, that is, one data pin."""

    number: int
    """As on WLED's settings page, from 1."""
    start: int
    length: int
    type: int
    order: str
    reverse: bool
    skip: int
    limited: bool

    @property
    def stop(self) -> int:
        """Return the first LED after this output."""
        return self.start + self.length

    @classmethod
    def parse(cls, number: int, reply: Reply, led: Reply) -> Self:
        """Read an entry of hw.led.ins, or raise ValueError."""
        # The limiter's figures moved from hw.led to each output in 0.15.
        led_ma = reply.count("ledma", led.count("ledma", 55))
        supply_ma = led.count("maxpwr", 0) or reply.count("maxpwr", 0)
        return cls(
            number=number,
            start=reply.count("start", 0, limit=_MAX_LEDS),
            length=reply.count("len", limit=_MAX_LEDS),
            type=reply.count("type"),
            order=_color_order(reply),
            reverse=reply.flag("rev"),
            skip=reply.count("skip", 0),
            limited=bool(led_ma and supply_ma),
        )


@dataclass(frozen=True, kw_only=True)
class OrderOverride:
    """A range of LEDs with a colour order of its own."""

    start: int
    stop: int
    order: str

    @classmethod
    def parse(cls, reply: Reply) -> Self:
        """Read an entry of hw.com, or raise ValueError."""
        start = reply.count("start", 0)
        stop = start + reply.count("len", 0)
        return cls(start=start, stop=stop, order=_color_order(reply))


@dataclass(frozen=True, kw_only=True)
class Config:
    """The reply to /json/cfg."""

    outputs: tuple[Output, ...]
    overrides: tuple[OrderOverride, ...]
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
    lit_at_boot: bool

    def outputs_for(self, leds: int) -> list[Output]:
        """Return the outputs that drive any of the first LEDs."""
        return [out for out in self.outputs if out.start < leds and out.length]

    @property
    def length(self) -> int:
        """Return how many LEDs the outputs drive from the first on, without a gap."""
        length = 0
        for output in sorted(self.outputs, key=lambda output: output.start):
            if output.start <= length:
                length = max(length, output.stop)
        return length

    @classmethod
    def parse(cls, reply: Reply) -> Self:
        """Read the reply, or raise ValueError."""
        hardware, light, boot = map(reply.child, ("hw", "light", "def"))
        led = hardware.child("led")
        live = reply.child("if").child("live")
        if "ins" not in led:
            raise ValueError("no outputs")
        outputs = enumerate(led.children("ins", _MAX_LIST_LENGTH), 1)
        overrides = hardware.children("com", _MAX_LIST_LENGTH)
        color_gamma = light.child("gc").number("col", 2.8)
        return cls(
            outputs=tuple(Output.parse(*output, led) for output in outputs),
            overrides=tuple(map(OrderOverride.parse, overrides)),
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
            lit_at_boot=boot.flag("on", default=True) or boot.count("ps", 0) != 0,
        )
