"""One pass over a table, from its bytes to the chosen rows."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import BinaryIO

import numpy as np

from uisel.endpoints import Point, exact
from uisel.selection import run as runs
from uisel.selection.batches import Batch, Ints, Refused, Texts, zeros
from uisel.selection.number_notation import decoded
from uisel.selection.tables.cells import is_value, resembles_time
from uisel.selection.tables.interval_length import Length, asked_length, length_of, notation_of
from uisel.selection.tables.layout import Layout, find_layout
from uisel.selection.tables.options import Options
from uisel.selection.tables.records import Rows, Splitter
from uisel.selection.tables.row_buffer import RowBuffer
from uisel.selection.tables.source import Lines, text_blocks

_CAREFUL_ROWS = 32
"""How many rows `csv` reads after one that the compiled loop declined, in case more follow."""


@dataclass(frozen=True)
class Outcome:
    """The chosen rows, by group and start, and the counts for the summary."""

    layout: Layout | None
    length: Length | None = None
    rows: list[bytes] = field(default_factory=list)
    read: int = 0
    groups: int = 0
    stored: int = 0
    ceiling: int = 0
    comments: int = 0


def select_rows(stream: BinaryIO, options: Options, advance: Callable[[int], None]) -> Outcome:
    """Raises ValueError, naming the line, at the first batch of rows that has a fault."""
    asked = asked_length(options.length)[0]
    # Bad options are refused before any input is read.
    runs.Run(options.method, exact(1) if asked is None else asked, options.delta, options.depth, False)
    lines = Lines(text_blocks(stream, advance))
    if not (layout := find_layout(lines, options)):
        return Outcome(None, comments=lines.comments)
    roles = layout.roles
    wanted = [column for column in (roles.start, roles.end, roles.group) if column is not None]
    splitter = Splitter(lines, layout.dialect, wanted, layout.width)
    rows = splitter.plain(runs.SHORT)
    if not rows.texts:
        return Outcome(layout, comments=lines.comments)
    with _naming_lines(rows):
        work = _Pass(layout, rows, replace(options, half_open=options.half_open or layout.dialect.bed), lines.more())
    work.feed(rows)
    while lines.more():
        work.feed(rows := splitter.compiled())
        if not rows.texts:
            work.feed(splitter.plain(_CAREFUL_ROWS))
    return replace(work.outcome(), comments=lines.comments)


@contextmanager
def _naming_lines(rows: Rows) -> Iterator[None]:
    try:
        yield
    except Refused as error:
        raise ValueError(f"line {rows.lines[error.index]}: {error}") from None


class _Pass:
    """A run, with what turns rows into its batches and its positions back into rows."""

    def __init__(self, layout: Layout, first: Rows, options: Options, long: bool) -> None:
        self.layout, self.long = layout, long
        self.bounds = 1 if layout.roles.end is None else 2
        columns = first.columns[: self.bounds]
        self.notation = notation_of(columns, layout.dialect.separator, options)
        points = self._first_points([column[0] for column in columns])
        self.length = length_of(self.notation, points, int(first.lines[0]), options)
        length = self.length.value or exact(1)
        self.run = runs.Run(options.method, length, options.delta, options.depth, options.half_open)
        if long:
            self.run.speed_up(points[0])
        self.buffer = RowBuffer()
        self.names: dict[str, int] = {}
        self.read = 0

    def _first_points(self, cells: list[bytes]) -> list[Point]:
        """A fault in the first row may lie in how the file was judged, so it comes with the options for that."""
        start = cells[0]
        formless = start and not is_value(start) and not resembles_time(start)
        hints = (
            " (if this is no row of data, see --header and --skip)" if formless else "",
            " (if this is no end, see --end and --ignore-end)",
        )
        points = []
        for cell, hint in zip(cells, hints, strict=False):
            try:
                points.append(self.notation.exact(cell))
            except ValueError as error:
                raise Refused(0, f"{error}{hint}") from None
        return points

    def feed(self, rows: Rows) -> None:
        if not (count := len(rows.texts)):
            return
        groups = zeros(count) if self.layout.roles.group is None else self._numbered(rows.columns[-1])
        with _naming_lines(rows):
            bounds = [self.run.parse(column, self.notation) for column in rows.columns[: self.bounds]]
            if self.bounds == 2:
                self.length.check(*bounds)
            self.run.feed(Batch(self.read, np.arange(count), groups, *bounds))
        self.buffer.add(self.read, rows.texts)
        self.read += count
        if self.buffer.room < 0 and self.run.method != "exact":
            self.buffer.thin(self.run.engine.held())

    def _numbered(self, names: Texts) -> Ints:
        repeats = np.arange(len(names))
        if self.long:
            from uisel.selection.compiled.row_splitting import number

            repeats, firsts = number(*names.arrays())
            names = names.at(firsts)
        spelled = (unicodedata.normalize("NFC", decoded(name)) for name in names)
        return np.array([self.names.setdefault(name, len(self.names)) for name in spelled], np.int64)[repeats]

    def outcome(self) -> Outcome:
        engine = self.run.engine
        groups, positions = engine.chosen()
        if self.names:
            ranks = np.argsort([self.names[name] for name in sorted(self.names)])
            positions = positions[np.argsort(ranks[groups], kind="stable")]
        rows = self.buffer.at(positions)
        # Any two intervals of a cell meet, and chains keeps two thirds in every order.
        by_method = {"exact": len(rows), "chains": 3 * len(rows) // 2}.get(self.run.method, self.read)
        ceiling = min(engine.ceiling(), by_method)
        return Outcome(self.layout, self.length, rows, self.read, len(self.names), len(engine.held()), ceiling)
