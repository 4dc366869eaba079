"""A stream of bytes as lines: unzipped, without its byte-order mark, a block at a time."""

from __future__ import annotations

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Callable, Iterator
from itertools import chain
from typing import Any, BinaryIO

from uisel.selection.tables import bgzf

BLOCK = 1 << 20
MAX_ROW = 1 << 22
"""The most bytes in a row, its line breaks included."""

_LINE = re.compile(rb"[^\r\n]*(?:\r\n?|\n)?")
_NOT_TEXT = {
    b"PK\x03\x04": "a zip archive or a workbook",
    b"BZh91AY": "bzip2",
    b"\xfd7zXZ": "xz",
    b"\x28\xb5\x2f\xfd": "zstd",
    b"PAR1\x15": "Parquet",
}
_WIDE = (
    (rb"\xff\xfe\0\0|\0\0\xfe\xff", "utf-32"),
    (rb"\xff\xfe|\xfe\xff", "utf-16"),
    (rb"[^\0]\0[^\0]\0", "utf-16-le"),
    (rb"\0[^\0]\0[^\0]", "utf-16-be"),
)


class _Joined(io.RawIOBase):
    """Blocks as a file, for `gzip`: a pipe cannot be rewound after a look at its first bytes."""

    def __init__(self, blocks: Iterator[bytes]) -> None:
        self.blocks, self.current = blocks, io.BytesIO()

    def readinto(self, buffer: Any) -> int:
        if count := self.current.readinto(buffer):
            return count
        self.current = io.BytesIO(next(self.blocks, b""))
        return self.current.readinto(buffer)


def _peeked(blocks: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    first = next(blocks, b"")
    return first, chain([first], blocks)


def _unzipped(blocks: Iterator[bytes]) -> Iterator[bytes]:
    try:
        with gzip.open(_Joined(blocks)) as file:
            yield from iter(lambda: file.read(BLOCK), b"")
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise ValueError(f"the gzip data is damaged or cut short: {error}") from None


def _recoded(blocks: Iterator[bytes], encoding: str) -> Iterator[bytes]:
    try:
        yield from map(str.encode, codecs.iterdecode(blocks, encoding))
    except UnicodeError as error:
        raise ValueError(f"the input begins as {encoding.upper()} and does not go on so: {error}") from None


def text_blocks(stream: BinaryIO, advance: Callable[[int], None]) -> Iterator[bytes]:
    """The text of `stream`, in an encoding that extends ASCII. `advance` is told of each raw read."""

    def raw() -> Iterator[bytes]:
        while block := stream.read(BLOCK):
            advance(len(block))
            yield block

    first, blocks = _peeked(raw())
    if first.startswith(b"\x1f\x8b"):
        first, blocks = _peeked(_unzipped(bgzf.checked(blocks) if bgzf.begins(first) else blocks))
    kind = next((name for magic, name in _NOT_TEXT.items() if first.startswith(magic)), None)
    encoding = next((name for pattern, name in _WIDE if re.match(pattern, first)), None)
    if kind or (not encoding and b"\0" in first[:4096]):
        raise ValueError(
            f"the input is {kind or 'binary'}, not text: give a list, CSV, TSV, BED or GFF, gzipped or not"
        )
    if encoding:
        blocks = _recoded(blocks, encoding)
    yield next(blocks, b"").removeprefix(codecs.BOM_UTF8)
    yield from blocks


def too_long(line: int) -> ValueError:
    return ValueError(f"line {line}: the row is past the limit of {MAX_ROW:,} bytes; is a quote left open?")


class Lines:
    """A place in the text. `data` holds whole lines only, and `passed` counts the lines before `at`.

    `comments` counts those of them that were passed over as comments. `stopped` tells of a call to `stop`.
    """

    def __init__(self, blocks: Iterator[bytes]) -> None:
        self.blocks = blocks
        self.data = self.partial = b""
        self.at = self.passed = self.comments = 0
        self.stopped = False

    def _refill(self) -> None:
        rest = self.data[self.at :]
        for block in self.blocks:
            text = self.partial + block
            # A final CR may be half of a CRLF.
            cut = max(text.rfind(b"\n"), text.rfind(b"\r", 0, -1)) + 1
            self.partial = text[cut:]
            if cut:
                self.data, self.at = rest + text[:cut], 0
                return
            if len(text) > MAX_ROW:
                raise too_long(self.passed + len(rest.splitlines()) + 1)
        self.data, self.at, self.partial = rest + self.partial, 0, b""

    def more(self) -> bool:
        """Whether a line is left. If so, it starts at `data[at]`."""
        if self.at == len(self.data):
            self._refill()
        return self.at < len(self.data)

    def peek(self) -> bytes:
        """The next line with its line break, or nothing at the end."""
        line = self.more() and _LINE.match(self.data, self.at)
        if line and len(line[0]) > MAX_ROW:
            raise too_long(self.passed + 1)
        return line[0] if line else b""

    def take(self) -> bytes:
        """`peek`, and move on."""
        line = self.peek()
        self.at += len(line)
        self.passed += bool(line)
        return line

    def stop(self) -> None:
        """Pass over all that is left. It is still read, so that damage shows and a pipe's writer can end."""
        for _ in self.blocks:
            pass
        self.data, self.partial, self.at, self.stopped = b"", b"", 0, True

    def ahead(self) -> bytes:
        """About a block of the next lines, or all that are left, without moving on."""
        self._refill()
        return self.data[self.at :]
