"""What the benchmarks share: timing, peak memory and the table."""

from __future__ import annotations

import subprocess
import sys
import time
from collections.abc import Callable, Iterable

Row = tuple[str, str, str, str, str, bool | None, str]
"""What was measured, ours, the baseline, their ratio, the target, whether it is met, and a note."""

# A child's peak memory starts at its parent's, so a small process in between does the measuring.
_PEAK = (
    "import resource, subprocess, sys; subprocess.run(sys.argv[1], shell=True, check=True); "
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


def seconds(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def peak_megabytes(command: str) -> float:
    """The largest resident size of any one process that a shell command runs."""
    done = subprocess.run([sys.executable, "-c", _PEAK, command], check=True, capture_output=True)
    return int(done.stdout.splitlines()[-1]) / (2**20 if sys.platform == "darwin" else 2**10)


def print_table(rows: Iterable[Row], last_column: str) -> None:
    """In Markdown, a row at a time."""
    print(f"| What | Ours | Baseline | Ratio | Target | Met | {last_column} |")
    print("|---|---|---|---|---|---|---|")
    for *figures, met, note in rows:
        print("|", " | ".join([*figures, {True: "yes", False: "**no**", None: ""}[met], note]), "|", flush=True)
    print()
