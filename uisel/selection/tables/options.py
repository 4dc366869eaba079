"""What a user may say about a file. None means that the file must show it."""

from __future__ import annotations

from dataclasses import dataclass

FORMATS = ("bed", "table")
MARKS = {"point": ".", "comma": ","}
ORDERS = ("day-first", "month-first")


@dataclass(frozen=True)
class Options:
    """Named as the options of `uisel select`."""

    file: str = "-"
    method: str = "chains"
    delta: int | None = None
    depth: int | None = None
    length: str | None = None
    half_open: bool = False
    column: str | None = None
    end: str | None = None
    ignore_end: bool = False
    group: str | None = None
    format: str | None = None
    separator: str | None = None
    header: bool | None = None
    skip: int = 0
    comments: bool = True
    decimal: str | None = None
    dates: str | None = None
