"""Making generated instances telling: solvable, with bounds that bind."""

from fractions import Fraction
from itertools import combinations
from random import Random

from exact.core.instance import Instance
from exact.core.numbers import Number, simplify
from exact.network import loads
from exact.network.greedy import greedy_network
from exact.network.needs import Needs, crossing

#: Edges are added only up to here, so that the optimum stays quick to enumerate.
_MOST_EDGES = 15


def well_connected(instance: Instance, rng: Random) -> Instance:
    """Add edges across the cuts that fall short, and a few more to leave a choice."""
    pairs = list(combinations(range(instance.n), 2))
    wanted = min(len(pairs), _MOST_EDGES, rng.randint(instance.n, 2 * instance.n))
    while instance.m < _MOST_EDGES:
        needs = Needs(instance)
        side = next(needs.short(needs.capacities((e, 1) for e in range(instance.m))), None)
        if side is None and instance.m >= wanted:
            break
        across = [(u, v) for u, v in pairs if side is None or (u in side) != (v in side)]
        present = set(map(frozenset, instance.edges))
        ends = rng.choice([pair for pair in across if frozenset(pair) not in present] or across)
        fields = instance.fields | {
            "weight": (*instance.weight, rng.choice(instance.weight or (1,))),
            "load": (*instance.load, (1, 1)),
            "shared_load": (*instance.shared_load, None),
        }
        instance = Instance(instance.problem, instance.vertices, (*instance.edges, ends), fields)
    return instance


def with_varied_loads(instance: Instance, rng: Random) -> Instance:
    """Fresh loads: shared on no edge in half of the instances, and on some or all in the rest."""
    share = rng.choice((0, 0, 0, 0.3, 0.6, 1))
    low, high = rng.choice(((1, 1), (0, 3), (1, 4), (1, 9), (1, 9), (4, 9)))
    fractional = rng.random() < 0.15

    def draw() -> Number:
        return simplify(Fraction(rng.randint(low, high), rng.randint(1, 4) if fractional else 1))

    shared = [simplify(draw() + draw()) if rng.random() < share else None for _ in instance.edges]
    load = [(draw(), draw()) if total is None else (1, 1) for total in shared]
    return instance.replace(load=load, shared_load=shared)


def with_binding_bounds(instance: Instance, rng: Random) -> Instance:
    """Bounds at or near the loads of a dear network, so that the cheap ones exceed them."""
    if len(set(instance.weight)) == 1 and rng.random() < 0.7:
        instance = instance.replace(weight=[rng.randint(0, 10) for _ in instance.edges])
    order = sorted(range(instance.m), key=lambda edge: (-instance.weight[edge], rng.random()))
    if rng.random() < 0.4:
        rng.shuffle(order)
    planted = greedy_network(Needs(instance), order, [None] * instance.n)
    if planted is None:
        return instance
    carried = loads.vertex_loads(instance, loads.evenest_split(instance, planted))
    slack, missing = rng.choice(((0,), (0, 1), (0, 1, 2), (-1, 0, 1))), rng.choice((0, 0, 0, 0.25))
    bounds: list[Number | None] = []
    for v, load in enumerate(carried):
        at = crossing(instance, {v}, range(instance.m))
        fixed = (instance.load[e][instance.edges[e][1] == v] for e in at)
        # An edge that does not fit at all is deleted before it can make the LP fractional.
        least = max(fixed, default=0) if rng.random() < 0.8 else 0
        bounds.append(None if rng.random() < missing else max(least, load + rng.choice(slack)))
    return instance.replace(bound=bounds)
