import inspect

import pytest

from uisel import intervals
from uisel.paper import Paper
from verification.evidence import UndecidedError
from verification.faults import catalogue, hunting
from verification.faults.catalogue import FAULTS, Fault
from verification.faults.planting import planted

BY_NAME = {fault.name: fault for fault in FAULTS}


def test_a_planted_fault_reaches_every_caller_and_is_then_taken_out():
    with planted(intervals.closed, "<", "<="):
        assert intervals.largest_independent([0, 1]) == [0, 1]
    assert intervals.largest_independent([0, 1]) == [0]


def test_an_edit_that_does_not_fit_the_code_is_refused():
    with pytest.raises(ValueError, match="stands 0 times"), planted(intervals.closed, "no such text", ""):
        pytest.fail("the block must not run")


def test_the_catalogue_fits_the_code_of_the_selectors():
    assert len(BY_NAME) == len(FAULTS) >= 20
    assert all(
        f.function.__module__.startswith("uisel.") and inspect.getsource(f.function).count(f.old) == 1 for f in FAULTS
    )


def test_the_report_has_every_fault_caught_or_shown_harmless(committed):
    rows = committed["exhibits"]["faults"]
    assert [row["name"] for row in rows] == list(BY_NAME)
    assert all(bool(row["caught_by"]) != row["equivalent"] for row in rows)


def test_the_command_shows_engines_and_witnesses(verify, monkeypatch):
    names = ("touching-is-independent", "slot-moves-on-a-tie", "chain-ignores-overlap")
    monkeypatch.setattr(catalogue, "FAULTS", [BY_NAME[name] for name in names])
    result = verify("faults", "--jobs", 1, "--json")
    touching, tie, overlap = result.data["faults"]
    assert {"z3", "enumeration", "hypothesis"} <= set(touching["caught_by"])
    assert touching["witness"]["stream"] == ["0", "1"]
    assert (result.code, tie["caught_by"], tie["equivalent"], overlap["caught_by"]) == (0, [], True, ["z3"])


def test_a_fault_that_nothing_catches_fails_the_command(verify, monkeypatch):
    monkeypatch.setattr(
        catalogue, "FAULTS", [Fault("subtle", "paper-windows", Paper.beats, "size > best", "size >= best")]
    )
    result = verify("faults", "--jobs", 1)
    assert (result.code, "NOT CAUGHT" in result.out) == (1, True)


def test_nothing_counts_as_caught_where_the_checks_fail_anyway(monkeypatch):
    monkeypatch.setattr(hunting, "_require_quiet", hunting._require_quiet.__wrapped__)
    broken = BY_NAME["window-missing"]
    with planted(broken.function, broken.old, broken.new), pytest.raises(UndecidedError, match="no fault planted"):
        hunting.hunt(BY_NAME["window-not-shifted-back"])


def test_a_step_that_does_change_is_not_called_harmless():
    assert not hunting._changes_nothing(BY_NAME["slot-never-moves"])
