"""Other tie-breaks for the algorithms that rest on an LP or a matching."""

from collections.abc import Callable
from dataclasses import replace
from random import Random

from exact.core.instance import Instance
from exact.core.method import Answer
from exact.core.selection import Selection


def in_seeded_order(
    algorithm: Callable[[Instance], Answer], instance: Instance, seed: int | None
) -> Answer:
    """Run an algorithm with the vertices, the edges and the ends of each edge in a seeded order.

    That reaches every choice left open: the optimal vertex of the LP, the end that wins a tie, and
    the optimal matching. Without a seed the order is the input's.
    """
    if seed is None:
        return algorithm(instance)
    rng = Random(seed)
    order = rng.sample(range(instance.m), instance.m)
    moved = instance.restricted(rng.sample(range(instance.n), instance.n), order)
    edges = [rng.sample(ends, len(ends)) for ends in moved.edges]
    answer = algorithm(Instance(moved.problem, moved.vertices, edges, moved.fields))
    assert answer.selection is not None
    counts = [0] * instance.m
    for edge, count in answer.selection.copies():
        counts[order[edge]] = count
    chosen = Selection.counted(counts)
    counted = answer.selection.counts is not None
    return replace(answer, selection=chosen if counted else Selection(chosen.chosen))
