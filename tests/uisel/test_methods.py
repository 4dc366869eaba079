from fractions import Fraction

import pytest

import uisel
from uisel import methods
from uisel.exact import Exact
from uisel.guarantee import Guarantee, guarantee


@pytest.fixture
def mine(monkeypatch):
    promise = Guarantee(Fraction(1, 2), None, False, "")
    method = methods.Method("mine", {"depth": 7}, lambda clear, depth: Exact(clear), lambda depth: promise)
    monkeypatch.setitem(methods.REGISTRY, "mine", method)
    return promise


def test_one_registration_gives_a_method_its_own_builder_and_guarantee(mine):
    assert (type(uisel.selector("mine")), guarantee("mine", depth=2)) == (Exact, mine)
    with pytest.raises(ValueError, match="takes no delta"):
        uisel.selector("mine", 5)


def test_a_name_with_no_registration_builds_nothing(monkeypatch):
    monkeypatch.setattr(methods, "METHODS", (*methods.METHODS, "mine"))
    for ask in (uisel.selector, guarantee):
        with pytest.raises(ValueError, match="unknown method 'mine'"):
            ask("mine")


def test_a_parameter_that_no_method_has_is_refused():
    with pytest.raises(ValueError, match=r"takes no dept$"):
        uisel.selector("chains", dept=2)
