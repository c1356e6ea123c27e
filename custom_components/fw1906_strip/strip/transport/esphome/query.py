"""Asks our firmware for its status, and reads the reply."""

import asyncio
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
import hmac
import json
import secrets
from typing import NamedTuple

from ..address import Address
from ..base import TransportError
from ..ddp import open_udp
from ..ddp_packet import (
    FLAG_PUSH,
    FLAG_QUERY,
    FLAG_REPLY,
    FLAG_VERSION_1,
    HEADER,
    ID_MESSAGE,
    ID_STATUS,
    read_packet,
)
from ..reply import read_reply
from .status import FirmwareStatus

MAX_REPLY_SIZE = 2048
TAG_SIZE = 16

_CHALLENGE_SIZE = 16
_QUERY = HEADER.pack(FLAG_VERSION_1 | FLAG_QUERY, 0, 0, ID_STATUS, 0, _CHALLENGE_SIZE)
# Asked only once, a network that loses a third of its packets fails most queries.
_ATTEMPTS = 4
_ATTEMPT_SECONDS = 0.25


def message_packet(fields: Mapping[str, object]) -> bytes:
    """Return the packet that carries a message."""
    body = json.dumps(fields).encode()
    flags = FLAG_VERSION_1 | FLAG_PUSH
    return HEADER.pack(flags, 0, 0, ID_MESSAGE, 0, len(body)) + body


class Answer(NamedTuple):
    """A status, with what it takes to check who sent it."""

    status: FirmwareStatus
    signed_bytes: bytes
    tag: bytes
    is_ours: bool = False
    """Whether it was found to be signed with a key of ours."""

    def is_signed_with(self, key: bytes) -> bool:
        """Return whether the sender has a key, and made this reply for our query."""
        right = hmac.digest(key, self.signed_bytes, "sha256")[:TAG_SIZE]
        return hmac.compare_digest(self.tag, right)


class Contact(NamedTuple):
    """Where to query a bridge. It must not be a WLED, which would show the query."""

    address: Address
    ip: str
    port: int

    async def ask(
        self,
        is_final: Callable[[Answer], object] = bool,
        message: Callable[[], bytes] | None = None,
    ) -> Answer:
        """Return the first final answer, or else the last, or raise TransportError.

        A message goes ahead of each query.
        """
        challenge = secrets.token_bytes(_CHALLENGE_SIZE)
        answer, failure = None, TransportError("no_answer", host=self.address)
        loop = asyncio.get_running_loop()
        # Its own socket hears neither other hosts nor a late reply to the last query.
        with suppress(OSError), (opened := open_udp(self.ip, self.port))[0] as udp:
            udp.connect(opened[1])
            for _ in range(_ATTEMPTS):
                if message:
                    udp.send(message())
                udp.send(_QUERY + challenge)
                with suppress(TimeoutError):
                    async with asyncio.timeout(_ATTEMPT_SECONDS):
                        while True:
                            datagram = await loop.sock_recv(udp, MAX_REPLY_SIZE)
                            try:
                                answer = self._read(datagram, challenge) or answer
                            except TransportError as error:
                                failure = error
                            if answer and is_final(answer):
                                return answer
                            # While packets wait, receiving never yields to a time-out.
                            await asyncio.sleep(0)
        if answer is None:
            raise failure
        return answer

    def _read(self, datagram: bytes, challenge: bytes) -> Answer | None:
        """Return an answer, or None for another packet, or raise TransportError."""
        packet = read_packet(datagram)
        if (
            not (packet and packet.flags & FLAG_REPLY)
            or packet.destination != ID_STATUS
        ):
            return None
        parse = partial(FirmwareStatus, host=self.address.host)
        status = read_reply(packet.data, parse, self.address)
        if status.paired and datagram.endswith(packet.data):
            # It has no tag, so it answers a message and not the query.
            return None
        reply, tag = datagram[:-TAG_SIZE], datagram[-TAG_SIZE:]
        return Answer(status, b"status" + challenge + reply, tag)
