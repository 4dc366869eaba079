"""Loading a user's factory: a callable that takes `delta` and returns a selector."""

from __future__ import annotations

import hashlib
import importlib
import importlib.util
import os
import sys
from collections.abc import Callable
from functools import partial, reduce
from pathlib import Path
from types import ModuleType
from typing import Any

from uisel.paper import Paper
from uisel.tree import Window

MakeSelector = Callable[[int | None], Any]


def load_factory(spec: str) -> MakeSelector:
    """The callable MODULE:NAME or FILE.py:NAME. A subclass of `Paper` stands for its rules on one window."""
    module = factory_module(spec)
    try:
        factory: Any = reduce(getattr, spec.rpartition(":")[2].split("."), module)
    except AttributeError as error:
        raise ValueError(f"cannot load the factory {spec}: {error!r}") from error
    if not callable(factory):
        raise ValueError(f"the factory {spec} is not callable")
    if isinstance(factory, type) and issubclass(factory, Paper):
        return partial(_on_one_window, factory)
    return factory  # type: ignore[no-any-return]


def factory_module(spec: str) -> ModuleType:
    """The module that holds the factory. It is run once in each process."""
    where, _, name = spec.rpartition(":")
    if not where or not name:
        raise ValueError(f"a factory is written MODULE:NAME or FILE.py:NAME, not {spec!r}")
    is_path = "/" in where or os.sep in where or where.endswith(".py")
    if is_path and not Path(where).is_file():
        raise ValueError(f"cannot load the factory {spec}: there is no file {where}")
    if not is_path:
        _refuse_shadowed(where, name)
    try:
        return _from_file(Path(where).resolve()) if is_path else _from_here(where)
    except MemoryError:
        raise
    except (Exception, SystemExit) as error:
        raise ValueError(f"cannot load the factory {spec}: {error!r}") from error


def _on_one_window(rules: type[Paper], delta: int | None) -> Window:
    if delta is None:
        raise ValueError("rules run on one window, so they need --delta")
    return Window(rules(), delta)


def _from_here(module: str) -> ModuleType:
    """The current directory comes first for this import only: its other files must not hide ours."""
    if module in sys.modules:
        return sys.modules[module]
    here = os.getcwd()
    sys.path.insert(0, here)
    try:
        return importlib.import_module(module)
    finally:
        sys.path.remove(here)
        _search_last(here)


def _search_last(directory: str) -> None:
    if directory not in sys.path:
        sys.path.append(directory)


def _from_file(path: Path) -> ModuleType:
    """Under a name of its own, so that it can clash with nothing. The files beside it can be imported."""
    name = f"_uisel_factory_{hashlib.sha256(os.fsencode(path)).hexdigest()[:12]}"
    if name not in sys.modules:
        found = importlib.util.spec_from_file_location(name, path)
        if found is None or found.loader is None:
            raise ImportError(f"{path.name} is not a Python file")
        _search_last(str(path.parent))
        sys.modules[name] = importlib.util.module_from_spec(found)
        try:
            found.loader.exec_module(sys.modules[name])
        except BaseException:
            del sys.modules[name]
            raise
    return sys.modules[name]


def _refuse_shadowed(module: str, name: str) -> None:
    """Refuse the name of a file here, if Python would take another module for it in this process or in a worker."""
    parts = module.split(".")
    files = (Path(*parts[:-1], f"{parts[-1]}.py"), Path(*parts, "__init__.py"))
    if (mine := next((file for file in files if file.is_file()), None)) is None:
        return
    top, other = parts[0], None
    loaded = getattr(sys.modules.get(top), "__file__", None)
    if top in sys.stdlib_module_names:
        other = f"the module {top!r} of Python's standard library"
    elif loaded and Path(loaded).resolve() not in (Path(f"{top}.py").resolve(), Path(top, "__init__.py").resolve()):
        other = f"the module {top!r} at {loaded}"
    elif all(file.is_file() for file in files):
        other = f"the package {files[1].parent}{os.sep}"
    if other:
        raise ValueError(f"your {mine} is shadowed by {other}: rename it, or pass --factory ./{mine.as_posix()}:{name}")
