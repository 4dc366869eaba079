"""Lemma 1. Deleting one arrival never makes the selection larger; by induction, adding any never makes it smaller."""

from __future__ import annotations

from dataclasses import replace

from uisel.endpoints import decimal_text
from verification.core.finding import Finding, compare
from verification.core.logic import Condition, Formula, Mask, Masks
from verification.core.property import Case, Given, Property, Story
from verification.core.runner import Runner
from verification.core.spec import Stream
from verification.properties.stories import intervals, one_run


def _after_each_deletion(stream: Stream, runner: Runner) -> list[Stream]:
    return [runner.selection(stream[:k] + stream[k + 1 :]) for k in range(len(stream))]


def _verify(case: Case[Given], runner: Runner) -> Finding:
    size = len(runner.selection(case.stream))
    sizes_after = [len(selection) for selection in _after_each_deletion(case.stream, runner)]
    largest_after = max(sizes_after, default=0)
    what = "the size of the selection"
    if largest_after > size:
        deleted = sizes_after.index(largest_after)
        what += f", against the stream without arrival {deleted + 1} ({decimal_text(case.stream[deleted])})"
    return compare(what, size, "≥", largest_after)


def _story(case: Case[Given], runner: Runner) -> Story:
    story = one_run(case, runner)
    lines = list(story.lines)
    for deleted, selection in enumerate(_after_each_deletion(case.stream, runner), 1):
        if len(selection) > len(story.chosen):
            lines.append(f"without arrival {deleted} it selected {intervals(selection)}")
    return replace(story, lines=lines)


def _mask(runs: Masks, given: Given) -> Mask:
    failing = 0
    for position in range(len(runs.cells)):
        failing |= runs.larger_without(position)
    return failing


def _formula(run: Formula) -> Condition:
    return Condition("deleting one arrival never makes the output larger", run.size_after_a_deletion() <= run.size())


MONOTONICITY = Property("monotonicity", Given, _verify, _story, _mask, _formula, reads_only_sizes=True)
