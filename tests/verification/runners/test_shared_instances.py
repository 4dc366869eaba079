import pytest
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from tests.verification.mistakes import FAULTS
from uisel.tree import Node
from verification.api.selectors import Factory, spec_of
from verification.core.caches import clear_caches
from verification.core.check import Context
from verification.core.faults import planted
from verification.core.logic import Part
from verification.core.profiles import QUICK
from verification.core.property import NOTHING, Case
from verification.core.spec import SelectorSpec
from verification.properties.mean_size import RECURRENCE
from verification.properties.means import mean_over_orders
from verification.properties.validity import VALIDITY
from verification.runners.in_process import InProcess
from verification.runners.shared_instances import sharing_runner
from verification.streams.packings import packing

PAPER = SelectorSpec("paper", 5)
SHARED = [
    *(SelectorSpec(method, 5) for method in ("literal", "paper", "repaired")),
    *(SelectorSpec(method, 3) for method in ("paper-windows", "repaired-windows")),
]
STREAMS = st.lists(st.integers(0, 15).map(lambda quarters: mpq(quarters, 4)), max_size=7)


@pytest.fixture
def patch(monkeypatch):
    clear_caches()
    yield monkeypatch.setattr
    clear_caches()


def is_shared(spec):
    return type(sharing_runner(spec)) is not InProcess


@pytest.mark.parametrize("spec", SHARED, ids=str)
@given(stream=STREAMS)
def test_it_selects_and_stores_what_the_reference_selector_does(spec, stream):
    assert is_shared(spec)
    assert sharing_runner(spec).selection(stream) == InProcess.of(spec).selection(stream)
    assert sharing_runner(spec).run(stream, peek=True) == InProcess.of(spec).run(stream)


@pytest.mark.parametrize("part", [None, Part(1, "A^R"), Part(2, "T^L"), Part(1, "R")], ids=str)
def test_the_means_of_the_parts_agree_too(part):
    instance = packing(range(4))
    means = [mean_over_orders(runner, instance, part=part) for runner in (sharing_runner(PAPER), InProcess.of(PAPER))]
    assert means[0] == means[1] > 0


def test_a_fault_in_the_selector_shows_through_it():
    stream = (mpq(0), mpq(1))
    assert len(sharing_runner(PAPER).selection(stream)) == 1
    with planted(FAULTS["touching-is-independent"]):
        assert len(sharing_runner(PAPER).selection(stream)) == len(InProcess.of(PAPER).selection(stream)) == 2


def test_other_selectors_run_as_they_are():
    users = spec_of(Factory("uisel.paper:Paper"), 5, {})
    assert not any(map(is_shared, [SelectorSpec("marks", 5), SelectorSpec("chains"), users]))


def add_without_recursion(self, x):
    waiting = [self]
    while waiting:
        node = waiting.pop()
        for s in node.splits:
            for name in node.rules.step(s, x):
                if (s.i, name) not in node.children:
                    node.children[s.i, name] = type(self)(node.rules, *node.rules.children(s.a, s.i, s.b)[name])
                waiting.append(node.children[s.i, name])


def test_a_node_that_looks_inside_its_children_gives_the_same_answers(patch):
    stream = packing([1, 0, 3, 2])
    due = InProcess.of(PAPER).selection(stream)
    patch(Node, "add", add_without_recursion)
    assert is_shared(PAPER)
    assert sharing_runner(PAPER).selection(stream) == due


@pytest.mark.parametrize("name", ["add", "output"])
def test_a_node_that_crashes_or_answers_otherwise_when_shared_runs_as_it_is(patch, name):
    real = getattr(Node, name)

    def only_for_plain_nodes(self, *arguments):
        if type(self) is Node:
            return real(self, *arguments)
        if name == "add":
            raise TypeError
        return ()

    patch(Node, name, only_for_plain_nodes)
    assert not is_shared(PAPER)


def test_only_means_and_checks_that_ask_for_it_share_instances():
    context = Context(QUICK, InProcess.of, sharing_runner=sharing_runner)
    of_a_stream, of_a_mean = (Case(prop, PAPER, (), NOTHING) for prop in (VALIDITY, RECURRENCE))
    assert type(context.runner_of(of_a_stream)) is InProcess
    assert context.runner_of(of_a_mean) is context.sharing().runner_of(of_a_stream) is sharing_runner(PAPER)
