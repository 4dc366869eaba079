"""Checking claims: those of the paper, and those about a user's selector."""

from __future__ import annotations

import os
import shlex
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from uisel.tree import MAX_DELTA
from uisel.watchdog import DEFAULT_TIMEOUT
from verification.api.reports import Report
from verification.api.selectors import SelectorLike, spec_of
from verification.core.profiles import Profile, Regions, profile_named
from verification.core.spec import SelectorSpec
from verification.core.verdicts import PASSED
from verification.render.directory import Directory
from verification.report.options import Listener, RunOptions, SuiteLoader

if TYPE_CHECKING:
    from verification.api.claims import SomeClaim
    from verification.engines.enumeration.checkpoint import Checkpoint

PathLike: TypeAlias = str | os.PathLike[str]

MAX_RLIMIT = 2**32 - 1
MAX_LEAN_SECONDS = 7 * 86_400


def run(
    *named: str | SomeClaim,
    factory: SelectorLike | None = None,
    delta: int | None = None,
    intervals: int | None = None,
    claims: PathLike | None = None,
    record: PathLike | None = None,
    update_record: bool = False,
    timeout: float = DEFAULT_TIMEOUT,
    profile: str = "standard",
    strict: bool = False,
    rlimit: int | None = None,
    lean: bool = False,
    lean_timeout: int | None = None,
    jobs: int | None = None,
    in_process: bool = False,
    checkpoint: PathLike | None = None,
    scheduler: str | None = None,
    out: PathLike | None = None,
    listener: Listener | None = None,
) -> Report:
    """Check these claims of the paper with all that they rest on, or every claim if none is named.

    The keywords are the options of `uisel-verify run`. The report's files are written only if `out` is given. The
    checks run in `jobs` workers, by default one for each core. With `in_process`, a single job needs no worker.

    With a `factory`, they are checked for that selector, as by `audit`. Without one, `delta` and `intervals` bound
    the enumerations of the claims that are named.

    Claims of your own are checked alone: pass them, or their file as `claims`. One that is refuted makes the exit
    code 1, unless the file `record` expects that. One call of your code may take `timeout` seconds.
    """
    from verification.runners import workers

    ids = [claim for claim in named if isinstance(claim, str)]
    own = [claim for claim in named if not isinstance(claim, str)]
    if own or claims is not None:
        from verification.api.own_claims import run_own

        if own and (ids or claims is not None):
            raise ValueError("pass either claims of your own as objects, or ids and a file, and not both")
        if factory is not None or delta is not None or intervals is not None:
            raise ValueError(
                "--factory, --delta and --intervals do not go with --claims: a claim names its own selector"
            )
        if lean or checkpoint is not None or scheduler is not None:
            raise ValueError("--lean, --checkpoint and --scheduler do not go with claims of your own")
        return run_own(
            own if claims is None else claims,
            ids,
            profile=profile,
            strict=strict,
            record=record,
            update_record=update_record,
            timeout=timeout,
            jobs=jobs,
            out=out,
        )
    if factory is not None:
        if lean:
            raise ValueError("--lean does not go with --factory: Lean's theorems are about built-in methods")
        return audit(
            factory,
            *ids,
            delta=delta,
            intervals=intervals,
            profile=profile,
            strict=strict,
            record=record,
            update_record=update_record,
            rlimit=rlimit,
            timeout=timeout,
            jobs=jobs,
            checkpoint=checkpoint,
            scheduler=scheduler,
            out=out,
            listener=listener,
        )
    if record is not None or update_record:
        raise ValueError("--record goes with --claims or --factory: the paper's claims have a record of their own")
    asked = _regions(delta, intervals)
    if asked and not ids:
        raise ValueError("a bound goes with --factory, or with a claim to enumerate: name one, such as lemma-1")

    options = RunOptions(
        profile=_profile(profile, rlimit, lean_timeout),
        ids=ids,
        strict=strict,
        lean=lean,
        scheduler=scheduler,
        listener=listener or Listener(),
    )
    with workers.open_pool(jobs) if in_process else workers.processes(jobs) as pool:
        pool.warm_up(partial(_load_paper_suite, lean))
        from verification.report.check_suite import check_suite
        from verification.suites.catalogue import PaperSuite

        load = PaperSuite(lean)
        load().with_premises(ids)
        if lean:
            from verification.engines.lean.toolchain import find_lake

            find_lake()
        if asked:
            from verification.api.asked_regions import in_place_of_sweeps, require_feasible

            options = replace(options, profile=in_place_of_sweeps(options.profile, asked, load(), ids))
            require_feasible([load().by_id[name] for name in ids], options.profile, pool)
        _reserve(out, load, options, partial(_queries, load, options.profile))
        options = replace(options, record=load().recorded(lean), pool=pool)
        options = replace(options, checkpoint=_checkpoint(checkpoint, f"run --profile {profile}"))
        report = Report(check_suite(load, options))
    if out is not None:
        report.write(out)
    return report


