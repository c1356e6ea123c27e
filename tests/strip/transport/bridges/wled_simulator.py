"""A stock WLED that treats DDP pixels as its settings say, step by step."""

from dataclasses import dataclass, field

from aiohttp import web
from ddp.packet import Packet

from .receiver import DdpReceiver
from .web_server import WebServer

VERSIONS = ("0.14.4", "0.15.5", "16.0.1")
GRB, RGB, BRG, RBG, BGR, GBR = range(6)
ORANGE = (255, 160, 0)
BLACK = (0, 0, 0)

type Color = tuple[int, int, int]


@dataclass(kw_only=True)
class Output:
    """An entry of hw.led.ins."""

    start: int = 0
    len: int = 20
    type: int = 22
    order: int = GRB
    rev: bool = False
    skip: int = 0
    maxpwr: int = 0
    ledma: int = 55


@dataclass(kw_only=True)
class Settings:
    """WLED's settings, named by their keys. The defaults leave bytes alone."""

    ins: list[Output] = field(default_factory=lambda: [Output()])
    com: list[dict] = field(default_factory=list)
    maxbri: bool = True
    scale_bri: int = 100
    no_gc: bool = True
    gc_col: float = 2.8
    maxpwr: int = 0
    cct: bool = False
    matrix: bool = False
    ledmap: int | None = None
    """The number of a map file that exists and is loaded."""
    rlm: bool = True
    mso: bool = False
    offset: int = 0
    addr: int = 1
    seqskip: bool = False
    lor: int = 0
    boot_on: bool = False
    boot_preset: int = 0

    @classmethod
    def factory(cls) -> Settings:
        """Return the settings of a new WLED."""
        return cls(ins=[Output(len=30)], maxbri=False, maxpwr=850, boot_on=True)


class _Api(WebServer):
    def __init__(self, wled: WledSimulator, port: int) -> None:
        super().__init__(wled.host, port)
        self._wled = wled

    async def answer(self, request: web.BaseRequest) -> web.Response:
        wled = self._wled
        if wled.busy or (wled.refuse_writes and request.method != "GET"):
            return web.json_response({"error": 3}, status=503)
        if request.method != "GET":
            wled.write(request.path, await request.json())
            return web.json_response({"success": True})
        if request.path == "/json/info":
            # Time passes with each probe, so a reboot shows however fast they come.
            wled.uptime += 1
        documents = {
            "/json/info": wled.info,
            "/json/state": wled.state,
            "/json/cfg": wled.config,
        }
        if wled.settings.ledmap == 0:
            documents["/ledmap.json"] = lambda: {"map": [1, 0]}
        if document := documents.get(request.path):
            return web.json_response(document())
        return await super().answer(request)


