"""What the back ends share: from an instance to its model, through a solver, to an answer."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from exact.core.budget import checkpoint
from exact.core.errors import InfeasibleError, WrongAnswerError
from exact.core.method import Answer
from exact.core.model import Model
from exact.core.numbers import Number, divide, integral


class Outcome(NamedTuple):
    """The best values found, if any, and a limit on the objective, in the model's own units.

    `proved` without values means that the model is infeasible.
    """

    values: Sequence[int] | None
    bound: Number | None
    proved: bool
    note: str = ""


Backend: TypeAlias = Callable[[Model], Outcome]


class Costs:
    """A model's objective as coprime integers to minimise."""

    def __init__(self, model: Model) -> None:
        numbers, scale = integral(list(model.objective.values()))
        divisor = (math.gcd(*numbers) or 1) * (-1 if model.maximising else 1)
        self.of = {v: c // divisor for v, c in zip(model.objective, numbers)}
        self.least, self.greatest = model.reach(self.of, self.of.values())
        self._unit = divide(divisor, scale)

    def objective(self, cost: int) -> Number:
        """A total cost in the model's units."""
        return divide(cost * self._unit, 1)


def solve_model(model: Model, backend: Backend) -> Answer:
    """Solve a model, adding its lazy rows until none is violated."""
    while True:
        outcome = backend(model)
        if outcome.bound is not None:
            outcome = outcome._replace(bound=model.worth(outcome.bound))
        if outcome.values is None:
            if outcome.proved:
                raise InfeasibleError("the solver proved that no solution exists")
            return Answer(None, bound=outcome.bound, proved=False, note=outcome.note)
        if not model.satisfied_by(outcome.values):
            raise WrongAnswerError("the solver returned values that violate its model")
        cuts = list(model.separate(outcome.values)) if model.separate else []
        if not cuts:
            bound = model.worth(model.value(outcome.values)) if outcome.proved else outcome.bound
            chosen = model.decode(outcome.values)
            return Answer(chosen, bound=bound, proved=outcome.proved, note=outcome.note)
        if not outcome.proved:
            return Answer(None, bound=outcome.bound, proved=False, note=outcome.note)
        for cut in cuts:
            model.add(cut)
        checkpoint()
