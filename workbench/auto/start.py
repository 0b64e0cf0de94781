"""A first solution, so that there is something to return whenever the time ends."""

from exact.backends.anytime import trivial_bound, trivial_solution
from exact.core.errors import RefusedError
from exact.core.instance import Instance
from exact.core.method import Answer
from exact.core.run import call
from workbench import registry

#: Approximations that take near-linear time, the best for its problem first.
_QUICK = ("greedy-dominating-set", "greedy-set-cover", "heaviest-edge", "edge-addition")


def first_answer(instance: Instance) -> Answer:
    """A quick approximation of a packing or a covering, or else the trivial solution."""
    found = by_first_of(_QUICK, instance)
    chosen = trivial_solution(instance) if found is None else found.selection
    return Answer(chosen, bound=trivial_bound(instance), proved=False)


def by_first_of(names: tuple[str, ...], instance: Instance) -> Answer | None:
    """The answer of the first of these methods that admits the instance, with its name as note."""
    methods = [method for method in registry.methods(instance.problem) if method.name in names]
    for method in sorted(methods, key=lambda method: names.index(method.name)):
        try:
            answer = call(method, method.admit(instance), method.settle({}))
        except RefusedError:
            continue
        return Answer(answer.selection, bound=answer.bound, proved=answer.proved, note=method.name)
    return None
