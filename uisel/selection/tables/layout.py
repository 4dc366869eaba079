"""What kind of table the first lines show: its separator, its header, and where its rows begin."""

from __future__ import annotations

import re
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

from uisel.selection.number_notation import decoded, shown
from uisel.selection.tables.cells import is_value
from uisel.selection.tables.column_names import names_start
from uisel.selection.tables.column_roles import Roles, bed_roles, table_roles
from uisel.selection.tables.heading import Heading, valued_columns
from uisel.selection.tables.options import Options
from uisel.selection.tables.records import ONE_COLUMN, Dialect, Record, is_bed_setting, next_row, records
from uisel.selection.tables.source import Lines
from uisel.selection.tables.times import is_timestamp

SAMPLE_ROWS = 200

_SEPARATORS = (ONE_COLUMN, "\t", ";", ",", "|", " ")
"""In order of preference: a comma beside semicolons is a decimal mark, and a space may be in any cell."""

_BED_ROW = re.compile(
    rb"""chr (?: (?:om(?:osome)?)?[-_]?\d\S* | un\S* | (?:[ivx]+|[a-z]|mt|pt|ebv)(?:[_.]\S*)? )
    [ \t]+\d+ [ \t]+\d+ (?:\s|$)""",
    re.VERBOSE | re.IGNORECASE,
)
_BED_HEADER = re.compile(rb"#?chr(?:om(?:osome)?)?[ \t]+(?:chrom_?)?start[ \t]+(?:chrom_?)?end(?:\s|$)", re.IGNORECASE)


@dataclass(frozen=True)
class Layout:
    """`width` is the most filled cells that a row may have; `titles` counts the rows passed over."""

    dialect: Dialect
    roles: Roles
    header: Record | None
    width: int | None
    titles: int = 0


def find_layout(lines: Lines, options: Options) -> Layout | None:
    """Read up to the first row of data. None if the input has no filled row at all."""
    while lines.passed < options.skip and lines.take():
        pass
    settings = False
    while _is_setting(line := next_row(lines, options.comments), options):
        settings = True
        lines.take()
    if not line:
        return None
    named_bed = re.search(r"\.bed(?:\.b?gz)?$", options.file, re.IGNORECASE)
    shows_bed = named_bed or settings or _BED_ROW.match(line) or _BED_HEADER.match(line)
    if options.format == "bed" or (not options.format and shows_bed):
        return _bed(lines, options)
    ahead = lines.ahead()
    separators = [options.separator] if options.separator else _SEPARATORS
    dialects = [Dialect(each, comments=options.comments) for each in separators]
    samples = {each: _sample(ahead, each, lines.passed) for each in dialects}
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
    line = next_row(lines, options.comments, bed=True)
    dialect = Dialect(options.separator or ("\t" if b"\t" in line else " "), bed=True, comments=options.comments)
    headed = options.header
    if headed is None:
        headed = any(names_start(cell) for cell in line.split()[1:2])
    header = next(records(lines, dialect), None) if headed else None
    return Layout(dialect, bed_roles(header, options), header, None)


def _table(lines: Lines, dialect: Dialect, sample: list[Record], options: Options) -> Layout:
    if options.header is None:
        top, headed = Heading(sample, options.column).find()
    else:
        top, headed = 0, options.header
    # Rows that the sample could not split are not passed over in silence.
    rows, headed = records(lines, dialect), headed and bool(sample)
    passed = [next(rows) for _ in range(top + headed)]
    header = passed[-1] if headed else None
    data = sample[top + headed :]
    if not data and (late := next(rows, None)):
        raise ValueError(f"line {late.line}: the first row of data is too far below the top: pass --skip")
    roles = table_roles(header, data, valued_columns(data), options)
    # Such tables are often counted from 1 and closed, so neither reading is safe.
    if data and not options.format and roles.group is None and _BED_ROW.match(b"\t".join(data[0].cells)):
        raise ValueError(
            f"line {data[0].line}: {shown(decoded(data[0].text))} looks like BED, but the file does not begin as BED: "
            "pass --group 1 to select by chromosome, with --half-open if it is BED, or --format table"
        )
    return Layout(dialect, roles, header, len(header.cells) if header else None, top)
