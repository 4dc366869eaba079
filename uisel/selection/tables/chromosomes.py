"""Tables of genomic intervals: which column is the chromosome, and whether a row includes its end.

Both conventions are common, so a table that does not show its own is refused.
"""

from __future__ import annotations

import re
from dataclasses import dataclass

from uisel.selection.tables.column_names import END_WORDS, START_WORDS, words
from uisel.selection.tables.column_roles import table_roles
from uisel.selection.tables.columns import Roles, as_options, label, listed
from uisel.selection.tables.options import Options
from uisel.selection.tables.records import Record

_USUAL_NAME = re.compile(rb"chr(?:(?:om(?:osome)?)?[-_]?\d+[a-z]?|[ivx]+|[a-z]|mt|pt|un|ebv)", re.IGNORECASE)
_ANY_NAME = re.compile(rb"chr(?:(?:om(?:osome)?)?[-_]?\d\S*|un\S*|(?:[ivx]+|[a-z]|mt|pt|ebv)(?:[_.]\S*)?)", re.I)

_WORDS = {"chr", "chrom", "chromosome", "contig", "seqname", "seqnames", "seqid"}
_PHRASES = {"seq id", "seq name", "seq region name", "geno name", "scaffold"}
_FILLERS = {"name", "id", "number", "no", "scaffold"}
_MEASURES = START_WORDS | END_WORDS | {"pos", "position", "length", "size"}


@dataclass(frozen=True)
class Ends:
    """With `last_base`, a row from 1 to 10 covers ten bases, and is taken as [1, 11). `source` tells who says so."""

    half_open: bool = False
    last_base: bool = False
    source: str = ""


def _asked_ends(options: Options) -> Ends | None:
    return Ends(options.half_open) if options.half_open or options.closed else None


def is_span(cells: list[bytes], at: int) -> bool:
    """Whether two integers stand at `at`."""
    return len(cells) > at + 1 and cells[at].isdigit() and cells[at + 1].isdigit()


def is_chromosome(cell: bytes) -> bool:
    return bool(_ANY_NAME.fullmatch(cell))


def is_locus(cells: list[bytes], at: int = 0) -> bool:
    """Whether something like chr1, 10, 60 stands at `at`."""
    return is_span(cells, at + 1) and is_chromosome(cells[at])


def _surely_named(cell: bytes) -> bool:
    name = words(cell)
    return " ".join(name) in _PHRASES or (len(rest := set(name) - _FILLERS) == 1 and rest <= _WORDS)


def named_chromosomes(header: Record | None) -> list[int]:
    """The columns with a name such as "chrom", or failing those "chr_hg38"."""
    names = list(enumerate(header.cells if header else []))
    sure = [k for k, cell in names if _surely_named(cell)]
    return sure or [k for k, cell in names if _WORDS.intersection(name := words(cell)) and _MEASURES.isdisjoint(name)]


def _shown_chromosomes(data: list[Record]) -> list[int]:
    """The columns with values such as chr1."""
    loci = {k for row in data for k in range(len(row.cells)) if is_locus(row.cells, k)}
    return sorted(loci or {k for row in data for k, cell in enumerate(row.cells) if _USUAL_NAME.fullmatch(cell)})


def bed_named(header: Record | None, bound: str) -> int | None:
    """The column named chromStart or chromEnd."""
    return next((k for k, cell in enumerate(header.cells if header else []) if words(cell) == ["chrom", bound]), None)


def measured_ends(header: Record | None, data: list[Record], roles: Roles) -> Ends | None:
    """What a column of lengths shows, if all the first rows agree."""
    for k, name in enumerate(header.cells if header else []):
        if roles.end is not None and words(name) in (["length"], ["len"], ["width"], ["size"]):
            columns = roles.start, roles.end, k
            rows = [[row.cells[each] for each in columns] for row in data if len(row.cells) > max(columns)]
            whole = [map(int, row) for row in rows if all(cell.isdigit() and len(cell) <= 20 for cell in row)]
            if (extra := {length - (end - start) for start, end, length in whole}) in ({0}, {1}):
                return Ends(True, extra == {1}, f"as column {label(header, k)} shows")
    return None


def _either_ends(advice: str, options: Options) -> str:
    """`advice`, with each way to settle the ends."""
    if _asked_ends(options):
        return f"pass {advice}"
    return (
        f"pass {advice} --half-open if a row stops short of its end, as in BED, "
        f"or {advice} --closed if its end is its last base"
    )


def locus_options(header: Record | None, row: Record, chromosome: int, options: Options) -> str:
    """The options for the chromosome and, where no header names them, for the two integers after it."""
    if header or options.column or not is_span(row.cells, chromosome + 1):
        unended = not (header or options.end or options.length) and is_locus(row.cells, chromosome)
        return as_options(header, group=chromosome, end=chromosome + 2 if unended else None)
    end = None if options.ignore_end else chromosome + 2
    return as_options(header, group=chromosome, column=chromosome + 1, end=end)


def table_reading(header: Record | None, data: list[Record], options: Options) -> tuple[Roles, Ends]:
    """The columns and the ends of any table. One with chromosomes is never read as a single line."""
    named = named_chromosomes(header)
    chromosomes = named or _shown_chromosomes(data)
    if options.format == "table" or not chromosomes or not data:
        return table_roles(header, data, options), _asked_ends(options) or Ends()
    if options.group is None and len(chromosomes) > 1:
        advice = _either_ends("--group NAME", options)
        raise data[0].refused(f"the chromosome could be any of the columns {listed(header, chromosomes)}: {advice}")
    row = data[0] if header else next((row for row in data if sum(map(bool, row.cells)) > 1), data[0])
    titles = f"--skip {row.line - 1} " * (row is not data[0] and is_locus(row.cells, chromosomes[0]))
    advice = _either_ends(titles + locus_options(header, row, chromosomes[0], options), options)
    if options.group is None and not (header and named and _surely_named(header.cells[named[0]])):
        raise row.refused(f"column {label(header, chromosomes[0])} seems to be the chromosome: {advice}")
    start = bed_named(header, "start")
    roles = table_roles(header, data, options, start, chromosomes[0])
    by_names = Ends(True, source="BED") if roles.start == start else None
    ends = _asked_ends(options) or measured_ends(header, data, roles) or by_names
    if not ends and roles.end is not None and options.group is None:
        raise data[0].refused(f"nothing shows whether a row includes its end: {advice}")
    return roles, ends or Ends()
