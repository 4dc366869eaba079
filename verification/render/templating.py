"""Filling in a template. Every value is escaped on its way in, as the template's language needs."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from verification.render import phrases, text
from verification.render.latex import latex, latex_of_markdown
from verification.render.palette import COLOURS, LIGHT, VERDICT_COLOURS
from verification.render.template_cache import TemplateCache
from verification.render.typesetting import typeset

_FILTERS: tuple[Callable[..., object], ...] = (
    text.anchor,
    text.bracketed,
    text.listed,
    text.sentence,
    typeset,
    phrases.after_change,
    phrases.cases_of,
    phrases.catchers,
    phrases.cause_in_words,
    phrases.claimed,
    phrases.contrast,
    phrases.counterpart,
    phrases.extent,
    phrases.finding,
    phrases.gloss,
    phrases.how_caught,
    phrases.mend_title,
    phrases.not_checked,
    phrases.numbered,
    phrases.replay,
    phrases.verdict_word,
    phrases.what_changes,
    phrases.what_was_found,
    phrases.what_was_run,
    latex_of_markdown,
)


def rendered(name: str, **values: object) -> str:
    """`name` is that of the result, such as "report.md"."""
    template = f"{name}.j2"
    return _environment_of(template).get_template(template).render(values)


def compile_templates() -> None:
    """Do ahead of time what needs no report."""
    for template in _environment(latex).list_templates():
        has_a_language = template.count(".") == 2
        if has_a_language:
            _environment_of(template).get_template(template)


def _environment_of(template: str) -> Environment:
    if template.endswith((".html.j2", ".css.j2", ".svg.j2")):
        return _environment(text.printable, is_html=True)
    return _environment(latex if template.endswith(".tex.j2") else text.markdown)


@cache
def _environment(escape: Callable[[str], str], is_html: bool = False) -> Environment:
    def finalize(value: object) -> object:
        if isinstance(value, str) and not isinstance(value, Markup):
            return escape(value)
        return value

    environment = Environment(
        loader=PackageLoader("verification.render"),
        bytecode_cache=TemplateCache(escape.__name__, Path(__file__)),
        autoescape=is_html,
        optimized=False,
        finalize=finalize,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update({function.__name__: function for function in _FILTERS}, thousands="{:,}".format)
    environment.globals.update(light=LIGHT, colours=COLOURS, verdict_colours=VERDICT_COLOURS)
    return environment
