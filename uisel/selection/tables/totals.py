"""Rows that sum up other rows. Their numbers would pass for starts."""

from __future__ import annotations

import re

import numpy as np

_TOTAL = re.compile(rb"(?:.*[ -])?(?:sub)?totals?(?:[\W\d]*|(?: for| of| all|:) .*)", re.IGNORECASE)
_OTHER_WORDS = b"sum", b"summe", b"gesamt", b"average", b"mean", b"count"
_OTHER = re.compile(rb"(?:%b):?" % b"|".join(_OTHER_WORDS), re.IGNORECASE)
_WORDS = b"total", b"totals", b"subtotal", b"subtotals", *_OTHER_WORDS

PACKED_WORDS = np.array([int.from_bytes(word[-8:]) for word in _WORDS], np.int64)
"""Every total holds one of these words. The compiled splitter declines the rows that do."""


def is_total(cells: list[bytes], genomic: bool) -> bool:
    """Whether a cell reads like "Total" or "North total", or the first filled one like "Sum".

    In a `genomic` format only the chromosome counts.
    """
    cells = cells[:1] if genomic else cells
    return any(map(_TOTAL.fullmatch, cells)) or bool(_OTHER.fullmatch(next(filter(None, cells), b"")))
