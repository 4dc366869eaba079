"""Running the selectors' own code on solver terms.

A `Term` behaves like a number. Comparing two forks the run, so every branch is followed, and the
results of all paths are merged into one formula. Only what is exact may enter a term.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Generic, NamedTuple, TypeAlias, TypeVar

import z3

from uisel.endpoints import Point
from verification.engines.forking import Decide, Leaf, Tree, explore
from verification.engines.opaque import Opaque, refuse

T = TypeVar("T")
Expr: TypeAlias = Any
"""A Z3 expression. Never take its truth value: Z3 answers False for `a == b` without a word."""


def expr(value: Point) -> Expr:
    """The Z3 expression for a term, an int or a Fraction."""
    if type(value) is Term:
        return value.expr
    if type(value) is Fraction:
        return z3.Q(value.numerator, value.denominator)
    if type(value) is not int:
        refuse(f"its code brings a {type(value).__name__} into a solver term: only int and Fraction are exact")
    return z3.IntVal(value)


def _connected(connective: Callable[..., object], facts: Sequence[Expr]) -> Expr:
    """`z3.And` and `z3.Or` spend most of their time on the sorts of their operands, which Z3 checks anyway."""
    context = facts[0].ctx
    operands = (z3.Ast * len(facts))(*(fact.as_ast() for fact in facts))
    return z3.BoolRef(connective(context.ref(), len(facts), operands), context)


def all_of(*facts: Expr) -> Expr:
    """SMT-LIB has no `and` of fewer than two."""
    if len(facts) > 1:
        return _connected(z3.Z3_mk_and, facts)
    return facts[0] if facts else z3.BoolVal(True)


def any_of(*facts: Expr) -> Expr:
    if len(facts) > 1:
        return _connected(z3.Z3_mk_or, facts)
    return facts[0] if facts else z3.BoolVal(False)


def _real(value: Expr) -> Expr:
    if z3.is_int_value(value):
        return z3.RealVal(value.as_long())
    return z3.ToReal(value) if value.is_int() else value


def _divide(top: Expr, bottom: Expr) -> Expr:
    """Z3's own `/` rounds when both sides are integers."""
    if z3.is_true(z3.simplify(bottom == 0)):
        raise ZeroDivisionError
    return _real(top) / _real(bottom)


def _arithmetic(op: Callable[[Expr, Expr], Expr], reflected: bool = False) -> Callable[[Term, Point], Term]:
    def swapped(left: Expr, right: Expr) -> Expr:
        return op(right, left)

    def method(self: Term, other: Point) -> Term:
        return self.path.term(self.applied(swapped if reflected else op, other))

    return method


def _comparison(op: Callable[[Expr, Expr], Expr]) -> Callable[[Point, Point], bool]:
    def method(self: Term, other: Point) -> bool:
        if other is None and op in (operator.eq, operator.ne):
            return op is operator.ne
        return self.path.holds(self.applied(op, other))

    return method


class Term(Opaque):
    """An unknown number on one path through the code."""

    __hash__ = Opaque.__hash__
    noun = "an unknown number"

    def __init__(self, value: Expr, path: Path) -> None:
        self.expr = value
        self.path = path

    def applied(self, op: Callable[[Expr, Expr], Expr], other: Point) -> Expr:
        """Every path through the code builds the same expressions again, and Z3's bindings are slow at that."""
        key: Hashable
        if type(other) is int:
            key = op, id(self.expr), int, other
        elif type(other) is Term:
            key = op, id(self.expr), Term, id(other.expr)
        else:
            return op(*self._beside(other))
        if key not in self.path.built:
            self.path.built[key] = _Built(op(*self._beside(other)), self, other)
        return self.path.built[key].value

    def _beside(self, other: Point) -> tuple[Expr, Expr]:
        """This term and another operand, as expressions of one sort."""
        left = self.expr
        is_whole = left.is_int()
        if type(other) is int:  # Most operands are, and asking Z3 for a sort is slow.
            return left, z3.IntVal(other) if is_whole else z3.RealVal(other)
        right = expr(other)
        if is_whole == right.is_int():
            return left, right
        return (_real(left), right) if is_whole else (left, _real(right))

    __add__, __radd__ = _arithmetic(operator.add), _arithmetic(operator.add, True)
    __sub__, __rsub__ = _arithmetic(operator.sub), _arithmetic(operator.sub, True)
    __mul__, __rmul__ = _arithmetic(operator.mul), _arithmetic(operator.mul, True)
    __truediv__, __rtruediv__ = _arithmetic(_divide), _arithmetic(_divide, True)
    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)
    __eq__, __ne__ = _comparison(operator.eq), _comparison(operator.ne)

    def __neg__(self) -> Term:
        return self.path.term(-self.expr)

    def __bool__(self) -> bool:
        return bool(self != 0)


