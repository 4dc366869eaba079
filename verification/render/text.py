"""Plain text: escaping it, and laying it out."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from uisel import endpoints

if TYPE_CHECKING:
    from markdown_it import MarkdownIt

WIDTH = 100

_MARKDOWN = re.compile(
    r"""
    [\\`*<>|&~$]
    | (?<![^\W_])_ | _(?![^\W_])   # an underscore, unless it is inside a word
    | (?<=\])[(\[:]                # what would make a link of a bracket
    | (?<=:)/(?=/) | (?<=www)\.    # what would make a link of an address
    """,
    re.VERBOSE,
)


def markdown_parser() -> MarkdownIt:
    """For our own arguments. HTML in them stays text. A report without any does not load the library."""
    from markdown_it import MarkdownIt

    return MarkdownIt("commonmark", {"html": False})


def anchor(title: str) -> str:
    """The name by which GitHub links to a heading."""
    return re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-")


def printable(text: str) -> str:
    """Control characters spelled out. XML cannot hold them, and a terminal would act on them."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def markdown(text: str) -> str:
    """Text that stays text inside a line of GitHub's Markdown."""
    return _MARKDOWN.sub(lambda match: "\\" + match[0], printable(text))


def listed(rationals: Iterable[str]) -> str:
    """Endpoints for people, from the form that JSON holds."""
    return endpoints.listed(map(Fraction, rationals))


def bracketed(rationals: Iterable[str]) -> str:
    """Intervals for people, from the form that JSON holds."""
    return endpoints.bracketed(map(Fraction, rationals))


def sentence(text: str) -> str:
    """With a capital first letter."""
    return text[:1].upper() + text[1:]


def sentences(text: str) -> list[str]:
    """A paragraph, cut after each full stop that a capital letter follows."""
    return re.split(r"(?<=\.) (?=[A-Z])", text) if text else []


def columns(rows: Sequence[Sequence[str]], indent: str = "") -> str:
    """Rows of cells, aligned."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=False)]
    lines = [indent + "  ".join(map(str.ljust, row, widths)) for row in rows]
    return "\n".join(line.rstrip() for line in lines)


def wrap(text: str, lead: str = "") -> str:
    """A paragraph that hangs from `lead`."""
    return textwrap.fill(
        printable(text), WIDTH, initial_indent=lead, subsequent_indent=" " * len(lead), break_on_hyphens=False
    )
