"""Seeded random instances that several benchmarks use."""

from random import Random

import workbench as wb
from exact.core.instance import Instance


def randomised(problem: str, graph: str, **ranges: tuple[int, int]) -> Instance:
    """A problem on a named graph, with these fields drawn uniformly from their ranges."""
    instance, rng = wb.instance(problem, graph), Random(1)
    fields = {
        name: [
            tuple(rng.randint(*span) for _ in old) if isinstance(old, tuple) else rng.randint(*span)
            for old in getattr(instance, name)
        ]
        for name, span in ranges.items()
    }
    return instance.replace(**fields)
