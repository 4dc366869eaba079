"""Text as LaTeX, in ASCII and for pdflatex. Whatever it holds, it stays text; formulas are set as mathematics."""

from __future__ import annotations

import re
import unicodedata

from markdown_it import MarkdownIt
from markdown_it.token import Token

from verification.render.text import printable

# fmt: off
_LETTERS = {
    "Δ": r"\Delta", "Σ": r"\sum", "Ω": r"\Omega", "α": r"\alpha", "δ": r"\delta", "ε": r"\varepsilon", "κ": r"\kappa",
    "ρ": r"\rho", "σ": r"\sigma", "∅": r"\emptyset", "∞": r"\infty", "⌊": r"\lfloor", "⌋": r"\rfloor",
}
_OPERATORS = {
    "=": "=", "+": "+", "<": "<", ">": ">", "−": "-", "≤": r"\le", "≥": r"\ge", "≠": r"\ne", "≺": r"\prec",
    "·": r"\cdot", "×": r"\times", "÷": r"\div", "∪": r"\cup", "←": r"\gets", "…": r"\dots",
}
_PROSE = {
    "\\": r"\ensuremath{\backslash}", "{": r"\ensuremath{\{}", "}": r"\ensuremath{\}}", "|": r"\ensuremath{|}",
    "~": r"\ensuremath{\sim}", "$": r"\ensuremath{\$}", "^": r"\^{}", "_": r"\_", "#": r"\#", "%": r"\%", "&": r"\&",
    '"': "''", "“": "``", "”": "''", "’": "'", "`": "{`}", "–": "--", "—": "---", "[": "{[}", "]": "{]}",
}
_ACCENTS = {"\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0308": '"'}
_TAGS = {
    "paragraph_close": "\n\n", "softbreak": "\n", "hardbreak": "\n", "strong_open": r"\textbf{", "strong_close": "}",
    "em_open": r"\emph{", "em_close": "}", "heading_close": "\n\n",
}
# fmt: on
_SIGNS = _LETTERS | _OPERATORS
_NAMES = "OUT|OPT|out|opt|max|min"
_ATOM = rf"(?:(?:{_NAMES}|[A-Za-z])(?![A-Za-z])|[0-9{''.join(_LETTERS)}])"
_SCRIPT = r"(?:[0-9]++|[A-Za-zΔα](?![A-Za-z])|\([A-Za-z0-9Δα+−]++\))"
_FORMULA = re.compile(rf"(?:{_ATOM}(?:\^{_SCRIPT})?(?:_{_SCRIPT})?|[{''.join(_OPERATORS)}()\[\]/.,!]|-(?=[0-9]))++")
_UNSURE = re.compile(r"[aAI]|[0-9.,()]+")
"""A number, or a letter that is also a word. It is mathematics only beside an operator."""


def _character(c: str) -> str:
    if c in _SIGNS and c not in "=+":
        return rf"\ensuremath{{{_SIGNS[c]}}}"
    if c.isascii() or c in _PROSE:
        return _PROSE.get(c, c)
    base, *marks = list(unicodedata.normalize("NFD", c))
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    return f"(U+{ord(c):04X})"


def verbatim(text: str) -> str:
    """Character by character, with no formulas."""
    return "".join(map(_character, printable(text)))


def _formula(text: str) -> str:
    text = re.sub(rf"([\^_])({_SCRIPT})", lambda match: f"{match[1]}{{{match[2].strip('()')}}}", text)
    text = re.sub(_NAMES, r"\\mathrm{\g<0>}", re.sub(r"(?<=[0-9]),(?=[0-9])", "{,}", text))
    signs = "".join(f"{_SIGNS[c]} " if _SIGNS.get(c, "").startswith("\\") else _SIGNS.get(c, c) for c in text)
    return f"${' '.join(signs.split())}$"


def latex(text: str) -> str:
    """A line of prose. Words that an operator or an open bracket joins make one formula."""
    runs: list[list[str]] = []
    for word in printable(text).split(" "):
        last = runs[-1][-1] if runs else ""
        is_open = last.endswith(",") and sum(map(last.count, "([")) > sum(map(last.count, ")]"))
        is_joined = is_open or last in _OPERATORS or (word in _OPERATORS and not last.endswith((".", ",")))
        if is_joined and _FORMULA.fullmatch(last) and _FORMULA.fullmatch(word.rstrip(":;")):
            runs[-1].append(word)
        else:
            runs.append([word])
    parts = []
    for run in runs:
        body = (whole := " ".join(run)).rstrip(".,:;")
        is_formula = len(run) > 1 or (_FORMULA.fullmatch(body) and not _UNSURE.fullmatch(body))
        parts.append(_formula(body) + whole[len(body) :] if is_formula else verbatim(whole))
    return " ".join(parts)


def _token(token: Token) -> str:
    if token.type == "inline":
        return "".join(map(_token, token.children or ()))
    if token.type in ("code_block", "fence"):
        lines = "\n\n".join(map(latex, token.content.splitlines()))
        return f"\\begin{{center}}\n{lines}\n\\end{{center}}\n\n"
    if token.type == "code_inline":
        return rf"\texttt{{{verbatim(token.content)}}}"
    return _TAGS.get(token.type) or latex(token.content)


def latex_of_markdown(source: str) -> str:
    """Paragraphs with emphasis, code and displayed lines. Of any other markup only the text is kept."""
    flowed = re.sub(r"(?<=\S)\n(?=\S)", " ", source)  # A formula may run over the end of a line.
    return "".join(map(_token, MarkdownIt("commonmark", {"html": False}).parse(flowed))).strip()
