"""A stock WLED that treats DDP pixels as its settings say, step by step.

It follows the source of each version in VERSIONS, whose functions the comments name.
"""

import asyncio
from dataclasses import dataclass, field
from itertools import accumulate, compress, takewhile
import math

from aiohttp import web
from ddp.packet import Packet

from .receiver import DdpReceiver
from .web_server import WebServer

VERSIONS = ("0.14.4", "0.15.5", "16.0.1")
GRB, RGB, BRG, RBG, BGR, GBR = range(6)
ORANGE = (255, 160, 0)
BLACK = (0, 0, 0)
FIRST_NETWORK_TYPE = 80
INTERFACE_UPDATE_COOLDOWN = 1
# MAX_LEDS in const.h, for each of VERSIONS.
MAX_LEDS = {"esp32": (8192, 8192, 16384), "esp8266": (1664, 1664, 1536)}
# The white bytes of an LED, by output type. RGB data leaves them dark.
WHITE_BYTES = {28: 3, 30: 1, 32: 2}
# The byte that trades places with white, by the upper four bits of an order.
SWAPPED_BYTE = {1: 2, 2: 0, 3: 1}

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
    ld: bool = False
    """The global LED buffer of 0.14 and 0.15."""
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
    clock: int = 0
    clock_leds: range = range(30)
    boot_on: bool = False
    boot_bri: int = 128
    boot_preset: int = 0

    @classmethod
    def factory(cls) -> Settings:
        """Return the settings of a new WLED."""
        return cls(
            ins=[Output(len=30)], ld=True, maxbri=False, maxpwr=850, boot_on=True
        )


