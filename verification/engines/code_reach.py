"""What a selector's code can reach: the functions that it calls, and any state that they could keep."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from enum import Enum
from numbers import Number
from pathlib import PurePath
from types import BuiltinFunctionType, CodeType, FunctionType, MethodType, ModuleType
from typing import Any

from verification.core.evidence import Unsupported
from verification.engines.opaque import Opaque

_STATELESS = {"builtins", "fractions", "functools", "itertools", "math", "operator", "_functools", "_operator"}
_HOOKS = ("__call__", "__getattr__", "__getattribute__")


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)


def _is_python_s(module: str | None) -> bool:
    return (module or "").partition(".")[0] in sys.stdlib_module_names


def _file(function: FunctionType) -> str:
    """From the top of its package, so that no path of the machine shows."""
    depth = function.__module__.count(".") + 1
    return "/".join(PurePath(function.__globals__.get("__file__", function.__module__)).parts[-depth:])


def functions_behind(entries: Iterable[Callable[..., Any]]) -> tuple[str, ...]:
    """These functions or bound methods and those that they name, each as "Paper.step (uisel/paper.py)"."""
    found: dict[FunctionType, None] = {}

    def visit(function: Any, owner: object) -> None:
        if not isinstance(function, FunctionType) or function in found or _is_python_s(function.__module__):
            return
        found[function] = None
        homes = [function.__globals__, getattr(owner, "__dict__", {}), *map(vars, type(owner).__mro__)]
        for name in _names(function.__code__):
            for home in homes:
                visit(home.get(name), owner)

    for entry in entries:
        visit(*((entry.__func__, entry.__self__) if isinstance(entry, MethodType) else (entry, None)))
    return tuple(f"{function.__qualname__} ({_file(function)})" for function in found)


def _parts(name: str, value: Any) -> Iterable[tuple[str, Any]]:
    """What `value` leads to, each with a name for people."""
    if isinstance(value, FunctionType):
        names = list(_names(value.__code__))
        seen = [(key, value.__globals__[key]) for key in names if key in value.__globals__]
        seen += zip(value.__code__.co_freevars, (one.cell_contents for one in value.__closure__ or ()), strict=True)
        modules = [one for _, one in seen if isinstance(one, ModuleType) and not _is_python_s(one.__name__)]
        seen += [(f"{m.__name__}.{key}", vars(m)[key]) for m in modules for key in names if key in vars(m)]
        return [*seen, (name, value.__defaults__), (name, value.__kwdefaults__), (name, vars(value))]
    if isinstance(value, type):
        own = [(c, key) for c in value.__mro__ if not _is_python_s(c.__module__) for key in vars(c)]
        return [(f"{c.__name__}.{k}", vars(c)[k]) for c, k in own if not k.startswith(("__", "_abc_")) or k in _HOOKS]
    if isinstance(value, ModuleType | BuiltinFunctionType):
        module = value.__name__ if isinstance(value, ModuleType) else value.__module__
        if module is None or (_is_python_s(module) and module not in _STATELESS):
            raise Unsupported(f"its code uses {name}, whose answers may change from one call to the next")
        return ()
    if isinstance(value, dict):
        return [(name, part) for item in value.items() for part in item]
    if isinstance(value, list | tuple | set | frozenset):
        return [(name, part) for part in value]
    if isinstance(value, property | staticmethod | classmethod | MethodType):
        return [(name, getattr(value, key, None)) for key in ("fget", "__func__", "__self__")]
    if _is_python_s(type(value).__module__) or not hasattr(value, "__dict__"):
        raise Unsupported(f"its code uses {name}, a {type(value).__name__} whose state cannot be watched")
    return [(name, type(value)), *((f"{name}.{key}", part) for key, part in vars(value).items())]


def _state(owner: object, but: Iterable[object]) -> list[tuple[str, object]]:
    """Everything that can be reached from `owner`: plain values as they are, and the rest by identity."""
    state: list[tuple[str, object]] = []
    seen, waiting = set(map(id, but)), [("self", owner)]
    while waiting:
        name, value = waiting.pop()
        if not issubclass(type(value), Opaque) and isinstance(value, Number | str | bytes | range | Enum | None):
            state.append((name, value))
        else:
            state.append((name, id(value)))
            if not issubclass(type(value), Opaque) and id(value) not in seen:
                seen.add(id(value))
                waiting += _parts(name, value)
    return state


@contextmanager
def keeping_no_state(owner: object, but: Iterable[object] = ()) -> Iterator[None]:
    """Refuses code that, in the block, changes anything that it can reach from `owner`, `but` these."""
    ignored = list(but)
    before = _state(owner, ignored)
    yield
    after = _state(owner, ignored)
    if after != before:
        changed = [name for name, value in after if (name, value) not in before] or ["a collection"]
        raise Unsupported(f"its code writes to {changed[0]}, which is none of its slots")