def audit(
    selector: SelectorLike,
    *claims: str,
    delta: int | None = None,
    intervals: int | None = None,
    profile: str = "quick",
    strict: bool = False,
    record: PathLike | None = None,
    update_record: bool = False,
    rlimit: int | None = None,
    timeout: float = DEFAULT_TIMEOUT,
    jobs: int | None = None,
    checkpoint: PathLike | None = None,
    scheduler: str | None = None,
    out: PathLike | None = None,
    listener: Listener | None = None,
) -> Report:
    """Give a selector the engines that check the paper: on these claims, or on all if none is named.

    The keywords are the options of `uisel-verify audit`. The report's files are written only if `out` is given.
    A subclass of `Paper` or `Repaired` also gets Claim 1, Lemmas 1 to 7 and Theorem 1, under the paper's ids.
    A selector that hangs, exits or crashes raises nothing here: the report names that, and its exit code is not 0.
    """
    from verification.api import beside
    from verification.api.asked_regions import require_feasible
    from verification.api.first_look import first_look
    from verification.report.record_file import read_record, write_record
    from verification.runners import workers
    from verification.suites.user.audit import UserSuite

    if out is not None:
        Directory(Path(out)).withdraw_pass("audit")
    spec = _audited_spec(selector, delta)
    bounds = _profile(profile, rlimit, None)
    if intervals is not None:
        bounds = replace(bounds, asked_regions=_regions(delta, intervals))
    record_file = None if record is None else Path(record)
    if update_record and (record_file is None or claims):
        raise ValueError("--update-record needs --record FILE")
    if record_file is not None and not update_record and not record_file.exists():
        raise ValueError(f"there is no record {record_file}: add --update-record to write one from this run")

    with workers.processes(jobs, timeout) as pool:
        look = first_look(spec, bounds, pool)
        load = UserSuite(look.cost, is_whole=not claims)
        load.require(claims)
        notes = look.cost.notes
        if look.must_add_independence(claims, pool):
            claims = (*claims, "independence")
            notes = (*notes, "No proof shows that its selections are valid, so independence is checked too.")
        if intervals is not None and look.obstacle is None:
            require_feasible([load().by_id[name] for name in claims or ["independence"]], bounds, pool)
        on_record = {}
        if record_file is not None and record_file.exists():
            on_record = read_record(record_file, load().by_id)
        command = _audit_command(spec, profile, intervals)
        options = RunOptions(
            profile=bounds,
            kind="audit",
            ids=claims,
            record={} if update_record else on_record,
            strict=strict,
            selector=spec.method,
            selector_option="--factory" if spec.pickled is None else None,
            command=f"uisel-verify {command}" if spec.pickled is None else command,
            notes=notes,
            pool=pool,
            scheduler=scheduler,
            listener=listener or Listener(),
        )
        _reserve(out, load, options, partial(pool.call, partial(_queries, load, bounds)))
        options = replace(options, checkpoint=_checkpoint(checkpoint, command))
        if look.obstacle is None and (compared := load.compared(claims)):
            with_comparison = beside.start(look.cost, compared, bounds, pool)
            report = Report(with_comparison(look.report(load, options, pool)))
        else:
            report = Report(look.report(load, options, pool))

    if record_file is not None and update_record and report.exit_code == PASSED:
        write_record(record_file, {claim.id: claim.verdict for claim in report.values()})
    if out is not None:
        report.write(out)
    return report


