import importlib

from verification.engines.sampling import long_streams


def test_the_streams_do_not_depend_on_the_modules_that_are_loaded(tmp_path, monkeypatch):
    """Hypothesis would draw constants from their source, and workers load different ones."""
    before = long_streams.__wrapped__(None, 40, 40)
    (tmp_path / "constants.py").write_text(f"NUMBERS = {list(range(-300, 300))}")
    monkeypatch.syspath_prepend(tmp_path)
    importlib.import_module("constants")
    assert long_streams.__wrapped__(None, 40, 40) == before
    assert len(set(before)) > 30
