"""The claim that an algorithm's answers are feasible, and within a ratio of the optimum."""

import math
import statistics
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from exact.core import numbers
from exact.core.budget import OutOfTimeError
from exact.core.conditions import Condition, first_unmet
from exact.core.errors import InfeasibleError, RefusedError
from exact.core.guarantee import Guarantee
from exact.core.instance import Instance
from exact.core.numbers import Number, simplify
from workbench.lab import oracle
from workbench.lab.expression import Enclosure, Expression
from workbench.lab.foreign import Guarded
from workbench.lab.subjects.method import MethodSubject
from workbench.lab.tight import climb
from workbench.lab.tight.explore import refusal
from workbench.lab.trial import Case, FaultError, Measure, Trial

#: A mean that looks too bad is measured again on this many fresh seeds, and must then exceed the
#: claim by this many standard errors: among thousands of instances some are always unlucky.
_FRESH_SEEDS, _STANDARD_ERRORS = 400, 5


@dataclass
class RatioSubject(MethodSubject):
    """The claim is `expression` on `domain`, or else `guarantee`, or the strongest that applies."""

    guarantee: Guarantee | None = None
    expression: Expression | None = None
    domain: Sequence[Condition] = ()
    against_lp: bool = False
    #: Judge by the mean over so many seeds.
    seeds: int | None = None
    #: Measure the ratio outside every guarantee's domain too.
    measure_everywhere: bool = False
    _calls: int = 0
    _linear: bool = True

    def judge(self, case: Case, known: oracle.Optimum | None = None) -> Trial:
        trial = Trial(case)
        try:
            admitted = self.method.admit(case.instance)
            parameters = self.method.settle(case.parameters)
            trial.optimum, trial.best = known or oracle.best(case.instance)
            if trial.best is None and self.is_plain:
                raise RefusedError
            self._weigh(trial, admitted, parameters)
        except RefusedError:
            return Trial(case, "skipped")
        except OutOfTimeError:
            return Trial(case, "undecided", detail="it was not settled in time")
        except FaultError as fault:
            trial.failed(fault.kind, fault.detail)
        return trial

    def _weigh(self, trial: Trial, admitted: Instance, parameters: dict[str, Any]) -> None:
        allowed, overload = self._allowance(admitted, parameters)
        seeds = range(self.seeds) if self.seeds else [trial.case.seed]
        values = [self._value(trial, admitted, parameters, seed) for seed in seeds]
        claims = self.guarantee or self.expression or self.method.guarantees
        if allowed is None and claims and not self.measure_everywhere:
            trial.state = "skipped"
        elif trial.answer is not None:
            if self.seeds:
                trial.value = self._mean(trial, values, allowed, admitted, parameters)
            if self.method.bicriteria:
                self._check_overload(trial, overload)
            if trial.optimum is not None:
                self._check(trial, "ratio", trial.optimum, allowed)
            if self.against_lp and not trial.failure:
                claimed = self.guarantee and self.guarantee.against_lp
                self._check_lp(trial, admitted, allowed if claimed else None)
        self._calls += 1
        replay = trial.failure or self._calls < 200 or not self._calls % 16
        if replay and isinstance(self.method.function, Guarded) and not self.seeds:
            for _ in range(3 if trial.failure else 1):
                again = self.answer(admitted, parameters, trial.case.seed)
                if (again and again.selection) != trial.answer:
                    raise FaultError(
                        "non-deterministic",
                        "it answered differently on a replay; --seeds K judges its mean instead",
                    )

    def _allowance(
        self, admitted: Instance, parameters: dict[str, Any]
    ) -> tuple[Enclosure | None, Number | None]:
        claim = self.guarantee or self.method
        promise = claim.promise(admitted, parameters)
        if self.expression is None:
            return promise and Enclosure(promise.ratio, promise.ratio), promise and promise.overload
        if first_unmet(self.domain, admitted):
            return None, None
        return self.expression(admitted), promise and promise.overload

    def _value(
        self, trial: Trial, admitted: Instance, parameters: dict[str, Any], seed: int | None
    ) -> Any:
        self.accept(trial, self.answer(admitted, parameters, seed))
        return trial.value

    def _mean(
        self,
        trial: Trial,
        values: list[Number],
        allowed: Enclosure | None,
        admitted: Instance,
        parameters: dict[str, Any],
    ) -> Number:
        mean = Fraction(sum(values), len(values))
        if (
            allowed is None
            or trial.optimum is None
            or not self._exceeds(mean, trial.optimum, allowed.high)
        ):
            return simplify(mean)
        fresh = range(len(values), len(values) + max(_FRESH_SEEDS, len(values)))
        values = [self._value(trial, admitted, parameters, seed) for seed in fresh]
        excesses = [self._excess(value, trial.optimum, allowed.high) for value in values]
        error = statistics.stdev(map(float, excesses)) / math.sqrt(len(excesses))
        if 0 < sum(excesses) <= len(excesses) * _STANDARD_ERRORS * error:
            trial.state, trial.traits = "skipped", frozenset()
        return simplify(Fraction(sum(values), len(values)))

    def _excess(self, value: Number, reference: Number, ratio: Number) -> Number:
        """By how much the inequality itself fails; a quotient would mislead at 0 and below."""
        if self.space.problem.goal == "max":
            return reference - ratio * value
        return value - ratio * reference

    def _exceeds(self, value: Number, reference: Number, ratio: Number) -> bool:
        """Whether the excess is positive. On integers this builds no fraction."""
        if self.space.problem.goal == "max":
            value, reference = reference, value
        return value * ratio.denominator > ratio.numerator * reference

    def _check(
        self, trial: Trial, measure: Measure, reference: Number, allowed: Enclosure | None
    ) -> None:
        value = trial.value
        assert value is not None
        ratio = numbers.ratio(value, reference, maximise=self.space.problem.goal == "max")
        if ratio is not None:
            trial.measures[measure] = ratio
        if allowed is None or trial.state == "skipped":
            return
        trial.limits[measure] = allowed.low
        broken = [self._exceeds(value, reference, bound) for bound in allowed]
        if all(broken):
            limit = allowed.low if allowed.low == allowed.high else f"{float(allowed.low):.6g}"
            what = "ratio" if measure == "ratio" else f"the LP gives {reference}: ratio"
            plain = f"{value} is not within {limit} times {reference}"
            detail = plain if ratio is None else f"{what} {ratio} > {limit}"
            mean = "on average, " if self.seeds else ""
            trial.failed("ratio" if measure == "ratio" else "lp-ratio", mean + detail)
        elif any(broken):
            trial.state, trial.detail = "undecided", f"the ratio {ratio} is the claim to 50 digits"

    def _check_overload(self, trial: Trial, allowed: Number | None) -> None:
        assert trial.answer is not None
        overload = trial.instance.problem.overload(trial.instance, trial.answer)
        if overload is not None:
            trial.measures["overload"] = overload
            if allowed is not None:
                trial.limits["overload"] = allowed
                if overload > allowed:
                    trial.failed("overload", f"overload {overload} > {allowed}")

    def _check_lp(self, trial: Trial, admitted: Instance, allowed: Enclosure | None) -> None:
        from exact.backends.lp import lp_value

        try:
            relaxed = lp_value(admitted)
        except InfeasibleError:
            trial.failed("lp-ratio", "it answered although the LP is empty")
            return
        if relaxed is not None:
            self._check(trial, "lp", relaxed, allowed)

    @property
    def sharpens(self) -> bool:
        weighted = any(field.name == "weight" for field in self.space.free)
        linear = self._linear and not refusal(self.method, self.space.problem)
        return weighted and linear and not self.seeds

    def sharpen(self, trial: Trial) -> Iterable[Instance]:
        instance, function, answer = trial.instance, self.method.function, trial.answer
        if not (answer and trial.best) or min(instance.weight) < 0:
            return
        request = self.method.admit(instance), self.method.settle(trial.case.parameters)
        if isinstance(function, Guarded):
            forms = function.comparisons(*request, trial.case.seed)
        else:
            forms = climb.comparisons(self.method, *request, trial.case.seed)
        self._linear = forms is not None
        maximise, rival = instance.problem.goal == "max", trial.best
        if forms is not None and trial.value == trial.optimum:
            # Against itself the answer cannot look bad, so it meets the solution least like it.
            unlike = [3 * ((i in answer) != maximise) + 1 for i in range(len(instance.weight))]
            rival = oracle.best(instance.replace(weight=unlike)).selection or answer
        if forms is not None and rival != answer:
            pair = (rival, answer) if maximise else (answer, rival)
            for weights in climb.worst_weights(forms, instance.weight, *pair):
                yield instance.replace(weight=weights)
