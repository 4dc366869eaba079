"""Compiled readers of the common ways to write a start.

They never refuse and never round: a text that they do not know, or whose value does not fit, is
declined and goes to the reader in Python, which is their model. They fill `parsed`, which starts all declined.
"""

from __future__ import annotations

import numpy as np

from uisel.selection.batches import MAX_TICKS, PART_DIGITS, PARTS, Bytes, Ints, Parsed
from uisel.selection.compiled.jit import helper, kernel

_POWERS = 10 ** np.arange(PART_DIGITS + 1, dtype=np.int64)
_LIMITS = MAX_TICKS // _POWERS
_DAYS_BEFORE = np.cumsum([0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
_DAYS_TO_1970 = 719_163
_LONGEST = 100
_ZERO, _PLUS, _MINUS, _POINT, _SLASH, _COLON, _SPACE, _E, _T, _Z = b"0+-./: eTZ"
_LOWER_CASE = 0x20


@helper
def _byte(data: Bytes, at: int, end: int) -> int:
    return int(data[np.uint64(at)]) if at < end else 0


@helper
def _digits(data: Bytes, at: int, end: int) -> tuple[int, int]:
    """The value of the first 18 digits from `at`, and how many digits stand there in all."""
    value = count = 0
    while at + count < end:
        digit = np.int64(data[np.uint64(at + count)]) - _ZERO
        if not 0 <= digit <= 9:
            break
        if count < PART_DIGITS:
            value = 10 * value + int(digit)
        count += 1
    return value, count


@helper
def _sign(data: Bytes, at: int, end: int) -> tuple[int, int]:
    """The sign at `at`, and where the text goes on."""
    byte = _byte(data, at, end)
    return (-1 if byte == _MINUS else 1), at + (1 if byte in (_PLUS, _MINUS) else 0)


@helper
def _placed(value: int, power: int) -> tuple[int, int, bool]:
    """`value` times 10^`power` as whole ticks and parts, and whether that is exact and in range."""
    if 0 <= power <= PART_DIGITS and value < _LIMITS[power]:
        return value * _POWERS[power], 0, True
    if -PART_DIGITS <= power < 0:
        ticks, rest = divmod(value, _POWERS[-power])
        return ticks, rest * _POWERS[PART_DIGITS + power], True
    if -2 * PART_DIGITS <= power < -PART_DIGITS:
        parts, rest = divmod(value, _POWERS[-power - PART_DIGITS])
        return 0, parts, rest == 0
    return 0, 0, False


@kernel
def decimals(data: Bytes, starts: Ints, ends: Ints, places: int, mark: int, parsed: Parsed) -> None:
    """Numbers such as -12.5 and 1.25e3, or with a `mark` of -1 only bare digits."""
    wholes, parts, declined = parsed
    for i in range(len(starts)):
        end = ends[i]
        sign, first = _sign(data, starts[i], end)
        before, after = _digits(data, first, end)[1], 0
        last = first + before
        if mark < 0 and before < end - starts[i]:
            continue
        if _byte(data, last, end) == mark:
            after = _digits(data, last + 1, end)[1]
            last += 1 + after
        power = before + places
        if last < end:
            direction, at = _sign(data, last + 1, end)
            exponent, count = _digits(data, at, end)
            if (data[last] | _LOWER_CASE) != _E or not 1 <= count <= 3 or at + count < end:
                continue
            power += direction * exponent
        if before + after == 0 or end - first > _LONGEST:
            continue
        whole, part, fits = 0, 0, True
        while first < last:
            value, count = _digits(data, first, last if last < first + PART_DIGITS else first + PART_DIGITS)
            first, power = first + (count or 1), power - count
            if value:
                ticks, rest, placed = _placed(value, power)
                whole, part, fits = whole + ticks, part + rest, fits and placed
        if sign < 0 and part:
            whole, part = whole + 1, PARTS - part
        wholes[i], parts[i], declined[i] = sign * whole, part, not fits


@helper
def _date(data: Bytes, at: int, end: int, day_field: int) -> tuple[int, int]:
    """Days since 1970 and where the text goes on, or past its end if no date stands there."""
    a, a_size = _digits(data, at, end)
    b, b_size = _digits(data, at + a_size + 1, end)
    c, c_size = _digits(data, at + a_size + b_size + 2, end)
    mark = _byte(data, at + a_size, end)
    known = mark in (_MINUS, _SLASH, _POINT) and mark == _byte(data, at + a_size + b_size + 1, end)
    year, month, day = a, b, c
    if c_size == 4 and day_field >= 0:
        year, month, day = (c, b, a) if day_field == 0 else (c, a, b)
        known = known and a_size <= 2
    else:
        known = known and a_size == 4 and c_size <= 2
    days, after = 0, end + 1
    if known and b_size <= 2 and year >= 1 and 1 <= month <= 12:
        leap = 1 if year % 4 == 0 and (year % 100 != 0 or year % 400 == 0) else 0
        if 1 <= day <= _DAYS_BEFORE[month] - _DAYS_BEFORE[month - 1] + (leap if month == 2 else 0):
            days = 365 * (year - 1) + (year - 1) // 4 - (year - 1) // 100 + (year - 1) // 400
            days += _DAYS_BEFORE[month - 1] + (leap if month > 2 else 0) + day - _DAYS_TO_1970
            after = at + a_size + b_size + c_size + 2
    return days, after


@helper
def _clock(data: Bytes, at: int, end: int) -> tuple[int, int]:
    """H:MM in seconds and where the text goes on, or past its end if no such time stands there."""
    hours, size = _digits(data, at, end)
    minutes, minutes_size = _digits(data, at + size + 1, end)
    known = 1 <= size <= 2 and _byte(data, at + size, end) == _COLON and minutes_size == 2
    return (3600 * hours + 60 * minutes, at + size + 3) if known and hours < 24 and minutes < 60 else (0, end + 1)


@kernel
def instants(data: Bytes, starts: Ints, ends: Ints, places: int, day_field: int, aware: bool, parsed: Parsed) -> None:
    """Seconds since 1970, from 2025-03-30T09:15:00.5+02:00 and its shorter forms.

    In a date that ends with the year, the day is field `day_field`: 0, 1, or -1 if that is unknown.
    """
    wholes, parts, declined = parsed
    for i in range(len(starts)):
        end = ends[i]
        days, at = _date(data, starts[i], end, day_field)
        seconds, fraction, zoned = 0, 0, False
        if _byte(data, at, end) in (_T, _SPACE):
            seconds, at = _clock(data, at + 1, end)
            if _byte(data, at, end) == _COLON:
                value, size = _digits(data, at + 1, end)
                if size != 2 or value >= 60:
                    continue
                seconds, at = seconds + value, at + 3
                if _byte(data, at, end) == _POINT:
                    value, size = _digits(data, at + 1, end)
                    if not 1 <= size <= PART_DIGITS:
                        continue
                    fraction, at = value * _POWERS[PART_DIGITS - size], at + 1 + size
            sign, after = _sign(data, at, end)
            if after > at:
                offset, at = _clock(data, after, end)
                seconds, zoned = seconds - sign * offset, at == after + 5
                if not zoned:
                    continue
            elif _byte(data, at, end) == _Z:
                at, zoned = at + 1, True
        seconds += 86400 * days
        if at == end and zoned == aware and abs(seconds) + 1 < _LIMITS[places]:
            ticks, rest = divmod(fraction, _POWERS[PART_DIGITS - places])
            wholes[i], parts[i], declined[i] = seconds * _POWERS[places] + ticks, rest * _POWERS[places], False
