import sys

import pytest
from jinja2 import DictLoader, Environment

from verification.render.template_cache import TemplateCache


@pytest.fixture
def settings(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "pycache_prefix", None)
    monkeypatch.setattr(sys, "dont_write_bytecode", False)
    (tmp_path / "__pycache__").mkdir()
    (tmp_path / "settings.py").write_text("one")
    return tmp_path / "settings.py"


def rendered(settings, source="{{ x }}", name="html", autoescape=True):
    cache = TemplateCache(name, settings)
    environment = Environment(loader=DictLoader({"page": source}), autoescape=autoescape, bytecode_cache=cache)
    return environment.get_template("page").render(x="<")


def kept(settings):
    return list(settings.parent.glob("__pycache__/*"))


def test_it_is_used_until_the_template_the_language_or_the_settings_change(settings):
    assert rendered(settings) == "&lt;"
    assert rendered(settings, autoescape=False) == "&lt;"
    assert rendered(settings, name="text", autoescape=False) == "<"
    settings.write_text("two")
    assert rendered(settings, autoescape=False) == "<"
    assert rendered(settings, "{{ x }}!") == "&lt;!"


def test_nothing_is_kept_where_python_keeps_no_bytecode(settings, monkeypatch):
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    assert (rendered(settings), kept(settings)) == ("&lt;", [])


@pytest.mark.parametrize("length", [0, 10, 25, 200])
def test_a_file_that_is_cut_short_costs_nothing(settings, length):
    rendered(settings)
    (file,) = kept(settings)
    file.write_bytes(file.read_bytes()[:length])
    assert rendered(settings) == "&lt;"


def test_nor_does_a_place_that_takes_no_files(settings):
    (settings.parent / "__pycache__").rmdir()
    assert rendered(settings) == "&lt;"
    (settings.parent / "__pycache__").write_text("")
    assert rendered(settings) == "&lt;"
