"""What the first release offered still works. `released.json` lists it, and is never written again."""

import importlib
import inspect
import json
from functools import reduce
from pathlib import Path

import pytest

from uisel import cli
from verification import cli as verify_cli

RELEASED = json.loads(Path(__file__).with_name("released.json").read_text("utf-8"))


@pytest.mark.parametrize(("module", "names"), RELEASED["names"].items(), ids=RELEASED["names"])
def test_every_public_name_takes_the_arguments_that_it_took(module, names):
    for name, old in names.items():
        found = reduce(getattr, name.split("."), importlib.import_module(module))
        if old is not None:
            now = inspect.signature(found).parameters
            by_position = [one.name for one in now.values() if one.kind == one.POSITIONAL_OR_KEYWORD]
            required = {key for key, one in now.items() if one.default is one.empty and "VAR" not in one.kind.name}
            assert by_position[: len(old["positional"])] == old["positional"], name
            assert (set(old["keyword"]) <= now.keys(), required <= set(old["required"])) == (True, True), name


@pytest.mark.parametrize("parser", [cli.build_parser(), verify_cli.build_parser()], ids=lambda parser: parser.prog)
def test_every_command_has_the_flags_that_it_had(parser):
    commands = parser._actions[-1].choices
    for name, flags in RELEASED["flags"][parser.prog].items():
        assert set(flags) <= {flag for action in commands[name]._actions for flag in action.option_strings}


def test_every_make_target_is_there(root):
    assert all(f"\n{target}:" in (root / "Makefile").read_text() for target in RELEASED["targets"])


def fields(data, path=""):
    """The path of every field, with lists left out of it."""
    if isinstance(data, list):
        return {one for item in data for one in fields(item, path)}
    inner = data.items() if isinstance(data, dict) else ()
    return {path} | {one for key, value in inner for one in fields(value, f"{path}/{key}")}


def test_the_report_has_every_field_and_every_claim_that_it_had(committed):
    assert set(RELEASED["report"]) - fields(committed) == set()
    assert set(RELEASED["claims"]) <= {claim["id"] for claim in committed["claims"]}


@pytest.mark.parametrize(("line", "old"), RELEASED["answers"].items(), ids=RELEASED["answers"])
def test_every_command_prints_the_json_that_it_printed(command, line, old):
    program, *args = line.split()
    now = command((cli if program == "uisel" else verify_cli).main, *args).data
    assert {key: now[key] for key in old} == old
