"""The library's statements, read from their source text. This needs no Lean."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path

from verification.engines.lean.places import SHIPPED

_PREFIX = "Statement."
_SECTION_COMMENT = re.compile(r"/-!.*?-/", re.DOTALL)
_DOCSTRING = re.compile(r"/--(.*?)-/\s*", re.DOTALL)
_DEFINED = re.compile(r"^(?:noncomputable )?(?:def|abbrev|structure|inductive) (\S+)", re.MULTILINE)
_OPENING = re.compile(r"(Settles|Ties) (`[^`]+`(?:, `[^`]+`)*)\. (.+)")
_SELECTOR = re.compile(r"selector\.«([^»]+)»")


@dataclass(frozen=True)
class Statement:
    """`Statement.NAME`, which the theorem NAME proves."""

    name: str
    claims: tuple[str, ...]
    source: str
    words: str
    """What its docstring says after naming the claims."""
    definitions: tuple[str, ...]
    """The source of each definition in the same file that it rests on, in the file's order."""

    @property
    def method(self) -> str | None:
        """The method whose Python it is about. None if it is about the model."""
        selector = _SELECTOR.search(self.source)
        return selector[1] if selector else None

    @property
    def refutes(self) -> bool:
        """Whether it settles its claims by saying that they are false."""
        return self.name.startswith("not_")

    def names_model_of(self, method: str) -> bool:
        """In the model a selector has its method's name, and `paper-windows` is made of `paper` and `windows`."""
        return self._identifiers.issuperset(method.split("-"))

    @cached_property
    def _identifiers(self) -> frozenset[str]:
        return _words_in(self.source).union(*map(_words_in, self.definitions))


def statements(source: Path = SHIPPED) -> dict[str, Statement]:
    """Every statement about the model by name, in the file's order."""
    return _statements_in(source / "Uisel" / "Statements.lean")


def python_statements(source: Path = SHIPPED) -> dict[str, Statement]:
    """Every statement about the translated Python: the ties, which settle no claim, and the main theorems."""
    return _statements_in(source / "Python" / "Statements.lean")


def tie_name(method: str) -> str:
    """The name of the statement that a method's Python implements its model."""
    return f"tie_{method.replace('-', '_')}"


def _statements_in(file: Path) -> dict[str, Statement]:
    declarations = _declarations(file.read_text("utf-8"))
    stated = [_statement(name, declarations) for name in declarations if name.startswith(_PREFIX)]
    return {statement.name: statement for statement in stated}


def _declarations(text: str) -> dict[str, str]:
    """Each definition with its docstring. A blank line ends one."""
    declarations = {}
    for paragraph in re.split(r"\n\s*\n", _SECTION_COMMENT.sub("", text)):
        names = _DEFINED.findall(_code(paragraph))
        if len(names) > 1:
            raise ValueError(f"Statements.lean needs a blank line between {names[0]} and {names[1]}")
        if names:
            declarations[names[0]] = paragraph.strip()
    return declarations


def _code(declaration: str) -> str:
    return _DOCSTRING.sub("", declaration)


def _statement(name: str, declarations: dict[str, str]) -> Statement:
    docstring = _DOCSTRING.search(declarations[name])
    opening = _OPENING.fullmatch(" ".join(docstring[1].split())) if docstring else None
    if opening is None:
        raise ValueError(f'the docstring of {name} must begin "Settles `claim-id`." and then say it in words')
    verb, subjects, words = opening.groups()
    return Statement(
        name=name.removeprefix(_PREFIX),
        claims=tuple(re.findall(r"`([^`]+)`", subjects)) if verb == "Settles" else (),
        source=_code(declarations[name]),
        words=words,
        definitions=_rested_on(name, declarations),
    )


def _rested_on(name: str, declarations: dict[str, str]) -> tuple[str, ...]:
    """A definition can only use earlier ones, so one pass backwards finds them all."""
    names = list(declarations)
    words = set(_words_in(declarations[name]))
    used = []
    for earlier in reversed(names[: names.index(name)]):
        if _words_in(earlier.rpartition(".")[2]) <= words:
            used.append(declarations[earlier])
            words |= _words_in(declarations[earlier])
    return tuple(reversed(used))


@lru_cache(1024)
def _words_in(declaration: str) -> frozenset[str]:
    return frozenset(re.findall(r"\w+", _code(declaration)))
