"""The paths that `select` can take, and the model that all of them must match."""

import importlib
import io
import re
import shlex
import sys
from collections import namedtuple

import numpy as np
import pytest

import uisel
from uisel import cli, console
from uisel.endpoints import exact
from uisel.selection import run

Result = namedtuple("Result", "code out err")


def offer_by_loop(levels, wholes, parts, sides, arrival):
    """`simd.offer`, one level at a time."""
    depth, (own, behind) = len(levels), map(int, sides)

    def slot(side, j):
        return wholes[2 * depth * side + j], 0 if parts is None else parts[depth * side + j]

    size = 1 if parts is None else 2
    for j in range(depth):
        if arrival[:size] <= slot(own, j)[:size] and (j == 0 or slot(behind, j - 1)[:size] <= arrival[2:][:size]):
            wholes[2 * depth * own + j], wholes[2 * depth * own + depth + j] = arrival[0], arrival[4]
            if parts is not None:
                parts[depth * own + j] = arrival[1]
    return slot(own, depth - 1)[0]


@pytest.fixture(scope="session")
def compiler():
    if not run.can_compile():
        pytest.skip("the compiled path needs numba")


@pytest.fixture(scope="session")
def offer_model():
    return offer_by_loop


@pytest.fixture(scope="module", params=["compiled", "interpreted"])
def kernels(request, compiler):
    """Interpreted, the kernels have their indices checked and their coverage measured."""
    with pytest.MonkeyPatch.context() as patch, np.errstate(over="ignore"):
        if request.param == "interpreted":
            from uisel.selection.compiled import slots

            for each in ("blocks", "cell_rows", "optimum", "row_splitting", "slots", "steps", "value_parsing"):
                module = importlib.import_module(f"uisel.selection.compiled.{each}")
                for name, function in vars(module).items():
                    if hasattr(function, "py_func"):
                        patch.setattr(module, name, function.py_func)
            patch.setattr(slots, "prefetch", lambda array, index: None)
            patch.setattr(slots, "offer", offer_by_loop)
        yield request.param


@pytest.fixture(scope="module")
def fast(kernels):
    """Even the shortest input takes the fast path."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(run, "SHORT", 1)
        yield kernels


@pytest.fixture(params=["plain", "fast"])
def path(request, monkeypatch):
    if request.param == "fast":
        request.getfixturevalue("compiler")
        monkeypatch.setattr(run, "SHORT", 1)


@pytest.fixture(scope="session")
def model():
    """The reference selector's answer, as the last position of each chosen value."""

    def positions(lefts, method="chains", length=1, **options):
        points = [exact(x) / exact(length) for x in lefts]
        selector = uisel.selector(method, **options)
        for x in points:
            selector.add(x)
        last = {x: position for position, x in enumerate(points)}
        return [last[x] for x in selector.output()]

    return positions


@pytest.fixture(scope="session")
def command():
    """Runs `uisel select` on the given stdin."""
    parser = cli.build_parser()

    def call(data, *arguments):
        out, err = io.TextIOWrapper(io.BytesIO()), io.StringIO()
        with pytest.MonkeyPatch.context() as patch:
            data = data.encode() if isinstance(data, str) else data
            patch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
            patch.setattr(sys, "stdout", out)
            patch.setattr(sys, "stderr", err)
            code = console.dispatch(parser, ["select", *map(str, arguments)])
        return Result(code, out.buffer.getvalue(), err.getvalue())

    return call


@pytest.fixture
def chosen(command, path):
    """The output as text, on each path."""

    def call(data, *arguments):
        result = command(data, *arguments)
        assert result.code == 0, result.err
        return result.out.decode()

    return call


@pytest.fixture
def refusal(command, path):
    """The one line with which the input is refused, on each path."""

    def call(data, *arguments):
        result = command(data, *arguments)
        assert (result.code, result.out, result.err.count("\n")) == (2, b"", 1), result
        return result.err

    return call


@pytest.fixture
def advised(chosen, refusal):
    """The output for each set of options that the refusal offers, by those options as it spells them."""

    def call(data, *arguments):
        offers = re.findall(
            r"(?:pass|or|else) (--(?!column with)(?:(?! or ).)*?)(?= if | \(if |$)", refusal(data, *arguments)
        )
        return {offer: chosen(data, *arguments, *shlex.split(offer)) for offer in offers}

    return call
