"""What kind of table the first lines show: its separator, its header, and where its rows begin."""

from __future__ import annotations

from dataclasses import dataclass, field

from uisel.selection.number_notation import Coordinates
from uisel.selection.tables.chromosomes import Ends, table_reading
from uisel.selection.tables.columns import Roles
from uisel.selection.tables.genomic_formats import SPECIFICATIONS, Specification
from uisel.selection.tables.heading import Heading
from uisel.selection.tables.options import Options
from uisel.selection.tables.preamble import Preamble, read_preamble
from uisel.selection.tables.records import Dialect, Record, records
from uisel.selection.tables.row_names import aligned
from uisel.selection.tables.sampling import table_sample
from uisel.selection.tables.source import Lines
from uisel.selection.tables.time_suffixes import Unjoined, unjoined


@dataclass(frozen=True)
class Layout:
    """`top` holds the lines that the output begins with, and `titles` counts the rows passed over.

    `width` is the most filled cells that a row may have. `coordinates` is set if the format fixes the numbers.
    """

    dialect: Dialect
    roles: Roles
    ends: Ends
    header: Record | None
    top: list[bytes]
    width: int | None = None
    titles: int = 0
    coordinates: Coordinates | None = None
    unjoined: Unjoined = field(default_factory=Unjoined)


def find_layout(lines: Lines, options: Options) -> Layout | None:
    """Read up to the first row of data. None if the input has no filled row at all."""
    while lines.passed < options.skip and lines.take():
        pass
    preamble = read_preamble(lines, options)
    if not (first := lines.peek()):
        return None
    if specification := SPECIFICATIONS.get(preamble.format(first, options)):
        return _specified(lines, specification, preamble, options)
    return _table(lines, preamble, options)


def _specified(lines: Lines, specification: Specification, preamble: Preamble, options: Options) -> Layout:
    if options.time or options.end_time:
        raise ValueError(f"{specification.coordinates.format} has no times, so it takes no --time or --end-time")
    if options.suffix or options.end_suffix:
        raise ValueError(f"{specification.coordinates.format} has no times, so it takes no --suffix or --end-suffix")
    dialect, data = specification.sample(lines, options)
    header = preamble.header(dialect, data[0]) if data and options.header is not False else None
    top = [preamble.version] * bool(preamble.version)
    if data and not header and (specification.is_header(data[0]) if options.header is None else options.header):
        header, data = aligned(next(records(lines, dialect)), data[1:], options, open_ended=True), data[1:]
        top.append(header.text)
    elif data and not header:
        specification.check_top(data, options)
    roles = specification.roles(header, data, options)
    # Columns in the format's own places need no comment to name them.
    if header and header.text not in top and roles.start != specification.start:
        top.append(header.text)
    ends = specification.ends(header, data, roles, options, bool(preamble.declared(options)))
    return Layout(dialect, roles, ends, header, top, coordinates=specification.coordinates)


def _table(lines: Lines, preamble: Preamble, options: Options) -> Layout:
    dialect, sample = table_sample(lines, options)
    remarked = sample and options.header is not False and options.format != "table"
    if header := preamble.header(dialect, sample[0]) if remarked else None:
        return Layout(dialect, *table_reading(header, sample, options), header, [header.text])
    if options.header is None:
        titles, headed = Heading(sample, options.column).find()
    else:
        titles, headed = 0, options.header
    # Rows that the sample could not split are not passed over in silence.
    rows, headed = records(lines, dialect), headed and bool(sample)
    passed = [next(rows) for _ in range(titles + headed)]
    data = sample[titles + headed :]
    if not data and (late := next(rows, None)):
        raise ValueError(f"line {late.line}: the first row of data is too far below the top: pass --skip")
    header = aligned(passed[-1], data, options) if headed else None
    roles, ends = table_reading(header, data, options)
    watched = Unjoined() if options.ignore_suffixes else unjoined(header, data, roles)
    top, width = ([header.text], len(header.cells)) if header else ([], None)
    return Layout(dialect, roles, ends, header, top, width, titles, unjoined=watched)
