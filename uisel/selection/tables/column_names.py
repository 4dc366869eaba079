"""What the name of a column says about it."""

from __future__ import annotations

import re
from enum import IntEnum

from uisel.selection.number_notation import decoded

START_WORDS = {"start", "starts", "started", "begin", "begins", "left", "from"}
END_WORDS = {"end", "ends", "ended", "stop", "finish", "finished", "right", "to", "until"}
VAGUE_WORDS = {"left", "from", "right", "to"}
TIME_WORDS = {"time", "timestamp", "datetime", "date", "when"}
FILLER_WORDS = {"time", "timestamp", "datetime", "at", "pos", "position"}
"""These tell neither a unit nor a subject, so "end_time" is the end of "start"."""

_WORD_BREAK = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[a-zA-Z])(?=\d)")
_RUN_TOGETHER = re.compile(r"(start|begin|end|stop|finish)(?=time|date|pos)|(chrom)(?=start|end)")


class Naming(IntEnum):
    """How surely a cell names the start: "Rooms from May", "Job start" and "Start time (s)", in this order."""

    NONE = 0
    VAGUE = 1
    LIKELY = 2
    PLAIN = 3


def words(name: bytes | str) -> list[str]:
    """The words of "chromStart", "start_time", "endtime" or "Start (UTC)"."""
    text = _WORD_BREAK.sub(" ", name if isinstance(name, str) else decoded(name)).casefold()
    return re.findall(r"[^\W_]+", _RUN_TOGETHER.sub(r"\g<0> ", text))


def names_start(cell: bytes, asked: str | None = None) -> Naming:
    """Whether the cell is the name that the user asked for or, failing one, a usual name of the start."""
    name = words(cell)
    if asked is not None and not asked.isdecimal():
        return Naming.PLAIN if name == words(asked) else Naming.NONE
    if len(name) > 3 or START_WORDS.isdisjoint(name):
        return Naming.NONE
    if set(words(re.sub(rb"[(\[].*", b"", cell))) <= START_WORDS | TIME_WORDS | FILLER_WORDS:
        return Naming.PLAIN
    return Naming.LIKELY if VAGUE_WORDS.isdisjoint(name) else Naming.VAGUE
