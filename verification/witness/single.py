"""Properties of one stream. Each takes a case and a way to run the selector."""

from __future__ import annotations

from itertools import combinations, pairwise

from uisel.endpoints import Point, decimal_text, listed
from verification.blocks import kept
from verification.subject import Runner, Stream, Subject
from verification.witness.record import Case, Finding, compare

VALID = "an independent subset of the input"


def optimal(stream: Stream) -> Stream:
    """A largest independent set, found from the right: the selectors' own routine is under test."""
    chosen: list[Point] = []
    for x in sorted(stream, reverse=True):
        if not chosen or chosen[-1] - x > 1:
            chosen.append(x)
    return tuple(reversed(chosen))


def is_independent(points: Stream) -> bool:
    return len(optimal(points)) == len(points)


def flaw(stream: Stream, selection: Stream) -> str | None:
    """Why an ascending selection is not an independent subset of the stream, if it is not."""
    arrived = set(stream)
    for x in selection:
        if x not in arrived:
            return f"{decimal_text(x)} never arrived"
    for x, y in pairwise(selection):
        if x == y:
            return f"{decimal_text(x)} is there twice"
        if y - x <= 1:
            return f"{decimal_text(x)} and {decimal_text(y)} {'touch' if y - x == 1 else 'overlap'}"
    return None


def _size(runner: Runner, stream: Stream) -> int:
    return len(runner.run(stream).selection)


def validity(case: Case, runner: Runner) -> Finding:
    why = flaw(case.stream, runner.run(case.stream).selection)
    return Finding(why is None, "the selection", "=", VALID, VALID if why is None else f"that {why}")


def not_empty(case: Case, runner: Runner) -> Finding:
    return compare("the size of the selection", _size(runner, case.stream), "≥", min(1, len(case.stream)))


def _same(what: str, first: Stream, second: Stream) -> Finding:
    return Finding(first == second, what, "=", listed(first), listed(second))


def repeatable(case: Case, runner: Runner) -> Finding:
    """Several runs, since a selector that tosses a coin may agree with itself once."""
    first = runner.run(case.stream).selection
    again = (runner.run(case.stream).selection for _ in range(case.given.get("runs", 2) - 1))
    return _same("the selection of a later run", first, next((other for other in again if other != first), first))


def undisturbed(case: Case, runner: Runner) -> Finding:
    quiet, asked = runner.run(case.stream), runner.run(case.stream, peek=True)
    return _same("the selection, after asking for it mid-stream", quiet.selection, asked.selection)


def monotonicity(case: Case, runner: Runner) -> Finding:
    """Against the best of all single deletions."""
    stream, size = case.stream, _size(runner, case.stream)
    after = [_size(runner, stream[:k] + stream[k + 1 :]) for k in range(len(stream))]
    if max(after, default=0) <= size:
        return compare("the size of the selection", size, "≥", max(after, default=0))
    k = after.index(max(after))
    what = f"the size of the selection, against the stream without arrival {k + 1} ({decimal_text(stream[k])})"
    return compare(what, size, "≥", after[k])


def small_optimum(case: Case, runner: Runner) -> Finding:
    optimum = len(optimal(case.stream))
    what = f"the size of the selection, where the optimum is {optimum}"
    return compare(what, _size(runner, case.stream), "≥", optimum if optimum <= 2 else 0)


def _against(case: Case, runner: Runner, relation: str) -> Finding:
    other = Subject(case.given["other"], case.subject.delta, case.given.get("other_depth"))
    what = f"the size of the selection, against that of {other}"
    return compare(what, _size(runner, case.stream), relation, _size(other, case.stream))


def dominance(case: Case, runner: Runner) -> Finding:
    return _against(case, runner, "≥")


def likeness(case: Case, runner: Runner) -> Finding:
    return _against(case, runner, "=")


def space(case: Case, runner: Runner) -> Finding:
    """`stored` against `per_optimum` times the optimum, or against `limit`."""
    optimum, stored = len(optimal(case.stream)), runner.run(case.stream).stored
    bound = case.given["limit"] if "limit" in case.given else case.given["per_optimum"] * optimum
    what = f"the number stored, where the optimum is {optimum}"
    if stored is None:
        return Finding(False, what, "≤", str(bound), "that the selector does not report it")
    return compare(what, stored, "≤", bound)


def promise(case: Case, runner: Runner) -> Finding:
    """Against the cut into blocks: of every independent subset of a short stream, or of one optimum."""
    stream, depth = case.stream, case.subject.levels or 1
    subsets = [optimal(stream)]
    if len(stream) <= 9:
        subsets = [s for k in range(len(stream) + 1) for s in combinations(stream, k) if is_independent(s)]
    most = max(kept({int(x // 1): stream.index(x) for x in subset}, depth) for subset in subsets)
    return compare("the size of the selection, against what the blocks keep", _size(runner, stream), "≥", most)
