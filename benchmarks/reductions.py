"""Reductions

The instance map on a source of 100,000 edges, clauses or strings, beside the same map on a tenth of
that. Each figure is the best of three runs.
"""

from collections.abc import Iterator
from random import Random

import workbench as wb
from benchmarks.harness import Measure, Row, row, timed
from exact.core.instance import Instance
from reductions.reduction import Reduction
from workbench import registry


def rows(edges: int = 100_000) -> Iterator[Row]:
    sources = (wb.instance("dominating-set", _graph(m)) for m in (edges, edges // 10))
    ours, tenth = (_best(source, "pdbep") for source in sources)
    yield row("dominating-set → pep → pdbep", ours, "a tenth", tenth, seconds=5)
    for step in registry.reductions().values():
        # A string is as long as the graph has vertices, so there the graph stays the same size.
        vertices = 1000 if "meis" in step.name else None
        ours, tenth = (_best(_source(step, m, vertices), step) for m in (edges, edges // 10))
        yield row(step.name, ours, "a tenth", tenth, ratio=25)


def _graph(m: int, n: int | None = None) -> str:
    return f"gnm:{n or m // 4},{m}"


def _source(step: Reduction, m: int, n: int | None) -> Instance:
    if step.source.name == "sat":
        rng, variables = Random(1), range(1, m // 4)
        clauses = [[x * rng.choice((1, -1)) for x in rng.sample(variables, 3)] for _ in range(m)]
        return wb.instance("sat", clauses=clauses)
    if "meis" in step.name:
        packing = wb.instance("pdbep", _graph(m, n), capacity=2)
        return wb.reduce(packing, "meis").target if step.source.name == "meis" else packing
    return wb.instance(step.source, _graph(m))


def _best(source: Instance, to: str | Reduction) -> Measure:
    # A copy for each run, since an instance caches what is derived from it.
    return Measure(min(timed(wb.reduce, source.replace(), to).seconds for _ in range(3)))
