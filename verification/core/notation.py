"""The forms in which users hand over an endpoint, written without the code that reads them."""

from __future__ import annotations

from decimal import Decimal
from fractions import Fraction
from typing import Any

from uisel.endpoints import Point

FORMS = ("fraction", "text", "ratio", "decimal", "float", "numpy")


def as_text(x: Point) -> str:
    """A decimal if that is exact, and otherwise a ratio."""
    top, bottom = int(x.numerator), int(x.denominator)
    places = next((k for k in range(bottom.bit_length() + 1) if 10**k % bottom == 0), None)
    if not places:
        return f"{top}/{bottom}" if places is None else str(top)
    whole, part = divmod(abs(top) * 10**places // bottom, 10**places)
    return f"{'-' if top < 0 else ''}{whole}.{part:0{places}}"


def written(x: Point, form: str) -> Any:
    """`x` in one of the FORMS, or as a Fraction if that form cannot hold it."""
    plain = Fraction(int(x.numerator), int(x.denominator))
    if form in ("fraction", "ratio"):
        return plain if form == "fraction" else f"{plain.numerator}/{plain.denominator}"
    text = as_text(plain)
    if form == "text" or "/" in text:
        return text
    if form == "decimal":
        return Decimal(text)
    if form == "numpy":
        import numpy as np

        if plain.denominator == 1 and abs(plain) < 2**63:
            return np.int64(text)
    return float(text) if Fraction(repr(float(text))) == plain else plain
