"""The layout of a DDP packet."""

import struct

DDP_PORT = 4048
MAX_PAYLOAD = 1440

HEADER = struct.Struct(">BBBBIH")
"""Flags, sequence, data type, id, byte offset and length."""
FLAG_VERSION_1 = 0x40
FLAG_TIMECODE = 0x10
FLAG_REPLY = 0x04
FLAG_QUERY = 0x02
FLAG_PUSH = 0x01
TYPE_RGB = 0x0B
ID_PIXELS = 1
ID_STATUS = 251

TRIPLET = 3
"""The bytes of an RGB pixel, the unit in which receivers count."""


def triplets_for(size: int) -> int:
    """Return how many RGB pixels it takes to carry some bytes."""
    return -(-size // TRIPLET)
