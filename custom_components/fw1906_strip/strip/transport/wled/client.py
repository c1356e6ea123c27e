"""WLED's JSON API over HTTP."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from http import HTTPStatus

import aiohttp
from yarl import URL

from ..address import Address
from ..base import BridgeBusyError, TransportError
from ..reply import read_reply
from .models import Config, Info, OwnState, State

CONNECT_TIMEOUT = 1.5
REQUEST_TIMEOUT = 3.0
HEARTBEAT = 30.0
CLOSE_TIMEOUT = 1.0
MAX_REPLY_SIZE = 128 * 1024

# An ESP has few sockets to keep open, and a compressed reply would evade the cap.
_HEADERS = {"Connection": "close", "Accept-Encoding": "identity"}


class NotWledError(TransportError):
    """There is no WLED at the address. Any other error leaves that open."""


class OtherServerError(NotWledError):
    """A server answers, but not as WLED does."""


class WledClient:
    """Talks to the web server at one IP address."""

    def __init__(
        self, session: aiohttp.ClientSession, address: Address, ip: str
    ) -> None:
        """Use the IP address that gets the frames, and name `address` in errors."""
        self.ip = ip
        self._session = session
        self._address = address
        self._url = URL.build(scheme="http", host=ip, port=address.http_port)

    async def info(self) -> Info:
        """Return the WLED's identity, or raise NotWledError."""
        clock = asyncio.get_running_loop().time
        asked_at = clock()
        status, body = await self._request("GET", "/json/info")
        if status >= HTTPStatus.INTERNAL_SERVER_ERROR:
            raise NotWledError("no_answer", host=self._address)
        if status != HTTPStatus.OK:
            raise OtherServerError("not_a_bridge", host=self._address)
        # A WLED that is short of memory cuts its JSON off, or sends nothing.
        if body.lstrip()[:1] not in (b"{", b""):
            raise OtherServerError("not_json", host=self._address)
        if not read_reply(body, Info.describes_wled, self._address):
            raise OtherServerError("not_a_bridge", host=self._address)
        page = self._url.with_host(self._address.host.partition("%")[0])
        parse = partial(Info, url=str(page), asked_at=asked_at, answered_at=clock())
        return read_reply(body, parse, self._address)

    async def config(self) -> Config:
        """Return the settings that bear on realtime data."""
        return read_reply(await self._call("GET", "/json/cfg"), Config, self._address)

    async def state(self) -> State:
        """Return what WLED was last told to show."""
        return read_reply(await self._call("GET", "/json/state"), State, self._address)

    async def has_default_map(self) -> bool:
        """Return whether the LED map exists that the info lists in any case."""
        status, body = await self._request("GET", "/ledmap.json")
        return status == HTTPStatus.OK and b'"map"' in body

    async def set_live(self, *, live: bool, own: OwnState | None = None) -> None:
        """Start or end the hold on the last frame, and set WLED's own state."""
        body: dict[str, object] = {"live": live}
        if own is not None:
            # With no transition, and no word to the WLEDs that it syncs with.
            body |= {"on": own.on, "bri": own.brightness, "tt": 0, "udpn": {"nn": True}}
        await self._call("POST", "/json/state", body)

    async def set_transition(self, tenths: int) -> None:
        """Give WLED its own fades back, which each of our other writes turns off."""
        await self._call("POST", "/json/state", {"transition": tenths})

    async def watch_switch(self, tell: Callable[[bool | None], None]) -> None:
        """Tell whether WLED is on whenever its websocket says, until that fails."""
        with suppress(aiohttp.ClientError, OSError):
            async with asyncio.timeout(REQUEST_TIMEOUT):
                socket = await self._session.ws_connect(
                    self._url.with_path("/ws"),
                    timeout=aiohttp.ClientWSTimeout(ws_close=CLOSE_TIMEOUT),
                    heartbeat=HEARTBEAT,
                    max_msg_size=MAX_REPLY_SIZE,
                )
            async with socket:
                async for message in socket:
                    if message.type is aiohttp.WSMsgType.TEXT:
                        tell(self._switch_in(message.data))

    def _switch_in(self, message: str) -> bool | None:
        """Return whether a message says on, or None: a busy WLED sends an error."""
        with suppress(TransportError, ValueError):
            reply = read_reply(message.encode(), lambda reply: reply, self._address)
            if "on" in (state := reply.child("state")):
                return state.flag("on")
        return None

    async def _call(
        self, method: str, path: str, payload: dict[str, object] | None = None
    ) -> bytes:
        """Return the body of a reply that has to be a success."""
        status, body = await self._request(method, path, payload)
        if status != HTTPStatus.OK:
            raise TransportError("not_a_bridge", host=self._address)
        return body

    async def _request(
        self, method: str, path: str, payload: dict[str, object] | None = None
    ) -> tuple[int, bytes]:
        """Return the status, and as much of the body as the cap allows."""
        try:
            async with (
                asyncio.timeout(REQUEST_TIMEOUT),
                self._session.request(
                    method,
                    self._url.with_path(path),
                    json=payload,
                    headers=_HEADERS,
                    allow_redirects=False,
                    auto_decompress=False,
                    timeout=aiohttp.ClientTimeout(sock_connect=CONNECT_TIMEOUT),
                ) as response,
            ):
                if response.status == HTTPStatus.SERVICE_UNAVAILABLE:
                    raise BridgeBusyError("bridge_busy", host=self._address)
                return response.status, await _read_capped(response.content)
        except (
            aiohttp.ClientConnectorError,
            aiohttp.ConnectionTimeoutError,
            # ESPHome's web server may hang up on a path that it does not know.
            aiohttp.ServerDisconnectedError,
        ) as error:
            raise NotWledError("no_answer", host=self._address) from error
        except aiohttp.ClientResponseError as error:
            raise OtherServerError("not_a_bridge", host=self._address) from error
        except (aiohttp.ClientError, OSError) as error:
            raise TransportError("no_answer", host=self._address) from error


async def _read_capped(content: aiohttp.StreamReader) -> bytes:
    body = bytearray()
    while chunk := await content.read(MAX_REPLY_SIZE - len(body)):
        body += chunk
    return bytes(body)
