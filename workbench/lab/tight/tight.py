"""`tight`: the exact worst ratio of an algorithm over all weights on a given graph."""

import time
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from exact.core.errors import InputError, RefusedError
from exact.core.instance import Instance
from exact.core.method import Method
from workbench.arguments import an_instance, positive
from workbench.lab import foreign, targets
from workbench.lab.plans import ratio_subject
from workbench.lab.report import Tight
from workbench.lab.sandbox import Shield
from workbench.lab.targets import Scope, Target
from workbench.lab.tight.explore import Supremum, explore, refusal
from workbench.lab.trial import Case, FaultError

SECONDS = 60.0


def tight(
    target: Any,
    instance: Instance,
    *,
    time_limit: float | None = None,
    parameters: Mapping[str, Any] | None = None,
) -> Tight:
    """The supremum of the ratio over all weights of at least 0; other fields stay as they are.

    The algorithm runs unchanged on symbolic weights, so it must keep to linear arithmetic.

    >>> import workbench as wb
    >>> found = wb.tight("greedy-dominating-set", wb.instance("dominating-set", "path:3"))
    >>> found.supremum, found.complete
    (Fraction(5, 3), True)
    """
    start, problem = time.perf_counter(), an_instance(instance).problem
    seconds = positive("the time limit", time_limit) or SECONDS
    found = targets.resolve(target, problem)
    method = found.method_for(problem)
    explorer = Explorer(found, method)
    try:
        supremum = explorer(instance, method.settle(parameters or {}), seconds)
    finally:
        explorer.close()
    trial = None
    if supremum.weights is not None:
        subject = ratio_subject(found, method, Scope(problem), None)
        subject = replace(subject, measure_everywhere=True)
        try:
            case = Case(instance.replace(weight=supremum.weights), parameters or {})
            trial = subject.confirm(subject.judge(case))
        finally:
            subject.close()
    return Tight(
        found.name,
        trial,
        supremum=supremum.value,
        attained=supremum.attained,
        complete=supremum.complete,
        cones=supremum.cones,
        seconds=time.perf_counter() - start,
    )


class Explorer:
    """Runs `explore`, in a child process for a user's function."""

    def __init__(self, target: Target, method: Method) -> None:
        if isinstance(method.function, foreign.Program):
            raise InputError("tight runs a Python function on symbolic weights, not a program")
        self.method = method
        self._box = (
            None if target.built_in else Shield(partial(explore, method), method.name, target.code)
        )

    def __call__(self, instance: Instance, parameters: dict[str, Any], seconds: float) -> Supremum:
        if reason := refusal(self.method, instance.problem):
            raise RefusedError(f"tight does not apply: {reason}")
        request = self.method.admit(instance), parameters, seconds
        if self._box is None:
            return explore(self.method, *request)
        try:
            found: Supremum = self._box(*request, seconds=seconds + 2)
        except FaultError as fault:
            if fault.kind == "timeout":
                return Supremum()
            raise RefusedError(f"{self.method.name} failed: {fault.detail}") from None
        return found

    def close(self) -> None:
        """Stop the child process."""
        if self._box is not None:
            self._box.close()
