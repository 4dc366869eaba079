"""What kind of table the first lines show: its separator, its header, and where its rows begin."""

from __future__ import annotations

import re
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice, takewhile

from uisel.selecting.numbers import decoded
from uisel.tables.options import Options
from uisel.tables.records import ONE_COLUMN, Dialect, Record, is_bed_setting, is_comment, records
from uisel.tables.roles import Roles, bed_roles, names_start, table_roles
from uisel.tables.source import Lines
from uisel.tables.times import is_timestamp

SAMPLE_ROWS = 200

_SEPARATORS = (ONE_COLUMN, "\t", ";", ",", "|", " ")
"""In order of preference: a comma beside semicolons is a decimal mark, and a space may be in any cell."""

_NUMBER = re.compile(r"[-+−]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d+|/\d+)?", re.IGNORECASE)
_SPOILT_NUMBER = re.compile(r"\W{0,2}\d|[-+]?(?:nan|inf|infinity|n/?a|null|none)$|#|\W*$", re.IGNORECASE)
_BED_ROW = re.compile(rb"chr\S*[ \t]+\d+[ \t]+\d+(?:\s|$)", re.IGNORECASE)


@dataclass(frozen=True)
class Layout:
    """`width` is the most filled cells that a row may have; `titles` counts the rows passed over."""

    dialect: Dialect
    roles: Roles
    header: Record | None
    width: int | None
    titles: int = 0


def is_value(cell: bytes) -> bool:
    """Whether the cell has the form of a start."""
    return bool(_NUMBER.fullmatch(decoded(cell))) or is_timestamp(cell)


def find_layout(lines: Lines, options: Options) -> Layout | None:
    """Read up to the first row of data. None if the input has no filled row at all."""
    while lines.passed < options.skip and lines.take():
        pass
    settings = False
    while (line := lines.peek()) and (is_comment(line) or _is_setting(line, options)):
        settings |= not is_comment(lines.take())
    if not line:
        return None
    named_bed = re.search(r"\.bed(?:\.b?gz)?$", options.file, re.IGNORECASE)
    if options.format == "bed" or (not options.format and (named_bed or settings or _BED_ROW.match(line))):
        return _bed(lines, options)
    ahead = lines.ahead()
    separators = [options.separator] if options.separator else _SEPARATORS
    samples = {Dialect(each): _sample(ahead, Dialect(each), lines.passed) for each in separators}
    dialect = max(samples, key=lambda each: _fit(samples[each], each, options))
    return _table(lines, dialect, samples[dialect], options)


def _is_setting(line: bytes, options: Options) -> bool:
    """Stricter than in a file known to be BED, since a header may begin with the word "track"."""
    spelled = re.match(rb"track\s.*=|browser\s+(?:position|hide|dense|pack|squish|full)\s", line)
    return options.format != "table" and is_bed_setting(line) and bool(spelled)


def _sample(ahead: bytes, dialect: Dialect, passed: int) -> list[Record]:
    lines, found = Lines(iter([ahead])), list[Record]()
    lines.passed = passed
    for _ in range(SAMPLE_ROWS):
        # This also refuses a line past the limit, which no separator would mend.
        if not lines.peek():
            break
        # The separator may be the wrong one. If not, a broken row is refused when its turn comes.
        with suppress(ValueError):
            found.extend(islice(records(lines, dialect), 1))
    return found


def _is_prose_date(cell: bytes) -> bool:
    return b", " in cell and is_timestamp(cell)


def _fit(sample: list[Record], dialect: Dialect, options: Options) -> tuple[int, int]:
    """How many rows show a start when split this way, and how many agree on their width."""
    rows = [row for row in sample if len(row.cells) > 1]
    if dialect.separator == ONE_COLUMN:
        # A bare comma separates cells, unless the user calls it the decimal mark.
        splits = rb"[\t;|]" if options.decimal == "comma" else rb"[\t;|]|^[^\"]*,"
        rows = [row for row in sample if not re.search(splits, row.text) or _is_prose_date(row.cells[0])]
    widths = Counter(len(row.cells) for row in rows)
    return sum(any(map(is_value, row.cells)) for row in rows), max(widths.values(), default=0)


def _bed(lines: Lines, options: Options) -> Layout:
    while (line := lines.peek()) and (is_comment(line) or is_bed_setting(line)):
        lines.take()
    dialect = Dialect(options.separator or ("\t" if b"\t" in line else " "), bed=True)
    headed = options.header
    if headed is None:
        headed = any(names_start(cell, None) for cell in line.split()[1:2])
    header = next(records(lines, dialect), None) if headed else None
    return Layout(dialect, bed_roles(header, options), header, None)


def _filled(record: Record) -> int:
    return sum(map(bool, record.cells))


def _table(lines: Lines, dialect: Dialect, sample: list[Record], options: Options) -> Layout:
    valued = [row for row in sample if any(map(is_value, row.cells))]
    votes = Counter(column for row in valued for column, cell in enumerate(row.cells) if is_value(cell))
    columns = sorted(column for column, count in votes.items() if 2 * count >= max(votes.values()))
    width = max((len(row.cells) for row in valued), default=1)
    if options.header is None:
        top, headed = _top(sample, columns, width, options)
    else:
        top, headed = 0, options.header
    # Rows that the sample could not split are not passed over in silence.
    rows, headed = records(lines, dialect), headed and bool(sample)
    passed = [next(rows) for _ in range(top + headed)]
    header = passed[-1] if headed else None
    data = sample[top + headed :]
    if not data and (late := next(rows, None)):
        raise ValueError(f"line {late.line}: the first row of data is too far below the top: pass --skip")
    roles = table_roles(header, data[0] if data else None, columns, options)
    return Layout(dialect, roles, header, len(header.cells) if header else None, top)


def _top(sample: list[Record], columns: list[int], width: int, options: Options) -> tuple[int, bool]:
    """How many title rows there are, and whether a header follows them.

    A row that only resembles data counts as data, so that a bad first value is refused, not skipped.
    """

    def cells(row: Record) -> list[bytes]:
        return [cell for column, cell in enumerate(row.cells) if column in columns or not columns]

    def resembles_data(row: Record) -> bool:
        filled = [cell for cell in cells(row) if cell]
        return any(is_value(cell) or _SPOILT_NUMBER.match(decoded(cell)) for cell in filled)

    for top, row in enumerate(sample):
        if any(names_start(cell, options.column) for cell in cells(row)):
            above = [title for title in sample[:top] if any(map(is_value, cells(title)))]
            if all(_filled(title) < _filled(row) for title in above):
                return top, True
            break
    above = list(takewhile(lambda row: not resembles_data(row), sample))
    if not above:
        return 0, False
    # The fullest row is the header. Of equally full ones, a title is the one that reads as prose.
    top = max(range(len(above)), key=lambda k: (_filled(above[k]), not re.search(rb"[ =:]", above[k].cells[0])))
    if len(above[top].cells) == 1 < width:
        return len(above), False
    return top, any(cells(above[top]))
