"""The optima that the lab judges by: quick on small instances, and by a second road on demand."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from exact.backends.cpsat import cpsat
from exact.backends.sat import sat
from exact.core.budget import OutOfTimeError
from exact.core.errors import RefusedError, WrongAnswerError
from exact.core.instance import Instance
from exact.core.method import Method
from exact.core.numbers import Number, integral
from exact.core.problem import Problem
from exact.core.run import run
from exact.core.selection import Selection
from exact.enumeration import effort, enumeration, feasible_states
from workbench.auto.auto import auto
from workbench.lab.branching import cheapest_cover

#: The time for one optimum. An instance that needs longer is undecided.
SECONDS = 20.0
#: Up to this effort, enumeration is quicker than starting a solver.
ENUMERABLE = 2**17


class Optimum(NamedTuple):
    """An optimal selection and its value; both are None if the instance is infeasible."""

    value: Number | None
    selection: Selection | None


class _Structure:
    """An instance as a cache key that ignores the weights."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        fields = (value for name, value in instance.fields.items() if name != "weight")
        self._key = (id(type(instance.problem)), instance.n, instance.edges, *fields)

    def __hash__(self) -> int:
        return hash(self._key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Structure) and self._key == other._key


def optimum(instance: Instance) -> Number | None:
    """The optimal value, or None if the instance is infeasible."""
    return best(instance).value


def best(instance: Instance) -> Optimum:
    """An optimum by the quickest road. Raises OutOfTimeError if none is proved in time."""
    problem, work = instance.problem, effort(instance)
    built_in = type(problem).__module__.startswith("exact.")
    if built_in and work > 2**9 and problem.size(instance) <= 48:
        rows = problem.cover_rows(instance)
        if rows is not None:
            cover = cheapest_cover(rows, problem.weights(instance))
            if cover is not None:
                taken = [int(element in cover) for element in range(problem.size(instance))]
                return _checked(instance, problem.selection(instance, taken))
    if work > ENUMERABLE:
        return by(auto, instance)
    if not built_in or type(problem).value is not Problem.value:
        return by(enumeration, instance)
    return _feasible(_Structure(instance)).best(instance)


def cost(instance: Instance) -> float:
    """Roughly the time that `best` takes, in units of a trivial instance; the same on each run."""
    work = effort(instance)
    if work > 2**9 and instance.problem.cover_rows(instance) is not None:
        return 1 + (instance.problem.size(instance) / 14) ** 3
    if work <= ENUMERABLE:
        return 1 + work / 2**12
    # Without a model the only road is enumeration, which soon takes minutes.
    return 50 if type(instance.problem).model is not Problem.model else work / 2**12


def by(method: Method, instance: Instance) -> Optimum:
    """The optimum according to one exact method."""
    result = run(method, instance, time_limit=SECONDS)
    if not result.proved:
        raise OutOfTimeError
    return Optimum(result.value, result.selection)


def independent(instance: Instance, of: str) -> Optimum:
    """An optimum that owes nothing to the exact method of that name."""
    if of != enumeration.name and effort(instance) <= 8 * ENUMERABLE:
        return by(enumeration, instance)
    try:
        return by(sat if of in (cpsat.name, auto.name) else cpsat, instance)
    except RefusedError:
        return by(enumeration, instance)


def confirm(instance: Instance, value: Number | None, but: str = "") -> str:
    """Check an optimum on two general roads, other than `but`, and say which reached it."""
    roads: list[str] = []
    for method in (enumeration, cpsat, sat):
        too_long = method is enumeration and effort(instance) > 2**22
        if len(roads) == 2 or too_long or method.name == but:
            continue
        try:
            found = by(method, instance).value
        except (OutOfTimeError, RefusedError):
            continue
        if found != value:
            problem = instance.problem.name
            raise WrongAnswerError(
                f"the roads to the optimum of {problem} disagree: {method.name} gives {found} "
                f"and another gives {value}; check its model against its checker on {instance!r}"
            )
        roads.append(method.name)
    return " and ".join(roads)


class _Feasible:
    """The feasible selections of one structure, which serve for all weights."""

    def __init__(self, structure: _Structure) -> None:
        self._states = states = feasible_states(structure.instance)
        counted = "counts" in structure.instance.problem.details
        #: The multiple of its weight that each element adds to each selection.
        self._taken = (states if counted else states > 0).astype(np.float64)
        self._checked: dict[int, Selection | None] = {}

    def best(self, instance: Instance) -> Optimum:
        problem, weights = instance.problem, integral(instance.problem.weights(instance))[0]
        if not len(self._states):
            return Optimum(None, None)
        if sum(map(abs, weights)) * ENUMERABLE >= 2**53:
            return by(enumeration, instance)
        # Below 2^53 these float sums of integers are exact. einsum, unlike BLAS, keeps to a thread.
        vector, taken = np.array(weights, np.float64), self._taken
        totals = taken.dot(vector) if taken.size < 4096 else np.einsum("ij,j->i", taken, vector)
        index = int(totals.argmax() if problem.goal == "max" else totals.argmin())
        if (chosen := self._checked.get(index)) is not None:
            return Optimum(problem.value(instance, chosen), chosen)
        found = _checked(instance, problem.selection(instance, self._states[index].tolist()))
        self._checked[index] = found.selection
        return found


_feasible = lru_cache(maxsize=128)(_Feasible)


def _checked(instance: Instance, chosen: Selection) -> Optimum:
    for reason in instance.problem.violations(instance, chosen):
        raise WrongAnswerError(f"the checker rejects an optimum of {instance!r}: {reason}")
    return Optimum(instance.problem.value(instance, chosen), chosen)
