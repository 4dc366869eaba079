import random
from fractions import Fraction

import pytest
import z3

from tests.verification.mistakes import FAULTS, left_slot_never_moves
from uisel.paper import Paper
from uisel.repaired import Repaired
from verification.core.evidence import Unsupported
from verification.core.faults import planted
from verification.engines.smt import obligations, solvers
from verification.engines.smt.check import proof, unrolled
from verification.engines.smt.obligations import Obligation, Solving, prove
from verification.engines.smt.solvers import Reply, ask_cvc5, ask_z3
from verification.engines.smt.terms import Run, call
from verification.properties.size import SMALL_OPTIMUM
from verification.suites.algorithm1 import proofs as recursion
from verification.suites.algorithm1.unrolled import encode
from verification.suites.lower_bound import proofs as lower_bound

BOTH, ALONE = Solving(10**7, second_opinion=True), Solving(10**7, second_opinion=False)
x, y = z3.Reals("x y")
TRUE = Obligation("true", "x + 1 is larger", [x > 0], x + 1 > x)


@pytest.mark.parametrize("number", [0.1, 1 / 3, "1/3", True, None])
def test_only_exact_numbers_enter_a_term(number):
    for code in (lambda t: t + number, lambda t: int(t < number)):
        with pytest.raises(Unsupported, match="only int and Fraction"):
            call(code, x)


def test_arithmetic_on_terms_is_exact_even_between_integers():
    k = z3.Int("k")
    value = call(lambda t: 1 - (2 * t) / 3 + Fraction(1, 3), k)
    assert prove([Obligation("thirds", "it is 2/3", [k == 1], value == z3.Q(2, 3))], "", BOTH).outcome == "proved"


@pytest.mark.parametrize("test", [lambda a, b: a == b, lambda a, b: (a != b) is False, lambda a, b: not (a - b)])
def test_equality_of_terms_forks_where_z3_would_answer_false(test):
    same = Run(lambda path: test(path.term(x), path.term(y))).flag(bool)
    assert prove([Obligation("same", "it follows both ways", [], same == (x == y))], "", BOTH).outcome == "proved"


def test_contradictory_premises_prove_nothing():
    found = prove([Obligation("vacuous", "anything", [x > 0, x < 0], x > 5)], "", BOTH)
    assert (found.outcome, "contradict" in found.details[0]) == ("undecided", True)


def test_premises_that_the_solver_cannot_settle_prove_nothing(monkeypatch):
    def unsure(text, *limits):
        return Reply("unknown", "it is unsure") if text.startswith("; sat") else ask_z3(text, *limits)

    monkeypatch.setattr(obligations, "ask_z3", unsure)
    assert prove([TRUE], "", ALONE).outcome == "undecided"


def test_no_obligation_proves_nothing():
    assert prove([], "", BOTH).outcome == "undecided"


def test_a_resource_limit_leaves_the_proof_undecided_with_the_solvers_reason():
    found = prove(recursion.monotonicity(Paper()), "", Solving(1, second_opinion=False))
    assert (found.outcome, "z3 gave up (" in found.details[0]) == ("undecided", True)


@pytest.mark.parametrize("second", [Reply("sat"), Reply("unknown", "resourceout")])
def test_a_second_opinion_that_differs_leaves_the_proof_undecided(monkeypatch, second):
    monkeypatch.setattr(obligations, "ask_cvc5", lambda text, model: second)
    found = prove([TRUE], "", BOTH)
    assert (found.outcome, f"cvc5 says {second.status}" in found.details[0]) == ("undecided", True)
    assert prove([TRUE], "", ALONE).outcome == "proved"


def test_cvc5_gives_up_with_its_reason(monkeypatch):
    text = prove(lower_bound.gadget(3), "", ALONE).queries["before"]
    monkeypatch.setattr(solvers, "CVC5_RLIMIT", 1)
    assert ask_cvc5(text) == Reply("unknown", "resourceout")


def test_cvc5_confirms_a_model_where_its_own_search_would_not_end(monkeypatch):
    monkeypatch.setattr(solvers, "CVC5_MILLISECONDS", 20_000)
    assert prove(recursion.independence(Paper()), "", BOTH).outcome == "proved"


def test_cvc5_does_not_take_a_wrong_model_on_trust():
    text = "(set-logic QF_LIA)(declare-fun k () Int)(assert (> k {}))(check-sat)"
    model = ask_z3(text.format(0), 10**6).model
    assert [ask_cvc5(text.format(least), model).status for least in (0, 10**6)] == ["sat", "unsat"]


def test_the_exported_queries_decide_the_same_in_any_order():
    queries = list(prove(recursion.monotonicity(Paper()), "", ALONE).queries.items())
    random.Random(0).shuffle(queries)
    assert len(queries) == 14
    for name, text in queries:
        assert ask_z3(text, 10**7).status == ask_cvc5(text).status == ("sat" if "premises" in name else "unsat")


