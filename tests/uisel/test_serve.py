import io
import sys
from fractions import Fraction

import pytest

from uisel.cli import main
from uisel.serve import MAX_LINE, number_text

START = '{"op": "start", "protocol": 1, "delta": 5}\n'
ASK = '{"op": "selection"}\n'


@pytest.fixture
def served(command, monkeypatch):
    def run(text, *args):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text.encode("utf-8", "surrogateescape"))))
        return command(lambda argv: print("replies") or main(argv), "serve", "--method", *args)

    return run


def test_one_process_serves_many_streams_and_answers_only_selection(served):
    result = served(START + '{"op": "push", "left": 1.125}\n\n' + ASK + START + ASK, "paper")
    assert result.out.splitlines()[1:] == ['{"selection": [1.125], "stored": 1}', '{"selection": [], "stored": 0}']


def test_decimals_are_read_exactly(served):
    pushes = '{"op": "push", "left": 0.36}\n{"op": "push", "left": 1.36}\n'
    assert "[0.36]" in served(START + pushes + ASK, "chains").out


def test_the_option_delta_serves_a_stream_that_names_none(served):
    text = '{"op": "start", "delta": null}\n{"op": "push", "left": -7}\n' + ASK
    assert "[-7]" in served(text, "paper-windows", "--delta", 3).out


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("junk\n", "line 1: it is not a JSON object"),
        ("[" * 5000 + "\n", "line 1: it is not a JSON object"),
        ("\udcff\n", "line 1"),
        (ASK, "no stream has been started"),
        ('{"op": "start", "protocol": 2}\n', "speaks protocol 1"),
        ('{"op": "start", "delta": "5"}\n', "whole number"),
        (START + '{"op": "push"}\n', "line 2: push needs a number"),
        (START + '{"op": "push", "left": NaN}\n', "not a finite number"),
        (START + '{"op": "push", "left": 1e999999999}\n', "limit"),
        (START + '{"op": "push", "left": 9}\n', "outside the window"),
        ("x" * (MAX_LINE + 1), "longer than the limit"),
    ],
    ids=lambda value: value[:30].encode("ascii", "replace").decode(),
)
def test_a_bad_request_ends_it_with_one_line(served, text, message):
    result = served(text, "paper")
    assert (result.code, result.err.count("\n")) == (2, 1)
    assert message in result.err


def test_a_number_with_no_decimal_is_sent_as_a_string():
    assert number_text(Fraction(1, 3)) == '"1/3"'
