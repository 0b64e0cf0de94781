"""What a reduction claims, as data: about optima, about errors, and about its size."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from exact.core.conditions import Condition
from exact.core.instance import Instance
from exact.core.numbers import Number, distance, divide, simplify

#: A constant, or a function of the source instance.
Quantity: TypeAlias = Number | Callable[[Instance], Number]


def amount(quantity: Quantity, instance: Instance) -> Number:
    """A quantity's value on an instance."""
    return simplify(quantity(instance) if callable(quantity) else quantity)


@dataclass(frozen=True)
class Affine:
    """OPT(target) = slope * OPT(source) + offset, and both are feasible or neither is."""

    slope: Quantity = 1
    offset: Quantity = 0
    text: str = ""

    def __str__(self) -> str:
        if self.text:
            return self.text
        return "equal optima" if (self.slope, self.offset) == (1, 0) else "affine optima"


@dataclass(frozen=True)
class Threshold:
    """The source is a yes-instance exactly when some target solution is this good or better."""

    value: Quantity = 0
    text: str = "yes exactly at the threshold"

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class LReduction:
    """OPT(target) <= alpha * OPT(source), and mapping back grows an absolute error beta-fold."""

    alpha: Quantity = 1
    beta: Quantity = 1
    domain: Sequence[Condition] = ()

    def error(self, instance: Instance, epsilon: Number) -> Number:
        """The largest relative error in the source that one of epsilon in the target allows."""
        return amount(self.alpha, instance) * amount(self.beta, instance) * epsilon

    def breach(
        self, instance: Instance, source: tuple[Number, Number], target: tuple[Number, Number]
    ) -> str | None:
        """What fails for a solution with these (value, optimum) pairs, if anything does."""
        alpha, beta = amount(self.alpha, instance), amount(self.beta, instance)
        if target[1] > alpha * source[1]:
            return (
                f"the target's optimum {target[1]} exceeds {alpha} times the source's {source[1]}"
            )
        here, there = distance(*source), distance(*target)
        if here > beta * there:
            return f"an error of {there} in the target becomes {here}, more than {beta} times that"
        return None

    def __str__(self) -> str:
        constants = ("f(I)" if callable(c) else str(c) for c in (self.alpha, self.beta))
        return f"L-reduction ({', '.join(constants)})"


@dataclass(frozen=True)
class ErrorBound:
    """A relative error of epsilon in the target becomes at most `error(instance, epsilon)`."""

    error: Callable[[Instance, Number], Number]
    text: str = "bounded error"
    domain: Sequence[Condition] = ()

    def breach(
        self, instance: Instance, source: tuple[Number, Number], target: tuple[Number, Number]
    ) -> str | None:
        """What fails for a solution with these (value, optimum) pairs, if anything does."""
        here, there = distance(*source), distance(*target)
        if there and not target[1]:
            return None
        epsilon = divide(there, distance(target[1])) if there else 0
        allowed = self.error(instance, epsilon)
        if here > allowed * distance(source[1]):
            return (
                f"a relative error of {epsilon} in the target allows {allowed}, "
                f"but the source gets {source[0]} against an optimum of {source[1]}"
            )
        return None

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Growth:
    """The target has at most `limit` vertices and edges together; without a graph, elements."""

    limit: Quantity
    text: str = ""
