"""Text as LaTeX, in ASCII and for pdflatex. Whatever it holds, it stays text; formulas are set as mathematics."""

from __future__ import annotations

import re
import unicodedata
from typing import TYPE_CHECKING

from verification.render.text import markdown_parser, printable

if TYPE_CHECKING:
    from markdown_it.token import Token

# fmt: off
_LETTERS = {
    "Δ": r"\Delta", "Σ": r"\sum", "Ω": r"\Omega", "α": r"\alpha", "δ": r"\delta", "ε": r"\varepsilon", "κ": r"\kappa",
    "ρ": r"\rho", "σ": r"\sigma", "∅": r"\emptyset", "∞": r"\infty", "⌊": r"\lfloor", "⌋": r"\rfloor",
}
_OPERATORS = {
    "=": "=", "+": "+", "<": "<", ">": ">", "−": "-", "≤": r"\le", "≥": r"\ge", "≠": r"\ne", "≺": r"\prec",
    "·": r"\cdot", "×": r"\times", "÷": r"\div", "∪": r"\cup", "←": r"\gets", "…": r"\dots", "≈": r"\approx",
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
    text = re.sub(r"(?<=[0-9]),(?=[0-9])", "{,}", text)
    text = re.sub(_NAMES, r"\\mathrm{\g<0>}", text)
    spelled = "".join(map(_sign, text))
    return f"${' '.join(spelled.split())}$"


def _sign(c: str) -> str:
    """A space ends a command's name."""
    if c in _SIGNS and _SIGNS[c].startswith("\\"):
        return f"{_SIGNS[c]} "
    return _SIGNS.get(c, c)


def _are_one_formula(last: str, word: str) -> bool:
    """Whether an operator or an open bracket joins two words of mathematics."""
    if not _FORMULA.fullmatch(last) or not _FORMULA.fullmatch(word.rstrip(":;")):
        return False
    opened = last.count("(") + last.count("[")
    closed = last.count(")") + last.count("]")
    if last.endswith(",") and opened > closed:
        return True
    return last in _OPERATORS or (word in _OPERATORS and not last.endswith((".", ",")))


def _typeset(words: list[str]) -> str:
    """One word, or several that make one formula."""
    text = " ".join(words)
    body = text.rstrip(".,:;")
    if len(words) > 1 or (_FORMULA.fullmatch(body) and not _UNSURE.fullmatch(body)):
        return _formula(body) + text.removeprefix(body)
    return verbatim(text)


def latex(text: str) -> str:
    """A line of prose. Only the type in which a word is set depends on how it looks."""
    groups: list[list[str]] = []
    for word in printable(text).split(" "):
        if groups and _are_one_formula(groups[-1][-1], word):
            groups[-1].append(word)
        else:
            groups.append([word])
    return " ".join(map(_typeset, groups))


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
    return "".join(map(_token, markdown_parser().parse(flowed))).strip()
