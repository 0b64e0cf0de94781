"""Many candidate solutions at once, for the vectorised form of a checker."""

from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from exact.core.numbers import Number, integral

Mask: TypeAlias = NDArray[np.bool_]
Array: TypeAlias = NDArray[Any]


class Batch:
    """`state[i]` holds, for each candidate, the state of element i; 0 means not chosen.

    The sums are exact: they use the narrowest integer type that cannot overflow.
    """

    def __init__(self, state: Sequence[Array], size: int, highest: int) -> None:
        self.state = state
        self.size = size
        self._highest = highest

    def full(self, value: bool = True) -> Mask:
        """The same verdict for every candidate."""
        return np.full(self.size, value)

    def taken(self, element: int) -> Mask:
        """Whether each candidate chooses the element."""
        state = self.state[element]
        return state.view(np.bool_) if self._highest <= 1 else np.greater(state, 0)

    def any(self, elements: Iterable[int]) -> Mask:
        """Whether each candidate chooses at least one of the elements."""
        found = self.full(False)
        for element in elements:
            found |= self.taken(element)
        return found

    def count(self, elements: Sequence[int]) -> Array:
        """The sum of the elements' states: how many are chosen, or how many copies."""
        total = np.zeros(self.size, _narrowest(len(elements) * self._highest))
        for element in elements:
            total += self.state[element]
        return total

    def at_most(self, terms: Iterable[tuple[Array, Number]], limit: Number) -> Mask:
        """Whether a sum of states or masks, each times a coefficient, is within the limit."""
        pairs = list(terms)
        (*coefficients, bound), _ = integral([c for _, c in pairs] + [limit])
        total = self.weighted([array for array, _ in pairs], coefficients)
        return np.asarray(total <= bound, np.bool_)

    def weighted(self, arrays: Sequence[Array], coefficients: Sequence[int]) -> Array:
        """The sum of states or masks, each times an integer."""
        reach = sum(map(abs, coefficients)) * max(1, self._highest)
        kind = _narrowest(reach, signed=min(coefficients, default=0) < 0)
        total = np.zeros(self.size, kind)
        for array, coefficient in zip(arrays, coefficients):
            if coefficient:
                term = array.astype(kind, copy=False)
                total += term if coefficient == 1 else term * coefficient
        return total


def _narrowest(reach: int, signed: bool = False) -> Any:
    if reach < 2**8 and not signed:
        return np.uint8
    return np.int16 if reach < 2**15 else np.int64 if reach < 2**63 else object
