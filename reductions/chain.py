"""Finding a chain of reductions that a given instance can pass through."""

from collections.abc import Iterator, Sequence

from exact.core.errors import RefusedError
from exact.core.problem import Problem
from reductions.reduction import Reduced, Reduction


def routes(
    source: Problem, target: Problem, known: Sequence[Reduction]
) -> Iterator[tuple[Reduction, ...]]:
    """Every chain that visits no problem twice, the shortest first, and then by name."""
    ordered = sorted(known, key=lambda step: step.name)
    queue: list[tuple[Reduction, ...]] = [()]
    for route in queue:
        visited = [source, *(step.target for step in route)]
        if visited[-1] == target:
            yield route
        else:
            onward = (s for s in ordered if s.source == visited[-1] and s.target not in visited)
            queue.extend((*route, step) for step in onward)


def extend(reduced: Reduced, target: Problem, known: Sequence[Reduction]) -> Reduced:
    """Go on to a problem, by the first chain in which each step's input is in its domain."""
    source = reduced.target.problem
    done: dict[tuple[Reduction, ...], Reduced] = {(): reduced}
    refusals: dict[str, None] = {}
    for route in routes(source, target, known):
        try:
            for length, step in enumerate(route):
                if route[: length + 1] not in done:
                    done[route[: length + 1]] = done[route[:length]].then(step)
        except RefusedError as error:
            refusals[str(error)] = None
        else:
            return done[route]
    raise RefusedError(
        "; ".join(refusals) or f"no chain of reductions leads from {source.name} to {target.name}"
    )
