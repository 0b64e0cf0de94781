"""Whole commands

Each is timed as a process of its own, start-up included, and must exit with 0.
"""

import os
import subprocess
import sys
from collections.abc import Iterator
from tempfile import TemporaryDirectory

from benchmarks.harness import ROOT, Measure, Row, row, timed


def rows() -> Iterator[Row]:
    with TemporaryDirectory() as folder:

        def python(*lines: str) -> Measure:
            def statuses() -> list[int]:
                return [
                    subprocess.run(
                        [sys.executable, *line.split()],
                        cwd=folder,
                        env=os.environ | {"PYTHONPATH": str(ROOT)},
                        capture_output=True,
                    ).returncode
                    for line in lines
                ]

            return timed(statuses)

        def commands(seconds: float, lines: list[str], peer: str, baseline: str) -> Row:
            ours, base = python(*(f"-m workbench {line}" for line in lines)), python(baseline)
            workload = ", then ".join(f"`workbench {line}`" for line in lines)
            return row(workload, ours, peer, base, seconds=seconds, correct=not any(ours.value))

        listing, grid = "-m workbench list", "solve grid:6x6 --problem dominating-set"
        python(listing)  # Compiling the modules is not counted.
        yield commands(0.3, ["--help"], "Python alone", "-c pass")
        yield commands(60, ["verify"], "`workbench list`", listing)
        yield commands(180, ["audit"], "`workbench list`", listing)
        certify = [f"{grid} --certificate grid", "check grid"]
        yield commands(60, certify, "solving alone", f"-m workbench {grid}")
