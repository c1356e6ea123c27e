"""Where a bridge is: typed addresses, name lookups and MAC addresses."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import dataclass
from ipaddress import IPv4Address, IPv6Address, ip_address
import re
from typing import override

from ..errors import StripError
from .base import TransportError

type Resolver = Callable[[str], Awaitable[list[str]]]
"""Returns the IP addresses of a name, or raises OSError."""

HTTP_PORT = 80
LOOKUP_TIMEOUT = 5.0
LOOKUP_INTERVAL = 60.0
LOOKUP_RETRY_INTERVAL = 1.0

_MAX_NAME_LENGTH = 253
_URL = re.compile(
    r"(?:https?://)?"
    r"(?:\[(?P<ipv6>[^]]+)\]|(?P<host>[^:/?#]+))"
    r"(?::(?P<port>[0-9]{1,5}))?"
    r"(?:[/?#].*)?",
    re.IGNORECASE,
)
_LABEL = re.compile(r"(?!-)[a-z0-9_-]{1,63}(?<!-)")
_NUMBER = re.compile(r"[0-9]+|0x[0-9a-f]*")
_INTERFACE = re.compile(r"[\w.-]{1,15}", re.ASCII)
_MAC = re.compile(r"[0-9a-f]{12}")


@dataclass(frozen=True)
class Address:
    """A name or an IP address, and the port of the web server there."""

    host: str
    http_port: int = HTTP_PORT

    @override
    def __str__(self) -> str:
        """Return the shortest text that parses to this address."""
        if self.http_port == HTTP_PORT:
            return self.host
        host = f"[{self.host}]" if ":" in self.host else self.host
        return f"{host}:{self.http_port}"


def parse_address(text: str) -> Address:
    """Read a name, an IP address, either with a port, or a pasted URL."""
    stripped = text.strip()
    with suppress(ValueError):
        return Address(_canonical_ip(stripped))
    if match := _URL.fullmatch(stripped):
        port = int(match["port"] or HTTP_PORT)
        if 0 < port <= 0xFFFF:
            with suppress(ValueError):
                return Address(_canonical_host(match["ipv6"], match["host"]), port)
    raise StripError("invalid_host", host=text)


def parse_mac(text: str) -> str:
    """Return a MAC address in lower case with colons, or raise ValueError."""
    digits = text.lower().replace(":", "").replace("-", "")
    if not _MAC.fullmatch(digits):
        raise ValueError("not a MAC address")
    return bytes.fromhex(digits).hex(":")


def _canonical_host(bracketed: str | None, host: str) -> str:
    if bracketed is not None:
        return _canonical_ip(str(IPv6Address(bracketed)))
    name = host.encode("idna").decode().lower().removesuffix(".")
    labels = name.split(".")
    # Resolvers would read a mistyped address such as 192.0.2 as another address.
    if _NUMBER.fullmatch(labels[-1]):
        return _canonical_ip(name)
    if len(name) > _MAX_NAME_LENGTH or not all(map(_LABEL.fullmatch, labels)):
        raise ValueError("not a host name")
    return name


def _canonical_ip(text: str) -> str:
    ip: IPv4Address | IPv6Address = ip_address(text)
    if isinstance(ip, IPv6Address):
        if ip.scope_id and not _INTERFACE.fullmatch(ip.scope_id):
            raise ValueError("not an interface name")
        ip = ip.ipv4_mapped or ip
    if ip.is_unspecified:
        raise ValueError("not the address of a device")
    return str(ip)


class HostLookup:
    """Caches the IP address of a host, so that only the first use waits for it."""

    def __init__(self, host: str, resolve: Resolver) -> None:
        """Take an IP address as it is, and leave a name for later."""
        self._host = host
        self._resolve = resolve
        self._ip: str | None = None
        with suppress(ValueError):
            self._ip = str(ip_address(host))
        self._is_name = self._ip is None
        self._looked_up_at = 0.0
        self._interval = LOOKUP_INTERVAL
        self._refresh: asyncio.Task[None] | None = None

    async def ip(self) -> str:
        """Return the last known address, and renew an old one in the background."""
        if self._ip is None:
            self._ip = await self._look_up()
        elif self._is_name and self._refresh is None:
            age = asyncio.get_running_loop().time() - self._looked_up_at
            if age >= self._interval:
                self._refresh = asyncio.create_task(self._renew())
        return self._ip

    def doubt(self) -> None:
        """Look the name up again soon, because its address did not work."""
        self._interval = LOOKUP_RETRY_INTERVAL

    async def close(self) -> None:
        """End a lookup that is under way."""
        if refresh := self._refresh:
            refresh.cancel()
            await asyncio.wait([refresh])
            self._refresh = None

    async def _renew(self) -> None:
        # A name server that is down says nothing about the bridge.
        with suppress(TransportError):
            self._ip = await self._look_up()
        self._refresh = None

    async def _look_up(self) -> str:
        self._interval = LOOKUP_INTERVAL
        try:
            async with asyncio.timeout(LOOKUP_TIMEOUT):
                found = await self._resolve(self._host)
            # Most ESP firmware listens on IPv4 only.
            return str(min(map(ip_address, found), key=lambda ip: ip.version))
        except (OSError, ValueError) as error:
            raise TransportError("cannot_resolve", host=self._host) from error
        finally:
            self._looked_up_at = asyncio.get_running_loop().time()
