"""What the claims about a method share: calling it, and holding its answer to the checker."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from random import Random
from typing import Any

from exact.core.budget import OutOfTimeError, budget
from exact.core.errors import InfeasibleError, RefusedError
from exact.core.instance import Instance
from exact.core.method import Answer, Method
from exact.core.run import call
from workbench.lab import oracle
from workbench.lab.foreign import Guarded
from workbench.lab.space import Space
from workbench.lab.trial import Case, FaultError, Measure, Subject, Trial
from workbench.userfiles import fault_text


@dataclass
class MethodSubject(Subject):
    """`runs_on` is where the method must be feasible; `space` is where its claim applies.

    With `varied`, the search also tries other parameters than `parameters`, and other ties.
    """

    method: Method
    space: Space
    runs_on: Space
    aims: tuple[Measure, ...] = ()
    parameters: Mapping[str, Any] = field(default_factory=dict)
    varied: bool = True
    #: A plain function or a program, which is never asked about an infeasible instance.
    is_plain: bool = False

    def plain(self, instance: Instance) -> Case:
        return Case(instance, self.parameters)

    def vary(self, instance: Instance, rng: Random) -> Case:
        if not self.varied:
            return self.plain(instance)
        sampled = {
            parameter.name: rng.choice(parameter.samples)
            for parameter in self.method.parameters
            if parameter.samples and rng.random() < 0.5
        }
        seed = rng.randrange(1000) if self.method.seeded and rng.random() < 0.5 else None
        return Case(instance, {**sampled, **self.parameters}, seed)

    def examples(self) -> Iterable[Case]:
        """Outside its theorem's domain a method must still be feasible."""
        if len(self.runs_on.conditions) < len(self.space.conditions):
            rng = Random(0)
            drawn = (self.runs_on.draw(rng, rng.randint(2, 6)) for _ in range(25))
            yield from (self.plain(x) for x in drawn if x is not None and self.cost(x) < 3)

    def covers(self, instance: Instance) -> bool:
        return self.runs_on.admits(instance)

    def answer(
        self, admitted: Instance, parameters: Mapping[str, Any], seed: int | None
    ) -> Answer | None:
        """The method's answer; None if it says that the instance is infeasible."""
        try:
            with budget(oracle.SECONDS):
                return call(self.method, admitted, parameters, seed)
        except InfeasibleError:
            return None
        except (FaultError, OutOfTimeError, RefusedError):
            raise
        except Exception as error:
            raise FaultError("crash", fault_text(error)) from None

    def accept(self, trial: Trial, answer: Answer | None) -> None:
        """Enter an answer in a trial that has its optimum. Raises FaultError if it is wrong."""
        instance, problem = trial.instance, trial.instance.problem
        trial.answer = trial.value = None
        if answer is None:
            if trial.best is not None:
                raise FaultError("gave-up", "it calls a feasible instance infeasible")
            trial.traits = frozenset(["infeasible instance"])
            return
        if answer.selection is None or (self.method.exact and not answer.proved):
            raise OutOfTimeError
        judged = problem.relaxed(instance) if self.method.bicriteria else instance
        if malformed := problem.malformed(instance, answer.selection):
            raise FaultError("nonsense", malformed)
        trial.answer, trial.traits = answer.selection, answer.traits
        for reason in problem.violations(judged, answer.selection):
            raise FaultError("infeasible", reason)
        trial.value = problem.value(instance, answer.selection)
        optimum, bound = trial.optimum, answer.bound
        beaten = optimum is None or problem.better(trial.value, optimum)
        if beaten and (not self.method.bicriteria or problem.accepts(instance, answer.selection)):
            raise FaultError(
                "optimum", f"it found {trial.value}, which beats the optimum {optimum}"
            )
        if optimum is not None and bound is not None and problem.better(optimum, bound):
            raise FaultError("bound", f"its bound {bound} excludes the optimum {optimum}")

    def confirm(self, trial: Trial) -> Trial:
        if trial.best is not None and trial.value is not None:
            trial.confirmed = oracle.confirm(trial.instance, trial.optimum, but=self.method.name)
        return trial

    def hurry(self, hurried: bool) -> None:
        if isinstance(self.method.function, Guarded):
            self.method.function.hurried = hurried

    def close(self) -> None:
        if isinstance(self.method.function, Guarded):
            self.method.function.close()


class ExactSubject(MethodSubject):
    """The claim that a method finds the optimum, held against a road that it does not use."""

    def judge(self, case: Case) -> Trial:
        trial = Trial(case)
        try:
            admitted = self.method.admit(case.instance)
            answer = self.answer(admitted, self.method.settle(case.parameters), case.seed)
            trial.optimum, trial.best = oracle.independent(case.instance, of=self.method.name)
            self.accept(trial, answer)
        except RefusedError:
            return Trial(case, "skipped")
        except OutOfTimeError:
            return Trial(case, "undecided", detail="it was not settled in time")
        except FaultError as fault:
            return trial.failed(fault.kind, fault.detail)
        if trial.value != trial.optimum:
            return trial.failed("optimum", f"it calls {trial.value} optimal, not {trial.optimum}")
        trial.measures["ratio"] = 1
        return trial
