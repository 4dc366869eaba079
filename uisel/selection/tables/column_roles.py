"""Which columns hold the start, the end and the group."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import zip_longest

from uisel.selection.number_notation import decoded, shown
from uisel.selection.tables.cells import resembles_time
from uisel.selection.tables.column_names import (
    END_WORDS,
    FILLER_WORDS,
    START_WORDS,
    TIME_WORDS,
    VAGUE_WORDS,
    names_start,
    words,
)
from uisel.selection.tables.options import Options
from uisel.selection.tables.records import Record
from uisel.selection.tables.times import is_date, is_time_of_day, is_timestamp

_MOST_LISTED = 12


@dataclass(frozen=True)
class Roles:
    """Columns, counted from 0."""

    start: int
    end: int | None
    group: int | None


def label(header: Record | None, column: int) -> str:
    """A column as the user would name it."""
    name = decoded(header.cells[column]) if header and column < len(header.cells) else ""
    return shown(name) if name else str(column + 1)


def _listed(header: Record | None, columns: list[int]) -> str:
    more = ", ..." if len(columns) > _MOST_LISTED else ""
    return ", ".join(label(header, column) for column in columns[:_MOST_LISTED]) + more


def _asked(header: Record | None, name: str | None, option: str) -> int | None:
    """The column with that name, or else with that number."""
    if name is None:
        return None
    names = [decoded(cell) for cell in header.cells] if header else []
    found = [k for k, each in enumerate(names) if each == name]
    found = found or [k for k, each in enumerate(names) if words(each) == words(name)]
    if len(found) == 1:
        return found[0]
    if found:
        raise ValueError(f"{option} {name!r} fits columns {_listed(None, found)}: give one by its number")
    if re.fullmatch(r"[1-9]\d{0,6}", name, re.ASCII) and (not header or int(name) <= len(names)):
        return int(name) - 1
    if header:
        raise ValueError(
            f"{option} {name!r} is not among the columns on line {header.line}: "
            f"{_listed(header, list(range(len(names))))}"
        )
    raise ValueError(f"{option} {name!r} names no column: no header was found, so give a number from 1 up")


def bed_roles(header: Record | None, options: Options) -> Roles:
    """Chromosome, start and end, unless the user says otherwise."""
    start = _asked(header, options.column or "2", "--column") or 0
    end = None if options.ignore_end else _asked(header, options.end or "3", "--end")
    return Roles(start, end, 0 if options.group in (None, "chrom") else _asked(header, options.group, "--group"))


@dataclass(frozen=True)
class _Column:
    """The words of its name, its filled cells in the first rows, and whether they are numbers or timestamps."""

    name: list[str]
    cells: list[bytes]
    valued: bool

    def mostly(self, test: Callable[[bytes], bool]) -> bool:
        return 2 * sum(map(test, self.cells)) > len(self.cells)

    def is_timed(self) -> bool:
        """Whether it seems meant to hold times, readable or not."""
        named = len(self.name) <= 3 and not TIME_WORDS.isdisjoint(self.name)
        return named or self.mostly(is_timestamp) or self.mostly(resembles_time)

    def holds_dates(self) -> bool:
        return self.mostly(is_date) and all(map(is_date, filter(is_timestamp, self.cells)))

    def holds_times_of_day(self) -> bool:
        """By its name it may hold them as 0900 or 9.30."""
        named = [word for word in self.name if word not in START_WORDS] in (["time"], ["hour"])
        return self.mostly(is_time_of_day) or (named and bool(self.cells) and not self.mostly(is_timestamp))


def _columns(header: Record | None, data: list[Record], valued: list[int]) -> dict[int, _Column]:
    names = header.cells if header else []
    columns = zip_longest(names, *(row.cells for row in data), fillvalue=b"")
    return {k: _Column(words(name), list(filter(None, cells)), k in valued) for k, (name, *cells) in enumerate(columns)}


def table_roles(header: Record | None, data: list[Record], valued: list[int], options: Options) -> Roles:
    """`data` holds the first rows, and `valued` lists the columns that hold numbers or timestamps."""
    group, end = _asked(header, options.group, "--group"), _asked(header, options.end, "--end")
    start = _asked(header, options.column, "--column")
    if not data:
        return Roles(start or 0, end, group)
    columns = _columns(header, data, valued)
    free = {k: column for k, column in columns.items() if k not in (group, end)}
    if start is None:
        start = _start(header, data[0], free or columns)
        _check_whole(header, data[0], start, columns)
    if header and start < len(header.cells) and end is None and not options.ignore_end:
        end = _end(header, columns[start].name, {k: column for k, column in free.items() if k != start})
    if header and end is None and options.length is None:
        for k, column in columns.items():
            if column.valued and k != start and column.name[:1] in (["length"], ["duration"]):
                raise ValueError(
                    f"line {header.line}: lengths are not read from the column {label(header, k)}: "
                    "pass --length, or give the rows an end"
                )
    return Roles(start, end, group)


def _start_choices(header: Record | None, columns: dict[int, _Column]) -> list[int]:
    named = [k for k, cell in enumerate(header.cells) if k in columns and names_start(cell)] if header else []
    valued = [k for k, column in columns.items() if column.valued]
    # A column that is plainly named as the start stays one if its values are bad, so that they are refused.
    likely = [k for k in named if k in valued or columns[k].name == ["start"]]
    plain = [k for k in named if VAGUE_WORDS.isdisjoint(columns[k].name)]
    filled = [k for k, column in columns.items() if column.name or column.cells]
    choices = likely or plain or valued or named or filled or list(columns)
    if len(choices) > 1 or choices[0] in plain or columns[choices[0]].is_timed():
        return choices
    # These numbers may be the only candidate just because the true starts cannot be read.
    rivals = [k for k in filled if k not in valued and columns[k].is_timed()]
    return sorted({*choices, *(rivals or (filled if columns[choices[0]].name[-1:] == ["id"] else []))})


def _check_whole(header: Record | None, first: Record, start: int, columns: dict[int, _Column]) -> None:
    """Refuse a start that is one half of a date and a time in two columns."""
    dates = [k for k, column in columns.items() if column.holds_dates()]
    if start in dates:
        pairs = [(start, k) for k, column in columns.items() if column.holds_times_of_day()]
    else:
        pairs = [(k, start) for k in dates if columns[start].mostly(is_time_of_day)]
    if pairs:
        date, time = (label(header, k) for k in pairs[0])
        raise ValueError(
            f"line {first.line}: a time of day needs its date in the same cell, but the date is in column {date} "
            f"and the time in column {time}: join them, or pass --column {date} to select by date alone"
        )


def _start(header: Record | None, first: Record, columns: dict[int, _Column]) -> int:
    choices = _start_choices(header, columns)
    if len(choices) == 1:
        return choices[0]
    hints = ["pass --column with one of them"]
    if not header and re.fullmatch(rb"\s*[-+]?\d+,\d+\s*", first.text):
        hints.append("--decimal comma if each line is one number")
    if not header and choices[-2:] == [1, 2]:
        hints.append("--format bed")
    raise ValueError(
        f"line {first.line}: in {shown(decoded(first.text))} the start could be any of the columns "
        f"{_listed(header, choices)}: {', or '.join(hints)}"
    )


def _end(header: Record, start: list[str], others: dict[int, _Column]) -> int | None:
    """The column named "end", or named like the start. One that only may be the end is not passed over."""
    ends = {
        k: column.name
        for k, column in others.items()
        if not END_WORDS.isdisjoint(column.name) and (column.valued or "end" in column.name or column.is_timed())
    }
    subject = set(start) - START_WORDS
    twins = [k for k, name in ends.items() if name == ["end"] or set(name) - END_WORDS == subject != set(start)]
    found = twins or [k for k, name in ends.items() if set(name) - END_WORDS - FILLER_WORDS == subject - FILLER_WORDS]
    if len(found) == 1:
        return found[0]
    doubtful = found or [
        k
        for k, name in ends.items()
        if (others[k].valued or others[k].is_timed()) and (END_WORDS - VAGUE_WORDS).intersection(name)
    ]
    if not doubtful:
        return None
    which, it = ("any of the columns", "one of them") if len(doubtful) > 1 else ("the column", "it")
    raise ValueError(
        f"line {header.line}: the end could be {which} {_listed(header, doubtful)}: "
        f"pass --end with {it}, or --ignore-end"
    )
