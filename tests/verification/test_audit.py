"""`run`, `list` and `explain`."""

import json
import subprocess
from concurrent.futures import BrokenExecutor
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import jsonschema
import pytest

from uisel import intervals
from uisel.paper import Paper
from verification.claims import CLAIMS, with_premises
from verification.engines.enumeration.sweep import Sweeper
from verification.engines.workers import InProcess, Pool
from verification.faults.catalogue import FAULTS
from verification.faults.planting import planted
from verification.profiles import PROFILES
from verification.report import audit

QUICK = ("--profile", "quick", "--jobs", 1)


def claims(directory="reports"):
    return {claim["id"]: claim for claim in json.loads(Path(directory, "report.json").read_text())["claims"]}


@pytest.mark.no_cover  # Tracing would make it three times as slow.
def test_the_whole_audit_gives_the_verdicts_on_record_and_writes_every_file(verify, tiny, root, monkeypatch):
    wider = replace(tiny, sweeps=((4, 5),), worst_delta=6, conditional_delta=6, faults=True)
    monkeypatch.setitem(PROFILES, "quick", wider)
    monkeypatch.setattr(audit, "FAULTS", [fault for fault in FAULTS if fault.name == "window-missing"])
    result = verify("run", *QUICK)
    assert (result.code, f"{len(CLAIMS)} of {len(CLAIMS)} verdicts" in result.out) == (0, True)
    assert result.out.splitlines()[1].startswith("REFUTED")
    assert len(result.out.splitlines()) <= 30

    data = json.loads(Path("reports/report.json").read_text())
    jsonschema.validate(data, json.loads((root / "verification/schemas/report.schema.json").read_text()))
    assert claims()["theorem-1"]["verdict"] == "unproved"
    assert data["exhibits"]["faults"][0]["caught_by"]
    named = [path for c in data["claims"] for path in [c["witness"], *(q for e in c["evidence"] for q in e["queries"])]]
    assert all(Path("reports", path).is_file() for path in [*filter(None, named), "report.html", "errata.md"])
    assert ElementTree.parse("reports/junit.xml").getroot().get("failures") == "0"


def test_one_claim_is_told_with_its_verdict_scope_and_cases(verify, tiny):
    result = verify("run", "lemma-1", *QUICK)
    assert result.code == 0
    assert "lemma-1: PROVED" in result.out
    assert "Scope: every integer domain" in result.out
    assert "enumeration: bounded, 762 cases" in result.out
    assert list(claims()) == ["claim-1", "lemma-1"]


def test_the_reports_do_not_depend_on_the_number_of_jobs(verify, tiny):
    for jobs in (1, 2):
        verify(
            "run", "lemma-1", "literal-lemma-2", "chains-blocks", "--profile", "quick", "--jobs", jobs, "--out", jobs
        )
    one, two = ({p.relative_to(d): p.read_bytes() for p in Path(d).rglob("*") if p.is_file()} for d in "12")
    assert one == two != {}


def test_a_broken_selector_turns_the_run_red_with_a_witness(verify, tiny):
    with planted(intervals.closed, "x + 1 < y", "x + 1 <= y"):
        result = verify("run", "independence", *QUICK)
        assert verify("replay", "reports/witnesses/independence.json").code == 0
    assert (result.code, "NOT AS RECORDED (proved)" in result.out) == (1, True)
    assert "touch" in ElementTree.parse("reports/junit.xml").find(".//failure").get("message")
    assert verify("replay", "reports/witnesses/independence.json").code == 1

    assert verify("run", "independence", *QUICK).code == 0
    assert not list(Path("reports").glob("*/*independence.*"))


def test_a_proof_that_fails_with_no_counterexample_leaves_its_claim_unproved(verify, tiny):
    with planted(Paper.step, "yield TL", "pass"):
        result = verify("run", "geometry-top-call", *QUICK)
    assert (result.code, claims()["geometry-top-call"]["verdict"]) == (1, "unproved")
    assert "It fails when" in " ".join(result.out.split())


def test_a_solver_that_gives_up_leaves_the_claim_and_what_follows_undecided(verify, tiny):
    result = verify("run", "observation-3.1", "--rlimit", 1, *QUICK)
    assert (result.code, {claim["verdict"] for claim in claims().values()}) == (3, {"undecided"})
    assert "z3 gave up (" in claims()["lemma-1"]["evidence"][0]["details"][0]
    assert ElementTree.parse("reports/junit.xml").getroot().get("errors") == "3"


