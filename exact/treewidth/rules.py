"""What a problem tells the traversal: the states of a vertex, and how edges change them."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from exact.core.batch import Array
from exact.core.instance import Instance
from exact.core.numbers import integral
from exact.core.selection import Selection


class Transition(NamedTuple):
    """For each pair of states after an edge: the pair before it, and whether there is none."""

    before: Array
    barred: Array

    @classmethod
    def of(cls, shape: tuple[int, int], first: Any, second: Any, allowed: Any) -> "Transition":
        """From each end's earlier state, as arrays that broadcast to the shape. -1 is barred."""
        allowed = np.broadcast_to(allowed & (first >= 0) & (second >= 0), shape)
        before = np.where(allowed, first * shape[1] + second, 0)
        return cls(before.ravel(), np.flatnonzero(~allowed))


class Rules(ABC):
    """A state is a promise about the part of the graph seen so far, such as "v is dominated".

    States are numbered from 0 at each vertex. A table holds, for each way to give its vertices
    states, the greatest gain that keeps those promises. Gains are the weights as integers, negated
    when minimising.
    """

    #: The number of states of each vertex.
    sizes: Sequence[int]
    #: The most moves that an edge has.
    effort = 1

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        sign = 1 if instance.problem.goal == "max" else -1
        self.gain = [sign * weight for weight in integral(instance.weight)[0]]

    def worth(self, element: int, copies: int) -> int:
        """The gain from taking that many copies of an element."""
        return copies and copies * self.gain[element]

    def selection(self, copies: Sequence[int]) -> Selection:
        """The solution in which each element is taken that often."""
        return self.instance.problem.selection(self.instance, copies)

    def reach(self) -> int:
        """A limit on the size of any total gain."""
        return sum(map(abs, self.gain))

    @abstractmethod
    def unmet(self, v: int) -> Sequence[int]:
        """The states whose promise is broken while none of v's edges has been seen."""

    @abstractmethod
    def moves(self, edge: int) -> Iterable[tuple[int, Transition]]:
        """What may be done with an edge: the copies of it taken, and the effect on its ends."""

    @abstractmethod
    def splits(self, v: int) -> Sequence[tuple[int, int, int]] | Array:
        """Each (s, a, b), ordered by s, such that a and b on disjoint parts keep the promise s."""

    def split_count(self, v: int) -> int:
        """How many splits there are, for rules that can tell without listing them."""
        return len(self.splits(v))

    @abstractmethod
    def endings(self, v: int) -> Sequence[tuple[int, int]]:
        """The states that v may end in, each with the copies of v that it takes."""
