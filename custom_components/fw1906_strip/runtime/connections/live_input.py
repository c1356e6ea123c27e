"""Listens for live input for as long as a strip runs."""

import asyncio
from collections.abc import Callable, Collection

from ...const import LOGGER
from ...strip.engine import Engine
from ...strip.render.live import LIVE_SECONDS
from ...strip.transport.live import LiveInput, open_live_socket

RETRY_SECONDS = 30


async def async_listen(
    engine: Engine,
    port: int,
    senders: Collection[str],
    report: Callable[[str | None], None],
) -> None:
    """Listen until cancelled. Report why the port cannot be had, or None once it is."""
    loop = asyncio.get_running_loop()
    while True:
        try:
            udp = open_live_socket(port, senders)
            break
        except OSError as err:
            LOGGER.debug("Cannot listen on UDP port %s: %s", port, err)
            report(err.strerror or str(err))
            await asyncio.sleep(RETRY_SECONDS)
    receiver = LiveInput(
        senders, engine.layout.pixel_count, engine.show_live, LIVE_SECONDS
    )
    with udp:
        transport, _ = await loop.create_datagram_endpoint(lambda: receiver, sock=udp)
        try:
            report(None)
            await loop.create_future()
        finally:
            transport.close()
