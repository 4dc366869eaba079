"""Compiled loops over the rows of a table. The standard library's `csv` is the model of `split`."""

from __future__ import annotations

import numpy as np

from uisel.selection.batches import Bytes, Ints
from uisel.selection.compiled.jit import helper, kernel

_LF, _CR, _SPACE, _TAB, _HASH, _QUOTE, _A, _Z = b'\n\r \t#"AZ'
_TRACK, _BROWSER = tuple(b"trk"), tuple(b"brs")
"""The first, second and fifth letters, which tell these words from most names of sequences."""
_FNV_PRIME = np.uint64(0x100000001B3)


@helper
def _byte(data: Bytes, at: int) -> int:
    """The end of the data reads as the end of a line."""
    return int(data[np.uint64(at)]) if at < len(data) else _LF


@helper
def _until(data: Bytes, at: int, stop: int) -> int:
    """The next `stop` or line break."""
    while at < len(data):
        byte = data[np.uint64(at)]
        if byte in (stop, _LF, _CR):
            break
        at += 1
    return at


@helper
def _next_line(data: Bytes, at: int) -> int:
    """The place after the line break at `at`."""
    return min(at + (2 if _byte(data, at) == _CR and _byte(data, at + 1) == _LF else 1), len(data))


@kernel
def split(
    data: Bytes, at: int, line: int, dialect: tuple[int, bool, bool, int, int], wanted: Ints, spans: Ints
) -> tuple[int, int, int, int]:
    """Split rows from `at` on, up to the first that needs more care.

    Returns their count, the count of comments among them, `at` and `line`.
    For each row, `spans` gets its line number, its two ends, and the two ends of each wanted cell.
    """
    separator, bed, commented, width, longest = dialect
    count, comments, needed = 0, 0, wanted.max()
    while at < len(data) and count < spans.shape[1]:
        # A # before a capital may begin a spreadsheet's error value, and is declined below.
        comment = _byte(data, at) == _HASH and commented and not _A <= _byte(data, at + 1) <= _Z
        if comment or _byte(data, at) in (_LF, _CR):
            after = _next_line(data, _until(data, at, _LF))
            if after - at > longest:
                break
            at, line, comments = after, line + 1, comments + comment
            continue
        if bed and (_byte(data, at), _byte(data, at + 1), _byte(data, at + 4)) in (_TRACK, _BROWSER):
            break
        here, column, breaks, plain = at - 1, -1, 0, True
        while plain and (column < 0 or _byte(data, here) == separator):
            here, column = here + 1, column + 1
            while _byte(data, here) == _SPACE:
                here += 1
            first, escaped = here, False
            if _byte(data, here) == _QUOTE and not bed:
                first, here = here + 1, _until(data, here + 1, _QUOTE)
                while here < len(data) and (data[here] != _QUOTE or _byte(data, here + 1) == _QUOTE):
                    escaped = True
                    breaks += 0 if data[here] == _QUOTE else 1
                    here = _until(data, here + 2 if data[here] == _QUOTE else _next_line(data, here), _QUOTE)
                last, here = here, here + 1
                plain = last < len(data) and _byte(data, here) in (separator, _LF, _CR)
            else:
                last = here = _until(data, here, separator)
                plain = column > 0 or _byte(data, first) != _HASH or not commented
            while first < last and data[first] in (_SPACE, _TAB):
                first += 1
            while first < last and data[last - 1] in (_SPACE, _TAB):
                last -= 1
            plain = plain and (column < width or first == last)
            for k in range(len(wanted)):
                if wanted[k] == column:
                    spans[3 + 2 * k, count], spans[4 + 2 * k, count] = first, last
                    plain = plain and not escaped and (k > 0 or first < last)
        after = _next_line(data, here)
        if not plain or column < needed or after - at > longest:
            break
        spans[0, count], spans[1, count], spans[2, count] = line + 1, at, after
        count, at, line = count + 1, after, line + 1 + breaks
    return count, comments, at, line


@kernel
def number(data: Bytes, starts: Ints, ends: Ints) -> tuple[Ints, Ints]:
    """A number for each text, the same for equal texts, and the index at which each number first occurs."""
    size = 2
    while size < 2 * len(starts):
        size *= 2
    table, numbers, firsts = np.full(size, -1), np.empty_like(starts), np.empty_like(starts)
    count = 0
    for i in range(len(starts)):
        start, length = starts[i], ends[i] - starts[i]
        mixed = np.uint64(length)
        for at in range(start, ends[i]):
            mixed = (mixed ^ np.uint64(data[at])) * _FNV_PRIME
        bucket = int(np.int64((mixed ^ (mixed >> np.uint64(32))) & np.uint64(size - 1)))
        while table[bucket] >= 0:
            other, same = firsts[table[bucket]], 0
            if ends[other] - starts[other] == length:
                while same < length and data[start + same] == data[starts[other] + same]:
                    same += 1
                if same == length:
                    break
            bucket = (bucket + 1) & (size - 1)
        if table[bucket] < 0:
            table[bucket], firsts[count] = count, i
            count += 1
        numbers[i] = table[bucket]
    return numbers, firsts[:count]
