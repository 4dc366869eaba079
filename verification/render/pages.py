"""The pages for people: HTML, Markdown and the errata. Every value is escaped on its way in."""

from __future__ import annotations

import re
from collections import Counter
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from verification.render import answers, text
from verification.render.figures import figures
from verification.render.graph import ROUTES, graphs
from verification.render.palette import COLOURS, LIGHT, VERDICT_COLOURS, themed
from verification.render.text import Json

_FILTERS = (
    text.listed,
    text.decimal,
    text.sentence,
    text.claimed,
    text.setting,
    text.contrast,
    text.cases,
    text.how_caught,
)


def _environment(is_markdown: bool) -> Environment:
    escape = text.markdown if is_markdown else text.printable

    def finalize(value: Any) -> Any:
        return escape(value) if isinstance(value, str) and not isinstance(value, Markup) else value

    environment = Environment(
        loader=PackageLoader("verification.render"),
        autoescape=not is_markdown,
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


def pages(data: Json) -> dict[str, str]:
    """Each file by its path, figures included."""
    html, markdown = _environment(is_markdown=False), _environment(is_markdown=True)
    colours = {"light": LIGHT, "colours": COLOURS, "verdict_colours": VERDICT_COLOURS}
    drawn = dict(figures(data))
    for name, layout in graphs(data):
        drawn[name] = html.get_template("graph.svg.j2").render(layout | colours)
    exhibits = data.get("exhibits", {})
    context = {
        "data": data,
        "claims": answers.by_id(data),
        "answers": list(answers.answers(data)),
        "counts": Counter(claim["verdict"] for claim in data["claims"]),
        "groups": list(dict.fromkeys(claim["group"] for claim in data["claims"])),
        "routes": {f"graph-{root}": title for root, title in ROUTES.items() if f"graph-{root}" in drawn},
        "exhibits": exhibits,
        "conclusions": answers.delta_5_conclusions(exhibits["delta_5"]) if "delta_5" in exhibits else [],
        "in_paper": sorted(data["claims"], key=_place_in_paper),
        "svg": {name: Markup(themed(svg, name)) for name, svg in drawn.items()},
        **colours,
    }
    files = {f"figures/{name}.svg": svg for name, svg in drawn.items()}
    files["report.html"] = html.get_template("report.html.j2").render(context)
    for name in ("report.md",) if "selector" in data else ("report.md", "errata.md"):
        files[name] = re.sub(r"\n{3,}", "\n\n", markdown.get_template(f"{name}.j2").render(context)).lstrip()
    return files
