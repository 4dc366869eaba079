"""Lines as rows of cells: by the standard library's `csv`, and by a compiled loop where rows are plain."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from uisel.selection.batches import Ints, Texts
from uisel.selection.tables.source import BLOCK, MAX_ROW, Lines, too_long

ONE_COLUMN = "\x1f"
"""The separator of a plain list: ASCII's unit separator, which text does not hold."""

_BED_SETTINGS = re.compile(rb"(?:track|browser)(?: |\t[a-zA-Z]|\s*$)")
_COMMENT = re.compile(rb" *#(?!N/A|NAME\?|(?:DIV/0|VALUE|REF|NUM|NULL)!)")
"""A spreadsheet's error value, such as #N/A, is a bad cell and no comment."""

_COMPILED_ROWS = 1 << 16


class Record(NamedTuple):
    """A row: its first line, its bytes, and its cells without quotes or padding."""

    line: int
    text: bytes
    cells: list[bytes]


@dataclass(frozen=True)
class Dialect:
    """How rows are split. BED has no quoting, and has lines of settings."""

    separator: str
    bed: bool = False
    comments: bool = True


@dataclass(frozen=True)
class Rows:
    """Many rows, with the wanted cells by column."""

    lines: Ints
    texts: Texts
    columns: list[Texts]


def is_bed_setting(line: bytes) -> bool:
    return bool(_BED_SETTINGS.match(line))


def next_row(lines: Lines, comments: bool, bed: bool = False) -> bytes:
    """Move past blank lines, comments and BED's settings, and `peek` at the line after them."""
    while line := lines.peek():
        if comments and _COMMENT.match(line):
            lines.comments += 1
        elif line.strip() and not (bed and is_bed_setting(line)):
            break
        lines.take()
    return line


def records(lines: Lines, dialect: Dialect) -> Iterator[Record]:
    """The filled rows. After each, `lines` stands just past it, and others may read on from there."""
    taken: list[bytes] = []
    first = 0

    def row_lines() -> Iterator[str]:
        size = 0
        while line := lines.take():
            size = size + len(line) if taken else len(line)
            if size > MAX_ROW:
                raise too_long(first)
            taken.append(line)
            # Latin-1 maps bytes to characters one to one, whatever the encoding really is.
            yield line.decode("latin-1")

    csv.field_size_limit(max(MAX_ROW, csv.field_size_limit()))
    quote = None if dialect.bed else '"'
    reader = csv.reader(row_lines(), delimiter=dialect.separator, quotechar=quote, skipinitialspace=True, strict=True)
    while next_row(lines, dialect.comments, dialect.bed):
        first = lines.passed + 1
        taken.clear()
        try:
            cells = [cell.encode("latin-1").strip(b" \t") for cell in next(reader)]
        except csv.Error:
            raise ValueError(f"line {first}: a quote is left open, or text follows the closing quote") from None
        if any(cells):
            yield Record(first, b"".join(taken), cells)


class Splitter:
    """Takes the `wanted` columns from rows that may have up to `width` filled cells."""

    def __init__(self, lines: Lines, dialect: Dialect, wanted: Sequence[int], width: int | None) -> None:
        self.lines, self.dialect, self.wanted, self.width = lines, dialect, wanted, width or MAX_ROW
        self.records = records(lines, dialect)
        self.spans = np.empty((3 + 2 * len(wanted), _COMPILED_ROWS), np.int64)

    def plain(self, count: int) -> Rows:
        """Up to `count` rows, and fewer if they are very long."""
        found, size, needed = [], 0, max(self.wanted) + 1
        for record in self.records:
            if len(record.cells) < needed:
                raise ValueError(f"line {record.line}: the row ends before column {needed}")
            if any(record.cells[self.width :]):
                raise ValueError(
                    f"line {record.line}: the row has {len(record.cells)} cells and the header has {self.width}: "
                    "quote cells that hold the separator, or see --separator and --decimal"
                )
            found.append(record._replace(cells=[record.cells[column] for column in self.wanted]))
            size += len(record.text)
            if len(found) == count or size > 4 * BLOCK:
                break
        columns = [Texts.of([record.cells[k] for record in found]) for k in range(len(self.wanted))]
        numbers = np.array([record.line for record in found], np.int64)
        return Rows(numbers, Texts.of([record.text for record in found]), columns)

    def compiled(self) -> Rows:
        """The rows up to the end of the block, or up to the first that only `plain` can read."""
        from uisel.selection.compiled.row_splitting import split

        lines = self.lines
        dialect = ord(self.dialect.separator), self.dialect.bed, self.dialect.comments, self.width, MAX_ROW
        data, wanted = np.frombuffer(lines.data, np.uint8), np.array(self.wanted)
        count, comments, lines.at, lines.passed = split(data, lines.at, lines.passed, dialect, wanted, self.spans)
        lines.comments += comments
        numbers, *ends = (row[:count].copy() for row in self.spans)
        texts, *columns = (Texts(lines.data, *ends[k : k + 2]) for k in range(0, len(ends), 2))
        return Rows(numbers, texts, columns)
