"""A real Home Assistant in another process, listening on loopback only."""

import atexit
from collections.abc import Mapping
from contextlib import ExitStack, suppress
import json
import os
from pathlib import Path
import re
import shutil
import socket
import subprocess
import sys
from typing import Self

import aiohttp

from .client import DOMAIN, ApiError, Client, Json
from .waiting import wait_until

ROOT = Path(__file__).parent.parent
INTEGRATION = ROOT / "custom_components" / DOMAIN
LAUNCHER = Path(__file__).with_name("launcher.py")

USERNAME = "demo"
PASSWORD = "demo"

START_TIMEOUT = 240
STOP_TIMEOUT = 60
RESTART_STATUS = 100

CONFIGURATION = f"""\
homeassistant:
  name: Home
  country: GB
  time_zone: UTC
logger:
  default: warning
  logs:
    custom_components.{DOMAIN}: info
automation: !include automations.yaml
scene: !include scenes.yaml
script: !include scripts.yaml
"""

RECORD_START = re.compile(r"^(?=\d{4}-\d\d-\d\d \d\d:\d\d:\d\d)", re.MULTILINE)
# Folders outside the integration, such as the cache, may bear its name too.
OURS = re.compile(rf"custom_components/{DOMAIN}|(?<!/){DOMAIN}")
TROUBLE = re.compile(
    r"^\S+ \S+ (ERROR|CRITICAL) |blocking call|deprecat|Detected that|Traceback",
    re.IGNORECASE,
)


class StartError(Exception):
    """Home Assistant did not start."""


def free_port(preferred: int = 0) -> int:
    """Reserve a TCP port of loopback until this process ends: the preferred or any.

    A server needs seconds to start listening, in which the port would look free.
    """
    with ExitStack() as sockets:
        # While this is bound, the kernel gives the port to nobody who asks for any.
        # A server that names it can still listen there.
        holder = sockets.enter_context(socket.socket())
        holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        # Only one process at a time can have a name in the abstract namespace.
        claim = sockets.enter_context(socket.socket(socket.AF_UNIX))
        try:
            holder.bind(("127.0.0.1", preferred))
            port: int = holder.getsockname()[1]
            claim.bind(f"\0{DOMAIN} port {port}")
        except OSError:
            if not preferred:
                raise
            return free_port()
        atexit.register(sockets.pop_all().close)
    return port


def hass_python() -> Path:
    """Return the Python of the `hass` environment, building that if need be."""
    venv = subprocess.check_output([ROOT / "scripts/lib/venv", "hass"], text=True)
    return Path(venv.strip(), "bin", "python")


def install_extra(source: Path, config: Path) -> None:
    """Put an integration of the tests or the benchmarks into a configuration folder."""
    folder = shutil.copytree(source, config / "custom_components" / source.name)
    # The default store refuses a repository with a second manifest.json.
    (folder / "manifest.json.in").rename(folder / "manifest.json")


