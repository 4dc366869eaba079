"""Which columns hold the start, the end and the group."""

from __future__ import annotations

import re
from dataclasses import dataclass

from uisel.selecting.numbers import decoded, shown
from uisel.tables.options import Options
from uisel.tables.records import Record

_START_WORDS = {"start", "starts", "started", "begin", "begins", "left", "from"}
_VAGUE_WORDS = {"left", "from"}
_END_WORDS = {"end", "ends", "ended", "stop", "finish", "finished", "right", "to", "until"}
_MOST_LISTED = 12


@dataclass(frozen=True)
class Roles:
    """Columns, counted from 0."""

    start: int
    end: int | None
    group: int | None


def _words(name: str) -> list[str]:
    """The words of "chromStart", "start_time" or "Start (UTC)"."""
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).casefold())


def names_start(cell: bytes, asked: str | None) -> bool:
    """Whether the cell is the name that the user asked for or, failing one, a usual name of the start."""
    words = _words(decoded(cell))
    if asked is not None and not asked.isdecimal():
        return words == _words(asked)
    return len(words) <= 3 and not _START_WORDS.isdisjoint(words)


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
    found = found or [k for k, each in enumerate(names) if _words(each) == _words(name)]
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


def table_roles(header: Record | None, first: Record | None, valued: list[int], options: Options) -> Roles:
    """`first` is the first row of data, and `valued` lists the columns that hold numbers or timestamps."""
    group, end = _asked(header, options.group, "--group"), _asked(header, options.end, "--end")
    start = _asked(header, options.column, "--column")
    if first is None:
        return Roles(start or 0, end, group)
    if start is None:
        start = _start(header, first, [column for column in valued if column not in (group, end)])
    if header and start < len(header.cells) and end is None and not options.ignore_end:
        end = _end(header, start, valued)
    if header and end is None and options.length is None:
        for column, cell in enumerate(header.cells):
            if column in valued and column != start and _words(decoded(cell))[:1] in (["length"], ["duration"]):
                raise ValueError(
                    f"line {header.line}: lengths are not read from the column {label(header, column)}: "
                    "pass --length, or give the rows an end"
                )
    return Roles(start, end, group)


def _start(header: Record | None, first: Record, valued: list[int]) -> int:
    named = [k for k, cell in enumerate(header.cells) if names_start(cell, None)] if header else []
    words = {k: set(_words(decoded(header.cells[k]))) for k in named} if header else {}
    # A column that is plainly named as the start stays one if its values are bad, so that they are refused.
    likely = [k for k in named if k in valued or words[k] == {"start"}]
    plain = [k for k in named if not words[k] & _VAGUE_WORDS]
    choices = likely or plain or valued or named or list(range(len(first.cells)))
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


def _end(header: Record, start: int, valued: list[int]) -> int | None:
    """The column named "end", or named like the start: "end_time" beside "start_time"."""
    names = [_words(decoded(cell)) for cell in header.cells]
    rest = [word for word in names[start] if word not in _START_WORDS]
    found = [
        column
        for column, name in enumerate(names)
        if column != start
        and (column in valued or "end" in name)
        and (name == ["end"] or (rest != names[start] and [w for w in name if w not in _END_WORDS] == rest != name))
    ]
    if len(found) > 1:
        raise ValueError(
            f"line {header.line}: the end could be any of the columns {_listed(header, found)}: "
            "pass --end with one of them, or --ignore-end"
        )
    return found[0] if found else None
