"""Starts written as numbers."""

from __future__ import annotations

from dataclasses import dataclass

from uisel.endpoints import Point, exact
from uisel.selection.batches import Parsed, Texts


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

    def compiled(self, texts: Texts, places: int) -> Parsed:
        from uisel.selection.compiled.value_parsing import decimals

        decimals(*texts.arrays(), places, ord(self.mark), parsed := texts.unparsed())
        return parsed


@dataclass(frozen=True)
class Coordinates:
    """Positions on a chromosome, in a format that counts from `first`: bare digits, below 2^64."""

    format: str
    first: int

    def exact(self, text: bytes) -> Point:
        if not (text.isdigit() and self.first <= (position := exact(text.decode())) < 2**64):
            raise ValueError(
                f"{shown(decoded(text))} is no position: {self.format} has integers from {self.first} to 2^64-1, "
                "written in digits alone"
            )
        return position

    def compiled(self, texts: Texts, places: int) -> Parsed:
        from uisel.selection.compiled.value_parsing import decimals

        decimals(*texts.arrays(), places, -1, parsed := texts.unparsed())
        wholes, parts, declined = parsed
        return wholes, parts, declined | (wholes < self.first)
