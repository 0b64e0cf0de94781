"""The cones of weights on which an algorithm's answer is fixed, and the worst ratio in each."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from exact.core import numbers
from exact.core.budget import OutOfTimeError, budget, checkpoint
from exact.core.errors import RefusedError
from exact.core.instance import Instance
from exact.core.method import Method
from exact.core.numbers import Number, Ratio, simplify
from exact.core.problem import Problem
from exact.core.run import call, checked
from exact.core.selection import Selection
from exact.enumeration import feasible_states
from workbench.lab.tight import symbolic
from workbench.lab.tight.cones import Cone
from workbench.lab.tight.symbolic import Form, NotLinear, evaluate
from workbench.userfiles import fault_text, place_of

_Path = list[tuple[Form, str, bool]]


@dataclass
class Supremum:
    """The worst ratio over the cones seen, and weights that attain it or come within 1%.

    `broken` says that the algorithm fails outright at these weights.
    """

    value: Ratio | None = None
    attained: bool = False
    weights: Sequence[Number] | None = None
    cones: int = 0
    complete: bool = False
    broken: bool = False


def refusal(method: Method, problem: Problem) -> str | None:
    """Why the ratio of this method is not a quotient of linear forms in the weights."""
    if type(problem).value is not Problem.value or "weight" not in (f.name for f in problem.fields):
        return f"the value in {problem.name} is not a sum of weights"
    return f"{method.name} is a bicriteria algorithm" if method.bicriteria else None


def explore(
    method: Method, instance: Instance, parameters: dict[str, Any], seconds: float | None
) -> Supremum:
    """Work out the supremum, or as much as the time allows. The instance must be admitted."""
    found = Supremum()
    try:
        with budget(seconds):
            rivals = _Rivals(instance)
            for cone, chosen in _cones(method, instance, parameters):
                found.cones += 1
                inside = _weights(cone.total())
                if not _answers_alike(method, instance.replace(weight=inside), parameters, chosen):
                    return Supremum(None, False, inside, found.cones, True, broken=True)
                assert isinstance(chosen, Selection)
                rivals.improve(found, cone, chosen)
            found.complete = True
    except OutOfTimeError:
        pass
    return found


def _cones(
    method: Method, instance: Instance, parameters: dict[str, Any]
) -> Iterator[tuple[Cone, Selection | Exception | None]]:
    """Run the algorithm once for each way in which its comparisons can come out."""
    size = len(instance.weight)
    pending: list[tuple[_Path, Cone]] = [([], Cone.of_weights(size))]
    while pending:
        run = _Run(*pending.pop(), pending)
        weights = symbolic.variables(size, run.decide)
        outcome: Selection | Exception | None
        try:
            outcome = call(method, instance.replace(weight=weights), parameters).selection
        except NotLinear as error:
            place = place_of(error, skip=symbolic.__file__)
            raise RefusedError(
                f"{method.name} leaves linear arithmetic: it {error}{place}"
            ) from None
        except Exception as error:
            outcome = error
        checkpoint()
        if run.strayed or run.asked < len(run.path):
            raise RefusedError(f"{method.name} is not deterministic: a replay compared differently")
        yield run.cone, outcome


class _Run:
    """Follows a path of outcomes, and beyond its end notes the branches that it does not take."""

    def __init__(self, path: _Path, cone: Cone, pending: list[tuple[_Path, Cone]]):
        self.path, self.cone, self.pending = path, cone, pending
        self.asked, self.strayed = 0, False
        self.known: dict[tuple[Form, str], bool] = {}

    def decide(self, form: Form, question: str) -> bool:
        checkpoint()
        if (form, question) in self.known:
            return self.known[form, question]
        if self.asked == len(self.path):
            (outcome, self.cone), *others = self.cone.split(form, question)
            self.pending += [([*self.path, (form, question, o)], part) for o, part in others]
            self.path.append((form, question, outcome))
        self.strayed |= self.path[self.asked][:2] != (form, question)
        outcome = self.known[form, question] = self.path[self.asked][2]
        self.asked += 1
        return outcome


def _answers_alike(
    method: Method, concrete: Instance, parameters: dict[str, Any], symbolically: object
) -> bool:
    """Check a symbolic run against a real one. False if the real one fails."""
    # Fractions, since dividing two ints would bring in floats.
    exact = concrete.replace(weight=[Fraction(weight) for weight in concrete.weight])
    try:
        chosen = checked(method, concrete, call(method, exact, parameters)).selection
    except (OutOfTimeError, RefusedError):
        raise
    except Exception:
        return False
    if isinstance(symbolically, Exception):
        raise RefusedError(
            f"{method.name} cannot take symbolic weights: {fault_text(symbolically)}"
        )
    if chosen != symbolically:
        raise RefusedError(
            f"{method.name} answers differently on real weights than on symbolic ones; "
            "it may be random, look at their type, or round them"
        )
    return True


def _weights(point: Sequence[int]) -> list[Number]:
    return [simplify(Fraction(x, point[-1])) for x in point[:-1]]


class _Rivals:
    """Every feasible solution, as the multiples of the weights that it adds up."""

    def __init__(self, instance: Instance) -> None:
        states = feasible_states(instance).astype(np.int64)
        if not len(states):
            raise RefusedError("the instance is infeasible, whatever its weights")
        self.maximise = instance.problem.goal == "max"
        self.taken = states if "counts" in instance.problem.details else np.minimum(states, 1)
        self.optima: dict[tuple[int, ...], tuple[int, int]] = {}

    def best_at(self, ray: tuple[int, ...]) -> tuple[int, int]:
        """The optimum at these weights, and a bit for each rival that attains it."""
        if ray not in self.optima:
            if len(self.optima) > 20_000:
                self.optima.clear()
            kind = np.int64 if max(ray) < 2**32 else object
            totals = self.taken.astype(kind, copy=False) @ np.array(ray[:-1], kind)
            value = totals.max() if self.maximise else totals.min()
            bits = np.packbits(np.asarray(totals == value, bool), bitorder="little").tobytes()
            self.optima[ray] = int(value), int.from_bytes(bits, "little")
        return self.optima[ray]

    def ratio(self, own: Sequence[int], point: Sequence[int]) -> Ratio:
        optimum = self.best_at(tuple(point))[0]
        return numbers.ratio(evaluate(own, point), optimum, maximise=self.maximise) or 0

    def improve(self, found: Supremum, cone: Cone, chosen: Selection) -> None:
        """Raise the supremum to this cone's, which is at a ray: the ratio is quasi-convex."""
        copies = dict(chosen.copies())
        own = [copies.get(element, 0) for element in range(self.taken.shape[1])]
        ratios = [self.ratio(own, ray) for ray in cone.rays]
        peak = max(ratios)
        if found.value is not None and (peak, True) <= (found.value, found.attained):
            return
        point = self._attaining(cone, own, ratios, peak)
        if point is None and peak == found.value:
            return
        found.value, found.attained = peak, point is not None
        ray, inside, scale = cone.rays[ratios.index(peak)], cone.total(), 10
        wanted = 1000 if peak == math.inf else peak * Fraction(99, 100)
        while point is None:
            near = [scale * x + y for x, y in zip(ray, inside)]
            point, scale = near if self.ratio(own, near) >= wanted else None, scale * 10
        found.weights = _weights(point)

    def _attaining(
        self, cone: Cone, own: Sequence[int], ratios: Sequence[Ratio], peak: Ratio
    ) -> list[int] | None:
        """A point of the cone itself with the peak ratio.

        Such a point sums rays at which one and the same rival is optimal, and which have the
        peak ratio or a value of 0 on both sides.
        """
        if peak == 1:
            return cone.total()
        optima = [self.best_at(ray) for ray in cone.rays]
        if peak == math.inf and self.maximise:
            usable = {i: -1 for i, ray in enumerate(cone.rays) if not evaluate(own, ray)}
        else:
            usable = {
                i: rivals
                for i, (optimum, rivals) in enumerate(optima)
                if ratios[i] == peak or not (optimum or evaluate(own, cone.rays[i]))
            }
        # Split the rivals into groups that are optimal at the same rays.
        groups: list[tuple[int, list[int]]] = [((1 << len(self.taken)) - 1, [])]
        for ray, rivals in usable.items():
            halves = ((g & rivals, [*rays, ray], g & ~rivals, rays) for g, rays in groups)
            groups = [pair for a, b, c, d in halves for pair in ((a, b), (c, d)) if pair[0]]
        for _, rays in groups:
            if cone.reaches(rays) and any(ratios[ray] == peak for ray in rays):
                return cone.total(rays)
        return None
