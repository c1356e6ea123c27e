"""A web server on loopback that a test can make answer anything."""

import asyncio
from typing import Self

from aiohttp import web


class WebServer:
    """Answers 404, unless `replies` holds something else for the path."""

    def __init__(self, host: str = "127.0.0.1", port: int = 0) -> None:
        self.host = host
        self.port = port
        self.requests: list[tuple[str, str]] = []
        self.replies: dict[str, tuple[int, bytes]] = {}
        """A status and a body by path. With a redirect, the body is its target."""
        self.stalled = False
        """Whether it accepts requests and never answers them."""
        self._stopping = asyncio.Event()
        self._runner: web.ServerRunner | None = None

    @property
    def address(self) -> str:
        """Return what a user would type."""
        host = f"[{self.host}]" if ":" in self.host else self.host
        return f"{host}:{self.port}"

    async def __aenter__(self) -> Self:
        await self.start()
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.stop()

    async def start(self) -> None:
        self._stopping.clear()
        self._runner = web.ServerRunner(web.Server(self._handle, access_log=None))
        await self._runner.setup()
        await web.TCPSite(self._runner, self.host, self.port).start()
        self.port = self._runner.addresses[0][1]

    async def stop(self) -> None:
        if runner := self._runner:
            self._runner = None
            self._stopping.set()
            await runner.cleanup()

    async def answer(self, request: web.BaseRequest) -> web.StreamResponse:
        return web.Response(status=404, text="Not found")

    async def _handle(self, request: web.BaseRequest) -> web.StreamResponse:
        self.requests.append((request.method, request.path))
        if self.stalled:
            await self._stopping.wait()
        if request.path not in self.replies:
            return await self.answer(request)
        status, body = self.replies[request.path]
        if 300 <= status < 400:
            return web.Response(status=status, headers={"Location": body.decode()})
        return web.Response(status=status, body=body)
