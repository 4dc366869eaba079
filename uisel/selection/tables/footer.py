"""The lines below a table's last row: leaving them out, and saying how many there seem to be."""

from __future__ import annotations

from collections.abc import Iterator

from uisel.selection.number_notation import decoded, shown
from uisel.selection.tables.cells import is_value, resembles_value
from uisel.selection.tables.layout import Layout
from uisel.selection.tables.sampling import sample
from uisel.selection.tables.source import MAX_ROW, Lines
from uisel.selection.tables.totals import is_total

_MOST_LINES = 20
"""No advice is given on a longer footer."""

_TAIL_BYTES = 1 << 16


class Footer:
    """Passes blocks of text on, but for their last `skip` lines that are not blank."""

    def __init__(self, skip: int) -> None:
        self.skip, self.tail = skip, b""

    def above(self, blocks: Iterator[bytes]) -> Iterator[bytes]:
        for block in self._held_back(blocks) if self.skip else blocks:
            self.tail = (self.tail + block[-_TAIL_BYTES:])[-_TAIL_BYTES:]
            yield block

    def _held_back(self, blocks: Iterator[bytes]) -> Iterator[bytes]:
        held = b""
        for block in blocks:
            text, wanted = held + block, self.skip
            cut = len(text)
            for line in reversed(text.splitlines(keepends=True)):
                cut, wanted = cut - len(line), wanted - bool(line.strip())
                if not wanted:
                    break
            if len(held := text[cut:]) > 2 * MAX_ROW:
                raise ValueError(f"the lines for --skip-footer are past the limit of {2 * MAX_ROW:,} bytes")
            if cut:
                yield text[:cut]

    def advice(self, lines: Lines, layout: Layout, bad: int) -> str | None:
        """The option that leaves out the line numbered `bad`, if no row of data follows it. This reads on."""
        while lines.passed < bad + _MOST_LINES and lines.take():
            pass
        if lines.more() or lines.stopped:
            return None
        footer: list[bytes] = []
        for line in reversed(self.tail.splitlines()[-_MOST_LINES - 1 :]):
            if any(_is_data(row.cells, layout) for row in sample(line, layout.dialect)):
                filled = [each for each in footer if each.strip()]
                if lines.passed - len(footer) >= bad:
                    break
                begins = shown(decoded(filled[-1]))
                return f"--skip-footer {self.skip + len(filled)} if a footer begins at {begins}"
            footer.append(line)
        return None


def _is_data(cells: list[bytes], layout: Layout) -> bool:
    """A spoilt start counts, and words such as "3 rows" do not."""
    cell = b"".join(cells[layout.roles.start :][:1])
    return (is_value(cell) or (resembles_value(cell) and b" " not in cell)) and not is_total(
        cells, layout.dialect.genomic
    )
