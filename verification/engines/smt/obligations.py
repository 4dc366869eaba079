"""Proof obligations, and what it takes to discharge one.

The premises must be satisfiable, or anything would follow from them. With the goal negated they
must be unsatisfiable. Both queries are written as SMT-LIB, and the solvers read that very text.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

import z3

from uisel.endpoints import decimal_text
from verification.core.caches import cached
from verification.core.evidence import Evidence, Outcome
from verification.core.report import FalseStep
from verification.engines.code_reach import functions_behind
from verification.engines.smt.solvers import Model, Reply, Z3Context, ask_cvc5, ask_z3
from verification.engines.smt.terms import Expr, Slot

_WORST_FIRST = (Outcome.FAILED, Outcome.UNDECIDED, Outcome.PROVED)


@dataclass(frozen=True)
class Obligation:
    """`premises` imply `goal`. `shown` names the values that explain a counterexample."""

    name: str
    says: str
    premises: Sequence[Expr]
    goal: Expr
    shown: Mapping[str, Expr | Slot] = field(default_factory=dict)
    logic: str = "QF_UFLIRA"
    code: Sequence[Callable[..., object]] = ()
    """The selector's functions that were run to get it. The guard reads them, so a method is bound to an object."""


@dataclass(frozen=True)
class Solving:
    """Z3's resource limit for one query, and whether cvc5 must agree. Each check makes its own."""

    rlimit: int
    second_opinion: bool

    @cached_property
    def context(self) -> Z3Context:
        return z3.Context()

    @property
    def engine(self) -> str:
        return "z3 and cvc5" if self.second_opinion else "z3"


@dataclass(frozen=True)
class Attempt:
    """How one obligation fared. `model` is set where it is false."""

    outcome: Outcome
    words: str
    queries: dict[str, str]
    model: Model | None = None
    ran: tuple[str, ...] = ()
    false_step: FalseStep | None = None


@contextmanager
def _unindented() -> Iterator[None]:
    """Z3 would indent nested terms so deeply that printing a query is mostly writing spaces. The setting is global."""
    before = z3.get_param("pp.max_indent")
    z3.set_param("pp.max_indent", 0)
    try:
        yield
    finally:
        z3.set_param("pp.max_indent", before)


def _commands(facts: Sequence[Expr]) -> list[str]:
    """The declarations that these facts need, and then one assertion for each."""
    # This solver only holds the facts, and so is the cheapest to make.
    solver = z3.Tactic("skip").solver()
    solver.add(*facts)
    with _unindented():
        one_line = " ".join(solver.sexpr().split())
    return one_line.replace(" (declare-", "\n(declare-").replace(" (assert", "\n(assert").splitlines()


def _query(comment: str, logic: str, commands: Sequence[str]) -> str:
    return "\n".join([f"; {comment}", f"(set-logic {logic})", *commands, "(check-sat)\n"])


def value_in(model: Model, term: Expr) -> bool | Fraction | str:
    """A term's value in a model: a bool, a Fraction, or the text of an irrational number."""
    value = model.eval(term.translate(model.ctx), model_completion=True)
    if z3.is_bool(value):
        return bool(z3.is_true(value))
    if z3.is_algebraic_value(value):
        return str(value.as_decimal(6))
    return Fraction(value.as_string())


def _words(model: Model, label: str, shown: Expr | Slot) -> str:
    if isinstance(shown, Slot):
        return _words(model, label, shown.value) if value_in(model, shown.filled) else f"{label} is empty"
    value = value_in(model, shown)
    if isinstance(value, bool):
        return f"{label}: {'yes' if value else 'no'}"
    return f"{label} is {value if isinstance(value, str) else decimal_text(value)}"


def _decide(text: str, solving: Solving) -> Reply:
    reply = ask_z3(text, solving.rlimit, solving.context)
    if reply.status == "unknown":
        return Reply("unknown", f"z3 gave up ({reply.reason})")
    if solving.second_opinion:
        second = ask_cvc5(text, reply.model)
        if second.status != reply.status:
            return Reply("unknown", f"z3 says {reply.status}, but cvc5 says {second.status} {second.reason}".strip())
    return reply


@cached()
def _discharged(rlimit: int, second_opinion: bool) -> dict[Hashable, tuple[Obligation, Attempt]]:
    """What this process has proved. Z3 reuses the id of a term that is freed, so each obligation is kept."""
    return {}


def attempt(obligation: Obligation, solving: Solving) -> Attempt:
    """Try to discharge one obligation. Several claims need the same ones, and those are proved once."""
    discharged = _discharged(solving.rlimit, solving.second_opinion)
    terms = tuple(term.get_id() for term in (*obligation.premises, obligation.goal))
    key = obligation.name, obligation.says, obligation.logic, terms
    if key in discharged:
        _, tried = discharged[key]
        return tried
    tried = _attempt(obligation, solving)
    if tried.outcome is Outcome.PROVED:
        discharged[key] = obligation, tried
    return tried


def _attempt(obligation: Obligation, solving: Solving) -> Attempt:
    says = obligation.says
    *premises, denied_goal = _commands([*obligation.premises, z3.Not(obligation.goal)])
    can_hold = _query(f"sat if the premises can be met: {says}", obligation.logic, premises)
    denial = _query(f"unsat if this holds: {says}", obligation.logic, [*premises, denied_goal])
    queries = {f"{obligation.name}.premises": can_hold, obligation.name: denial}
    reply = _decide(denial, solving)
    if reply.status == "sat":
        story = "; ".join(_words(reply.model, label, term) for label, term in obligation.shown.items())
        ran = functions_behind(obligation.code)
        words = f"False: {says}. It fails when {story}."
        return Attempt(Outcome.FAILED, words, queries, reply.model, ran, FalseStep(says, story))
    if reply.status == "unsat":
        reply = _decide(can_hold, solving)
        if reply.status == "sat":
            return Attempt(Outcome.PROVED, f"Shown: {says}.", queries)
    why = reply.reason or "its premises contradict each other"
    return Attempt(Outcome.UNDECIDED, f"Undecided: {says}: {why}.", queries)


def summary(attempts: Sequence[Attempt], scope: str, solving: Solving) -> Evidence:
    """The evidence of several attempts: the worst decides, and is told first."""
    if not attempts:
        return Evidence(solving.engine, Outcome.UNDECIDED, 0, scope, unit="obligations")
    ranked = sorted(attempts, key=lambda tried: _WORST_FIRST.index(tried.outcome))
    queries: dict[str, str] = {}
    for tried in attempts:
        queries.update(tried.queries)
    worst = ranked[0]
    return Evidence(
        solving.engine,
        worst.outcome,
        len(attempts),
        scope,
        tuple(tried.words for tried in ranked),
        queries=queries,
        unit="obligations",
        ran=worst.ran,
        false_step=worst.false_step,
    )


def prove(obligations: Sequence[Obligation], scope: str, solving: Solving) -> Evidence:
    """Discharge them all."""
    return summary([attempt(obligation, solving) for obligation in obligations], scope, solving)
