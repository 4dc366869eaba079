"""Compiled loops over the rows of a table. `tables.records` is the model of `split`."""

from __future__ import annotations

from typing import cast

import numpy as np

from uisel.selection.batches import Bytes, Ints, Texts
from uisel.selection.compiled.jit import helper, kernel

# For each of Python's own integers that a helper is called with, numba would compile it anew.
_LF, _CR, _SPACE, _TAB, _HASH, _QUOTE, _FASTA, _A, _Z = cast(list[int], list(map(np.int64, b'\n\r \t#">AZ')))
_LOWER_CASE = 0x20
_TRACK, _BROWSER = tuple(b"trk"), tuple(b"brs")
"""The first, second and fifth letters, which tell these words from most names of sequences."""
_FNV_PRIME = np.uint64(0x100000001B3)


@helper
def _byte(data: Bytes, at: int) -> int:
    """The end of the data reads as the end of a line."""
    return int(data[np.uint64(at)]) if at < len(data) else _LF


@helper
def _until(data: Bytes, at: int, stop: int, other: int) -> int:
    """The next `stop`, `other` or line break."""
    while at < len(data):
        byte = data[np.uint64(at)]
        if (byte == stop) | (byte == other) | (byte == _LF) | (byte == _CR):
            break
        at += 1
    return at


@helper
def _next_line(data: Bytes, at: int) -> int:
    """The place after the line break at `at`."""
    after = at + (2 if _byte(data, at) == _CR and _byte(data, at + 1) == _LF else 1)
    return after if after < len(data) else len(data)


@helper
def _has_word(data: Bytes, at: int, end: int, words: Ints) -> bool:
    """Whether a run of letters ends in one of `words`, which are packed in lower case, eight letters at most."""
    word = np.int64(0)
    for here in range(at, end + 1):
        letter = np.int64(data[np.uint64(here)]) | _LOWER_CASE if here < end else 0
        if _A | _LOWER_CASE <= letter <= _Z | _LOWER_CASE:
            word = word << 8 | letter
        elif word:
            for k in range(len(words)):
                if words[k] == word:
                    return True
            word = np.int64(0)
    return False


@kernel
def split(
    data: Bytes,
    at: int,
    line: int,
    rules: tuple[int, int, bool, bool, bool],
    limits: tuple[int, int, int],
    wanted: Ints,
    words: Ints,
    spans: Ints,
) -> tuple[int, int, int, int]:
    """Split rows from `at` on, up to the first that needs more care.

    Returns their count, the count of comments among them, `at` and `line`.
    For each row, `spans` gets its line number, its two ends, and the two ends of each wanted cell.
    The first `bare` cells of a row must be filled and hold no space or tab, as BED would split them there.
    A row that holds one of `words`, if `genomic` in its first cell, needs more care.
    """
    separator, bare, quoted, genomic, commented = rules
    needed, width, longest = limits
    count, comments = 0, 0
    while at < len(data) and count < spans.shape[1]:
        # A capital after the #s may begin a spreadsheet's error value or ##FASTA, and is declined below.
        initial = _byte(data, at + (2 if _byte(data, at + 1) == _HASH else 1))
        comment = _byte(data, at) == _HASH and commented and not _A <= initial <= _Z
        if comment or _byte(data, at) in (_LF, _CR):
            after = _next_line(data, _until(data, at, _LF, _LF))
            if after - at > longest:
                break
            at, line, comments = after, line + 1, comments + comment
            continue
        letters = _byte(data, at), _byte(data, at + 1), _byte(data, at + 4)
        if genomic and (letters in (_TRACK, _BROWSER) or letters[0] == _FASTA):
            break
        here, named, column, breaks, plain = at - 1, at, -1, 0, True
        while plain and (column < 0 or _byte(data, here) == separator):
            here, column = here + 1, column + 1
            while (column >= bare or separator == _SPACE) and _byte(data, here) == _SPACE:
                here += 1
            opening, first, escaped = here, here, False
            if column < bare:
                last = here = _until(data, here, _SPACE, _TAB)
                plain = first < last and _byte(data, here) in (separator, _LF, _CR)
            elif _byte(data, here) == _QUOTE and quoted:
                first, here = here + 1, _until(data, here + 1, _QUOTE, _LF)
                while here < len(data) and (data[here] != _QUOTE or _byte(data, here + 1) == _QUOTE):
                    escaped = True
                    breaks += 0 if data[here] == _QUOTE else 1
                    here = _until(data, here + 2 if data[here] == _QUOTE else _next_line(data, here), _QUOTE, _LF)
                last, here = here, here + 1
                plain = last < len(data) and _byte(data, here) in (separator, _LF, _CR)
            else:
                last = here = _until(data, here, separator, _LF)
            plain = plain and not (column == 0 and commented and _byte(data, opening) == _HASH)
            named = here if column == 0 else named
            while first < last and data[first] in (_SPACE, _TAB):
                first += 1
            while first < last and data[last - 1] in (_SPACE, _TAB):
                last -= 1
            plain = plain and (column < width or first == last)
            for k in range(len(wanted)):
                if wanted[k] == column:
                    spans[3 + 2 * k, count], spans[4 + 2 * k, count] = first, last
                    plain = plain and not escaped and (first < last or (k > 0 and (column > 0 or not genomic)))
        after = _next_line(data, here)
        if not plain or column < needed or after - at > longest:
            break
        if len(words) and _has_word(data, at, named if genomic else after, words):
            break
        spans[0, count], spans[1, count], spans[2, count] = line + 1, at, after
        count, at, line = count + 1, after, line + 1 + breaks
    return count, comments, at, line


@kernel
def _number(data: Bytes, starts: Ints, ends: Ints, table: Ints, numbers: Ints, firsts: Ints) -> int:
    size, count = len(table), 0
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
    return count


def number(texts: Texts) -> tuple[Ints, Ints]:
    """A number for each text, the same for equal texts, and the index at which each number first occurs."""
    table, (numbers, firsts) = np.full(2 << len(texts).bit_length(), -1), np.empty((2, len(texts)), np.int64)
    return numbers, firsts[: _number(*texts.arrays(), table, numbers, firsts)]
