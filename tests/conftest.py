import json
import os
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

# Tests start `uisel` and `uisel-verify` by name, also where the environment is not activated.
os.environ["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"


@pytest.fixture(scope="session")
def root():
    return Path(__file__).parent.parent


@pytest.fixture
def committed(root):
    """The data of the committed report, which CI keeps current."""
    return json.loads((root / "reports/report.json").read_text("utf-8"))


@pytest.fixture
def command(capsys):
    """Runs a command's `main` in this process."""

    def run(main, *args):
        code = main([str(arg) for arg in args])
        out, err = capsys.readouterr()
        return SimpleNamespace(code=code, out=out, err=err, data=json.loads(out) if out.startswith("{") else None)

    return run
