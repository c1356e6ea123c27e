"""Fixtures that run the firmware on this computer."""

from contextlib import ExitStack, closing
import os

import pytest

from .host_bridge import BYTES_PER_CHIP, HostBridge, Sender, build


@pytest.fixture(scope="session")
def build_folder(tmp_path_factory):
    return tmp_path_factory.mktemp("firmware")


@pytest.fixture
def start_bridge(build_folder, tmp_path, socket_enabled):
    """Return a function that boots the firmware for a strip."""
    if "FW1906_ISOLATED" not in os.environ:
        pytest.fail("The firmware listens on every interface: use scripts/lib/isolated")

    def start(chip="fw1906", chips=1024, senders="all"):
        program = build(build_folder, chip, chips, senders)
        bridge = HostBridge(program, tmp_path, chips * BYTES_PER_CHIP[chip])
        stack.callback(bridge.kill)
        bridge.start()
        return bridge

    with ExitStack() as stack:
        yield start


@pytest.fixture
def bridge(start_bridge):
    """Return a bridge with 1024 FW1906 chips, whose frames take five packets."""
    return start_bridge()


@pytest.fixture
def new_sender(socket_enabled):
    with ExitStack() as stack:
        yield lambda *address: stack.enter_context(closing(Sender(*address)))


@pytest.fixture
def sender(new_sender):
    return new_sender()
