"""Announces a bridge by mDNS on loopback, until its input closes.

It is a process of its own because Home Assistant, once it has run in the tests'
process, lets nobody else there create a Zeroconf.
"""

import sys

from zeroconf import ServiceInfo, Zeroconf

SERVICE = "_fw1906._udp.local."

name, port = sys.argv[1:]
with Zeroconf(interfaces=["127.0.0.1"]) as mdns:
    mdns.register_service(
        ServiceInfo(
            SERVICE,
            f"{name}.{SERVICE}",
            port=int(port),
            server=f"{name}.local.",
            parsed_addresses=["127.0.0.1"],
        )
    )
    sys.stdin.read()