class _Api(WebServer):
    def __init__(self, wled: WledSimulator, port: int) -> None:
        super().__init__(wled.host, port)
        self._wled = wled
        self.sockets: dict[asyncio.Transport, asyncio.Event] = {}
        """The clients of /ws, each with whether it has news coming."""

    async def stop(self) -> None:
        self.drop_sockets()
        await super().stop()

    def drop_sockets(self) -> None:
        for connection in self.sockets:
            connection.abort()

    async def _serve_socket(self, request: web.BaseRequest) -> web.WebSocketResponse:
        """Follow wsEvent and updateInterfaces: the state at once, then its changes."""
        connection, socket = request.transport, web.WebSocketResponse()
        await socket.prepare(request)
        news = self.sockets[connection] = asyncio.Event()

        async def push() -> None:
            wled = self._wled
            while not connection.is_closing():
                news.clear()
                await socket.send_json({"state": wled.state(), "info": wled.info()})
                await asyncio.sleep(INTERFACE_UPDATE_COOLDOWN)
                await news.wait()

        pusher = asyncio.create_task(push())
        try:
            async for _ in socket:
                pass
        finally:
            del self.sockets[connection]
            pusher.cancel()
        return socket

    async def answer(self, request: web.BaseRequest) -> web.StreamResponse:
        wled = self._wled
        if request.path == "/ws" and wled.has_websocket:
            return await self._serve_socket(request)
        if wled.busy or (wled.refuse_writes and request.method != "GET"):
            return web.json_response({"error": 3}, status=503)
        if request.method != "GET":
            body = await request.json()
            await asyncio.sleep(wled.write_delay)
            wled.write(request.path, body)
            return web.json_response({"success": True})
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
        self._settings = settings or Settings()
        self.version = version
        self.mac = mac
        self.name = "Shelf"
        self.arch = "esp32"
        self.room = math.inf
        """The LEDs that fit in its memory, which depends on the build and the pins."""
        self.has_websocket = True
        self.write_delay = 0.0
        self.overdraws = False
        """Whether the packet that starts live mode loses a race. The network's task
        takes it while WS2812FX::service may be drawing WLED's own effect over it."""
        self.busy = False
        self.refuse_writes = False
        self.writes: list[tuple[str, dict]] = []
        self.reboot()
        self.uptime = 100

    @property
    def address(self) -> str:
        return self.web.address

    @property
    def uptime(self) -> int:
        return int(asyncio.get_running_loop().time() - self._booted_at)

    @uptime.setter
    def uptime(self, seconds: float) -> None:
        self._booted_at = asyncio.get_running_loop().time() - seconds

    @property
    def probes(self) -> int:
        return self.web.requests.count(("GET", "/json/info"))

    @property
    def flash_reads(self) -> int:
        """Return how many requests opened a file, as /json/cfg does before 16."""
        paths = ["/ledmap.json", *([] if self._is_16 else ["/json/cfg"])]
        return sum(path in paths for _, path in self.web.requests)

    @property
    def live_writes(self) -> list[bool]:
        """Return whether each write took the hold or ended it."""
        return [body["live"] for _, body in self.writes if "live" in body]

    async def start(self) -> None:
        await super().start()
        await self.web.start()

    async def stop(self) -> None:
        await super().stop()
        await self.web.stop()

    @property
    def settings(self) -> Settings:
        return self._settings

    @settings.setter
    def settings(self, settings: Settings) -> None:
        self._settings = settings
        self.save_led_settings()

    def save_led_settings(self) -> None:
        """Rebuild the outputs, as WLED::loop does after any save of that page."""
        self._pixels = {}
        self._bus_brightness = self._scaled(self.bri)

    def reboot(self) -> None:
        self.web.drop_sockets()
        self.uptime = 0
        self.transition = self.fade = 7
        """In tenths of a second: what it reports, and what its next fade takes."""
        self._last_push = 0
        self.live = self.held = False
        self._pixels: dict[int, Color] = {}
        self._last_bri = self.settings.boot_bri
        self.bri = self._last_bri if self.settings.boot_on else 0
        """Its own brightness, which is 0 while it is off."""
        self._brightness = self._bus_brightness = 0
        self._set_brightness(self.bri)

    def fall_silent(self) -> None:
        """Act as after 2.5 s without data."""
        if not self.held:
            self._exit_realtime()

    def press_button(self) -> None:
        """Follow shortPressAction for a button with no preset, and a remote's key."""
        self.set_state({"on": not self.bri})

    def write(self, path: str, body: dict) -> None:
        self.writes.append((path, body))
        self.set_state(body)

    def set_state(self, body: dict) -> None:
        """Follow deserializeState, which WLED's own page and its apps use too."""
        before, was_off = self.bri, not self.bri
        self.bri = body.get("bri", self.bri)
        if body.get("on", bool(self.bri)) != bool(self.bri):  # toggleOnOff
            if self.bri:
                self._last_bri, self.bri = self.bri, 0
            else:
                self.bri = self._last_bri
        if "transition" in body:
            self.transition = self.fade = body["transition"]
        # Only the end of a fade undoes "tt", so that a 0 stays.
        if body.get("tt") == 0 or body.get("live") is True:
            self.fade = 0
        if body.get("live") is True:
            self._lock_realtime(was_off=was_off)
            self.held = True
        elif body.get("live") is False:
            self._exit_realtime()
        self._last_bri = self.bri or self._last_bri  # stateUpdated
        if self.bri != before:
            for news in self.web.sockets.values():
                news.set()
        overridden = self._is_16 and self.settings.lor
        if overridden or not (self.live and self.settings.maxbri):  # applyBri
            self._set_brightness(self.bri)

    def _lock_realtime(self, *, was_off: bool) -> None:
        if not self.live and not self.settings.lor:
            self._pixels = {}
            if was_off:
                self._set_brightness(self._last_bri)
        self.live = True
        if self.settings.maxbri and not self.settings.lor:
            self._set_brightness(255)

    def _exit_realtime(self) -> None:
        if self.live:
            self._set_brightness(self.bri)
        self.live = self.held = False

    def _set_brightness(self, value: int) -> None:
        """Follow WS2812FX::setBrightness, which passes on only a change."""
        scaled = self._scaled(value)
        # Before 16, its callers apply the brightness factor.
        asked = value if self._is_16 else scaled
        if asked != self._brightness:
            self._brightness, self._bus_brightness = asked, scaled

    def _scaled(self, value: int) -> int:
        return min(value * self.settings.scale_bri // 100, 255)

    @property
    def _is_14(self) -> bool:
        return self.version.startswith("0.14")

    @property
    def _is_16(self) -> bool:
        return not self.version.startswith("0.")

    @property
    def _overrides(self) -> list[dict]:
        # ColorOrderMap::add refuses a white swap in 0.14.
        overrides = self.settings.com
        return [item for item in overrides if item["order"] <= GBR or not self._is_14]

    @property
    def _built(self) -> list[Output]:
        """Return the outputs that finalizeInit finds memory for."""
        outputs = self.settings.ins
        used = accumulate(output.len for output in outputs)
        return list(compress(outputs, (leds <= self.room for leds in used)))

    @property
    def _running(self) -> list[Output]:
        """Return the outputs that finalizeInit counts and starts."""
        most = MAX_LEDS[self.arch][0 if self._is_14 else 1 + self._is_16]
        return list(takewhile(lambda out: out.start + out.len <= most, self._built))

    @property
    def _total(self) -> int:
        return max((out.start + out.len for out in self._running), default=0)

    def info(self) -> dict:
        maps = sorted({0, self.settings.ledmap or 0})
        return {
            "ver": self.version,
            "leds": {"count": self._total, "maxpwr": self.settings.maxpwr},
            "name": self.name,
            "live": self.live,
            "lip": "",
            "maps": [{"id": number} for number in maps],
            "ws": len(self.web.sockets) if self.has_websocket else -1,
            "arch": self.arch,
            "uptime": self.uptime,
            "brand": "WLED",
            "mac": self.mac.replace(":", ""),
            "ip": self.host,
        }

    def state(self) -> dict:
        state = {"on": self.bri > 0, "bri": self._last_bri, "lor": self.settings.lor}
        state["transition"] = self.transition
        if not self._is_14:
            state["ledmap"] = self.settings.ledmap or 0
        return state

    def config(self) -> dict:
        settings = self.settings
        # 16 keeps a BusPlaceholder for an output that it had no memory for.
        listed = settings.ins if self._is_16 else self._built
        outputs = [vars(output) | {"pin": [16]} for output in listed]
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
            led["ledma"] = settings.ins[0].ledma
            for output in outputs:
                del output["ledma"], output["maxpwr"]
        else:
            live["rlm"] = settings.rlm
        if self.version.startswith("0.15"):
            led["ledma"] = 0
        if not self._is_16:
            led["ld"] = settings.ld
        if settings.matrix:
            led["matrix"] = {"mpc": 1, "panels": [{"w": 2, "h": self._total // 2}]}
        clock = settings.clock_leds
        return {
            "hw": {"led": led, "com": self._overrides},
            "light": {"scale-bri": settings.scale_bri, "gc": {"col": settings.gc_col}},
            "def": {
                "on": settings.boot_on,
                "bri": settings.boot_bri,
                "ps": settings.boot_preset,
            },
            "ol": {
                "clock": settings.clock,
                "min": clock[0],
                "max": clock[-1],
                "o12pix": clock[0],
            },
            "if": {"live": live},
        }

    def on_query(self, sender: tuple) -> None:
        """Take a query for an empty frame, as 0.14 and 0.15 do."""
        if not self._is_16:
            self._lock_realtime(was_off=not self.bri)

    def on_pixels(self, packet: Packet) -> None:
        """Follow handleDDPPacket, which does not tell one sender from another."""
        header = packet.header
        number = header.sequence_number
        behind = (self._last_push - number) % 15
        if self.settings.seqskip and self._last_push and number and 0 < behind < 5:
            return
        if header.packet_type.push and number:
            self._last_push = number
        overdrawn = self.overdraws and not self.live
        self._lock_realtime(was_off=not self.bri)
        first = header.offset // 3 + self.settings.addr // 3 + self.settings.offset
        for index in range(len(packet.data) // 3):
            color = tuple(packet.data[3 * index : 3 * index + 3])
            self._pixels[self._mapped(first + index)] = ORANGE if overdrawn else color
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
        """Return the bytes of all pins, chained in the order of their starts."""
        outputs = sorted(self.settings.ins, key=lambda output: output.start)
        return b"".join(self.wire(o) for o in outputs if o.type < FIRST_NETWORK_TYPE)

    def wire(self, output: Output) -> bytes:
        """Return the bytes that leave one output's pin, as BusDigital makes them."""
        colors = [self._shaded(output.start + index) for index in range(output.len)]
        size = 3 + WHITE_BYTES.get(output.type, 0)
        wire = bytearray(size * (output.skip + output.len))
        if output not in self._running:
            return bytes(wire)
        buffered = self.settings.ld and not self._is_16
        for index, (r, g, b) in enumerate(self._limited(output, colors)):
            place = output.skip + (output.len - 1 - index if output.rev else index)
            order = self._order(output, output.start + (index if buffered else place))
            orders = [(g, r, b), (r, g, b), (b, r, g), (r, b, g), (b, g, r), (g, b, r)]
            wire[size * place : size * place + 3] = orders[order & 0x0F]
            # PolyBus::setPixelColor swaps whether or not the type has a white.
            if order >> 4 in SWAPPED_BYTE:
                wire[size * place + SWAPPED_BYTE[order >> 4]] = 0
        return bytes(wire)

    def _order(self, output: Output, pixel: int) -> int:
        """Follow ColorOrderMap::getPixelColorOrder."""
        for entry in self._overrides:
            if 0 <= pixel - entry["start"] < entry["len"]:
                order = entry["order"]
                return order if order >> 4 else order | output.order & 0xF0
        return output.order

    def _shaded(self, pixel: int) -> Color:
        settings = self.settings
        r, g, b = self._pixels.get(pixel, BLACK)
        if settings.lor or not self.live:
            r, g, b = ORANGE
        elif not settings.no_gc:
            r, g, b = (round(255 * (v / 255) ** settings.gc_col) for v in (r, g, b))
        if settings.clock == 1 and pixel == settings.clock_leds.start:
            r, g, b = 0, 0, 255  # The hour hand, at twelve.
        if settings.cct:
            g, b = g * 230 // 255, b * 200 // 255
        # In 0.14, WS2812FX::show gives the outputs their brightness for every frame.
        brightness = self._brightness if self._is_14 else self._bus_brightness
        return tuple(v * (brightness + 1) >> 8 for v in (r, g, b))

    def _limited(self, output: Output, colors: list[Color]) -> list[Color]:
        if self._is_14:
            budget, led_ma = self.settings.maxpwr, self.settings.ins[0].ledma
        else:
            budget, led_ma = self.settings.maxpwr or output.maxpwr, output.ledma
        draw = sum(map(sum, colors)) * led_ma / (3 * 255)
        if not budget or draw <= budget:
            return colors
        return [tuple(int(v * budget / draw) for v in color) for color in colors]
