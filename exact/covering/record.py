"""What several solvers of one cover know together."""

import threading
from collections.abc import Callable, Iterable

from exact.core.budget import paced
from exact.covering.cover import Cover


class Record:
    """The lightest solution so far, and the greatest lower bound. Threads may share it."""

    def __init__(self, cover: Cover, on_change: Callable[[], None] = lambda: None) -> None:
        self.cover, self.rows_of, self.on_change = cover, cover.rows_of(), on_change
        self._lock = threading.Lock()
        self.bound, tight = self._dual_ascent()
        self.chosen = self._minimal(tight)
        self.cost = cover.cost(self.chosen)

    @property
    def closed(self) -> bool:
        """Whether the solution is proved optimal."""
        return self.bound >= self.cost

    def offer(self, chosen: Iterable[int]) -> None:
        """Consider a solution, without the columns that it can spare."""
        kept = self._minimal(chosen)
        with self._lock:
            if (cost := self.cover.cost(kept)) < self.cost:
                self.chosen, self.cost = kept, cost
                self.on_change()

    def prove(self, bound: int) -> None:
        """Take note of a lower bound."""
        with self._lock:
            if bound > self.bound:
                self.bound = bound
                self.on_change()

    def _dual_ascent(self) -> tuple[int, list[int]]:
        """Charge each row what its columns can still bear. Those used up form a solution."""
        left, total = list(self.cover.weights), 0
        for row in paced(sorted(self.cover.rows, key=len)):
            if charge := min(map(left.__getitem__, row)):
                total += charge
                for column in row:
                    left[column] -= charge
        return total, [column for column, weight in enumerate(left) if not weight]

    def _minimal(self, chosen: Iterable[int]) -> list[int]:
        weights, rows_of = self.cover.weights, self.rows_of
        order = sorted(chosen, key=lambda column: (-weights[column], len(rows_of[column])))
        count, kept = [0] * len(self.cover.rows), []
        for column in order:
            for row in rows_of[column]:
                count[row] += 1
        for column in order:
            if 1 in map(count.__getitem__, rows_of[column]):
                kept.append(column)
            else:
                for row in rows_of[column]:
                    count[row] -= 1
        return kept
