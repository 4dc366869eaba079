"""Endpoints as exact rationals: reading them from what users pass, and writing them back."""

from __future__ import annotations

import numbers
import re
from decimal import Decimal
from fractions import Fraction
from typing import Any, SupportsFloat, TypeAlias

from gmpy2 import mpq, mpz

Endpoint: TypeAlias = str | SupportsFloat
"""Any real number of Python or numpy, a Decimal, or text like "1.1" or "11/10"."""

Point: TypeAlias = Any
"""What the algorithms compute with: an exact rational in a run, a symbolic term in a proof."""

MAX_DIGITS = 1000
"""The most characters in a written number, and its largest exponent. Every double fits."""

_DECIMAL = re.compile(r"[+-]?(?:\d++\.?\d*|\.\d+)(?:[eE]([+-]?\d+))?", re.ASCII)
_RATIO = re.compile(r"[+-]?\d+/(\d+)", re.ASCII)


def exact(value: Endpoint) -> Point:
    """The rational that `value` stands for. A float is read through its printed form, so 0.1 is 1/10."""
    if type(value) is Fraction:  # The tests below cost more than the conversion.
        numerator, denominator = value.as_integer_ratio()
        return mpq(int(numerator), int(denominator))
    if type(value) is int or type(value) is mpq:
        return mpq(value)
    if isinstance(value, bool) or not isinstance(value, str | Decimal | numbers.Real):
        raise TypeError(f"an endpoint is a number or a string, not {type(value).__name__}")
    if isinstance(value, numbers.Rational):
        # int() unwraps numpy integers, which would overflow inside a Fraction.
        return mpq(int(value.numerator), int(value.denominator))
    return _parse(str(value).strip())


def _parse(text: str) -> Point:
    if len(text) > MAX_DIGITS:
        raise ValueError(f"{text[:20]!r}... is longer than the limit of {MAX_DIGITS} characters")
    if match := _DECIMAL.fullmatch(text):
        if match[1] is None:
            whole, _, part = text.partition(".")
            return mpq(int(whole + part), 10 ** len(part))
        if abs(int(match[1])) > MAX_DIGITS:
            raise ValueError(f"{text!r} has an exponent past the limit of {MAX_DIGITS}")
    elif match := _RATIO.fullmatch(text):
        if int(match[1]) == 0:
            raise ValueError(f"{text!r} divides by zero")
    else:
        raise ValueError(f"{text!r} is not a finite number")
    return mpq(Fraction(text))


def fraction(x: Point) -> Fraction:
    """An exact rational as the standard library's type."""
    return Fraction(int(x.numerator), int(x.denominator))


def ratio_text(x: Point) -> str:
    """`x` as "10/3" or "4", however long: Python's own `str` stops at 4300 digits."""
    return str(mpq(x))


def rounded_down(x: Point, places: int) -> str:
    """`x` to `places` decimals, never overstated."""
    scaled = mpz(x.numerator) * 10**places // x.denominator
    digits = str(abs(scaled)).zfill(places + 1)
    point = len(digits) - places
    return f"{'-' if scaled < 0 else ''}{digits[:point]}.{digits[point:]}".rstrip(".")


def decimal_text(x: Point) -> str:
    """`x` as "1.1" where a decimal is exact, and as "10/3" where none is."""
    if x.denominator == 1:
        return ratio_text(x)
    places = int(x.denominator).bit_length()
    if 10**places % x.denominator:
        return ratio_text(x)
    return rounded_down(x, places).rstrip("0").rstrip(".")


def listed(points: Any) -> str:
    """Endpoints for people to read."""
    return ", ".join(map(decimal_text, points)) or "nothing"


def bracketed(points: Any) -> str:
    """The intervals that start at these points, with both ends, so that a sentence cannot read one as a count."""
    return ", ".join(f"[{decimal_text(x)}, {decimal_text(x + 1)}]" for x in points) or "nothing"
