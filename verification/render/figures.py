"""The figures, as SVG. Floats only place ink here: they decide nothing."""

from __future__ import annotations

import io
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from itertools import pairwise

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from verification.render.palette import LIGHT
from verification.render.text import Json, listed

_STYLE = {
    "svg.fonttype": "none",
    "svg.hashsalt": "uisel",
    "font.size": 10.5,
    "figure.facecolor": LIGHT["paper"],
    "axes.facecolor": LIGHT["paper"],
    "axes.edgecolor": LIGHT["muted"],
    "axes.labelcolor": LIGHT["ink"],
    "axes.spines.top": False,
    "axes.spines.right": False,
    "text.color": LIGHT["ink"],
    "xtick.color": LIGHT["muted"],
    "ytick.color": LIGHT["muted"],
    "legend.frameon": False,
}
_WIDTH = 4.8
"""Inches. The text is still legible when a phone scales a figure down to its screen."""


def _svg(height: float, draw: Callable[[Axes], None]) -> str:
    with matplotlib.rc_context():
        # A user's own matplotlibrc must not change the report.
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_STYLE)  # type: ignore[arg-type]
        figure, text = Figure((_WIDTH, height)), io.StringIO()
        draw(figure.add_axes((0.13, 0.5 / height, 0.84, 1 - 0.6 / height)))
        figure.savefig(text, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
    return "\n".join(line.rstrip() for line in text.getvalue().splitlines()) + "\n"


def _bars(axes: Axes, rows: list[tuple[Fraction, str, bool]], label: str) -> None:
    """One interval a row, from the top: its left end, its label, and whether it stands out."""
    cells = sorted({int(x // 1) + step for x, *_ in rows for step in (0, 1, 2)})
    place = {cells[0]: 0}
    for before, after in pairwise(cells):
        place[after] = place[before] + min(after - before, 2)  # A long empty stretch is shortened.
    end = place[cells[-1]]
    for row, (x, text, bold) in enumerate(rows):
        left = place[int(x // 1)] + float(x % 1)
        colour, style = (LIGHT["blue"], "-") if bold else (LIGHT["muted"], (0, (1.5, 1)))
        axes.plot(
            [left, left + 1],
            [-row, -row],
            color=colour,
            linestyle=style,
            linewidth=5 if bold else 2.5,
            solid_capstyle="butt",
        )
        on_right = left + 0.5 < end / 2
        axes.annotate(
            text,
            (left + on_right, -row),
            (5 if on_right else -5, 0),
            textcoords="offset points",
            ha="left" if on_right else "right",
            va="center",
        )
    longest = max(len(str(c)) for c in cells)
    ticks = cells[:: 1 + len(cells) * (longest + 1) // 40]
    axes.set_xticks([place[c] for c in ticks], [str(c) for c in ticks])
    axes.set(xlim=(-0.1, end + 0.1), ylim=(0.4 - len(rows), 0.6), yticks=[], xlabel=label)
    box = axes.get_position()
    axes.set_position((0.06, box.y0, 0.88, box.height))
    axes.spines["left"].set_visible(False)
    axes.grid(axis="x", color=LIGHT["rule"], linewidth=0.6)


def _witness(story: Json, ordered: bool, axes: Axes) -> None:
    chosen, rows = list(story["chosen"]), []
    for k, x in enumerate(story["order"]):
        rows.append((Fraction(x), (f"#{k + 1}: " if ordered else "") + listed([x]), x in chosen))
        chosen = [other for other in chosen if other != x]
    _bars(axes, rows, f"solid: {story['caption']}")


def _gadget(gadget: Json, axes: Axes) -> None:
    *clique, left, right = map(Fraction, gadget["intervals"])
    rows = [(x, f"I[{i}], bit {gadget['bits'][i]}", i == gadget["index"]) for i, x in enumerate(clique)]
    _bars(
        axes,
        [(left, "left wing", True), *rows, (right, "right wing", True)],
        "solid: the only independent set of size 3",
    )


def _mark(axes: Axes, level: Fraction, text: str, side: str = "right") -> None:
    axes.axhline(float(level), color=LIGHT["muted"], linestyle=":", linewidth=1)
    axes.annotate(
        text,
        (0.99 if side == "right" else 0.01, float(level)),
        (0, -3),
        xycoords=axes.get_yaxis_transform(),
        textcoords="offset points",
        ha=side,
        va="top",
        color=LIGHT["muted"],
    )


def _bound(rows: list[Json], last: int, axes: Axes) -> None:
    rows = [row for row in rows if row["delta"] <= last]
    for key, label, colour, marker in (
        ("restricted", "one window", "amber", "s"),
        ("overall", "whole line", "blue", "o"),
    ):
        points = [row["delta"] for row in rows], [float(row[key]) for row in rows]
        axes.plot(*points, marker, color=LIGHT[colour], markersize=4 if last <= 20 else 2, label=label)
    _mark(axes, Fraction(2, 3), "2/3: any order")
    _mark(axes, Fraction(8, 9), "8/9: the limit of Theorem 2")
    axes.set(xlabel="Δ", ylabel="expected ratio", ylim=(0.48, 1.02))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    axes.legend(loc="lower right", ncols=2)


def _comparison(exhibit: Json, axes: Axes) -> None:
    rows = exhibit["rows"]
    series = (
        ("repaired", "green", "o-", 8),
        ("chains", "violet", "x:", 8),
        ("recurrence", "blue", "s--", 4),
        ("paper", "red", "v-", 5),
    )
    for key, colour, style, size in series:
        points = ([row["optimum"] for row in rows], [float(Fraction(row[key]) / row["optimum"]) for row in rows])
        label = f"chains, depth {exhibit['depth']}" if key == "chains" else key
        axes.plot(
            *points,
            style,
            color=LIGHT[colour],
            markersize=size,
            linewidth=1.2,
            label=label,
            fillstyle="none" if key == "repaired" else "full",
        )
    _mark(axes, Fraction("0.7401"), "0.7401", "left")
    axes.set(xlabel="optimum", ylabel="expected ratio", ylim=(0.7, 1.01))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.legend(loc="upper right")


def figures(data: Json) -> Iterator[tuple[str, str]]:
    """Every figure that the data allows, by name."""
    for claim in data["claims"]:
        if claim["counterexample"] and (story := claim["counterexample"]["story"])["order"]:
            ordered = claim["counterexample"]["witness"]["kind"] != "unique-triple"
            yield (f"witness-{claim['id']}", _svg(0.75 + 0.24 * len(story["order"]), partial(_witness, story, ordered)))
    exhibits = data.get("exhibits", {})
    if "gadget" in exhibits:
        yield "gadget", _svg(2.6, partial(_gadget, exhibits["gadget"]))
    for last in (20, 100) if "bounds" in exhibits else ():
        yield f"bound-{last}", _svg(3.3, partial(_bound, exhibits["bounds"], last))
    if "comparison" in exhibits:
        yield "comparison", _svg(3.3, partial(_comparison, exhibits["comparison"]))
