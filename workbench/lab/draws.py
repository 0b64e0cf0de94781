"""Drawing the instances of a space with Hypothesis."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from random import Random
from typing import Any
from unittest.mock import patch

from hypothesis import HealthCheck, Phase, Verbosity, given, seed, settings
from hypothesis import strategies as st
from hypothesis.internal.conjecture.providers import HypothesisProvider

from exact.core.fields import Field, WholeField
from exact.core.instance import Instance
from exact.core.numbers import simplify
from workbench.lab.sketch import Sketch
from workbench.lab.space import Space

#: Each is beyond what some solver can hold exactly.
_HUGE = (2**31, 2**34 + 1, 2**53 + 1, 2**62, 2**64 + 1)


def _numbers(field: Field, fractions: bool) -> st.SearchStrategy[Any]:
    low, high = field.typical
    options: list[st.SearchStrategy[Any]] = [st.integers(low, high)]
    if field.optional:
        options.append(st.none())
    if fractions and not field.integer:
        pairs = st.tuples(st.integers(low, high), st.sampled_from((1, 2, 3, 10)))
        options.append(pairs.map(lambda pair: simplify(Fraction(*pair))))
        if field.name == "weight":
            options.append(st.integers(low, high) | st.sampled_from(_HUGE))
    least = field.minimum
    return st.one_of(options).map(lambda x: x if x is None or least is None else max(least, x))


@st.composite
def attempts(draw: st.DrawFn, space: Space) -> Instance | None:
    """An instance of the space, or None where the draw could not be fitted to it."""
    problem = space.problem
    size = draw(st.integers(0, space.vertices))
    n = 0 if problem.structure == "none" else size
    edges: list[tuple[int, ...]] = []
    if n > 1:
        edge: st.SearchStrategy[Any] = st.sampled_from(list(combinations(range(n), 2)))
        if problem.structure == "hypergraph" and draw(st.booleans()):
            edge = st.lists(st.integers(0, n - 1), min_size=1, max_size=4, unique=True).map(tuple)
        count = draw(st.integers(0, min(space.edges, n * (n - 1) // 2 + 1)))
        edges = draw(st.lists(edge, min_size=count, max_size=count))
        if not draw(st.booleans()):
            edges = list(dict.fromkeys(edges))
    sketch = Sketch(Instance(problem, range(n), edges))
    rng = Random(draw(st.integers(0, 2**16)))
    for field in space.free:
        if isinstance(field, WholeField):
            sketch.values[field.name] = field.generate(rng, size)
        elif draw(st.integers(0, 3)):
            count = len(sketch.numbers(field))
            column = st.lists(_numbers(field, space.fractions), min_size=count, max_size=count)
            sketch.set_numbers(field, draw(column))
    return space.finish(sketch.instance(), rng)


def _no_constant(*arguments: object, **keywords: object) -> None:
    return None


def examples(space: Space, count: int, by: int) -> list[Instance | None]:
    """Some small instances, the same for the same seed."""
    drawn: list[Instance | None] = []

    @seed(by)
    @settings(
        max_examples=count,
        phases=[Phase.generate],
        database=None,
        deadline=None,
        derandomize=False,
        verbosity=Verbosity.quiet,
        suppress_health_check=list(HealthCheck),
    )
    @given(attempts(replace(space, vertices=min(7, space.vertices), edges=min(10, space.edges))))
    def collect(instance: Instance | None) -> None:
        drawn.append(instance)

    # Hypothesis would mix in constants from the source of whichever modules are loaded. That takes
    # half a second, writes to the working folder, and lets an import change what a seed gives.
    with patch.object(HypothesisProvider, "_maybe_draw_constant", _no_constant, create=True):
        collect()
    return drawn
