"""Quick feasible networks, without any guarantee, for a solver to start from."""

from collections.abc import Sequence

from exact.core.budget import checkpoint
from exact.core.graphs import DisjointSets
from exact.core.instance import Instance
from exact.core.numbers import Number, simplify
from exact.network.flows import Network
from exact.network.needs import Needs, crossing


class _Room:
    """What is left of each bound. A shared load goes first to the end with more room."""

    def __init__(self, instance: Instance, bounds: Sequence[Number | None]) -> None:
        self.instance, self.left = instance, list(bounds)

    def take(self, edge: int) -> bool:
        u, v = self.instance.edges[edge]
        first, second = self.left[u], self.left[v]
        if (shared := self.instance.shared_load[edge]) is None:
            a, b = self.instance.load[edge]
        elif first is None or second is None:
            return True
        else:
            a = min(shared, max(0, (shared + first - second) // 2, shared - second))
            b = simplify(shared - a)
        if (first is not None and a > first) or (second is not None and b > second):
            return False
        self.left[u] = None if first is None else first - a
        self.left[v] = None if second is None else second - b
        return True


def greedy_network(
    needs: Needs, order: Sequence[int], bounds: Sequence[Number | None]
) -> list[int] | None:
    """Take the edges that help and fit, in this order; None if that leaves a cut short.

    Where only terminals are to be joined, the result is a tree whose leaves are terminals.
    """
    room, terminals = _Room(needs.instance, bounds), needs.terminals()
    if terminals is not None:
        return _tree(needs.instance, order, room, terminals)
    chosen: list[int] = []
    unused = list(order)
    while side := next(needs.short(needs.capacities((e, 1) for e in chosen)), None):
        checkpoint()
        edge = next(filter(room.take, crossing(needs.instance, side, unused)), None)
        if edge is None:
            return None
        unused.remove(edge)
        chosen.append(edge)
    for edge in chosen[::-1]:
        checkpoint()
        if _is_spare(needs, edge, chosen):
            chosen.remove(edge)
    return chosen


def _is_spare(needs: Needs, edge: int, chosen: Sequence[int]) -> bool:
    capacities = needs.capacities((other, 1) for other in chosen if other != edge)
    u, v = needs.instance.edges[edge]
    network, _ = Network.scaled(needs.n, capacities, directed=False)
    paths, side = network.push([u], {v}, len(chosen))
    return paths >= needs.across(side or set()) and not any(needs.short(capacities))


def _tree(
    instance: Instance, order: Sequence[int], room: _Room, terminals: Sequence[int]
) -> list[int] | None:
    checkpoint()
    sets, chosen = DisjointSets(instance.n), set()
    for edge in order:
        u, v = instance.edges[edge]
        if sets.find(u) != sets.find(v) and room.take(edge):
            sets.join(u, v)
            chosen.add(edge)
    if len(set(map(sets.find, terminals))) > 1:
        return None
    degree, needed = instance.degrees_in(chosen), set(terminals)
    leaves = [v for v in range(instance.n) if v not in needed]
    for v in leaves:
        if degree[v] == 1 and v not in needed:
            edge = next(e for e in instance.incident[v] if e in chosen)
            chosen.remove(edge)
            for end in instance.edges[edge]:
                degree[end] -= 1
                leaves.append(end)
    return sorted(chosen)
