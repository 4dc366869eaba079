"""The report: report.json, field for field. It is all that a renderer reads.

A field with a default is left out of the file while it has that value. schemas/report.schema.json describes the file.
"""

from __future__ import annotations

import shlex
from fractions import Fraction
from typing import Literal

import msgspec
from msgspec import UNSET, Struct, UnsetType

from uisel.endpoints import ratio_text
from verification.core import verdicts
from verification.core.counterexample import Counterexample, StoredWitness
from verification.core.placement import Flaw, ReportPart
from verification.core.sections import Section
from verification.core.verdicts import GONE_WRONG, PASSED, Outcome, Verdict

FORMAT = 1

Kind = Literal["paper", "audit", "gate", "claims"]
"""What was checked: the paper, a user's selector with every engine or as a black box, or a user's own claims."""

SelectorOption = Literal["--factory", "--command", "--claims"]

PREMISES = "premises"
"""The unit of the evidence that no engine gives: a citation, or a written argument."""

FAULTS = "faults"
"""The exhibit that holds the planted faults."""


class FalseStep(Struct, frozen=True):
    """A step of a proof that a solver has shown false, and the values for which it fails."""

    says: str
    fails_when: str


class EvidenceRow(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """What one check found. `core.evidence.Evidence` explains the fields."""

    engine: str
    outcome: Outcome
    cases: int
    unit: str
    scope: str
    is_step: bool
    headline: bool
    details: list[str]
    passed_over: list[str]
    ran: list[str]
    queries: list[str]
    """The paths of its SMT-LIB files."""
    false_step: FalseStep | None = None
    theorem: str | None = None
    axioms: list[str] | None = None
    longest: int | None = None
    widest: int | None = None

    @property
    def is_reasoning(self) -> bool:
        """Whether it is a citation or a written argument, and not the work of an engine."""
        return self.unit == PREMISES

    @property
    def is_a_rejected_theorem(self) -> bool:
        """A refutation on record excuses the false steps of its printed proof, but never this."""
        return bool(self.theorem) and self.outcome == Outcome.FAILED


class LeanStatement(Struct, frozen=True):
    """The theorem that settles a claim, its text, and the command that has Lean check it."""

    theorem: str
    statement: str
    command: str


class ClaimResult(Struct, frozen=True, kw_only=True):
    """A claim with its verdict. `core.claim.Claim` explains the fields that are declared."""

    id: str
    verdict: Verdict
    recorded: Verdict | None
    status: int
    """The exit code that it calls for."""
    place: str
    remark: str
    caveat: str = ""
    mend: str
    postscript: str
    rests_on: list[str]
    tested_by: list[str]
    refuted_premises: list[str]
    """The refuted claims that it depends on, directly or not."""
    left_to_reader: list[str]
    """Its own steps that no machine checks."""
    unchecked: list[str]
    """The same, with those of its premises."""
    mended: list[str]
    argument: str | None
    """The title of its written argument."""
    lean: LeanStatement | None
    of_the_paper: bool
    part: ReportPart = ReportPart.OURS
    position: int | None = None
    flaw: Flaw | None = None
    group: str
    statement: str
    scope: str
    """What the verdict covers."""
    command: str
    """Checks it again."""
    evidence: list[EvidenceRow]
    witness: str | None
    """The path of its witness file, from the report's directory."""
    counterexample: Counterexample | None

    @property
    def depends_on(self) -> list[str]:
        return [*self.rests_on, *self.tested_by]

    @property
    def checks(self) -> list[EvidenceRow]:
        """The evidence that engines gave."""
        return [row for row in self.evidence if not row.is_reasoning]

    @property
    def cases(self) -> int:
        return sum(row.cases for row in self.checks)

    @property
    def differs_from_record(self) -> bool:
        return self.recorded is not None and self.recorded != self.verdict

    @property
    def is_known_refutation(self) -> bool:
        return self.verdict == self.recorded == Verdict.REFUTED

    @property
    def is_remark(self) -> bool:
        """It is false, as expected, and the paper never said it."""
        return self.flaw == Flaw.REMARK and self.is_known_refutation

    @property
    def surprises(self) -> list[EvidenceRow]:
        """Its checks that went wrong in a way that the record does not expect, the most telling first."""
        if self.status == PASSED:
            return []
        expected = (Outcome.FAILED, Outcome.REFUTED) if self.is_known_refutation else ()
        rows = [row for row in self.checks if row.outcome in GONE_WRONG]
        rows = [row for row in rows if row.outcome not in expected or row.is_a_rejected_theorem]
        return sorted(rows, key=lambda row: GONE_WRONG.index(row.outcome))

    @property
    def code_that_ran(self) -> list[str]:
        """The selector's functions behind the first surprise that names any."""
        return next((row.ran for row in self.surprises if row.ran), [])


class Problem(Struct, frozen=True):
    """What spoils a run besides its claims, with the exit code that it calls for."""

    status: int
    text: str


class Answer(Struct, frozen=True):
    """A question of the first screen, with the `short` and the long answer that the verdict on `claim` gives."""

    question: str
    claim: str
    verdict: Verdict
    short: str
    text: str
    is_main: bool = True
    """The main questions come first, and the others follow the picture."""
    caption: str = ""
    """If there is one, the counterexample to `claim` is drawn with it."""


class Catch(Struct, frozen=True):
    """The first claim on which an engine notices a planted fault, and what it says there."""

    engine: str
    claim: str
    found: str


class FaultRow(Struct, frozen=True, kw_only=True):
    """A planted fault, and what caught it."""

    name: str
    method: str
    function: str
    old: str
    new: str
    caught_by: list[str]
    catches: list[Catch]
    crashed: list[str]
    """The engines that it only crashed, which is no detection."""
    witness: StoredWitness | None
    """The smallest one."""
    setting: str | None
    """The selector and the intervals of that witness."""
    equivalent: bool
    """It is proved to change no behaviour."""

    @property
    def is_missed(self) -> bool:
        return not self.caught_by and not self.equivalent


class WorstInstance(Struct, frozen=True):
    """The instance on which a selector's mean ratio was least."""

    ratio: str
    optimum: int
    expected: str
    instance: list[str]


class Cause(Struct, frozen=True):
    """The claim to read first in a run that did not pass."""

    claim: str
    selector: str | None
    """The selector at fault, if that claim's witness is why the run fails."""
    falls_with: list[str]
    """The other claims that call for the same exit code."""


class Attachments(Struct, frozen=True):
    """What a run yields besides report.json, which holds no long text and no clock."""

    queries: dict[str, str] = {}
    """The SMT-LIB files that the evidence names, by path."""
    seconds: float = 0.0
    """How long the run took."""
    seconds_by_claim: dict[str, float] = {}
    """How long each claim's own checks took. Work that several claims share is in none of these."""


class Report(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """The result of one run."""

    format: int
    profile: str
    kind: Kind
    notes: list[str]
    lean: bool | None = None
    """For the paper: whether Lean's kernel took part."""
    selector: str | None = None
    """For a user's selector: its factory or its command. For their claims: where those come from."""
    selector_option: SelectorOption | None = None
    """The option that names it on a command line, if any can."""
    worst: WorstInstance | UnsetType | None = UNSET
    """For the gate: the instance with the least mean ratio, if any was measured."""
    cause: Cause | None = None
    meanings: dict[Verdict, str]
    claims: list[ClaimResult]
    """Each after all that it depends on."""
    problems: list[Problem]
    answers: list[Answer]
    graphs: dict[str, str] = msgspec.field(name="routes")
    """The claims whose premises are drawn, each with the title of that figure."""
    arguments: dict[str, str]
    """The Markdown of each written argument, by its title."""
    exhibits: dict[str, object]
    """The data behind the sections. Each exhibit has a type of its own."""
    sections: list[Section]
    whole: bool
    """It holds every claim of its suite, and not only some that were named."""
    attachments: Attachments = Attachments()

    @property
    def exit_code(self) -> int:
        statuses = [claim.status for claim in self.claims] + [problem.status for problem in self.problems]
        return verdicts.exit_code(statuses)

    @property
    def by_id(self) -> dict[str, ClaimResult]:
        return {claim.id: claim for claim in self.claims}

    @property
    def faults(self) -> list[FaultRow]:
        return msgspec.convert(self.exhibits.get(FAULTS, []), list[FaultRow], dec_hook=_decoded)

    def to_json(self) -> dict[str, object]:
        """The content of report.json, for `json.dumps`."""
        fields = json_fields(self)
        fields.pop("attachments", None)
        return fields

    @classmethod
    def from_json(cls, data: object) -> Report:
        """The report in what `json.loads` gives for a report.json of this version."""
        return msgspec.convert(data, cls, dec_hook=_decoded)


def replay_command(path: str, option: SelectorOption | None, selector: str | None) -> str:
    """The shell command that replays a witness file, on a user's selector if an option can name one."""
    words = ["uisel-verify", "replay", f"./{path}" if path.startswith("-") else path]
    if option and selector:
        words += [option, selector]
    return shlex.join(words)


def json_fields(record: Struct) -> dict[str, object]:
    """A report or a part of one, for `json.dumps`."""
    fields: dict[str, object] = msgspec.to_builtins(record, enc_hook=_encoded, str_keys=True)
    return fields


def _encoded(value: object) -> object:
    if isinstance(value, StoredWitness):
        return value.fields
    if isinstance(value, Fraction):
        return ratio_text(value)
    raise TypeError(f"a report cannot hold a {type(value).__name__}")


def _decoded(wanted: type, value: object) -> object:
    if wanted is StoredWitness and isinstance(value, dict):
        return StoredWitness(value)
    return value
