"""The pages for people: HTML, Markdown and the errata. Every value is escaped on its way in."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markdown_it import MarkdownIt
from markupsafe import Markup

from verification.render import diagnosis, text
from verification.render.bars import MOST_ROWS, bars, witness_block
from verification.render.curves import curves_svg, load_matplotlib
from verification.render.graph import graphs
from verification.render.latex import latex, latex_of_markdown
from verification.render.palette import COLOURS, LIGHT, VERDICT_COLOURS, themed
from verification.render.text import Json
from verification.render.walk import walk_layout

_FILTERS = (
    text.anchor,
    text.listed,
    text.sentence,
    text.claimed,
    text.contrast,
    text.cases,
    text.how_caught,
    text.listing,
    text.not_checked,
    latex_of_markdown,
    diagnosis.change,
)
_COLOURS = {"light": LIGHT, "colours": COLOURS, "verdict_colours": VERDICT_COLOURS}


@cache
def _environment(escape: Callable[[str], str], is_html: bool = False) -> Environment:
    def finalize(value: Any) -> Any:
        return escape(value) if isinstance(value, str) and not isinstance(value, Markup) else value

    environment = Environment(
        loader=PackageLoader("verification.render"),
        autoescape=is_html,
        optimized=False,
        finalize=finalize,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {one.__name__: one for one in _FILTERS} | {"thousands": "{:,}".format}
    return environment


def _environment_of(template: str) -> Environment:
    if template.endswith((".html.j2", ".css.j2", ".svg.j2")):
        return _environment(text.printable, is_html=True)
    return _environment(latex if template.endswith(".tex.j2") else text.markdown)


def load(with_curves: bool) -> None:
    """Do ahead of time what `pages` needs no data for."""
    for name in _environment(latex).list_templates(filter_func=lambda name: name.count(".") == 2):
        _environment_of(name).get_template(name)
    if with_curves:
        load_matplotlib()


def _rendered(name: str, context: Json) -> str:
    return _environment_of(f"{name}.j2").get_template(f"{name}.j2").render(context)


def _place_in_paper(claim: Json) -> tuple[bool, list[int]]:
    """The appendix comes last. Within a section the claims are in order already."""
    section = re.match(r"Section ([\d.]+)", claim["place"])
    return section is None, [int(part) for part in section[1].split(".")] if section else []


def _drawn(block: Json) -> str:
    if "series" in block:
        return curves_svg(block)
    template, layout = ("walk", walk_layout) if "windows" in block else ("bars", bars)
    return _rendered(f"{template}.svg", layout(block) | _COLOURS)


def _for_errata(data: Json) -> Json:
    """What the errata print besides the corrections: some blocks by their title, and the arguments of some claims."""
    printed: dict[str, list[Json]] = {}
    named = set()
    for section in data["sections"]:
        for block in (block for block in section["blocks"] if block.get("errata")):
            if block["type"] == "proof":
                named.add(block["claim"])
            else:
                printed.setdefault(section["title"], []).append(block)
    return {"printed": printed, "proofs": [one for one in data["claims"] if one["id"] in named and one["argument"]]}


def _figures(data: Json) -> dict[str, str]:
    """Every figure that the data allows, by name."""
    blocks = {block["name"]: block for one in data["sections"] for block in one["blocks"] if "name" in block}
    for claim in (claim for claim in data["claims"] if claim["counterexample"]):
        if 0 < len((story := claim["counterexample"]["story"])["order"]) <= MOST_ROWS:
            blocks[f"witness-{claim['id']}"] = witness_block(story)
    drawn = {name: _drawn(block) for name, block in blocks.items()}
    return drawn | {name: _rendered("graph.svg", layout | _COLOURS) for name, layout in graphs(data)}


def pages(data: Json) -> dict[str, str]:
    """Each file by its path, figures included."""
    drawn, reader = _figures(data), MarkdownIt("commonmark", {"html": False}).enable("table")
    sections: dict[str, list[Json]] = {}
    for section in sorted(data["sections"], key=lambda section: not section["explains"]):
        sections.setdefault(section["title"], []).extend(section["blocks"])
    context = {
        "data": data,
        "claims": text.by_id(data),
        "cause": diagnosis.diagnose(data),
        "counts": Counter(claim["verdict"] for claim in data["claims"]),
        "groups": list(dict.fromkeys(claim["group"] for claim in data["claims"])),
        "sections": sections,
        "faults": data["exhibits"].get("faults", []),
        "in_paper": sorted(data["claims"], key=_place_in_paper),
        "svg": {name: Markup(themed(svg, name)) for name, svg in drawn.items()},
        "written": {title: Markup(reader.render(source)) for title, source in data["arguments"].items()},
        **_for_errata(data),
        **_COLOURS,
    }
    files = {f"figures/{name}.svg": svg for name, svg in drawn.items()}
    files["report.html"] = _rendered("report.html", context)
    texts = ["report.md", *["arguments.md"] * bool(data["arguments"])]
    if data["kind"] == "paper":
        texts += ["errata.md", "errata.tex"]
    for name in texts:
        files[name] = re.sub(r"\n{3,}", "\n\n", _rendered(name, context)).strip() + "\n"
    return files
