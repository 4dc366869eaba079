"""What `uisel select` tells the user: how it read the file, what it chose, and what that is worth."""

from __future__ import annotations

from fractions import Fraction

from uisel.endpoints import rounded_down
from uisel.guarantee import guarantee
from uisel.selection.tables.column_roles import label
from uisel.selection.tables.options import Options
from uisel.selection.tables.select_rows import Outcome


def summary(outcome: Outcome, options: Options) -> str:
    chosen = len(outcome.rows)
    groups = f" in {_counted(outcome.groups, 'group')}" if outcome.groups else ""
    facts = {
        "intervals": _reading(outcome, options),
        "rows": f"{outcome.read:,} read{groups}, {chosen:,} chosen, {outcome.stored:,} stored{_comments(outcome)}",
        "optimum": f"at most {outcome.ceiling:,}, so {_share(chosen, outcome.ceiling)}",
        "guarantee": _guarantee(options),
    }
    return "\n".join(f"{name + ':':<11}{text}" for name, text in facts.items() if text)


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _comments(outcome: Outcome) -> str:
    """Some of them may be rows, so they are not passed over in silence."""
    count = outcome.comments
    return f"; {_counted(count, 'comment line')} passed over (see --no-comments)" if count else ""


def _share(chosen: int, ceiling: int) -> str:
    if chosen == ceiling:
        return "this selection is optimal"
    return f"this selection has at least {rounded_down(Fraction(100 * chosen, ceiling), 1)}% of it"


def _reading(outcome: Outcome, options: Options) -> str:
    """All that was judged from the file, so that none of it is silent."""
    layout, length = outcome.layout, outcome.length
    if not layout or not length:
        return ""
    roles = {"start": layout.roles.start, "end": layout.roles.end, "group": layout.roles.group}
    columns = ", ".join(f"{role} in column {label(layout.header, k)}" for role, k in roles.items() if k is not None)
    kind = "half-open (BED)" if layout.dialect.bed else "half-open" if options.half_open else "closed"
    size = "any length" if length.value is None else f"length {length.words(length.value)}"
    header = f"; header on line {layout.header.line}" if layout.header else ""
    titles = f"; {_counted(layout.titles, 'title row')} passed over" if layout.titles else ""
    return f"{kind}, {size}; {columns}{header}{titles}"


def _guarantee(options: Options) -> str:
    found = guarantee(options.method, options.delta, depth=options.depth)
    if options.method == "exact":
        return "the optimum, in any order"
    share = f"{rounded_down(found.ratio, 4)} of the optimum on average if the rows are in random order"
    if options.method == "chains":
        return f"{share}, 2/3 in any order"
    return f"{share}. {found.note}" if found.proved else f"none. The paper claims {share}. {found.note}"
