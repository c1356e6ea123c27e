"""The layout of a DDP packet."""

import struct
from typing import NamedTuple

DDP_PORT = 4048
MAX_PAYLOAD = 1440

HEADER = struct.Struct(">BBBBIH")
"""Flags, sequence, data type, id, byte offset and length."""
TIMECODE_SIZE = 4
VERSION_MASK = 0xC0
FLAG_VERSION_1 = 0x40
FLAG_TIMECODE = 0x10
FLAG_REPLY = 0x04
FLAG_QUERY = 0x02
FLAG_PUSH = 0x01
TYPE_RGB = 0x0B
ID_PIXELS = 1
ID_STANDBY = 100
"""Plus an output's number, for our firmware."""
ID_MESSAGE = 250
ID_STATUS = 251

TRIPLET = 3
"""The bytes of an RGB pixel, the unit in which receivers count."""


def triplets_for(size: int) -> int:
    """Return how many RGB pixels it takes to carry some bytes."""
    return -(-size // TRIPLET)


def whole_triplets(frame: bytes) -> bytes:
    """Pad a frame with black, as receivers drop a last pixel that is not whole."""
    return frame.ljust(triplets_for(len(frame)) * TRIPLET, b"\0")


class Packet(NamedTuple):
    """A packet that came in."""

    flags: int
    data_type: int
    destination: int
    offset: int
    data: bytes


def read_packet(datagram: bytes) -> Packet | None:
    """Return a packet, or None for what is cut short or no DDP."""
    if len(datagram) < HEADER.size:
        return None
    flags, _, data_type, destination, offset, length = HEADER.unpack_from(datagram)
    start = HEADER.size + (TIMECODE_SIZE if flags & FLAG_TIMECODE else 0)
    if flags & VERSION_MASK != FLAG_VERSION_1 or len(datagram) < start + length:
        return None
    return Packet(
        flags, data_type, destination, offset, datagram[start : start + length]
    )