def _profile(name: str, rlimit: int | None, lean_timeout: int | None) -> Profile:
    profile = profile_named(name)
    for option, limit in (("rlimit", rlimit), ("lean_timeout", lean_timeout)):
        if limit is not None and limit < 1:
            raise ValueError(f"{option} must be a whole number from 1 up, not {limit}")
    if rlimit is not None:
        profile = replace(profile, rlimit=min(rlimit, MAX_RLIMIT))
    if lean_timeout is not None:
        profile = replace(profile, lean_seconds=min(lean_timeout, MAX_LEAN_SECONDS))
    return profile


def _regions(delta: int | None, intervals: int | None) -> Regions | None:
    if delta is None and intervals is None:
        return None
    from verification.api.asked_regions import regions

    return regions(delta, intervals)


def _load_paper_suite(lean: bool) -> None:
    from verification.engines.enumeration.checkpoint import fingerprint
    from verification.suites.catalogue import paper_suite

    import_module("verification.report.check_suite")
    fingerprint(())  # It is cached, and each worker needs it.
    paper_suite(lean)


def _audited_spec(selector: SelectorLike, delta: int | None) -> SelectorSpec:
    """A built-in method is audited as a factory of the user's would be."""
    if isinstance(selector, str) and ":" not in selector:
        from uisel.methods import method_named, selector_for

        name = method_named(selector).name
        spec = replace(spec_of(partial(selector_for, name), delta, {}), method=name)
    else:
        spec = spec_of(selector, delta, {})
    if delta is not None and delta > MAX_DELTA:
        raise ValueError(f"delta {delta} is past the limit of {MAX_DELTA} for an audit")
    return spec


def _audit_command(spec: SelectorSpec, profile: str, intervals: int | None) -> str:
    """What follows `uisel-verify` to repeat this audit, or the call in Python if no option can name the factory."""
    if spec.pickled is not None:
        bound = "" if intervals is None else f", intervals={intervals}"
        return f"verification.audit({spec.method}, delta={spec.delta}{bound}, profile={profile!r})"
    words = ["audit", "--factory", spec.method]
    if spec.delta is not None:
        words.append(f"--delta={spec.delta}")
    if intervals is not None:
        words.append(f"--intervals={intervals}")
    return shlex.join([*words, "--profile", profile])


def _checkpoint(directory: PathLike | None, options: str) -> Checkpoint | None:
    from verification.engines.enumeration.checkpoint import Checkpoint

    return None if directory is None else Checkpoint(Path(directory), options)


def _queries(load: SuiteLoader, profile: Profile, claim: str) -> list[str]:
    """The names of a claim's solver queries. To list them, a variant's rules are run."""
    names: list[str] = []
    for check in load().by_id[claim].checks:
        names += check.queries(profile)
    return names


def _reserve(
    out: PathLike | None, load: SuiteLoader, options: RunOptions, queries: Callable[[str], Sequence[str]]
) -> None:
    """Refuse now, before the work, if the report could not be written or would replace a file of the user's."""
    suite = load()
    claims = suite.with_premises(options.ids)
    if out is None:
        return
    figures = [f"graph-{claim.id}" for claim in claims if claim.id in suite.graphs]
    for exhibit in suite.exhibits_for(claims):
        figures += exhibit.figures
    Directory(Path(out)).reserve([claim.id for claim in claims], figures, queries, with_errata=options.kind == "paper")
