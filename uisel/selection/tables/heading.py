"""Which of a table's first rows are titles, and which is the header."""

from __future__ import annotations

import re
from collections import Counter
from itertools import takewhile

from uisel.selection.tables.cells import is_value, resembles_value
from uisel.selection.tables.column_names import TIME_WORDS, Naming, names_start, words
from uisel.selection.tables.records import Record
from uisel.selection.tables.times import is_timestamp

_MOST_CAPTIONS = 5
"""More rows like "Year,2025" than this are data, whatever follows them."""

_STATES = {"started", "left"}
"""A cell of data may say this in place of a time."""


def valued_columns(rows: list[Record]) -> list[int]:
    """The columns that hold numbers or timestamps."""
    votes = Counter(column for row in rows for column, cell in enumerate(row.cells) if is_value(cell))
    return sorted(column for column, count in votes.items() if 2 * count >= max(votes.values()))


def _filled(row: Record) -> int:
    return sum(map(bool, row.cells))


def _is_labelled(row: Record) -> bool:
    return bool(row.cells[0]) and not resembles_value(row.cells[0])


def _counts_columns(row: Record) -> bool:
    """Whether the row is ",0,1", with its first cell left empty above an index."""
    return row.cells == [b"", *(b"%d" % k for k in range(len(row.cells) - 1))]


class Heading:
    """A row that only resembles data counts as data, so that a bad first value is refused, not skipped."""

    def __init__(self, sample: list[Record], asked: str | None) -> None:
        self.sample, self.asked = sample, asked
        self.columns = set(valued_columns(sample))
        self.width = max((len(row.cells) for row in sample if any(map(is_value, row.cells))), default=1)

    def find(self) -> tuple[int, bool]:
        """How many title rows there are, and whether a header follows them."""
        if len(self.sample) > 1 and _counts_columns(self.sample[0]) and self.sample[1].cells[0]:
            remedies = "--header if they are", "--no-header if the row is data"
            raise self.sample[0].refused("the numbers may be names of columns, as pandas writes them", *remedies)
        for top, row in enumerate(self.sample):
            if (self._naming(row) or self._names_time(row)) and not self._is_title(top):
                if self._could_be_titles(self.sample[:top], row):
                    return top, True
                break
        above = self._text_rows(0)
        if not above:
            return 0, False
        # The fullest row is the header. Of equally full ones, a title is the one that reads as prose.
        top = max(range(len(above)), key=lambda k: (_filled(above[k]), not re.search(rb"[ =:]", above[k].cells[0])))
        if len(above[top].cells) == 1 < self.width:
            return len(above), False
        return top, any(self._cells(above[top]))

    def _cells(self, row: Record) -> list[bytes]:
        return [cell for column, cell in enumerate(row.cells) if column in self.columns or not self.columns]

    def _is_text(self, row: Record) -> bool:
        return not any(map(resembles_value, self._cells(row)))

    def _text_rows(self, first: int) -> list[Record]:
        return list(takewhile(self._is_text, self.sample[first:]))

    def _naming(self, row: Record) -> Naming:
        return max((names_start(cell, self.asked) for cell in self._cells(row)), default=Naming.NONE)

    def _names_time(self, row: Record) -> bool:
        return any((name := words(cell)) and set(name) <= TIME_WORDS for cell in self._cells(row))

    def _is_title(self, top: int) -> bool:
        """Whether a row with a word for the start or the time is a title, as "Bookings from March" is."""
        row = self.sample[top]
        naming, filled = self._naming(row), _filled(row)
        if filled == 2 and any(map(is_timestamp, row.cells[1:2])):
            return True
        if naming == Naming.PLAIN:
            return False
        # A vague word does not outweigh a row that has none.
        rank = filled, naming if naming > Naming.VAGUE else -1
        below = self._text_rows(top + 1)
        return len(row.cells) == 1 < self.width or any((_filled(each), self._naming(each)) > rank for each in below)

    def _could_be_titles(self, above: list[Record], header: Record) -> bool:
        """Rows as full as the header and with a value are data, but for a few captions above a plain name."""
        full = [row for row in above if any(map(is_value, self._cells(row))) and _filled(row) >= _filled(header)]
        if not full:
            return True
        plain = self._naming(header) == Naming.PLAIN or self._names_time(header)
        state = any(" ".join(words(cell)) in _STATES for cell in self._cells(header))
        return plain and not state and len(full) <= _MOST_CAPTIONS and all(map(_is_labelled, full))
