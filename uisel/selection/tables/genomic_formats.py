"""BED and GFF, whose specifications fix the columns, the integers and the ends.

narrowPeak, broadPeak, gappedPeak and bedGraph are BED with further columns. GTF has the columns of GFF.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

from uisel.selection.number_notation import Coordinates
from uisel.selection.tables.cells import resembles_value
from uisel.selection.tables.chromosomes import (
    Ends,
    bed_named,
    is_chromosome,
    is_locus,
    is_span,
    locus_options,
    measured_ends,
    named_chromosomes,
)
from uisel.selection.tables.column_names import names_start
from uisel.selection.tables.column_roles import table_roles
from uisel.selection.tables.columns import Roles, asked
from uisel.selection.tables.options import Options
from uisel.selection.tables.records import Dialect, Record, next_row, tabbed_width
from uisel.selection.tables.sampling import SEPARATORS, samples
from uisel.selection.tables.source import Lines


@dataclass(frozen=True)
class Specification:
    """The chromosome is column 0, and the end follows the column `start`. See `Dialect` and `Ends` for the rest."""

    coordinates: Coordinates
    start: int
    blanks: bool = False
    fasta: bool = False
    last_base: bool = False

    def sample(self, lines: Lines, options: Options) -> tuple[Dialect, list[Record]]:
        """The format's own dialect, unless a spreadsheet's shows two integers side by side in more rows."""
        base = Dialect("\t", genomic=True, comments=options.comments, fasta=self.fasta)
        first, blanks = next_row(lines, base), self.blanks and not options.separator
        separator = options.separator or (" " if blanks and b"\t" not in first else "\t")
        own = replace(base, separator=separator, quoted=False, blanks=blanks, width=tabbed_width(lines.ahead()))
        others = [replace(base, separator=each) for each in options.separator or SEPARATORS]

        def spans(found: tuple[Dialect, list[Record]]) -> int:
            return sum(any(is_span(row.cells, k) for k in range(self.start, len(row.cells))) for row in found[1])

        return max(samples(lines, [own, *others]), key=spans)

    def is_header(self, row: Record) -> bool:
        named = any(map(names_start, row.cells[self.start : self.start + 1]))
        named = named or bool(named_chromosomes(row) and any(map(names_start, row.cells)))
        return named and not is_span(row.cells, self.start)

    def check_top(self, rows: list[Record], options: Options) -> None:
        """Refuse titles above the rows or their header, and columns before the chromosome."""
        name, first = self.coordinates.format, rows[0]
        if is_span(first.cells, self.start) or options.column:
            return
        for k in range(1, len(first.cells)):
            if is_locus(first.cells, k):
                advice = locus_options(None, first, k, options)
                raise first.refused(f"the chromosome is not in column 1, as {name} has it: pass {advice}")
        top = next((row for row in rows if is_span(row.cells, self.start) or self.is_header(row)), None)
        bounds = first.cells[self.start : self.start + 2]
        spoilt = len(bounds) == 2 and all(map(resembles_value, bounds))
        if top and not (spoilt or is_chromosome(first.cells[0]) or first.cells[0] == top.cells[0]):
            raise first.refused(
                f"columns {self.start + 1} and {self.start + 2} are no integers, as {name} has them: "
                f"pass --skip {top.line - 1} if all above line {top.line} is a title"
            )

    def roles(self, header: Record | None, data: list[Record], options: Options) -> Roles:
        """By the specification, unless the user or a header puts them elsewhere."""
        named = named_chromosomes(header)
        starts = [k for k, cell in enumerate(header.cells if header else []) if names_start(cell)]
        if data and named and starts and (named[0], starts[0]) != (0, self.start):
            return table_roles(header, data, options, bed_named(header, "start"), named[0])
        start, end = asked(header, options.column, "--column"), asked(header, options.end, "--end")
        group = 0 if options.group in (None, "chrom") else asked(header, options.group, "--group")
        end = None if options.ignore_end else self.start + 1 if end is None else end
        return Roles(self.start if start is None else start, end, group)

    def ends(self, header: Record | None, data: list[Record], roles: Roles, options: Options, declared: bool) -> Ends:
        """A column of lengths outweighs a format that the file only resembles."""
        own = Ends(True, self.last_base, self.coordinates.format)
        if options.half_open or options.closed:
            return own if options.closed == self.last_base else Ends(True, options.closed)
        measured = None if options.format else measured_ends(header, data, roles)
        if not measured or measured.last_base == own.last_base:
            return own
        if declared:
            raise data[0].refused(
                f"the ends are not those of {own.source}, {measured.source}: "
                f"pass {'--closed' if measured.last_base else '--half-open'} if that column is the row's length, "
                f"or --format {own.source.lower()} if it is not"
            )
        return measured


SPECIFICATIONS = {
    "bed": Specification(Coordinates("BED", 0), start=1, blanks=True),
    "gff": Specification(Coordinates("GFF", 1), start=3, fasta=True, last_base=True),
}
