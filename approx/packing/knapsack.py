"""The knapsack FPTAS, after Ibarra and Kim, and its use at every vertex of a graph."""

from bisect import bisect_right
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate
from operator import itemgetter
from typing import Any, TypeAlias

from exact.core.budget import checkpoint, paced
from exact.core.instance import Instance
from exact.core.method import tie_order
from exact.core.numbers import Number, integral

#: A total demand, a total weight, and the items as a chain (last item, the rest) or None.
_Load: TypeAlias = tuple[int, Number, Any]


def vertex_knapsacks(instance: Instance, loss: Number, seed: int | None = None) -> list[list[int]]:
    """For each vertex, edges that fit its capacity and weigh 1 - loss of the most that can."""
    edges: list[list[int]] = [[] for _ in range(instance.n)]
    demands: list[list[Number]] = [[] for _ in range(instance.n)]
    for edge in paced(tie_order(instance.m, seed)):
        for v, demand in zip(instance.edges[edge], instance.demand[edge]):
            edges[v].append(edge)
            demands[v].append(demand)
    return [
        [at[i] for i in knapsack([instance.weight[e] for e in at], sizes, capacity, loss)]
        for at, sizes, capacity in paced(zip(edges, demands, instance.capacity))
    ]


def knapsack(
    weights: Sequence[Number], demands: Sequence[Number], capacity: Number, loss: Number
) -> list[int]:
    """Items that fit the capacity and weigh at least 1 - loss times the optimum.

    For n items it takes O(n log n + n / loss²) arithmetic steps, however large the numbers are.

    >>> knapsack([6, 5, 5], [3, 2, 2], 4, Fraction(1, 10))
    [1, 2]
    """
    (*sizes, room), _ = integral([*demands, capacity])
    free = [i for i, size in enumerate(sizes) if not size]
    items = [i for i, size in enumerate(sizes) if 0 < size <= room]
    if sum(sizes[i] for i in items) <= room:
        packed = items
    elif len({sizes[i] for i in items}) == 1:
        packed = sorted(items, key=weights.__getitem__, reverse=True)[: room // sizes[items[0]]]
    elif 2 ** len(items) * loss.numerator <= 4 * len(items) * loss.denominator:
        # There are fewer subsets than rounded weights, so rounding would save nothing.
        packed = _items_of(_undominated([(i, weights[i]) for i in items], sizes, room)[-1])
    else:
        packed = _rounded(items, integral(weights)[0], sizes, room, loss)
    return sorted(free + packed)


def _rounded(
    items: list[int], weights: list[int], sizes: list[int], room: int, loss: Number
) -> list[int]:
    """Half the loss goes to rounding the heavy items, half to packing the light ones greedily."""
    # Two different densities differ by at least 1/room², so these integers order them exactly.
    items = sorted(items, key=lambda i: weights[i] * room * room // sizes[i], reverse=True)
    greedy = sum(weights[i] for i in items[: _fitting([sizes[i] for i in items], room)])
    # The optimum lies between this and twice this.
    estimate = max(greedy, *(weights[i] for i in items))
    allowance = estimate * loss.numerator // (2 * loss.denominator)
    heavy = [i for i in items if weights[i] > allowance]
    light = [i for i in items if weights[i] <= allowance]
    # Rounding down to a multiple of the unit costs each packed item at most unit - 1.
    unit = 1 + allowance // max(1, _fitting(sorted(sizes[i] for i in heavy), room))
    loads = _undominated([(i, weights[i] // unit * unit) for i in heavy], sizes, room)
    light_sizes = list(accumulate(sizes[i] for i in light))
    light_weights = [0, *accumulate(weights[i] for i in light)]
    load, count = max(
        ((load, bisect_right(light_sizes, room - load[0])) for load in loads),
        key=lambda pair: pair[0][1] + light_weights[pair[1]],
    )
    return _items_of(load) + light[:count]


def _fitting(sizes: Sequence[int], room: int) -> int:
    """How many of the first sizes fit together."""
    return bisect_right(list(accumulate(sizes)), room)


def _undominated(items: Sequence[tuple[int, Number]], sizes: list[int], room: int) -> list[_Load]:
    """The subsets that fit and outweigh every subset of no more demand, the heaviest last."""
    loads: list[_Load] = [(0, 0, None)]
    for item, weight in items:
        checkpoint()
        size = sizes[item]
        merged = loads + [
            (s + size, w + weight, (item, c)) for s, w, c in loads if s + size <= room
        ]
        merged.sort(key=itemgetter(0))
        loads = merged[:1]
        for load in merged[1:]:
            if load[1] > loads[-1][1]:
                if load[0] == loads[-1][0]:
                    loads.pop()
                loads.append(load)
    return loads


def _items_of(load: _Load) -> list[int]:
    items, chain = [], load[2]
    while chain:
        item, chain = chain
        items.append(item)
    return items


def loss_for(ratio: int, epsilon: Number) -> Fraction:
    """The share that the knapsacks may lose, for ratio / (1 - loss) to be ratio + ε."""
    return Fraction(epsilon, ratio + epsilon)
