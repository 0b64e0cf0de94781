"""The clauses of a certificate in format 1. They depend on no library, and must never change."""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import accumulate

from exact.backends.cnf import Encoding
from exact.core.budget import checkpoint
from exact.core.model import Row

#: The most clauses for a totalizer, and nodes for a diagram. A larger row becomes adders.
_TOTALIZER_SIZE = 2**20
_DIAGRAM_SIZE = 2**18


class StableEncoding(Encoding):
    """Equal weights are counted by a totalizer, and others by a decision diagram."""

    def add(self, row: Row) -> None:
        # The order of a row's terms may come from a set, which Python is free to change.
        terms = sorted(zip(row.variables, row.coefficients))
        super().add(Row.of(dict(terms), row.low, row.high))

    def _count_up(self, terms: list[tuple[int, int]], limit: int) -> None:
        weights = {weight for _, weight in terms}
        most = limit // max(weights)
        if len(weights) == 1 and len(terms) * most <= _TOTALIZER_SIZE:
            self.clauses.append([-self._totalizer([literal for literal, _ in terms], most)[most]])
        elif levels := _reachable(terms, limit):
            self._diagram(terms, levels)
        else:
            self._binary_at_most(self._add_up(terms), limit)

    def _totalizer(self, literals: list[int], most: int) -> list[int]:
        """Literals of which the one at index i is forced once more than i of the given are true."""
        if len(literals) == 1:
            return literals
        half = len(literals) // 2
        left, right = self._totalizer(literals[:half], most), self._totalizer(literals[half:], most)
        total = [self._fresh() for _ in range(min(len(literals), most + 1))]
        for side in (left, right):
            self.clauses.extend([-a, b] for a, b in zip(side, total))
        for i, a in enumerate(left):
            checkpoint()
            self.clauses.extend([-a, -b, c] for b, c in zip(right, total[i + 1 :]))
        return total

    def _diagram(self, terms: list[tuple[int, int]], levels: list[list[int]]) -> None:
        """Node (i, room) says that the terms from i on add up to at most `room`."""
        nodes = [[self._fresh() for _ in rooms] for rooms in levels]
        self.clauses.append([nodes[0][0]])
        for i, (literal, weight) in enumerate(terms):
            checkpoint()
            rooms = levels[i + 1]
            for node, room in zip(nodes[i], levels[i]):
                for left, unless in ((room, [-node]), (room - weight, [-node, -literal])):
                    if left < 0:
                        self.clauses.append(unless)
                    elif (place := bisect_left(rooms, left)) < len(rooms):
                        self.clauses.append([*unless, nodes[i + 1][place]])
            # Less room implies more, which lets one learnt clause speak for many nodes.
            self.clauses.extend([-a, b] for a, b in zip(nodes[i], nodes[i][1:]))

    def lines(self) -> Iterator[str]:
        """The header and the clauses in DIMACS form."""
        top, clauses = self.top, self.clauses
        if not all(clauses):
            # Not every tool reads an empty clause.
            top, clauses = top + 1, [*filter(None, clauses), [top + 1], [-top - 1]]
        yield f"p cnf {top} {len(clauses)}"
        for index, clause in enumerate(clauses):
            if not index % 4096:
                checkpoint()
            yield " ".join(map(str, clause)) + " 0"


def _reachable(terms: list[tuple[int, int]], limit: int) -> list[list[int]] | None:
    """The room that can be left before each term and is too little for all the rest."""
    total = sum(weight for _, weight in terms)
    levels, size = [[limit]], 1
    for (_, weight), passed in zip(terms, accumulate(weight for _, weight in terms)):
        checkpoint()
        rooms = {*levels[-1], *(room - weight for room in levels[-1])}
        levels.append(sorted(room for room in rooms if 0 <= room < total - passed))
        if (size := size + len(levels[-1])) > _DIAGRAM_SIZE:
            return None
    return levels
