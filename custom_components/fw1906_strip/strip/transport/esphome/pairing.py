"""The key that we share with one bridge, and the packets that we sign with it."""

import asyncio
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field, replace
import hmac
import secrets
from typing import Protocol

from ..base import TransportError
from .query import TAG_SIZE, Answer, Contact, message_packet

KEY_SIZE = 32
COUNTER_SIZE = 8
SIGNATURE_SIZE = COUNTER_SIZE + TAG_SIZE


@dataclass(frozen=True)
class Keys:
    """The keys that a bridge may have. Neither may ever reach a log."""

    proved: bytes | None = field(default=None, repr=False)
    """The last one with which the bridge has signed a status."""
    offered: bytes | None = field(default=None, repr=False)
    """One that was sent since, and may have arrived."""


class KeyStore(Protocol):
    """Keeps one bridge's keys. Both methods raise TransportError if they fail."""

    async def load(self) -> Keys:
        """Return the keys that were saved last."""

    async def save(self, keys: Keys) -> None:
        """Return only once the keys would outlast a power cut."""


class Pairing:
    """The keys and packet counters of one bridge, shared by all that sends to it."""

    def __init__(self, mac: str, store: KeyStore) -> None:
        """Read the store only when the bridge is first asked."""
        self.mac = mac
        self._store = store
        self._keys = Keys()
        self._is_loaded = False
        self._lock = asyncio.Lock()
        self._offered_to: bytes | None = None
        """The nonce of the boot for which the offered key was made."""
        self._signer = hmac.new(b"", digestmod="sha256")
        self._counters: Counter[int] = Counter()

    @property
    def is_proved(self) -> bool:
        """Return whether the bridge has ever signed a status with a key of ours."""
        return self._keys.proved is not None

    def sign(self, packet: bytes, output: int) -> bytes:
        """Add a counter and a tag, for the boot that the last signed status was of."""
        self._counters[output] += 1
        packet += self._counters[output].to_bytes(COUNTER_SIZE)
        signer = self._signer.copy()
        signer.update(packet)
        return packet + signer.digest()[:TAG_SIZE]

    async def ask(self, contact: Contact) -> Answer:
        """Query the bridge, preferring a signed status, or raise TransportError."""
        async with self._lock:
            if not self._is_loaded:
                self._keys, self._is_loaded = await self._store.load(), True
        answer = await contact.ask(
            lambda answer: not self.is_proved or self._key_of(answer) is not None
        )
        return await self._take(answer)

    async def pair(self, contact: Contact, nonce: bytes, *, anew: bool) -> Answer:
        """Offer a key, and return the answer. Only `anew` replaces a proved one."""
        async with self._lock:
            # All runs offer the same key, since the bridge would take only the first.
            has_offer = self._keys.offered and self._offered_to == nonce
            if not has_offer and (anew or not self.is_proved):
                keys = replace(self._keys, offered=secrets.token_bytes(KEY_SIZE))
                await self._store.save(keys)
                self._keys, self._offered_to = keys, nonce
        if (key := self._keys.offered) is None:
            return await self.ask(contact)
        message = message_packet({"key": key.hex()})
        return await self._take(await contact.ask(self._key_of, lambda: message))

    async def unpair(self, contact: Contact, output: int) -> None:
        """Have the bridge drop its key, and forget ours once it says that it has."""
        answer = await self.ask(contact)
        if answer.is_ours:
            message = message_packet({"output": output, "unpair": True})
            answer = await contact.ask(
                lambda later: not later.status.paired,
                lambda: self.sign(message, output),
            )
        if answer.status.mac == self.mac and answer.status.paired is False:
            await self._keep(Keys())

    def _key_of(self, answer: Answer) -> bytes | None:
        keys = filter(None, (self._keys.proved, self._keys.offered))
        return next(filter(answer.is_signed_with, keys), None)

    async def _take(self, answer: Answer) -> Answer:
        """If an answer is signed, sign later packets with its nonce and counters."""
        if (key := self._key_of(answer)) is None:
            return answer
        self._signer = hmac.new(key, answer.status.nonce, "sha256")
        # A counter that never falls is right for every boot.
        self._counters |= answer.status.packet_counters
        # A bridge has one key, so the other could only serve an impostor.
        if self._keys.offered:
            await self._keep(Keys(proved=key))
        return answer._replace(is_ours=True)

    async def _keep(self, keys: Keys) -> None:
        """Drop the other keys. A failed save does no harm, as it only leaves them."""
        async with self._lock:
            self._keys = keys
            with suppress(TransportError):
                await self._store.save(keys)
