"""Starts written as numbers."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from uisel.endpoints import Point, exact
from uisel.selection.batches import Ints, Texts


def decoded(text: bytes) -> str:
    """UTF-8 if it is that, and Windows-1252 otherwise."""
    try:
        return text.decode().strip()
    except UnicodeDecodeError:
        return text.decode("cp1252", "surrogateescape").strip()


def shown(text: str) -> str:
    """A cell, short enough for a message."""
    return repr(text) if len(text) <= 60 else f"{text[:40]!r}..."


@dataclass(frozen=True)
class Numbers:
    """Decimals with one decimal mark, and ratios such as 11/10."""

    mark: str = "."

    def exact(self, text: bytes) -> Point:
        written = decoded(text)
        number = written.replace("\N{MINUS SIGN}", "-")
        other, name = (",", "comma") if self.mark == "." else (".", "point")
        if other in number:
            raise ValueError(
                f"{shown(written)} is not a number with the decimal mark {self.mark!r}. If its {name} is "
                f"the decimal mark, pass --decimal {name}; thousands separators are not read"
            )
        try:
            return exact(number.replace(self.mark, "."))
        except ValueError as error:
            raise ValueError(str(error).replace(".", self.mark, number.count(self.mark))) from None

    def compiled(self, texts: Texts, places: int) -> tuple[Ints, Ints, NDArray[np.bool_]]:
        from uisel.selection.compiled.value_parsing import decimals

        return decimals(*texts.arrays(), places, ord(self.mark))
