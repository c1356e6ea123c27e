"""The bytes of a signed packet, against tags that OpenSSL's command line gave."""

from unittest.mock import AsyncMock, Mock

from custom_components.fw1906_strip.strip.transport.esphome.pairing import Keys, Pairing
from custom_components.fw1906_strip.strip.transport.esphome.query import Answer

KEY, NONCE = bytes(range(32)), bytes(range(16, 32))
PACKET = bytes.fromhex("41 01 0B 01 00000000 0003 FF0080")
COUNTER = bytes.fromhex("00000000 00000105")
PACKET_TAG = bytes.fromhex("25d2754c8bdd15526580d60f131e9f1c")
# Of "status", 16 zeros for the query's bytes, and "{}" for the reply.
STATUS_TAG = bytes.fromhex("480ceaf21d005f902f300474037cd3a1")


async def test_packet_goes_on_from_a_signed_status():
    status = Mock(nonce=NONCE, packet_counters={1: 0x104})
    answer = Answer(status, b"status" + bytes(16) + b"{}", STATUS_TAG)
    store = Mock(load=AsyncMock(return_value=Keys(proved=KEY)))
    pairing = Pairing("02:00:00:00:e5:01", store)

    assert (await pairing.ask(Mock(ask=AsyncMock(return_value=answer)))).is_ours
    assert pairing.sign(PACKET, 1) == PACKET + COUNTER + PACKET_TAG
