"""Census

The domination numbers of all connected graphs of an order, from a fresh process. The memory is
that process's own, which holds everything when it is the only worker. It stands beside a census of
the sparser graphs of the same order. Memory rises by about a tenth early on, and then levels off.
"""

import shutil
from collections.abc import Iterator

import workbench as wb
from benchmarks.harness import Row, SkipError, isolated, row


def rows(vertices: int = 9) -> Iterator[Row]:
    if not (shutil.which("geng") or shutil.which("nauty-geng")):
        raise SkipError("nauty is not installed")
    two, one = (isolated(_optima, vertices, jobs) for jobs in (2, 1))
    workload = f"{sum(one.value.values()):,} graphs on {vertices} vertices"
    same = one.value == two.value
    yield row(f"{workload}, 2 workers", two, "1 worker", one, seconds=60, ratio=0.588, correct=same)
    few = isolated(_optima, vertices, 1, f"max-edges:{vertices * (vertices - 1) // 4 - 2}")
    if one.megabytes and few.megabytes:
        growth = one.megabytes / few.megabytes
        yield Row(
            f"{workload}, memory",
            "does not grow",
            f"{one.megabytes:.0f} MB",
            f"{sum(few.value.values()):,} graphs: {few.megabytes:.0f} MB",
            f"{growth:.3g}",
            growth < 1.1,
        )


def _optima(vertices: int, jobs: int, graphs: str = "") -> object:
    return wb.census("dominating-set", vertices, connected=True, graphs=graphs, jobs=jobs).optima
