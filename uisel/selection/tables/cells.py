"""What a cell looks like, before anything is read from it."""

from __future__ import annotations

import re

from uisel.selection.number_notation import decoded
from uisel.selection.tables.times import is_time_of_day, is_timestamp

_NUMBER = re.compile(r"[-+−]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d+|/\d+)?", re.IGNORECASE)
_SPOILT_NUMBER = re.compile(r"\W{0,2}\d|[-+]?(?:nan|inf|infinity|n/?a|null|none)$|#|\W*$", re.IGNORECASE)
_PART_OF_A_TIME = re.compile(rb"(?<![\w:])\d\d?:\d\d(?!\d)|^\W?\d{1,4}([-/. ])(?:\d\d?|[a-zA-Z]{3})\1\d{2,4}(?![\d.])")


def is_value(cell: bytes) -> bool:
    """Whether the cell has the form of a start."""
    return bool(_NUMBER.fullmatch(decoded(cell))) or is_timestamp(cell)


def resembles_value(cell: bytes) -> bool:
    """Whether the cell is a start, or what a typing error or a failed formula leaves of one."""
    return bool(cell) and (is_value(cell) or bool(_SPOILT_NUMBER.match(decoded(cell))))


def resembles_time(cell: bytes) -> bool:
    """Whether a person would take the cell for a time or a date, in a form that is read or not."""
    return is_time_of_day(cell) or bool(_PART_OF_A_TIME.search(cell[:40]))
