"""Lines as rows of cells, by the standard library's `csv` or by the rule of BED."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from uisel.selection.number_notation import decoded, shown
from uisel.selection.tables.source import MAX_ROW, Lines, too_long

ONE_COLUMN = "\x1f"
"""The separator of a plain list: ASCII's unit separator, which text does not hold."""

_TRACK_SETTING = re.compile(rb"(?:track|browser)(?: |\t[a-zA-Z]|\s*$)")
_TABBED = re.compile(rb"[^ \t]+\t[^ \t]+\t[^ \t]+(?:\t|$)")
_FILLED = re.compile(rb"[^ \t]+")
_COMMENT = re.compile(rb" *#(?!N/A|NAME\?|(?:DIV/0|VALUE|REF|NUM|NULL)!)")
"""A spreadsheet's error value, such as #N/A, is a bad cell and no comment."""


class BadRow(ValueError):
    """A fault in the row that begins on `line`. `remedies` are options, each with the case in which it is right."""

    def __init__(self, line: int, reason: object, *remedies: str) -> None:
        super().__init__(f"line {line}: {reason}" + f": pass {', or else '.join(remedies)}" * bool(remedies))
        self.line, self.reason, self.remedies = line, reason, remedies


class Record(NamedTuple):
    """A row: its first line, its bytes, and its cells without quotes or padding."""

    line: int
    text: bytes
    cells: list[bytes]

    def refused(self, reason: str, *remedies: str) -> BadRow:
        """An error that shows the row."""
        return BadRow(self.line, f"in {shown(decoded(self.text))} {reason}", *remedies)


@dataclass(frozen=True)
class Dialect:
    """How rows are split. A `genomic` file may have lines of settings. With `fasta`, sequences may end it.

    With `blanks`, any run of spaces and tabs separates, as in BED, and `separator` is only the likely one.
    BED lets a later cell hold spaces where single tabs separate, which the first three cells show.
    `width` is the number of cells in such rows.
    """

    separator: str
    genomic: bool = False
    comments: bool = True
    quoted: bool = True
    blanks: bool = False
    fasta: bool = False
    width: int = 0


def is_track_setting(line: bytes) -> bool:
    return bool(_TRACK_SETTING.match(line))


def tabbed_width(text: bytes) -> int:
    """The number of cells in the first row that single tabs separate, or 0."""
    rows = (line for line in text[: 1 << 16].splitlines() if _TABBED.match(line) and not is_comment(line))
    return next((row.count(b"\t") + 1 for row in rows), 0)


def is_comment(line: bytes) -> bool:
    return bool(_COMMENT.match(line))


def next_row(lines: Lines, dialect: Dialect) -> bytes:
    """Move past blank lines, comments and settings, and `peek` at the line after them."""
    while line := lines.peek():
        if dialect.fasta and line.startswith((b"##FASTA", b">")):
            lines.stop()
        elif dialect.comments and is_comment(line):
            lines.comments += 1
        elif line.strip() and not (dialect.genomic and is_track_setting(line)):
            break
        lines.take()
    return line


def _between_blanks(text: bytes, width: int) -> list[bytes]:
    cells = [cell.strip(b" ") for cell in text.split(b"\t")]
    # In a row with as many tabs as the others, two tabs together hold an empty cell. Later cells must not move up.
    return cells if _TABBED.match(text) or (len(cells) == width and not all(cells[:3])) else _FILLED.findall(text)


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
    quote = '"' if dialect.quoted else None
    reader = csv.reader(row_lines(), delimiter=dialect.separator, quotechar=quote, skipinitialspace=True, strict=True)
    while next_row(lines, dialect):
        first = lines.passed + 1
        taken.clear()
        if dialect.blanks:
            taken.append(lines.take())
            cells = _between_blanks(taken[0].rstrip(b"\r\n"), dialect.width)
        else:
            try:
                cells = [cell.encode("latin-1").strip(b" \t") for cell in next(reader)]
            except csv.Error:
                raise BadRow(first, "a quote is left open, or text follows the closing quote") from None
        if any(cells):
            yield Record(first, b"".join(taken), cells)
