"""The pages for people: HTML, Markdown and the errata. Every value is escaped on its way in."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markdown_it import MarkdownIt
from markupsafe import Markup

from verification.render import diagnosis, text
from verification.render.bars import MOST_ROWS, bars, witness_block
from verification.render.curves import curves_svg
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


def _environment(escape: Callable[[str], str], is_html: bool = False) -> Environment:
    def finalize(value: Any) -> Any:
        return escape(value) if isinstance(value, str) and not isinstance(value, Markup) else value

    environment = Environment(
        loader=PackageLoader("verification.render"),
        autoescape=is_html,
        finalize=finalize,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {one.__name__: one for one in _FILTERS} | {"thousands": "{:,}".format}
    return environment


def _place_in_paper(claim: Json) -> tuple[bool, list[int]]:
    """The appendix comes last. Within a section the claims are in order already."""
    section = re.match(r"Section ([\d.]+)", claim["place"])
    return section is None, [int(part) for part in section[1].split(".")] if section else []


def _drawn(block: Json, html: Environment) -> str:
    if "series" in block:
        return curves_svg(block)
    template, layout = ("walk", walk_layout) if "windows" in block else ("bars", bars)
    return html.get_template(f"{template}.svg.j2").render(layout(block) | _COLOURS)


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


def _figures(data: Json, html: Environment) -> dict[str, str]:
    """Every figure that the data allows, by name."""
    blocks = {block["name"]: block for one in data["sections"] for block in one["blocks"] if "name" in block}
    for claim in (claim for claim in data["claims"] if claim["counterexample"]):
        if 0 < len((story := claim["counterexample"]["story"])["order"]) <= MOST_ROWS:
            blocks[f"witness-{claim['id']}"] = witness_block(story)
    drawn = {name: _drawn(block, html) for name, block in blocks.items()}
    return drawn | {name: html.get_template("graph.svg.j2").render(layout | _COLOURS) for name, layout in graphs(data)}


def pages(data: Json) -> dict[str, str]:
    """Each file by its path, figures included."""
    html, markdown = _environment(text.printable, is_html=True), _environment(text.markdown)
    drawn, reader = _figures(data, html), MarkdownIt("commonmark", {"html": False}).enable("table")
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
    files["report.html"] = html.get_template("report.html.j2").render(context)
    texts = dict.fromkeys(["report.md", *["arguments.md"] * bool(data["arguments"])], markdown)
    if data["kind"] == "paper":
        texts |= {"errata.md": markdown, "errata.tex": _environment(latex)}
    for name, environment in texts.items():
        files[name] = re.sub(r"\n{3,}", "\n\n", environment.get_template(f"{name}.j2").render(context)).strip() + "\n"
    return files
