"""Our own prose as HTML. Whatever it holds, it stays text; only the type in which a word is set changes."""

from __future__ import annotations

import re
from functools import cache, lru_cache

from markupsafe import Markup, escape

from verification.render.text import markdown_parser, printable

_BRACKETS = r"\((?:[^()]|\([^()]*\))*\)"
_RAISED = rf"(?<=[\w)])\^(?P<sup>{_BRACKETS}|[0-9]+|[^\W\d_](?:\(\w\))?(?![^\W_]))"
_AFTER_A_SYMBOL = r"(?:(?<=\b[A-Za-z])|(?<=\bopt))"
_LOWERED = rf"{_AFTER_A_SYMBOL}_(?P<sub>{_BRACKETS}|\{{[^{{}}]*\}}|[^\W_]\b)"

_RELATION = re.compile(r" ([=<>≤≥≠≈≺]) ")
_INTERVAL = re.compile(r"(\[[^\s\[\],]+,) (?=[^\s\[\],]+[\])])")
_RULE = "rule for ties"
_LINK_TO_RULE = Markup('<a href="#term-our-rule-for-ties">{}</a>').format(_RULE)


@cache
def _notation(methods: tuple[str, ...]) -> re.Pattern[str]:
    """The name of a method may also be a word, so it is taken for a method only where it can be nothing else."""
    kinds = [_RAISED, _LOWERED]
    names = [re.escape(name) for name in methods]
    leads = "|".join(["(?<=method )", "(?<=methods )", *(f"(?<=methods {name} and )" for name in names)])
    sure = [name if "-" in name else f"{name}(?=, Δ=)|(?:{leads}){name}" for name in names]
    if sure:
        kinds.append(rf"(?<![\w-])(?P<code>{'|'.join(sure)})(?![\w-])")
    return re.compile("|".join(kinds))


@lru_cache(4096)
def typeset(text: str, methods: tuple[str, ...] = ()) -> Markup:
    """With raised and lowered indices, methods in code type, and no line break in a relation or an interval."""
    text = _RELATION.sub("\xa0\\1\xa0", printable(text))
    text = _INTERVAL.sub("\\1\xa0", text)
    if not any(sign in text for sign in ("^", "_", *methods)):  # This is far faster than the pattern.
        return escape(text)
    pieces = []
    done = 0
    for match in _notation(methods).finditer(text):
        tag = str(match.lastgroup)
        inner = match[tag][1:-1] if match[tag][0] in "({" else match[tag]
        pieces += [escape(text[done : match.start()]), Markup(f"<{tag}>{escape(inner)}</{tag}>")]
        done = match.end()
    return Markup().join([*pieces, text[done:]])


def linked(text: str, methods: tuple[str, ...] = ()) -> Markup:
    """The same, and our rule for ties leads to its definition."""
    return typeset(text, methods).replace(_RULE, _LINK_TO_RULE)


def typeset_markdown(source: str) -> Markup:
    markdown = markdown_parser().enable("table")
    markdown.add_render_rule("text", lambda self, tokens, at, options, env: str(typeset(tokens[at].content)))
    return Markup(markdown.render(source))
