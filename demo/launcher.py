"""Run Home Assistant without the sockets that its configuration cannot turn off."""

import os
import signal
import sys
import threading

from aiohttp import ThreadedResolver

from homeassistant.__main__ import main
from homeassistant.components.network import util
from homeassistant.helpers import aiohttp_client


class PlainResolver(ThreadedResolver):
    """Stands in for the resolver that listens for mDNS on every interface."""

    async def real_close(self) -> None:
        """Close, under the name that Home Assistant calls."""
        await self.close()


def stop_with_parent() -> None:
    """Stop once the parent's end of standard input closes, even after a kill -9."""
    os.read(sys.stdin.fileno(), 1)
    os.kill(os.getpid(), signal.SIGTERM)


if __name__ == "__main__":
    # The original finds the machine's address by connecting to a public one.
    vars(util)["async_get_source_ip"] = lambda target_ip: "127.0.0.1"
    vars(aiohttp_client)["_async_make_resolver"] = lambda hass: PlainResolver()
    threading.Thread(target=stop_with_parent, daemon=True).start()
    sys.exit(main())
