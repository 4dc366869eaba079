"""Running `lake` against a deadline."""

from __future__ import annotations

import os
import signal
import subprocess
import tempfile
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import psutil

_REDIRECTING = ("LEAN", "LEAN_PATH", "LEAN_SRC_PATH", "LEAN_SYSROOT", "LAKE_HOME", "ELAN_TOOLCHAIN")
"""These would let another Lean, or another project's build, stand in for the one that is checked."""


def run_lake(lake: Path, arguments: Sequence[str], directory: Path, deadline: float) -> tuple[int, str]:
    """The exit status and all output, or a TimeoutError. Either way, nothing that it started is left running."""
    environment = {name: value for name, value in os.environ.items() if name not in _REDIRECTING}
    # The C compiler of a conda build of Lean is next to its lake.
    environment["PATH"] = os.pathsep.join((str(lake.resolve().parent), os.environ.get("PATH", os.defpath)))
    with tempfile.TemporaryFile() as output:
        process = subprocess.Popen(
            [str(lake), *arguments],
            cwd=directory,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            start_new_session=True,
        )
        try:
            status = process.wait(max(0.0, deadline - time.monotonic()))
        except subprocess.TimeoutExpired:
            raise TimeoutError from None
        finally:
            _end(process)
        output.seek(0)
        return status, output.read().decode("utf-8", "replace")


def _end(process: subprocess.Popen[bytes]) -> None:
    if process.poll() is None:
        with suppress(psutil.Error):
            for descendant in psutil.Process(process.pid).children(recursive=True):
                with suppress(psutil.Error):
                    descendant.kill()
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(process.pid, signal.SIGKILL)
    process.wait()