class Hass:
    """A configuration folder, the process that runs it, and its owner's client."""

    def __init__(
        self,
        config: Path,
        *,
        python: Path | str = sys.executable,
        integration: Path | None = INTEGRATION,
        env: Mapping[str, str] | None = None,
        extra_yaml: str = "",
        port: int | None = None,
    ) -> None:
        """Write the folder. With `integration=None`, the caller puts that in place."""
        self.config = config
        self.python = python
        self.env = dict(env or {})
        self.port = port or free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.client = Client(self.url)
        self.log_path = config / "output.log"
        self._process: subprocess.Popen[bytes] | None = None
        self._write_config(extra_yaml)
        if integration:
            shutil.copytree(
                integration,
                config / "custom_components" / integration.name,
                ignore=shutil.ignore_patterns("__pycache__"),
            )

    def _write_config(self, extra_yaml: str) -> None:
        storage = self.config / ".storage"
        storage.mkdir(parents=True)

        def seed(key: str, version: int, data: object) -> None:
            content = {"version": version, "minor_version": 1, "key": key, "data": data}
            (storage / key).write_text(json.dumps(content))

        (self.config / "configuration.yaml").write_text(CONFIGURATION + extra_yaml)
        (self.config / "automations.yaml").write_text("[]\n")
        (self.config / "scenes.yaml").write_text("[]\n")
        (self.config / "scripts.yaml").write_text("{}\n")
        self.log_path.touch()
        # `http:` in YAML is only a trial: five minutes later it listens everywhere.
        seed("http", 1, {"server_host": ["127.0.0.1"], "server_port": self.port})
        # The core_config step would add integrations that go online.
        seed("onboarding", 4, {"done": ["core_config", "analytics", "integration"]})
        # These two go online too, and add themselves unless they have an entry.
        entries: list[Json] = [
            {
                "entry_id": domain,
                "domain": domain,
                "title": domain,
                "data": {},
                "version": 1,
                "source": "system",
                "disabled_by": "user",
            }
            for domain in ("analytics", "marketplace")
        ]
        seed("core.config_entries", 1, {"entries": entries})

    async def __aenter__(self) -> Self:
        """Start."""
        await self.start()
        return self

    async def __aexit__(self, *_: object) -> None:
        """Stop."""
        await self.stop()

    @property
    def running(self) -> bool:
        """Return whether the process is alive."""
        return self._process is not None and self._process.poll() is None

    @property
    def wants_restart(self) -> bool:
        """Return whether the process ended because a user asked for a restart."""
        return self._process is not None and self._process.poll() == RESTART_STATUS

    @property
    def pid(self) -> int:
        """Return the id of the process."""
        if self._process is None:
            raise RuntimeError("Home Assistant is not running")
        return self._process.pid

    @property
    def log(self) -> str:
        """Return the output of every run so far."""
        return self.log_path.read_text(errors="replace")

    @property
    def log_tail(self) -> str:
        """Return the last lines of the output."""
        return "\n".join(self.log.splitlines()[-40:])

    def complaints(self) -> list[str]:
        """Return the logged errors, blocking calls and deprecations that name us."""
        return [
            record
            for record in RECORD_START.split(self.log)
            if OURS.search(record) and TROUBLE.search(record)
        ]

    async def start(self) -> None:
        """Start, create the owner the first time, and wait until all is set up."""
        self._process = self._spawn()
        try:
            await wait_until(self._is_up, "No answer", START_TIMEOUT)
        except (StartError, TimeoutError) as error:
            await self.kill()
            raise StartError(
                f"Home Assistant did not start. {error}. Its log ends:\n{self.log_tail}"
            ) from None
        except BaseException:
            await self.kill()
            raise

    def _spawn(self) -> subprocess.Popen[bytes]:
        with self.log_path.open("a") as log:
            return subprocess.Popen(
                [self.python, "-P", LAUNCHER, "-c", self.config, "--skip-pip"],
                env=os.environ | self.env,
                cwd=self.config,
                stdin=subprocess.PIPE,
                stdout=log,
                stderr=log,
                # Ctrl-C reaches only the parent, which then stops things in order.
                start_new_session=True,
            )

    async def _is_up(self) -> bool:
        if not self.running:
            raise StartError("It exited")
        try:
            if not self.client.logged_in:
                await self.client.onboard(USERNAME, PASSWORD)
            info = await self.client.rest("GET", "/api/config")
        except aiohttp.ClientConnectionError:
            return False
        except ApiError as error:
            # The server listens before its views are registered.
            if error.code in {"404", "405"}:
                return False
            raise
        if info["recovery_mode"]:
            raise StartError("It is in recovery mode")
        return bool(info["state"] == "RUNNING")

    async def stop(self) -> None:
        """Shut down in good order."""
        try:
            await self.client.close()
            if self._process:
                self._process.terminate()
                with suppress(TimeoutError):
                    await wait_until(lambda: not self.running, within=STOP_TIMEOUT)
        finally:
            await self.kill()

    async def kill(self) -> None:
        """End the process as a power cut would, with kill -9."""
        if process := self._process:
            self._process = None
            process.kill()
            process.communicate()
        await self.client.close()

    async def restart(self) -> None:
        """Shut down and start again."""
        await self.stop()
        await self.start()
