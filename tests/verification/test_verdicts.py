from fractions import Fraction
from types import SimpleNamespace

import pytest

from verification.checks.base import Check, Context, calculation, examined, search
from verification.evidence import Evidence, Outcome, UndecidedError
from verification.profiles import QUICK
from verification.subject import Subject
from verification.verdicts import Verdict, exit_code, inherited, judge, status
from verification.witness.examine import examine
from verification.witness.record import Case, Finding, Witness, compare


@pytest.mark.parametrize(
    ("outcomes", "premises", "verdict"),
    [
        ("", "", "undecided"),
        ("", "proved", "undecided"),
        ("proved", "", "proved"),
        ("sampled", "", "sampled"),
        ("sampled bounded", "", "bounded"),
        ("bounded proved", "", "proved"),
        ("sampled proved bounded", "proved proved", "proved"),
        ("proved undecided", "", "undecided"),
        ("proved failed undecided", "", "unproved"),
        ("proved error", "", "unproved"),
        ("proved failed refuted", "", "refuted"),
        ("cited bounded", "", "cited"),
        ("proved", "proved refuted", "unproved"),
        ("proved", "unproved undecided", "unproved"),
        ("undecided", "refuted", "unproved"),
        ("proved", "undecided cited", "undecided"),
        ("proved", "cited bounded", "cited"),
        ("proved", "bounded", "bounded"),
        ("proved", "bounded sampled", "sampled"),
        ("sampled", "proved", "sampled"),
        ("refuted", "refuted", "refuted"),
        ("refuted", "undecided", "refuted"),
    ],
)
def test_a_verdict_is_no_better_than_its_evidence_and_its_premises(outcomes, premises, verdict):
    assert judge([Outcome(o) for o in outcomes.split()], map(Verdict, premises.split())) == verdict


def test_a_claim_with_no_premises_inherits_no_limit():
    assert inherited([]) == "proved"


@pytest.mark.parametrize(
    ("verdict", "recorded", "lenient", "strict"),
    [
        ("proved", "proved", 0, 0),
        ("cited", "cited", 0, 0),
        ("refuted", "refuted", 0, 1),
        ("unproved", "unproved", 0, 1),
        ("bounded", "proved", 1, 1),
        ("proved", "refuted", 1, 1),
        ("proved", "bounded", 1, 1),
        ("proved", None, 1, 1),
        ("undecided", "proved", 3, 3),
        ("undecided", "undecided", 3, 3),
    ],
)
def test_a_claim_passes_only_with_the_verdict_on_record(verdict, recorded, lenient, strict):
    # Verdicts on record are read from a file, so they are equal to the computed ones and never identical.
    verdict = "".join(verdict)
    assert (status(verdict, recorded, [], False), status(verdict, recorded, [], True)) == (lenient, strict)


@pytest.mark.parametrize(("other", "code"), [("failed", 0), ("bounded", 0), ("undecided", 3), ("error", 1)])
def test_a_refutation_on_record_does_not_excuse_a_check_that_did_not_finish(other, code):
    assert status("refuted", "refuted", ["refuted", other], False) == code


def test_a_failure_outranks_what_is_undecided():
    assert [exit_code(s) for s in ([], [0, 0], [0, 3], [3, 1, 0])] == [0, 0, 3, 1]


def audited(evidence):
    return Check("test", lambda context: evidence).run(Context(QUICK))


@pytest.mark.parametrize("passed", [Outcome.PROVED, Outcome.BOUNDED, Outcome.SAMPLED])
def test_no_pass_without_a_case(passed):
    empty, one = search("test", "none", [], passed), Evidence("test", passed, 1, "one case")
    assert audited(empty) == Evidence("test", "undecided", 0, "none", ("No case was checked.",))
    assert audited(one) == one


@pytest.mark.parametrize(
    ("error", "found", "why"),
    [(UndecidedError("gave up"), "undecided", "gave up"), (KeyError(7), "error", "it stopped with KeyError(7)")],
)
def test_a_check_that_stops_never_passes(error, found, why):
    def ask(context):
        raise error

    expected = Evidence("test", found, 0, "nothing", (f"The check did not finish: {why}.",))
    assert Check("test", ask).run(Context(QUICK)) == expected


def test_a_full_disk_is_no_verdict():
    def ask(context):
        raise OSError("full")

    with pytest.raises(OSError, match="full"):
        Check("test", ask).run(Context(QUICK))


def test_a_refutation_counts_only_if_the_plain_selector_reproduces_it():
    true, false = (Case("small-optimum", Subject(m, 3), (Fraction(3, 2), 0)) for m in ("literal", "paper"))
    witnesses = [
        Witness(true, examine(true)),
        Witness(false, examine(true)),
        Witness(false, examine(false)),
        Witness(true, Finding(False, "something else", "=", "1", "2")),
        None,
    ]
    reported = [Evidence("test", Outcome.REFUTED, 1, "one case", ("Seen.",), witness) for witness in witnesses]
    why = "The engine reports a counterexample that the plain selector does not reproduce."
    assert list(map(audited, reported)) == [
        reported[0],
        *[Evidence("test", "error", 1, "one case", (why, "Seen."))] * 4,
    ]
    assert list(examined([true, false])) == [(true, examine(true)), (false, examine(false))]


def test_a_search_stops_at_the_first_failure_and_counts_up_to_it():
    findings = [(k, compare("k", k, "≤", 1)) for k in range(5)]
    assert search("test", "five", findings) == Evidence("test", "refuted", 3, "five", witness=Witness(*findings[2]))
    assert search("test", "two", findings[:2]) == Evidence("test", "bounded", 2, "two")


@pytest.mark.parametrize(("holds", "found", "word"), [(True, "proved", "Shown"), (False, "failed", "False")])
def test_one_false_fact_fails_a_calculation(holds, found, word):
    check = calculation(lambda profile: (1, profile.name, [(True, "a"), (holds, "b")]))
    assert check.engine == "exact arithmetic"
    assert check.run(Context(QUICK)) == Evidence(check.engine, found, 1, "quick", ("Shown: a.", f"{word}: b."))


def test_checks_share_one_run_of_each_enumeration():
    runs = []
    context = Context(QUICK, SimpleNamespace(run=lambda job: runs.append(job) or [job]))
    assert ([context.tallies(job) for job in "aba"], runs) == ([["a"], ["b"], ["a"]], ["a", "b"])


def test_only_a_check_that_says_so_spreads_its_own_work():
    assert not Check("test", print).fans_out
