"""The real LedFx in another process, with one DDP device on loopback."""

from contextlib import suppress
import os
from pathlib import Path
import subprocess
from typing import Any, Self

import aiohttp

from demo.hass import ROOT, START_TIMEOUT, free_port
from demo.waiting import wait_until


def _program() -> Path:
    """Return the `ledfx` command, building its environment if need be."""
    venv = subprocess.check_output([ROOT / "scripts/lib/venv", "ledfx"], text=True)
    return Path(venv.strip(), "bin", "ledfx")


class LedFx:
    """Runs inside `async with`, and is told what to send through its REST API."""

    def __init__(self, config: Path) -> None:
        """Make the folder for its settings and its log."""
        if not os.environ.get("FW1906_ISOLATED"):
            raise RuntimeError("LedFx looks for the network: use scripts/lib/isolated")
        config.mkdir()
        self.version = ""
        self._config = config
        self._log = config / "output.log"
        self._port = free_port()
        self._effects = ""

    async def __aenter__(self) -> Self:
        """Start, and wait until it answers."""
        self._process = self._spawn()
        try:
            await wait_until(self._is_up, "LedFx did not answer", START_TIMEOUT)
        except BaseException:
            await self.__aexit__()
            raise
        return self

    async def __aexit__(self, *_: object) -> None:
        """End it, without a last frame."""
        self._process.kill()
        self._process.wait()

    @property
    def pid(self) -> int:
        """Return the id of the process."""
        return self._process.pid

    def _spawn(self) -> subprocess.Popen[bytes]:
        command = [
            str(_program()),
            "--offline",
            "--no-tray",
            f"--config={self._config}",
        ]
        command += ["--host", "127.0.0.1", "--port", str(self._port)]
        # It would follow the media players on the desktop's bus.
        no_bus = f"unix:path={self._config / 'no-bus'}"
        env = {"HOME": str(self._config), "DBUS_SESSION_BUS_ADDRESS": no_bus}
        with self._log.open("w") as log:
            return subprocess.Popen(command, env=env, stdout=log, stderr=log)

    async def _is_up(self) -> bool:
        if self._process.poll() is not None:
            raise RuntimeError(
                "LedFx exited. It needs Debian's libportaudio2. Its log:\n"
                + self._log.read_text()
            )
        with suppress(aiohttp.ClientConnectionError):
            self.version = (await self._request("GET", "info"))["version"]
        return bool(self.version)

    async def _request(self, method: str, path: str, **body: Any) -> Any:
        url = f"http://127.0.0.1:{self._port}/api/{path}"
        async with aiohttp.request(method, url, json=body or None) as response:
            reply = await response.json()
        if reply.get("status") == "failed":
            raise RuntimeError(f"LedFx refused {method} {path}: {reply}")
        return reply

    async def add_device(self, port: int, pixel_count: int, **config: Any) -> None:
        """Add the DDP receiver that effects go to."""
        config |= {"ip_address": "127.0.0.1", "port": port, "pixel_count": pixel_count}
        reply = await self._request(
            "POST", "devices", type="ddp", config=config | {"name": f"Port {port}"}
        )
        self._effects = f"virtuals/{reply['device']['id']}/effects"

    async def start_effect(self, name: str, **config: Any) -> None:
        """Start to send an effect."""
        await self._request("POST", self._effects, type=name, config=config)

    async def stop_effect(self) -> None:
        """Stop sending."""
        await self._request("DELETE", self._effects)
