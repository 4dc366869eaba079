"""Reading a witness file. It is data from elsewhere: it can name a built-in method, and never a program."""

from __future__ import annotations

import json
from importlib.resources import files
from pathlib import Path
from typing import Any

from jsonschema import Draft202012Validator, validators

from uisel.endpoints import exact
from uisel.methods import ONE_WINDOW
from uisel.tree import check_inside
from verification.subject import Subject
from verification.witness.record import EXTERNAL, FORMAT, Case, Finding, Witness

MAX_BYTES = 1 << 22

_FIELDS = {"format", "kind", "method", "delta", "depth", "stream", "what", "relation", "claimed", "found"}

# JSON Schema calls 5.0 an integer, which the selectors would not.
_Validator = validators.extend(
    Draft202012Validator,
    type_checker=Draft202012Validator.TYPE_CHECKER.redefine("integer", lambda _, value: type(value) is int),
)


def _parse(raw: bytes) -> dict[str, Any]:
    if len(raw) > MAX_BYTES:
        raise ValueError(f"it is larger than the limit of {MAX_BYTES} bytes")
    try:
        data: dict[str, Any] = json.loads(raw)
    except RecursionError:
        raise ValueError("it is nested too deeply") from None
    except ValueError as error:
        raise ValueError(f"it is not JSON: {error}") from None
    if isinstance(data, dict) and data.get("format", FORMAT) != FORMAT:
        raise ValueError(f"it has format {data['format']!r:.40}, and this version reads format {FORMAT}")
    schema = json.loads(files("verification").joinpath("schemas/witness.schema.json").read_bytes())
    flaws = _Validator(schema).iter_errors(data)
    if (flaw := min(flaws, key=lambda one: len(one.schema_path), default=None)) is not None:
        message = flaw.message if len(flaw.message) < 160 else f"{flaw.message[:60]} ... {flaw.message[-60:]}"
        raise ValueError(f"{flaw.json_path.lstrip('$.') or 'at its top level'}: {message}")
    return data


def load(path: Path) -> Witness:
    """The witness in a file, or a ValueError that says what is wrong with it."""
    with path.open("rb") as file:
        raw = file.read(MAX_BYTES + 1)
    try:
        data = _parse(raw)
        subject = Subject(data["method"], data["delta"], data.get("depth"))
        stream = tuple(map(exact, data["stream"]))
        if subject.method != EXTERNAL:
            subject.new()
        for x in stream if subject.method in ONE_WINDOW else ():
            check_inside(x, data["delta"])
    except ValueError as error:
        raise ValueError(f"{path} is not a usable witness: {error}") from None
    case = Case(data["kind"], subject, stream, {key: data[key] for key in data if key not in _FIELDS})
    return Witness(case, Finding(False, data["what"], data["relation"], data["claimed"], data["found"]))
