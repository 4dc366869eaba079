"""Running ordinary Python on unknown values, by following both sides of every test."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any, Generic, TypeAlias, TypeVar

T = TypeVar("T")
Decide: TypeAlias = Callable[[Any], bool]


@dataclass(frozen=True, slots=True)
class Leaf(Generic[T]):
    """What one path returned."""

    result: T


@dataclass(frozen=True, slots=True)
class Fork(Generic[T]):
    """A question that the code asked, and what it does on each answer."""

    question: Any
    yes: Fork[T] | Leaf[T]
    no: Fork[T] | Leaf[T]


Tree: TypeAlias = Fork[T] | Leaf[T]


class _Undecided(BaseException):
    """Unwinds a run. It is no Exception, so that the code under test cannot swallow it."""


def explore(run: Callable[[Decide], T]) -> Tree[T]:
    """The decision tree of `run`, which calls `decide(question)` for each fact that it needs.

    No path is pruned, so nothing rests on a judgement about which paths are feasible.
    """

    def grow(answers: dict[Hashable, bool]) -> Tree[T]:
        def decide(question: Hashable) -> bool:
            if question not in answers:
                raise _Undecided(question)
            return answers[question]

        try:
            return Leaf(run(decide))
        except _Undecided as stop:
            (question,) = stop.args
        return Fork(question, grow(answers | {question: True}), grow(answers | {question: False}))

    return grow({})
