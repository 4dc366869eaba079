"""BGZF, section 4.1 of the SAM specification: gzip in blocks that state their size, so that tabix can index them."""

from __future__ import annotations

import re
import struct
import zlib
from collections.abc import Iterable, Iterator

_HEAD = b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0"
"""A gzip header with no time and one extra field, BC, whose two bytes follow: the block's size less 1."""

_BLOCK = 0xFF00
"""So much text fits in a block of 64 KiB even if it does not shrink."""


def _block(text: bytes | bytearray) -> bytes:
    body = zlib.compress(text, wbits=-15) + struct.pack("<II", zlib.crc32(text), len(text))
    return _HEAD + struct.pack("<H", len(_HEAD) + 2 + len(body) - 1) + body


END = _HEAD + b"\x1b\0\x03\0" + bytes(8)
"""The empty block that ends a file. Without it, a file cut between two blocks would seem whole."""


def begins(data: bytes) -> bool:
    return bool(re.match(rb"\x1f\x8b\x08\x04.{6}\x06\0BC\x02\0", data, re.DOTALL))


def compressed(texts: Iterable[bytes]) -> Iterator[bytes]:
    """The blocks of a file that holds these texts."""
    waiting = bytearray()
    for text in texts:
        waiting += text
        while len(waiting) >= _BLOCK:
            yield _block(waiting[:_BLOCK])
            del waiting[:_BLOCK]
    if waiting:
        yield _block(waiting)
    yield END


def checked(blocks: Iterator[bytes]) -> Iterator[bytes]:
    """The same bytes. Raises EOFError after the last, unless they close with `END`."""
    tail = b""
    for block in blocks:
        tail = (tail + block[-len(END) :])[-len(END) :]
        yield block
    if tail != END:
        raise EOFError("it is BGZF, and lacks the block that ends such a file")