def test_cvc5_refuses_what_is_not_standard_smtlib():
    reply = ask_cvc5("(set-logic QF_UF)(declare-fun p () Bool)(assert (and p))(check-sat)")
    assert (reply.status, "and" in reply.reason) == ("unknown", True)


def test_a_scope_may_name_only_what_the_queries_range_over(checked):
    wide, narrow = (proof(lambda: [TRUE], over={"x": "every x"} | more, leaves=()) for more in ({"k": "every k"}, {}))
    found = checked(wide, narrow)
    assert [(one.outcome, one.details[0]) for one in found[:1]] == [
        ("failed", "The queries do not range over every k.")
    ]
    assert (found[1].outcome, found[1].scope) == ("proved", "every x")


@pytest.mark.parametrize("rules", [Paper(), Repaired()], ids=["paper", "repaired"])
@pytest.mark.parametrize(
    ("fault", "conditions", "words"),
    [
        (FAULTS["touching-is-independent"], recursion.independence, "keep it clear of the slots"),
        (FAULTS["domain-closed-on-the-right"], recursion.independence, "clear of the slots"),
        (left_slot_never_moves, recursion.monotonicity, "L of the superstream is"),
        (FAULTS["child-fed-everything"], recursion.independence, "A^R is fed: yes"),
    ],
)
def test_editing_the_selector_breaks_its_proof_and_the_model_is_told_in_words(rules, fault, conditions, words):
    with planted(fault):
        found = prove(conditions(rules), "", ALONE)
    assert found.outcome == "failed"
    assert words in found.details[0]
    assert "It fails when the domain's start is" in found.details[0]


def test_the_papers_geometry_fails_only_where_a_child_lacks_a_split():
    false = [
        line for line in prove(recursion.around_first(Paper(), False), "", BOTH).details if line.startswith("False")
    ]
    assert len(false) == 2
    assert all("exists, with its children" in line for line in false)


def test_the_symbolic_gadget_fails_below_three():
    assert prove(lower_bound.gadget(2), "", ALONE).outcome == "failed"


def test_an_irrational_model_is_told_too():
    found = prove([Obligation("root", "2 is no square", [x > 0], x * x != 2, {"x": x}, "QF_NRA")], "", ALONE)
    assert "x is 1.41421" in found.details[0]


def test_the_unrolled_formula_finds_the_misprint_by_itself(checked):
    witness = checked(unrolled(SMALL_OPTIMUM, "literal", encode))[0].witness
    assert (len(witness.case.stream), witness.finding.found) == (2, "1")


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("(set-logic QF_LRA)(assert (< x 1))(check-sat)", "x"),
        ("(set-logic QF_LRA)(declare-fun x () Real)(assert (< (* x x) 1))(check-sat)", "linear"),
        ("(set-logic QF_LRA)(pop 1)(check-sat)", "pop"),
    ],
    ids=["parsing", "solving", "a command"],
)
def test_an_error_from_cvc5_is_no_answer_and_keeps_its_message(query, message):
    reply = solvers.ask_cvc5(query)
    assert (reply.status, "error" in reply.reason, message in reply.reason) == ("unknown", True, True)


def test_printing_a_query_leaves_z3s_settings_as_they_were():
    before = z3.get_param("pp.max_indent")
    obligations.attempt(obligations.Obligation("x", "x", [], z3.Real("x") > 0), obligations.Solving(10**6, False))
    assert z3.get_param("pp.max_indent") == before != "0"


def test_what_was_proved_never_speaks_for_another_obligation_of_its_name():
    """Z3 gives the id of a goal that is freed to the next one."""
    premises = [x > 0]
    for k in range(30):
        assert obligations.attempt(Obligation("a", "a", premises, x > -k - 1), ALONE).outcome == "proved"
        assert obligations.attempt(Obligation("a", "a", premises, x > k + 50), ALONE).outcome == "failed"
    assert obligations.attempt(Obligation("a", "a", [x < 0], x > -1), ALONE).outcome == "failed"
    assert obligations.attempt(Obligation("a", "a", premises, x > -1), Solving(1, False)).outcome == "undecided"


def test_operations_that_differ_in_one_operand_or_in_their_order_give_different_terms():
    def code(s, t):
        return (
            (s + 1) * 1000 + (s + -1) * 100 + (1 - s) * 10 + (s - 1) + (t + 1) * (s - t) * (t - s) + (s + t) * (s + s)
        )

    term = z3.substitute(call(code, x, y), (x, z3.RealVal(3)), (y, z3.RealVal(7)))
    assert z3.simplify(term).as_long() == code(3, 7)