class WledSimulator(DdpReceiver):
    """Serves the JSON API, and shows on `leds` the bytes that leave its pins."""

    firmware = "wled"

    def __init__(
        self,
        host: str = "127.0.0.1",
        port: int = 0,
        *,
        http_port: int = 0,
        settings: Settings | None = None,
        version: str = VERSIONS[-1],
        mac: str = "02:00:00:00:1e:01",
    ) -> None:
        super().__init__(host, port)
        self.web = _Api(self, http_port)
        self.settings = settings or Settings()
        self.version = version
        self.mac = mac
        self.name = "Shelf"
        self.busy = False
        self.refuse_writes = False
        self.writes: list[tuple[str, dict]] = []
        self.reboot()
        self.uptime = 100

    @property
    def address(self) -> str:
        return self.web.address

    @property
    def probes(self) -> int:
        return self.web.requests.count(("GET", "/json/info"))

    async def start(self) -> None:
        await super().start()
        await self.web.start()

    async def stop(self) -> None:
        await super().stop()
        await self.web.stop()

    def reboot(self) -> None:
        self.uptime = 0
        self._last_push = 0
        self._leave_realtime()

    def fall_silent(self) -> None:
        """Act as after 2.5 s without data."""
        if not self.held:
            self._leave_realtime()

    def write(self, path: str, body: dict) -> None:
        self.writes.append((path, body))
        if body.get("live") is True:
            self.held = self.live = True
        elif body.get("live") is False:
            self._leave_realtime()

    def _leave_realtime(self) -> None:
        self.live = self.held = False
        self._pixels: dict[int, Color] = {}

    @property
    def _is_14(self) -> bool:
        return self.version.startswith("0.14")

    @property
    def _total(self) -> int:
        return max((out.start + out.len for out in self.settings.ins), default=0)

    def info(self) -> dict:
        maps = sorted({0, self.settings.ledmap or 0})
        return {
            "ver": self.version,
            "leds": {"count": self._total, "maxpwr": self.settings.maxpwr},
            "name": self.name,
            "live": self.live,
            "lip": "",
            "maps": [{"id": number} for number in maps],
            "arch": "esp32",
            "uptime": self.uptime,
            "brand": "WLED",
            "mac": self.mac.replace(":", ""),
            "ip": self.host,
        }

    def state(self) -> dict:
        state = {"on": True, "bri": 128, "lor": self.settings.lor, "mainseg": 0}
        if not self._is_14:
            state["ledmap"] = self.settings.ledmap or 0
        return state

    def config(self) -> dict:
        settings = self.settings
        outputs = [vars(output) | {"pin": [16]} for output in settings.ins]
        led = {"maxpwr": settings.maxpwr, "cct": settings.cct, "ins": outputs}
        live = {
            "en": True,
            "mso": settings.mso,
            "dmx": {"addr": settings.addr, "seqskip": settings.seqskip},
            "maxbri": settings.maxbri,
            "no-gc": settings.no_gc,
            "offset": settings.offset,
        }
        if self._is_14:
            led["ledma"] = outputs[0]["ledma"]
            for output in outputs:
                del output["ledma"], output["maxpwr"]
        else:
            live["rlm"] = settings.rlm
        if self.version.startswith("0.15"):
            led["ledma"] = 0
        if settings.matrix:
            led["matrix"] = {"mpc": 1, "panels": [{"w": 2, "h": self._total // 2}]}
        return {
            "hw": {"led": led, "com": settings.com},
            "light": {"scale-bri": settings.scale_bri, "gc": {"col": settings.gc_col}},
            "def": {"on": settings.boot_on, "ps": settings.boot_preset},
            "if": {"live": live},
        }

    def on_query(self, sender: tuple) -> None:
        """Take a query for an empty frame, as 0.14 and 0.15 do."""
        self.live = True

    def on_pixels(self, packet: Packet) -> None:
        header = packet.header
        behind = (self._last_push - header.sequence_number) % 15
        if self.settings.seqskip and self._last_push and 0 < behind < 5:
            return
        if header.packet_type.push:
            self._last_push = header.sequence_number
        self.live = True
        first = header.offset // 3 + self.settings.addr // 3 + self.settings.offset
        for index in range(len(packet.data) // 3):
            color = tuple(packet.data[3 * index : 3 * index + 3])
            self._pixels[self._mapped(first + index)] = color
        super().on_pixels(packet)

    def _mapped(self, pixel: int) -> int:
        settings = self.settings
        if settings.mso:  # The main segment starts at the second LED.
            pixel += 1
        has_map = settings.matrix or settings.ledmap is not None
        if has_map and (settings.rlm or self._is_14):
            pixel ^= 1  # The map swaps neighbours.
        return pixel

    @property
    def leds(self) -> bytes:
        """Return the bytes of all outputs, chained in the order of their starts."""
        outputs = sorted(self.settings.ins, key=lambda output: output.start)
        return b"".join(map(self.wire, outputs))

    def wire(self, output: Output) -> bytes:
        """Return the bytes that leave one output's pin."""
        colors = [self._shaded(output.start + index) for index in range(output.len)]
        colors = self._limited(output, colors)
        if output.rev:
            colors.reverse()
        wire = bytearray()
        for index, (r, g, b) in enumerate([BLACK] * output.skip + colors):
            orders = [(g, r, b), (r, g, b), (b, r, g), (r, b, g), (b, g, r), (g, b, r)]
            wire += bytes(orders[self._order(output, index) & 0x0F])
            # Types other than WS281x add white channels, which RGB data leaves dark.
            wire += bytes({22: 0, 28: 3}.get(output.type, 1))
        return bytes(wire)

    def _order(self, output: Output, index: int) -> int:
        for entry in self.settings.com:
            if 0 <= output.start + index - entry["start"] < entry["len"]:
                return entry["order"]
        return output.order

    def _shaded(self, pixel: int) -> Color:
        settings = self.settings
        if settings.lor or not self.live:
            return ORANGE
        r, g, b = self._pixels.get(pixel, BLACK)
        if not settings.no_gc:
            r, g, b = (round(255 * (v / 255) ** settings.gc_col) for v in (r, g, b))
        if settings.cct:
            g, b = g * 230 // 255, b * 200 // 255
        brightness = (255 if settings.maxbri else 128) * settings.scale_bri // 100
        return tuple(v * (min(brightness, 255) + 1) >> 8 for v in (r, g, b))

    def _limited(self, output: Output, colors: list[Color]) -> list[Color]:
        if self._is_14:
            budget, led_ma = self.settings.maxpwr, self.settings.ins[0].ledma
        else:
            budget, led_ma = self.settings.maxpwr or output.maxpwr, output.ledma
        draw = sum(map(sum, colors)) * led_ma / (3 * 255)
        if not budget or draw <= budget:
            return colors
        return [tuple(int(v * budget / draw) for v in color) for color in colors]
