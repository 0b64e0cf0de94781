"""The algorithms as the paper prints them, where that differs from the corrected ones."""

from approx.network.bisection import lp_has_point, uniformly_bounded
from approx.network.network_rounding import round_network
from approx.network.residual import Pool, Residual
from approx.network.tree_rounding import round_tree
from exact.core.instance import Instance
from exact.core.numbers import Number, divide
from exact.core.selection import Selection
from exact.network.polytope import extreme_splits


def start(instance: Instance, seed: int | None = None) -> Residual:
    """Step 1, with no cap on any share."""
    rest = Residual(instance, seed)
    rest.splits = {edge: extreme_splits(instance, edge) for edge in rest.splits}
    return rest


def finish(rest: Residual, **thresholds: int) -> Selection:
    """Steps 2 to 6 of the algorithm for the instance's problem."""
    if hasattr(rest.instance, "connectivity"):
        answer = round_network(rest, **thresholds)
    else:
        answer = round_tree(rest, **thresholds)
    assert answer.selection is not None
    return answer.selection


def bisect(instance: Instance, top: Number, precision: Number) -> Number | None:
    """The level R' from halving [0, top]; None if the LP is empty even at the top."""
    low: Number = 0
    pool: Pool = {}
    if not lp_has_point(instance, top, pool):
        return None
    while top - low > precision:
        middle = divide(low + top, 2)
        low, top = (low, middle) if lp_has_point(instance, middle, pool) else (middle, top)
    return top


def load_at(instance: Instance, level: Number, seed: int | None = None) -> Number:
    """The maximum load of what the rounding returns for a uniform bound."""
    chosen = finish(start(uniformly_bounded(instance, level), seed))
    return instance.problem.value(instance, chosen)
