"""Figures of points against a whole number, as SVG. Floats only place ink here: they decide nothing."""

from __future__ import annotations

import io
import json
import os
from fractions import Fraction
from functools import lru_cache
from typing import Any

from verification.render.palette import LIGHT
from verification.render.text import Json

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
_WIDTH, _HEIGHT = 4.8, 3.3
"""Inches. The text is still legible when a phone scales a figure down to its screen."""


def load_matplotlib() -> Any:
    """No backend is used here, but matplotlib refuses to load if MPLBACKEND names one that it lacks, as Jupyter's."""
    backend = os.environ.pop("MPLBACKEND", None)
    try:
        import matplotlib.figure
        import matplotlib.ticker
    finally:
        os.environ.update({} if backend is None else {"MPLBACKEND": backend})
    return matplotlib


def _mark(axes: Any, level: Json) -> None:
    height, side = float(Fraction(level["value"])), level["side"]
    axes.axhline(height, color=LIGHT["muted"], linestyle=":", linewidth=1)
    axes.annotate(
        level["label"],
        (0.99 if side == "right" else 0.01, height),
        (0, -3),
        xycoords=axes.get_yaxis_transform(),
        textcoords="offset points",
        ha=side,
        va="top",
        color=LIGHT["muted"],
    )


def curves_svg(block: Json) -> str:
    """A block of the type "curves". One that was drawn ahead of time is not drawn again."""
    return _drawn(json.dumps(block))


@lru_cache(16)
def _drawn(written: str) -> str:
    block, matplotlib, text = json.loads(written), load_matplotlib(), io.StringIO()
    with matplotlib.rc_context():
        # A user's own matplotlibrc must not change the report.
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_STYLE)
        figure = matplotlib.figure.Figure((_WIDTH, _HEIGHT))
        axes = figure.add_axes((0.145, 0.5 / _HEIGHT, 0.825, 1 - 0.6 / _HEIGHT))
        for one in block["series"]:
            xs, ys = [x for x, _ in one["points"]], [float(Fraction(y)) for _, y in one["points"]]
            looks = {"color": LIGHT[one["colour"]], "markersize": one["size"], "linewidth": 1.2}
            # A large mark is hollow, so that it hides no small one.
            axes.plot(
                xs, ys, one["style"], label=one["label"], fillstyle="none" if one["size"] > 6 else "full", **looks
            )
        for level in block["levels"]:
            _mark(axes, level)
        axes.set(xlabel=block["x"], ylabel=block["y"], ylim=[float(end) for end in block["range"]])
        axes.xaxis.set_major_locator(matplotlib.ticker.MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
        if names := block.get("ticks"):
            axes.set_xticks(range(len(names)), names)
            axes.set_xlim(-0.4, len(names) - 0.6)
        axes.legend(loc=block["legend"], ncols=1 + (len(block["series"]) == 2))
        figure.savefig(text, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
    return "\n".join(line.rstrip() for line in text.getvalue().splitlines()) + "\n"
