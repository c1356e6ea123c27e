"""Fixtures that run the firmware on this computer. Other folders may import them."""

from contextlib import ExitStack, closing
import os

import pytest

from .build import build
from .host_bridge import HostBridge, Sender, Signer


@pytest.fixture
def start_bridge(tmp_path_factory, socket_enabled):
    """Return a function that boots the firmware. Its keywords are those of `build`."""
    if "FW1906_ISOLATED" not in os.environ:
        pytest.fail("The firmware listens on every interface: use scripts/lib/isolated")

    def start(settings=None, **options):
        program = build(**options)
        bridge = HostBridge(program, tmp_path_factory.mktemp("pins"), **settings or {})
        stack.callback(bridge.close)
        bridge.start()
        return bridge

    with ExitStack() as stack:
        yield start


@pytest.fixture
def bridge(start_bridge):
    """Return a bridge with a button and four outputs, each for 1024 FW1906 chips."""
    return start_bridge(outputs=4)


@pytest.fixture
def new_sender(socket_enabled):
    with ExitStack() as stack:
        yield lambda *address: stack.enter_context(closing(Sender(*address)))


@pytest.fixture
def home(bridge):
    """Return the sender that the bridge is paired with."""
    with closing(Signer()) as signer:
        yield signer


@pytest.fixture
def sender(new_sender):
    return new_sender()
