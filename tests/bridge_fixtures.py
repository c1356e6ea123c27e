"""Simulated bridges, a name server, and strips that use them, in virtual time."""

import asyncio
from contextlib import AsyncExitStack
import socket

import pytest
import pytest_socket

from tests.common import Rig, strip_entry
from tests.simulators.esphome import EsphomeSimulator
from tests.simulators.wled import WledSimulator

LOOPBACK = ["127.0.0.1", "127.0.0.2", "::1"]


class NameServer:
    """Stands in for the system's resolver."""

    def __init__(self):
        self.addresses = {}
        self.delay = 0
        self.lookups = 0

    async def getaddrinfo(self, host, port, **_):
        self.lookups += 1
        await asyncio.sleep(self.delay)
        if host not in self.addresses:
            raise socket.gaierror(socket.EAI_NONAME, "Name or service not known")
        return [(0, 0, 0, "", (ip, 0)) for ip in self.addresses[host]]


@pytest.fixture
async def names(monkeypatch):
    server = NameServer()
    loop = asyncio.get_running_loop()
    system = loop.getaddrinfo

    async def getaddrinfo(host, port, **options):
        lookup = system if host in LOOPBACK else server.getaddrinfo
        return await lookup(host, port, **options)

    monkeypatch.setattr(loop, "getaddrinfo", getaddrinfo)
    return server


@pytest.fixture
async def serve(virtual_time, integration):
    """Return a function that runs a simulator until the end of the test."""
    pytest_socket.socket_allow_hosts(LOOPBACK, allow_unix_socket=True)
    async with AsyncExitStack() as stack:
        yield stack.enter_async_context


@pytest.fixture
async def wled(serve):
    return await serve(WledSimulator())


@pytest.fixture
async def esphome(serve):
    return await serve(EsphomeSimulator())


@pytest.fixture(params=[EsphomeSimulator, WledSimulator], ids=["esphome", "wled"])
async def bridge(request, serve):
    """Return a bridge with room for ten FW1906 chips, once for each firmware."""
    return await serve(request.param())


@pytest.fixture
def connect(hass, serve):
    """Return a function that sets up a strip of ten chips on a simulator."""

    async def add(
        receiver, *, host=None, chips=10, output=None, start=None, **description
    ):
        data = {"transport": "generic", "host": receiver.host, "port": receiver.port}
        unique_id = f"{host or receiver.host}:{receiver.port}"
        if firmware := getattr(receiver, "firmware", None):
            unique_id = receiver.mac
            data |= {"transport": firmware, "host": receiver.address, "mac": unique_id}
        if host:
            data["host"] = host
        for key, value in {"output": output, "start": start}.items():
            if value:
                data[key] = value
                unique_id += f"/{value}"
        entry = strip_entry(data, unique_id, chips=chips, **description)
        entry.add_to_hass(hass)
        rig = Rig(hass, entry, receiver)
        await rig.start()
        return rig

    return add
