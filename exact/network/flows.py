"""Minimum cuts in integers of any size.

The libraries' flows stop at 64 bits or work in floats, and cannot stop early. Separation asks
only whether a few short paths exist, many times over. The checkers use these too, and must
finish even after a time limit, so it is the callers that watch the clock.
"""

from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from typing import Any, TypeAlias

from exact.core.budget import checkpoint
from exact.core.graphs import DisjointSets
from exact.core.numbers import Number, integral

#: A capacity for each pair of vertex positions.
Capacities: TypeAlias = Mapping[tuple[int, int], Number]
#: Beyond this size one long flow is quicker in OR-Tools, where its numbers fit.
_FEW_VERTICES = 150
_SCATTER = 2654435769  # 2^32 over the golden ratio


class Network:
    """A directed graph on 0..n-1, with the room that is left on each arc."""

    def __init__(self, n: int) -> None:
        self.room: list[dict[int, int]] = [{} for _ in range(n)]

    @classmethod
    def scaled(cls, n: int, capacities: Capacities, *, directed: bool) -> tuple["Network", int]:
        """The network with these capacities made whole, and the factor that did it."""
        network = cls(n)
        amounts, scale = integral(list(capacities.values()))
        for (u, v), amount in zip(capacities, amounts):
            network.add(u, v, amount, 0 if directed else amount)
        return network, scale

    def add(self, u: int, v: int, forward: int, backward: int = 0) -> None:
        """Widen the arc from u to v, and the one back."""
        self.room[u][v] = self.room[u].get(v, 0) + forward
        self.room[v][u] = self.room[v].get(u, 0) + backward

    def push(
        self,
        sources: Sequence[int],
        sinks: Container[int],
        limit: int,
        log: list[tuple[int, int, int]] | None = None,
    ) -> tuple[int, frozenset[int] | None]:
        """Send up to `limit`. Returns the amount and, if it falls short, the cut's source side."""
        room, sent = self.room, 0
        while sent < limit:
            parent, v = self._search(sources, sinks)
            if v is None:
                return sent, frozenset(parent)
            path = []
            while parent[v] != v:
                path.append((parent[v], v))
                v = parent[v]
            amount = min(limit - sent, *(room[a][b] for a, b in path))
            for a, b in path:
                room[a][b] -= amount
                room[b][a] += amount
            if log is not None:
                log.extend((a, b, amount) for a, b in path)
            sent += amount
        return sent, None

    def saturate(self, source: int, sink: int) -> frozenset[int] | None:
        """Send all that can leave the source; if some cannot, returns the cut's source side."""
        room = self.room
        if len(room) > _FEW_VERTICES and sum(sum(out.values()) for out in room) < 2**62:
            from ortools.graph.python import max_flow

            arcs = [(u, v, x) for u, out in enumerate(room) for v, x in out.items() if x]
            solver: Any = max_flow.SimpleMaxFlow()
            for arc in arcs:
                solver.add_arc_with_capacity(*arc)
            if solver.solve(source, sink) == solver.OPTIMAL:
                for index, (u, v, _) in enumerate(arcs):
                    self.add(u, v, -solver.flow(index), solver.flow(index))
        return self.push([source], {sink}, sum(room[source].values()))[1]

    def cut_below(
        self, sources: Sequence[int], sinks: Container[int], limit: int
    ) -> frozenset[int] | None:
        """The source side of a minimum cut, if that is below the limit. Leaves no flow behind."""
        log: list[tuple[int, int, int]] = []
        _, side = self.push(sources, sinks, limit, log)
        for a, b, amount in log:
            self.room[a][b] += amount
            self.room[b][a] -= amount
        return side

    def cuts_from(self, root: int, others: Iterable[int], limit: int) -> Iterator[frozenset[int]]:
        """Sets with one of the others and without the root, out of which less than `limit` leads.

        A vertex that has had its turn joins the root, which keeps the searches short, above all
        when the turns are scattered over the graph.
        """
        done = {root}
        for v in sorted(others, key=lambda v: v * _SCATTER % 2**32):
            if v not in done and (side := self.cut_below([v], done, limit)):
                yield side
            done.add(v)

    def _search(
        self, sources: Sequence[int], sinks: Container[int]
    ) -> tuple[dict[int, int], int | None]:
        parent, queue = {v: v for v in sources}, list(sources)
        for u in queue:
            for v, room in self.room[u].items():
                if room > 0 and v not in parent:
                    parent[v] = u
                    if v in sinks:
                        return parent, v
                    queue.append(v)
        return parent, None


def pieces(vertices: Iterable[int], pairs: Iterable[Sequence[int]]) -> list[frozenset[int]]:
    """The connected components of the subgraph that the vertices induce."""
    inside = set(vertices)
    sets = DisjointSets(max(inside, default=-1) + 1)
    for u, v in pairs:
        if u in inside and v in inside:
            sets.join(u, v)
    parts: dict[int, list[int]] = {}
    for v in sorted(inside):
        parts.setdefault(sets.find(v), []).append(v)
    return list(map(frozenset, parts.values()))


def keys(sides: Iterable[frozenset[int]]) -> Iterator[list[int]]:
    """Each distinct set as the key of its lazy row."""
    seen = set()
    for side in sides:
        checkpoint()
        if side not in seen:
            seen.add(side)
            yield sorted(side)


def subtours(n: int, x: Capacities) -> Iterator[frozenset[int]]:
    """Sets U with x(E(U)) > |U| - 1; none only if there is none. One minimum cut per vertex.

    With d the degree under x, 2(|U| - x(E(U))) is x(δ(U)) plus the sum of 2 - d(v) over U. That is
    a cut's capacity, up to a constant, once a source feeds d(v) - 2 and a sink drains 2 - d(v).

    >>> list(keys(subtours(4, {(0, 1): 1, (1, 2): 1, (0, 2): 1})))
    [[0, 1, 2]]
    """
    source, sink = n, n + 1
    network, scale = Network.scaled(n + 2, x, directed=False)
    excess = [sum(network.room[v].values()) - 2 * scale for v in range(n)]
    for v, amount in enumerate(excess):
        network.add(*((source, v) if amount > 0 else (v, sink)), abs(amount))
    done = {sink}
    network.saturate(source, sink)
    limit = 2 * scale + sum(network.room[source].values())
    for v in range(n):
        checkpoint()
        for side in pieces((network.cut_below([v, source], done, limit) or set()) - {source}, x):
            inside = sum(value for (a, b), value in x.items() if a in side and b in side)
            if inside > len(side) - 1:
                yield side
        done.add(v)
