"""What many tests share."""

import os
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
DATA = ROOT.parent / "shared" / "data"

needs_data = pytest.mark.skipif(
    not DATA.is_dir(), reason="the benchmark files are not in ../shared/data"
)


@contextmanager
def command(*arguments, cwd):
    """`workbench ARGUMENTS` as a process of its own, which does not outlive the block."""
    with subprocess.Popen(
        [sys.executable, "-m", "workbench", *map(str, arguments)],
        cwd=cwd,
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    ) as process:
        try:
            yield process
        finally:
            process.kill()
