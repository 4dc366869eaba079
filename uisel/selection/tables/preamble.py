"""What stands above the first row, and the format that it, the row or the file's name shows."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

from uisel.selection.tables.cells import is_value
from uisel.selection.tables.chromosomes import is_locus, named_chromosomes
from uisel.selection.tables.column_names import Naming, names_start
from uisel.selection.tables.options import Options
from uisel.selection.tables.records import Dialect, Record, is_comment, is_track_setting
from uisel.selection.tables.sampling import sample
from uisel.selection.tables.source import Lines

_SUFFIXES = {"bed": r"bed\d{0,2}|bedgraph|bdg|bg|(?:narrow|broad|gapped)peak", "gff": r"gff[23]?|gtf"}
_GFF_ROW = re.compile(rb"(?:[^\t]+\t){3}\d+\t\d+\t[^\t]+\t[-+.?]\t[012.](?:\s|$)")
_BED_HEADER = re.compile(
    rb"(?:# ?)?chr(?:om(?:osome)?)?[ \t]+(?:chrom_?)?start[ \t]+(?:chrom_?)?end(?:\s|$)", re.IGNORECASE
)


@dataclass
class Preamble:
    """`remark` is the last comment, with its line's number. `version` is GFF's line that names its version."""

    remark: tuple[int, bytes] = (0, b"")
    version: bytes = b""
    settings: bool = False

    def header(self, dialect: Dialect, first: Record) -> Record | None:
        """The last comment as a header, if it is one such as `#bin chrom chromStart chromEnd` above `first`."""
        line, text = self.remark
        found = sample(text.lstrip(b"# "), replace(dialect, comments=False), line - 1)
        if not (found and (named := named_chromosomes(found[0])) and any(map(is_value, first.cells))):
            return None
        names, cells = found[0].cells, first.cells
        starts = (cell for name, cell in zip(names, cells, strict=False) if names_start(name) > Naming.VAGUE)
        started = any(map(is_value, starts))
        if b"\t" in text or not dialect.separator.isspace():
            fits = started or len(names) == len(cells)
        else:
            # A sentence splits at its spaces too, as "# columns: chrom start end" does.
            fits = started and (named[0] == 0 or not text.startswith(b"# "))
        return found[0]._replace(text=text) if fits and (named[0] == 0 or not is_locus(cells)) else None

    def declared(self, options: Options) -> str | None:
        """The format that the user, the file's name or a line of settings states."""
        named = (name for name, end in _SUFFIXES.items() if re.search(rf"(?i)\.(?:{end})(?:\.b?gz)?$", options.file))
        return options.format or next(named, None) or ("gff" if self.version else "bed" if self.settings else None)

    def format(self, first: bytes, options: Options) -> str:
        """The format of a file whose first row is `first`."""
        if not options.format and _GFF_ROW.match(first):
            return "gff"
        if declared := self.declared(options):
            return declared
        if _BED_HEADER.match(first):
            return "bed"
        row = Record(0, first, first.split())
        header = self.header(Dialect("\t", blanks=True), row)
        if header and _BED_HEADER.match(header.text):
            return "bed"
        # Under a header such as `#chrom pos depth`, two integers are no interval.
        return "bed" if is_locus(row.cells) and (not header or any(map(names_start, header.cells[1:2]))) else "table"


def _is_setting(line: bytes, options: Options) -> bool:
    """Stricter than in a file known to be BED, since a header may begin with the word "track"."""
    spelled = re.match(rb"track\s.*=|browser\s+(?:position|hide|dense|pack|squish|full)\s", line)
    return options.format != "table" and is_track_setting(line) and bool(spelled)


def read_preamble(lines: Lines, options: Options) -> Preamble:
    """Move past blank lines, comments and settings."""
    found = Preamble()
    while line := lines.peek():
        if options.comments and is_comment(line):
            lines.comments += 1
            found.remark = lines.passed + 1, line
            found.version = line if line.startswith(b"##gff-version") else found.version
        elif _is_setting(line, options):
            found.settings = True
        elif line.strip():
            break
        lines.take()
    return found
