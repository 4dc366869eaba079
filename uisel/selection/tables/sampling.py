"""The first rows, split in each way that they might be."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice

from uisel.selection.tables.cells import is_value
from uisel.selection.tables.options import Options
from uisel.selection.tables.records import ONE_COLUMN, Dialect, Record, records
from uisel.selection.tables.source import Lines
from uisel.selection.tables.times import is_timestamp

SAMPLE_ROWS = 200

SEPARATORS = ("\t", ";", ",", "|", " ")
"""In order of preference: a comma beside semicolons is a decimal mark, and a space may be in any cell."""


def sample(text: bytes, dialect: Dialect, passed: int = 0) -> list[Record]:
    """The first rows of `text`, which comes after `passed` lines."""
    lines, found = Lines(iter([text])), list[Record]()
    lines.passed = passed
    for _ in range(SAMPLE_ROWS):
        # This also refuses a line past the limit, which no separator would mend.
        if not lines.peek():
            break
        # The separator may be the wrong one. If not, a broken row is refused when its turn comes.
        with suppress(ValueError):
            found.extend(islice(records(lines, dialect), 1))
    return found


def samples(lines: Lines, dialects: Iterable[Dialect]) -> Iterator[tuple[Dialect, list[Record]]]:
    """The next rows in each dialect, without moving on."""
    ahead = lines.ahead()
    return ((each, sample(ahead, each, lines.passed)) for each in dialects)


def table_sample(lines: Lines, options: Options) -> tuple[Dialect, list[Record]]:
    """The dialect that fits a table best, and the first rows in it."""
    separators = [options.separator] if options.separator else (ONE_COLUMN, *SEPARATORS)
    dialects = [Dialect(each, comments=options.comments) for each in separators]
    return max(samples(lines, dialects), key=lambda each: _fit(each[0], each[1], options))


def _is_prose_date(cell: bytes) -> bool:
    return b", " in cell and is_timestamp(cell)


def _fit(dialect: Dialect, sampled: list[Record], options: Options) -> tuple[int, int]:
    """How many rows show a start when split this way, and how many agree on their width."""
    rows = [row for row in sampled if len(row.cells) > 1]
    if dialect.separator == ONE_COLUMN:
        # A bare comma separates cells, unless the user calls it the decimal mark.
        splits = rb"[\t;|]" if options.decimal == "comma" else rb"[\t;|]|^[^\"]*,"
        rows = [row for row in sampled if not re.search(splits, row.text) or _is_prose_date(row.cells[0])]
    widths = Counter(len(row.cells) for row in rows)
    valued, agreeing = sum(any(map(is_value, row.cells)) for row in rows), max(widths.values(), default=0)
    # A few spoilt cells, such as 1.200,5, must be refused. Split at their commas, they would all show a number.
    if dialect.separator in ("\t", ";") and 2 * valued >= agreeing:
        valued = max(valued, agreeing)
    return valued, agreeing
