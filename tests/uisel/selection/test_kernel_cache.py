"""Cached kernels are never stale, and damage to the cache costs only time."""

import importlib
import sys

import pytest

numba = pytest.importorskip("numba", reason="the compiled path needs numba")

from uisel.selection.compiled import jit, kernel_cache  # noqa: E402

SOURCES = {
    "__init__": "",
    "far": "STEP = 1\n",
    "near": "import planted.far\nSTEP = planted.far.STEP\n",
    "loop": "from planted import near\nfrom uisel.selection.compiled.jit import kernel\n"
    "@kernel\ndef after(x):\n    return x + near.STEP\n",
}


@pytest.fixture
def package(tmp_path, monkeypatch):
    (folder := tmp_path / "planted").mkdir()
    for name, text in SOURCES.items():
        (folder / f"{name}.py").write_text(text)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    return folder


def fresh_run():
    """The kernel's answer as a new process would get it, and whether it came from the cache."""
    kernel_cache._source.cache_clear()
    after = importlib.import_module("planted.loop").after
    answer = after(10)
    for name in [name for name in sys.modules if name.startswith("planted")]:
        del sys.modules[name]
    return answer, bool(after.stats.cache_hits)


def test_a_change_in_a_file_that_a_kernel_imports_through_another_is_noticed(package):
    assert [fresh_run(), fresh_run()] == [(11, False), (11, True)]
    (package / "far.py").write_text("STEP = 2\n")
    assert [fresh_run(), fresh_run()] == [(12, False), (12, True)]


def test_an_emptied_cut_or_altered_file_is_compiled_anew(package):
    fresh_run()
    [file] = (package / "__pycache__").iterdir()
    whole = file.read_bytes()
    for damaged in (b"", whole[:-9], whole[:500] + bytes([whole[500] ^ 1]) + whole[501:]):
        file.write_bytes(damaged)
        assert [fresh_run(), fresh_run()] == [(11, False), (11, True)]


def test_a_full_disk_does_not_stop_a_run(package, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.fsync", full)
    assert (fresh_run(), list((package / "__pycache__").iterdir())) == ((11, False), [])


def test_a_kernel_runs_where_no_cache_can_be_written(monkeypatch):
    def no_place(*_):
        raise OSError("read-only file system")

    monkeypatch.setattr(numba.core.caching._CacheLocator, "ensure_cache_path", no_place)
    with pytest.raises(RuntimeError):
        numba.njit(cache=True)(lambda x: x)
    assert jit.kernel(lambda x: x + 1)(1) == 2
