"""The load that edges put on vertices, and how best to split the shared ones."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import TypeAlias

from exact.core.instance import Instance
from exact.core.numbers import Number, Ratio, common_denominator, divide, simplify
from exact.core.selection import Selection
from exact.network.flows import Network

Share: TypeAlias = tuple[Number, Number]


def has_shared(instance: Instance) -> bool:
    """Whether any edge has a shared load."""
    return any(load is not None for load in instance.shared_load)


def load_denominator(instance: Instance) -> int:
    """The least factor that makes every load whole."""
    return common_denominator(all_loads(instance))


def all_loads(instance: Instance) -> Iterator[Number]:
    """Every shared load, and both loads of every other edge."""
    for pair, shared in zip(instance.load, instance.shared_load):
        yield from pair if shared is None else (shared,)


def fits(instance: Instance, edge: int, bounds: Sequence[Number | None]) -> bool:
    """Whether the edge, taken alone, can stay within the bounds of its ends."""
    first, second = (bounds[v] for v in instance.edges[edge])
    if (shared := instance.shared_load[edge]) is not None:
        return first is None or second is None or shared <= first + second
    return all(b is None or load <= b for load, b in zip(instance.load[edge], (first, second)))


def with_shares(instance: Instance, shares: dict[int, Share | None]) -> Selection:
    """The selection of these edges, each with its split or None."""
    edges = tuple(sorted(shares))
    return Selection(edges, shares=tuple(map(shares.get, edges)) if has_shared(instance) else None)


def share_faults(instance: Instance, chosen: Selection) -> Iterator[str]:
    """Say where a selection's shares are not a split of the shared loads."""
    for edge, share in zip(chosen, chosen.shares or (None,) * len(chosen)):
        total = instance.shared_load[edge]
        if total is None and share is not None:
            yield f"edge {instance.describe(edge)} has no shared load to split"
        elif total is not None and share is None:
            yield f"edge {instance.describe(edge)} needs shares for its shared load of {total}"
        elif share is not None and (min(share) < 0 or sum(share) != total):
            yield (
                f"the shares {share[0]} and {share[1]} of edge {instance.describe(edge)} "
                f"do not split its shared load of {total}"
            )


def vertex_loads(instance: Instance, chosen: Selection) -> list[Number]:
    """The weighted degree of each vertex. A shared load that is not split counts for nothing."""
    total: list[Number] = [0] * instance.n
    for edge, share in zip(chosen, chosen.shares or (None,) * len(chosen)):
        pair = instance.load[edge] if instance.shared_load[edge] is None else share or (0, 0)
        for v, load in zip(instance.edges[edge], pair):
            total[v] += load
    return list(map(simplify, total))


def overload(instance: Instance, chosen: Selection) -> Ratio:
    """The largest load/bound. On a bound of 0, no load is within it and any load is infinite."""
    loaded = zip(vertex_loads(instance, chosen), instance.bound)
    ratios = (divide(x, b) if b else math.inf for x, b in loaded if x and b is not None)
    return max(ratios, default=0)


def split_within(
    instance: Instance, edges: Sequence[int], bounds: Sequence[Number | None]
) -> tuple[Selection, frozenset[int]]:
    """A split within the bounds if there is one; if not, also a set that must carry too much.

    Each shared load starts on its edge's first end, and a maximum flow moves the excess.
    The shares are multiples of any unit of which all loads and bounds are.
    """
    shared = {e: instance.shared_load[e] for e in edges if instance.shared_load[e] is not None}
    shares: dict[int, Share | None] = dict.fromkeys(edges) | {e: (x, 0) for e, x in shared.items()}
    loads = vertex_loads(instance, with_shares(instance, shares))
    spare = [sum(loads) if b is None else b - x for b, x in zip(bounds, loads)]
    scale = common_denominator([*spare, *shared.values()])
    source, sink = instance.n, instance.n + 1
    network = Network(instance.n + 2)
    for v, room in enumerate(spare):
        network.add(*((source, v) if room < 0 else (v, sink)), abs(int(room * scale)))
    for edge, total in shared.items():
        u, v = instance.edges[edge]
        network.add(u, v, int(total * scale))
    side = network.saturate(source, sink)
    for edge, total in shared.items():
        # The room from u to v is the load that u still carries, over all their parallel edges.
        u, v = instance.edges[edge]
        kept = min(int(total * scale), network.room[u][v])
        network.room[u][v] -= kept
        network.room[v][u] -= int(total * scale) - kept
        shares[edge] = (divide(kept, scale), simplify(total - Fraction(kept, scale)))
    return with_shares(instance, shares), (side or frozenset()) - {source}


def evenest_split(instance: Instance, edges: Sequence[int]) -> Selection:
    """The split with the least maximum load.

    That load is the highest average that any set of vertices cannot pass on. Each failed attempt
    shows a set with a higher average than the last.
    """
    if not has_shared(instance):
        return Selection.of(edges)
    fixed = vertex_loads(instance, Selection.of(edges))
    level = max(fixed, default=0)
    while True:
        chosen, side = split_within(instance, edges, [level] * instance.n)
        if not side:
            return chosen
        inside = (instance.shared_load[e] or 0 for e in edges if side.issuperset(instance.edges[e]))
        level = divide(sum(fixed[v] for v in side) + sum(inside), len(side))
