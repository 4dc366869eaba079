"""Rows that have one cell more than their header, as R writes them."""

from __future__ import annotations

from uisel.selection.tables.cells import is_value
from uisel.selection.tables.chromosomes import is_locus
from uisel.selection.tables.column_names import END_WORDS, names_start, words
from uisel.selection.tables.options import Options
from uisel.selection.tables.records import Record


def _fits(header: Record, data: list[Record]) -> bool:
    """Whether values stand under the names of the start and the end."""
    named = [k for k, cell in enumerate(header.cells) if names_start(cell) or END_WORDS.intersection(words(cell))]
    return bool(named) and all(is_value(row.cells[k]) for row in data for k in named)


def aligned(header: Record, data: list[Record], options: Options, open_ended: bool = False) -> Record:
    """The header with each name above its column. `open_ended` means that the format allows unnamed last columns."""
    shifted, padded = (header._replace(cells=cells) for cells in ([b"", *header.cells], [*header.cells, b""]))
    if options.row_names is not None:
        return shifted if options.row_names else padded
    width = len(shifted.cells)
    if any(len(row.cells) != width for row in data) or not any(row.cells[-1] for row in data):
        return header
    if _fits(shifted, data) and not _fits(header, data):
        return shifted
    if open_ended and (is_locus(data[0].cells) or not _fits(shifted, data)):
        return header
    raise data[0].refused(
        f"the row has {width} cells and the header has {width - 1}: pass --row-names if the cell with no name is the "
        "first, or --no-row-names if it is the last; if it is half of a cell, see --separator and --decimal"
    )
