"""Small pieces of text that every renderer needs."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from uisel import endpoints

Json = dict[str, Any]

WIDTH = 100

_MARKDOWN = re.compile(r"[\\`*<>|&~$]|(?<![^\W_])_|_(?![^\W_])|(?<=\])[(\[:]|(?<=:)/(?=/)|(?<=www)\.")


def by_id(data: Json) -> dict[str, Json]:
    return {claim["id"]: claim for claim in data["claims"]}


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
    return endpoints.listed(map(Fraction, rationals))


def decimal(rational: str, places: int = 4) -> str:
    return endpoints.rounded_down(Fraction(rational), places)


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def claimed(witness: Json) -> str:
    return str(witness["claimed"] if witness["relation"] == "=" else f"{witness['relation']} {witness['claimed']}")


def contrast(witness: Json, briefly: bool = False, verb: str = "claimed") -> str:
    """What was claimed against what was found, in one line. `briefly` leaves out of what."""
    if witness["found"].startswith("that "):
        return f"{witness['what']}: {witness['found'].removeprefix('that ')}"
    both = f"{verb} {claimed(witness)}, found {witness['found']}"
    return both if briefly else f"{witness['what']}: {both}"


def how_caught(fault: Json) -> str:
    """A planted fault's smallest witness, or else the words of the first check that failed."""
    if fault["witness"]:
        return f"With {fault['setting']}: {contrast(fault['witness'])}."
    if fault["catches"]:
        return str(fault["catches"][0]["found"])
    return "It only makes checks crash, which is no detection." if fault["crashed"] else ""


def cases(claim: Json) -> int:
    """All cases of a claim's checks. The premises of a deduction are not cases."""
    return sum(one["cases"] for one in claim["evidence"] if one["unit"] != "premises")


def listing(block: Json) -> list[str]:
    """The numbered lines of some pseudocode."""
    lines = enumerate(block["lines"], 1)
    return [f"{k:2}{'*' if starred else ' '} {'  ' * depth}{printable(text)}" for k, (depth, text, starred) in lines]


def not_checked(block: Json) -> str:
    """For a block of the type "proof" whose claim is not in the run."""
    return f"This run gives no verdict on that argument. To prove it: uisel-verify explain {block['claim']} --lean"


def columns(rows: Sequence[Sequence[str]], indent: str = "") -> str:
    """Rows of cells, aligned."""
    widths = [max(len(row[k]) for row in rows) for k in range(len(rows[0]))]
    return "\n".join((indent + "  ".join(map(str.ljust, row, widths))).rstrip() for row in rows)


def wrap(text: str, lead: str = "") -> str:
    """A paragraph that hangs from `lead`."""
    return textwrap.fill(
        printable(text), WIDTH, initial_indent=lead, subsequent_indent=" " * len(lead), break_on_hyphens=False
    )
