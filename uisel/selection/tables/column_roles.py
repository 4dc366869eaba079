"""Which columns hold the start, the end and the group."""

from __future__ import annotations

import re

from uisel.selection.tables import split_times
from uisel.selection.tables.column_names import END_WORDS, FILLER_WORDS, START_WORDS, VAGUE_WORDS, names_start
from uisel.selection.tables.columns import Profile, Roles, asked, asked_each, label, listed, profiles
from uisel.selection.tables.options import Options
from uisel.selection.tables.records import Record


def table_roles(
    header: Record | None, data: list[Record], options: Options, start: int | None = None, group: int | None = None
) -> Roles:
    """`data` holds the first rows. `start` and `group` stand unless the user names others."""
    start = start if options.column is None else asked(header, options.column, "--column")
    group = group if options.group is None else asked(header, options.group, "--group")
    end = asked(header, options.end, "--end")
    time, end_time = asked(header, options.time, "--time"), asked(header, options.end_time, "--end-time")
    suffix = asked_each(header, options.suffix, "--suffix")
    end_suffix = asked_each(header, options.end_suffix, "--end-suffix")
    if not data:
        return Roles(start or 0, end, group, time, end_time, suffix, end_suffix)
    columns = profiles(header, data)
    free = {k: column for k, column in columns.items() if k not in (group, end, time, end_time, *suffix, *end_suffix)}
    if start is None:
        choices = _start_choices(header, free or columns)
        if time is None:
            split_times.check_start(header, data[0], choices, columns, group)
        else:
            choices = split_times.start_dates({k: columns[k] for k in choices}) or choices
        start = _only_start(header, data, choices)
    if time is not None and end_time is None and not options.ignore_end:
        split_times.check_end_time(header, data[0], Roles(start, end, group, time), columns)
    if header and start < len(header.cells) and end is None and not options.ignore_end:
        end = _end(header, columns[start].name, {k: column for k, column in free.items() if k != start})
    if end is None and end_time is not None:
        end = start
    if header and end is None and options.length is None:
        for k, column in columns.items():
            if column.valued and k != start and (column.name[:1] == ["length"] or "duration" in column.name):
                raise ValueError(
                    f"line {header.line}: lengths are not read from the column {label(header, k)}: "
                    "pass --length if they are all the same, or give the rows an end"
                )
    if end is None and end_suffix:
        raise ValueError("--end-suffix needs an end: pass --end or --end-time")
    return Roles(start, end, group, time, end_time, suffix, end_suffix)


def _start_choices(header: Record | None, columns: dict[int, Profile]) -> list[int]:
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


def _only_start(header: Record | None, data: list[Record], choices: list[int]) -> int:
    if len(choices) == 1:
        return choices[0]
    hints = ["--column with one of them, with --end if another is the end and --group if rows fall into groups"]
    if not header and re.fullmatch(rb"\s*[-+]?\d+,\d+\s*", data[0].text):
        hints.insert(0, "--decimal comma if each line is one number")
    for name, start in (("gff", 3), ("bed", 1)):
        bounds = data[0].cells[start : start + 2]
        strands = name == "bed" or data[0].cells[6:7] in ([b"+"], [b"-"], [b"."], [b"?"])
        if not header and len(bounds) == 2 and all(map(bytes.isdigit, bounds)) and strands:
            hints.insert(0, f"--format {name} if it is {name.upper()}")
            break
    raise data[0].refused(f"the start could be any of the columns {listed(header, choices)}", *hints)


def _end(header: Record, start: list[str], others: dict[int, Profile]) -> int | None:
    """The column named "end", or named like the start. One that only may be the end is not passed over."""
    ends = {
        k: column.name
        for k, column in others.items()
        if not END_WORDS.isdisjoint(column.name) and (column.valued or "end" in column.name or column.is_timed())
    }
    subject = set(start) - START_WORDS
    twins = [k for k, name in ends.items() if name == ["end"] or set(name) - END_WORDS == subject != set(start)]
    found = twins or [k for k, name in ends.items() if set(name) - END_WORDS - FILLER_WORDS == subject - FILLER_WORDS]
    run_together = [[word.replace("start", end) for word in start] for end in ("end", "stop")]
    found = found or [k for k, column in others.items() if column.name in run_together and column.name != start]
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
        f"line {header.line}: the end could be {which} {listed(header, doubtful)}: "
        f"pass --end with {it}, or --ignore-end"
    )
