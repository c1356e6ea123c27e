"""Fixtures for a real Home Assistant. Other test folders may import them.

A module that uses `real_hass`, or any fixture of module scope here, shares one event
loop among its tests, so it sets `pytestmark = E2E`. A test that needs an instance of
its own uses `async with running_hass(tmp_path, ...)`, and `loopback_only`.
"""

from contextlib import asynccontextmanager
import os
import re

import pytest
import pytest_asyncio
import pytest_socket

from demo.hass import Hass, hass_python

E2E = [
    pytest.mark.e2e,
    pytest.mark.asyncio(loop_scope="module"),
    pytest.mark.usefixtures("socket_enabled"),
]


def require_isolation():
    """Fail unless only loopback can be reached, and then allow sockets."""
    if not os.environ.get("FW1906_ISOLATED"):
        pytest.fail(
            "This test starts real servers. Run pytest under scripts/lib/isolated.",
            pytrace=False,
        )
    pytest_socket.enable_socket()


@asynccontextmanager
async def running_hass(config, *, expected_errors=(), **options):
    """Run `Hass(config, **options)`, and then check its log.

    `expected_errors` holds patterns for the log records that a test provokes.
    """
    require_isolation()
    if "python" not in options:
        options["python"] = hass_python()
    async with Hass(config, **options) as instance:
        yield instance
    complaints = [
        record
        for record in instance.complaints()
        if not any(re.search(pattern, record) for pattern in expected_errors)
    ]
    assert not complaints, "Home Assistant logged:\n" + "".join(complaints)


@pytest.fixture
def loopback_only(socket_enabled):
    """Allow real sockets, inside the loopback-only network."""
    require_isolation()


@pytest_asyncio.fixture(scope="module", loop_scope="module")
async def real_hass(tmp_path_factory):
    """Return a running Home Assistant that the tests of a module share."""
    async with running_hass(tmp_path_factory.mktemp("hass")) as instance:
        yield instance
