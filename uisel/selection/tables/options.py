"""What a user may say about a file. None means that the file must show it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

FORMATS = ("bed", "gff", "table")
MARKS = {"point": ".", "comma": ","}
ORDERS = ("day-first", "month-first")
TOTALS = ("skip", "keep")


@dataclass(frozen=True)
class Options:
    """Named as the options of `uisel select`."""

    file: str = "-"
    method: str = "chains"
    delta: int | None = None
    depth: int | None = None
    anchors: int | None = None
    length: str | None = None
    half_open: bool = False
    closed: bool = False
    column: str | None = None
    time: str | None = None
    end: str | None = None
    end_time: str | None = None
    suffix: Sequence[str] = ()
    end_suffix: Sequence[str] = ()
    ignore_suffixes: bool = False
    ignore_end: bool = False
    group: str | None = None
    format: str | None = None
    separator: str | None = None
    header: bool | None = None
    row_names: bool | None = None
    skip: int = 0
    skip_footer: int = 0
    totals: str | None = None
    comments: bool = True
    decimal: str | None = None
    dates: str | None = None

    @property
    def tuning(self) -> dict[str, int | None]:
        """The options that belong to the method."""
        return {"delta": self.delta, "depth": self.depth, "anchors": self.anchors}
