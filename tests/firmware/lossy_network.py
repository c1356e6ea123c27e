"""A way to the bridge that loses packets in both directions."""

import asyncio
from contextlib import ExitStack, suppress
import random
import socket

from .host_bridge import PORT


class LossyNetwork:
    """Passes on what comes to `port`, from a socket of its own for each sender."""

    def __init__(self, loss, seed):
        self.lost = 0
        self.passed = []
        """What has gone to the bridge."""
        self._loss = loss
        self._random = random.Random(seed)
        self._stack = ExitStack()
        self._ways = {}

    def __enter__(self):
        self._front = self._open(self._forward)
        self.port = self._front.getsockname()[1]
        return self

    def __exit__(self, *_):
        self._stack.close()

    def _open(self, on_datagram):
        loop = asyncio.get_running_loop()
        udp = self._stack.enter_context(socket.socket(type=socket.SOCK_DGRAM))
        udp.bind(("127.0.0.1", 0))
        udp.setblocking(False)
        loop.add_reader(udp, self._receive, udp, on_datagram)
        self._stack.callback(loop.remove_reader, udp)
        return udp

    def _receive(self, udp, on_datagram):
        with suppress(BlockingIOError):
            datagram, sender = udp.recvfrom(2048)
            if self._random.random() < self._loss:
                self.lost += 1
            else:
                on_datagram(datagram, sender)

    def _forward(self, datagram, sender):
        if sender not in self._ways:
            self._ways[sender] = self._open(
                lambda reply, _: self._front.sendto(reply, sender)
            )
        self.passed.append(datagram)
        self._ways[sender].sendto(datagram, ("127.0.0.1", PORT))
