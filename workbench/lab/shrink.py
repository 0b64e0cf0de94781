"""Shrinking: simplify a case step by step, for as long as it keeps what made it interesting."""

import time
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations, permutations
from typing import Any

from exact.core.fields import Field, WholeField
from exact.core.instance import Instance
from exact.core.numbers import integral, simplify
from workbench.lab.sketch import Sketch
from workbench.lab.trial import Subject, Trial


def shrink(subject: Subject, trial: Trial, keeps: Callable[[Trial], bool], seconds: float) -> Trial:
    """The simplest trial reached: no single step from it `keeps`, unless the time ran out."""
    deadline = time.monotonic() + seconds
    seen: set[Instance] = set()
    plain = subject.plain(trial.instance)
    for case in (plain, trial.case._replace(seed=None), plain._replace(seed=trial.case.seed)):
        if case != trial.case and keeps(simpler := subject.judge(case)):
            trial = simpler
            break
    while True:
        for candidate in steps(trial.instance):
            if time.monotonic() > deadline:
                return trial
            if candidate in seen or not subject.covers(candidate):
                continue
            seen.add(candidate)
            if keeps(simpler := subject.judge(trial.case._replace(instance=candidate))):
                trial = simpler
                break
        else:
            return trial


def complexity(instance: Instance) -> tuple[int, ...]:
    """The order of "simpler": fewer vertices, fewer edges, fewer ends, then plainer numbers."""
    sketch = Sketch(instance)
    fields = (field for field in instance.problem.fields if isinstance(field, Field))
    numbers = sum(_oddness(field, sketch.numbers(field)) for field in fields)
    size = instance.n or instance.problem.size(instance)
    return size, instance.m, sum(map(len, instance.edges)), numbers


def steps(instance: Instance) -> Iterator[Instance]:
    """Every instance that is one step simpler, the boldest steps first."""

    def edited(edit: Callable[..., object], *arguments: Any) -> Instance:
        sketch = Sketch(instance)
        edit(sketch, *arguments)
        return sketch.instance()

    vertices, problem = range(instance.n), instance.problem
    if instance.n > 8:
        yield edited(Sketch.keep_vertices, vertices[: instance.n // 2])
        yield edited(Sketch.keep_vertices, vertices[instance.n // 2 :])
    yield from (edited(Sketch.remove_vertices, v) for v in reversed(vertices))
    yield from (edited(Sketch.remove_edge, edge) for edge in reversed(range(instance.m)))
    pairs = list(dict.fromkeys(pair for ends in instance.edges for pair in permutations(ends, 2)))
    yield from (edited(Sketch.contract, *pair) for pair in pairs)
    if problem.structure == "hypergraph":
        for edge, ends in enumerate(instance.edges):
            for rest in combinations(ends, len(ends) - 1) if len(ends) > 1 else ():
                yield edited(Sketch.set_ends, edge, rest)
    for field in problem.fields:
        if isinstance(field, WholeField):
            for value in field.shrink(getattr(instance, field.name)):
                yield instance.replace(**{field.name: value})
            continue
        numbers = Sketch(instance).numbers(field)
        oddness = _oddness(field, numbers)
        for plainer in _plainer(field, numbers):
            if _oddness(field, plainer) < oddness and all(_fits(field, x) for x in plainer):
                yield edited(Sketch.set_numbers, field, plainer)
    # Two at a time gets past parities, and past gadgets that only go as a whole.
    yield from (edited(Sketch.remove_vertices, u, v) for u, v in pairs if u < v)


def _oddness(field: Field, numbers: Sequence[Any]) -> int:
    return sum(
        2 if x is None else 1 + abs(x.numerator) + (x < 0) + 100 * (x.denominator - 1)
        for x in numbers
        if x != field.default
    )


def _fits(field: Field, value: Any) -> bool:
    if value is None:
        return field.optional
    return field.minimum is None or value >= field.minimum


def _plainer(field: Field, numbers: Sequence[Any]) -> Iterator[list[Any]]:
    def mapped(change: Callable[[Any], Any]) -> list[Any]:
        return [None if x is None else change(x) for x in numbers]

    yield [field.default] * len(numbers)
    levels = sorted({x for x in numbers if x is not None})
    yield mapped(lambda x: levels.index(x) + (levels[0] > 0))
    scale = integral(levels)[1]
    yield mapped(lambda x: int(x * scale))
    for factor in (Fraction(1, 100), Fraction(1, 10), Fraction(1, 2), Fraction(3, 4)):
        yield mapped(lambda x, factor=factor: round(x * factor))  # type: ignore[misc]
    # Lowering everything above a gap keeps the near-ties that single steps would break.
    for below, level in zip([0, *levels], levels):
        for drop in _halves(int(level - below)):
            yield [x if x is None or x < level else x - drop for x in numbers]
    for level in levels:
        if numbers.count(level) > 1:
            for new in _smaller(field, level):
                yield [new if x == level else x for x in numbers]
    for index, value in enumerate(numbers):
        for new in _smaller(field, value):
            yield [*numbers[:index], new, *numbers[index + 1 :]]


def _smaller(field: Field, value: Any) -> Iterator[Any]:
    yield from (field.default, 0, 1)
    if value is not None:
        yield from (int(value), int(value) + 1)
        sign = 1 if value > 0 else -1
        yield from (simplify(value - sign * drop) for drop in _halves(int(abs(value)) // 2 + 1))


def _halves(gap: int) -> Iterator[int]:
    while gap > 0:
        yield gap
        gap //= 2
