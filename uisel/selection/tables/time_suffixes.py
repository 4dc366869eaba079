"""AM, PM or a time zone in a column of its own. It is joined only on request, and never dropped where it matters."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import compress, count, islice, product

from uisel.selection.tables.columns import Profile, Roles, as_options, listed, profiles
from uisel.selection.tables.records import Record
from uisel.selection.tables.splitter import Rows
from uisel.selection.tables.times import clock

_HALF = re.compile(rb"[ap]\.?m\.?", re.IGNORECASE)
_OFFSET = re.compile(rb"Z|UTC|GMT|[-+][01]\d:?(?:00|30|45)")
_NAMED_ZONE = re.compile(
    rb"(?:[ECMPH]|AK|A[ECW]?|NZ)[SD]T|[CEW]ES?T|[BIJK]ST|MSK|HKT|SGT|SAST|(?:UTC|GMT)[-+][\d:]+"
    rb"|(?:Africa|America|Asia|Atlantic|Australia|Canada|Etc|Europe|Indian|Pacific|US)/[\w/+-]+"
)
_ZONE_NAME = re.compile(r"\b(?:tz|tzid|time ?zone|(?:utc|gmt) ?offset)\b")


def _is_zone(cell: bytes) -> bool:
    return bool(_OFFSET.fullmatch(cell) or _NAMED_ZONE.fullmatch(cell))


def _clocks(roles: Roles) -> list[int]:
    """The columns that hold the start's time of day and, if rows have an end, the end's."""
    pairs = (roles.start, roles.time), (roles.end, roles.end_time)
    return [k if time is None else time for k, time in pairs if k is not None]


def _lacking(roles: Roles, columns: dict[int, Profile]) -> tuple[list[int], list[int]]:
    """The columns of AM and PM, and those of zones, where the start's time lacks what they hold."""
    own = columns.get(_clocks(roles)[0])
    if not own or (roles.time is None and not own.holds_timestamps()):
        return [], []
    clocks = list(filter(None, map(clock, own.cells)))
    taken = roles.start, roles.time, roles.end, roles.end_time, roles.group
    free = {k: column for k, column in columns.items() if clocks and k not in taken and column.cells}
    halves = [k for k, column in free.items() if column.mostly(lambda cell: bool(_HALF.fullmatch(cell)))]
    zones = [k for k, column in free.items() if column.mostly(_is_zone) or _ZONE_NAME.search(" ".join(column.name))]
    return halves * all(each.needs_half for each in clocks), zones * (not any(each.zoned for each in clocks))


def suffix_options(header: Record | None, roles: Roles, columns: dict[int, Profile]) -> str:
    """The options that join every such column, if they can be read and it is plain whose they are."""
    kinds, clocks = list(filter(None, _lacking(roles, columns))), _clocks(roles)
    cells = (cell for found in kinds for k in found for cell in columns[k].cells)
    if not all(_HALF.fullmatch(cell) or _OFFSET.fullmatch(cell) for cell in cells):
        return ""
    pairs = [found for found in kinds if len(found) > 1]
    if not all(len(found) == len(clocks) and clocks[0] < found[0] < clocks[1] < found[1] for found in pairs):
        return ""
    starts = [as_options(header, suffix=found[0]) for found in kinds]
    return " ".join(starts + [as_options(header, end_suffix=found[-1]) for found in kinds if pairs])


def _moves(half: bytes, time: bytes) -> bool:
    """Whether AM or PM would change the hour."""
    found = _HALF.fullmatch(half) and clock(time)
    return bool(found and found.needs_half and (found.hour == 12) == (half[:1] in b"aA"))


@dataclass(frozen=True)
class Unjoined:
    """Columns that the times are read without. That is harmless until one changes an hour or shows a second zone.

    `halves` pairs each column of AM and PM with that of its time. `zone` is the first that the file shows.
    """

    halves: tuple[tuple[int, int], ...] = ()
    zones: tuple[int, ...] = ()
    zone: bytes = b""
    reason: str = ""
    remedies: tuple[str, ...] = ()

    @property
    def columns(self) -> list[int]:
        return [*(k for k, _ in self.halves), *self.zones]

    def check(self, rows: Rows) -> None:
        """Refuse the first row in which they matter."""
        cells = rows.columns
        tests: list[Iterable[bool]] = [map(_moves, cells[k], cells[time]) for k, time in self.halves]
        tests += [(cell not in (self.zone, b"") for cell in cells[k]) for k in self.zones]
        if found := [i for test in tests for i in islice(compress(count(), test), 1)]:
            raise Record(int(rows.lines[min(found)]), rows.texts[min(found)], []).refused(self.reason, *self.remedies)


def unjoined(header: Record | None, data: list[Record], roles: Roles) -> Unjoined:
    """What must be watched as the rows are read. `data` holds the first of them."""
    columns, clocks, joined = profiles(header, data), _clocks(roles), {*roles.suffix, *roles.end_suffix}
    halves, zones = (
        found * (len(joined.intersection(found)) < min(len(clocks), len(found))) for found in _lacking(roles, columns)
    )
    if not (rest := [k for k in halves + zones if k not in joined]):
        return Unjoined()
    reason = f"the time seems to have its AM, PM or zone in column {listed(header, rest)}"
    remedies = ["--ignore-suffixes if the times compare rightly as they read"]
    if advice := suffix_options(header, roles, columns):
        # Suffixes are joined in the order given, so earlier ones cannot simply be added to.
        remedies.insert(0, f"{advice}{' in place of those given' * bool(joined)} if it has")
    else:
        reason += ", and --suffix and --end-suffix join only AM, PM, UTC and offsets such as +02:00"
    if joined:
        raise data[0].refused(reason, *remedies)
    pairs = zip(halves, clocks, strict=True) if len(halves) == len(clocks) else product(halves, clocks)
    zone = columns[zones[0]].cells[0] if zones else b""
    return Unjoined(tuple(pairs), tuple(zones), zone, reason, tuple(remedies))