def test_a_solver_that_gives_up_on_a_refuted_claim_is_no_pass_either(verify, tiny):
    result = verify("run", "literal-lemma-2", "--rlimit", 1, *QUICK)
    assert (result.code, claims()["literal-lemma-2"]["verdict"], "gave up" in result.out) == (3, "refuted", True)


def test_an_exhibit_that_breaks_fails_the_run_with_its_cause(verify, tiny, monkeypatch):
    monkeypatch.setitem(audit.EXHIBITS, "delta_5", lambda profile: 1 / 0)
    result = verify("run", "delta-5", *QUICK)
    assert result.code == 1
    assert all(
        "ZeroDivisionError" in Path("reports", name).read_text() for name in ("report.html", "report.md", "junit.xml")
    )


def test_a_missed_fault_fails_the_run():
    task, row = ("fault", "faults", 0), {"name": "subtle", "caught_by": [], "equivalent": False}
    exhibits, (problem,) = audit._exhibits([task], {task: row})
    assert (exhibits, problem.status, "subtle" in problem.text) == ({"faults": [row]}, 1, True)


def test_strict_fails_on_a_refutation_that_is_on_record(verify, tiny):
    assert [verify("run", "gadget-every-t", *QUICK, *flag).code for flag in ([], ["--strict"])] == [0, 1]


def test_a_lost_worker_never_yields_a_pass(tiny):
    class Dead(InProcess):
        def submit(self, *args):
            raise BrokenExecutor

    pool = Pool(Dead(), losses=(BrokenExecutor,))
    data = audit.audit(with_premises(["lemma-1", "delta-5"]), tiny, pool, Sweeper(pool)).data
    assert ({claim["verdict"] for claim in data["claims"]}, data["problems"][0]["status"]) == ({"undecided"}, 3)


def test_a_failure_while_writing_leaves_the_old_report_whole(verify, tiny, monkeypatch):
    verify("run", "claim-1", *QUICK)
    before = {p: p.read_bytes() for p in Path("reports").rglob("*") if p.is_file()}

    def full(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.fsync", full)
    result = verify("run", "lemma-7", *QUICK)
    assert (result.code, "No space left" in result.err) == (2, True)
    assert {p: p.read_bytes() for p in Path("reports").rglob("*") if p.is_file()} == before


def test_explaining_delta_5_reads_as_the_manual_proof(verify, tiny):
    out = " ".join(verify("explain", "delta-5", "--jobs", 1).out.split())
    assert "has 15 instances" in out
    assert "0, 1.1, 2.2, 3.3 0 11/3 11/3 11/3 1.1 3 3 3 2.2 3 3 3 3.3 11/3 11/3 11/3 mean 10/3 10/3 10/3" in out
    assert "4/5 · 5/6 = 2/3. That is exactly 2/3" in out
    assert "5/6 · 4/5 = 2/3" in out
    assert "5/6 · 62/75 = 31/45. That beats 2/3" in out
    assert not Path("reports").exists()


def test_list_shows_every_claim_and_no_verdict(verify):
    assert [row["id"] for row in verify("list", "--json").data["claims"]] == list(CLAIMS)
    assert "refuted" not in verify("list").out


@pytest.mark.parametrize(
    ("args", "message"),
    [
        ([], "required"),
        (["run", "lemma1"], "did you mean lemma-1?"),
        (["explain", "zzz"], "unknown claim 'zzz'"),
        (["run", "--profile", "slow"], "invalid choice"),
        (["run", "--jobs", 0], "from 1 up"),
        (["run", "claim-1", "--jobs", 999], "limit of 256"),
        (["run", "--rlimit", "x"], "from 1 up"),
        (["run", "--out", "/dev/null/reports"], "/dev/null/reports"),
    ],
)
def test_bad_usage_is_one_line_and_exit_2(verify, args, message):
    result = verify(*args)
    assert (result.code, result.err.count("\n"), message in result.err) == (2, 1, True)


def test_a_reader_that_leaves_early_does_not_turn_a_failure_into_a_pass(tmp_path):
    argv = ["uisel-verify", "enumerate", "--method", "chains", "--delta", "4", "--intervals", "5", "--jobs", "1"]
    with subprocess.Popen(argv, stdout=subprocess.PIPE, stderr=subprocess.PIPE, cwd=tmp_path) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 1)