@dataclass(frozen=True)
class Slot:
    """A variable that is empty or holds an interval."""

    filled: Expr
    value: Expr

    @classmethod
    def named(cls, name: str) -> Slot:
        return cls(z3.Bool(f"{name}.filled"), z3.Real(name))

    @classmethod
    def of(cls, content: Term | None) -> Slot:
        return cls(z3.BoolVal(content is not None), _real(expr(0 if content is None else content)))

    def implies(self, *facts: Expr) -> Expr:
        """These hold if the slot is filled."""
        return z3.Implies(self.filled, all_of(*facts))

    def holds(self, value: Expr) -> Expr:
        return all_of(self.filled, self.value == value)


class _Built(NamedTuple):
    """An expression, with its operands. They are known by their identities, and so must be kept alive."""

    value: Expr
    left: Term
    right: Term | int


@dataclass(frozen=True)
class Path:
    """Makes the inputs for one run of the code."""

    decide: Decide
    conditions: dict[int, Expr]
    built: dict[Hashable, _Built]

    def holds(self, condition: Expr) -> bool:
        """Fork on a condition."""
        self.conditions[condition.get_id()] = condition
        return self.decide(condition.get_id())

    def term(self, value: Expr) -> Term:
        return Term(value, self)

    def slot(self, slot: Slot) -> Term | None:
        return self.term(slot.value) if self.holds(slot.filled) else None


class Run(Generic[T]):
    """All paths through `code`."""

    def __init__(self, code: Callable[[Path], T]) -> None:
        self._conditions: dict[int, Expr] = {}
        built: dict[Hashable, _Built] = {}
        self._tree = explore(lambda decide: code(Path(decide, self._conditions, built)))

    def value(self, pick: Callable[[T], Expr]) -> Expr:
        """One expression that equals `pick(result)` on whichever path is taken."""

        def merge(tree: Tree[T]) -> Expr:
            if isinstance(tree, Leaf):
                return pick(tree.result)
            yes = merge(tree.yes)
            no = merge(tree.no)
            return yes if yes.eq(no) else z3.If(self._conditions[tree.question], yes, no)

        return merge(self._tree)

    def flag(self, pick: Callable[[T], bool]) -> Expr:
        return self.value(lambda result: z3.BoolVal(pick(result)))

    def slot(self, pick: Callable[[T], Term | None]) -> Slot:
        filled = self.flag(lambda result: pick(result) is not None)
        return Slot(filled, self.value(lambda result: Slot.of(pick(result)).value))


def call(function: Callable[..., Point], *inputs: Expr) -> Expr:
    """The number that a function of numbers returns."""
    run = Run(lambda path: function(*map(path.term, inputs)))
    return run.value(expr)


def call_pair(function: Callable[..., tuple[Point, Point]], *inputs: Expr) -> tuple[Expr, Expr]:
    """The same, for a function that returns two numbers."""
    return call(lambda *xs: function(*xs)[0], *inputs), call(lambda *xs: function(*xs)[1], *inputs)


def within(x: Expr, a: Expr, b: Expr) -> Expr:
    """The specification's own "[x, x+1] lies in [a, b)", which no edit to a selector can move."""
    return all_of(a <= x, x + 1 < b)


def in_cell(x: Expr, c: Expr) -> Expr:
    return all_of(c <= x, x < c + 1)
