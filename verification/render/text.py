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


def printable(text: str) -> str:
    """Control characters spelled out. XML cannot hold them, and a terminal would act on them."""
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


def setting(witness: Json) -> str:
    """The selector and the intervals of a witness."""
    if witness["kind"] == "unique-triple":
        return f"the gadget {listed(witness['stream'])}"
    who = "the selector" if witness["method"] == "external" else witness["method"]
    who += f" at depth {witness['depth']}" if "depth" in witness else ""
    who += f", Δ={witness['delta']}," if witness["delta"] else ""
    after = f", after {len(witness['after'])} earlier streams" if "after" in witness else ""
    return f"{who} on {listed(witness['stream']) if witness['stream'] else 'the empty stream'}{after}"


def contrast(witness: Json) -> str:
    """What was claimed against what was found, in one line."""
    if witness["found"].startswith("that "):
        return f"{witness['what']}: {witness['found'].removeprefix('that ')}"
    verb = "expected" if witness["method"] == "external" else "claimed"
    return f"{witness['what']}: {verb} {claimed(witness)}, found {witness['found']}"


def how_caught(fault: Json) -> str:
    """A planted fault's smallest witness, or else the words of the first check that failed."""
    if fault["witness"]:
        return f"With {setting(fault['witness'])}: {contrast(fault['witness'])}."
    return str(fault["catches"][0]["found"]) if fault["catches"] else ""


def cases(claim: Json) -> int:
    """All cases of a claim's checks. The premises of a deduction are not cases."""
    return sum(one["cases"] for one in claim["evidence"] if one["engine"] != "deduction")


def columns(rows: Sequence[Sequence[str]], indent: str = "") -> str:
    """Rows of cells, aligned."""
    widths = [max(len(row[k]) for row in rows) for k in range(len(rows[0]))]
    return "\n".join((indent + "  ".join(map(str.ljust, row, widths))).rstrip() for row in rows)


def wrap(text: str, lead: str = "") -> str:
    """A paragraph that hangs from `lead`."""
    return textwrap.fill(
        printable(text), WIDTH, initial_indent=lead, subsequent_indent=" " * len(lead), break_on_hyphens=False
    )
