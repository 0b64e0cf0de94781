"""The CP-SAT back end."""

import math
from typing import Any

from exact.backends.driver import Costs, Outcome, solve_model
from exact.backends.sat import solve_sat
from exact.core.budget import checkpoint, listener, remaining, stoppable
from exact.core.errors import WrongAnswerError
from exact.core.instance import Instance
from exact.core.method import Answer, exact_method
from exact.core.model import Model

#: From here on CP-SAT's presolve has returned wrong optima (or-tools issue 5293).
PRESOLVE_RANGE = 2**31
#: From here on its bounds, which are floats, cannot tell neighbouring integers apart.
SAFE_RANGE = 2**52


@exact_method()
def cpsat(instance: Instance) -> Answer:
    """Solve the problem's integer program with CP-SAT.

    >>> import workbench as wb
    >>> wb.solve(wb.instance("pep", [(0, 1), (1, 2), (2, 3)], weight="1/3"), "cpsat").value
    Fraction(2, 3)
    """
    return solve_model(instance.problem.model(instance), solve_cpsat)


def solve_cpsat(model: Model) -> Outcome:
    """Solve the listed rows. Numbers beyond CP-SAT's safe range go to the SAT back end."""
    costs = Costs(model)
    program, magnitude = _lower(model, costs)
    if magnitude >= SAFE_RANGE:
        return solve_sat(model)._replace(note="numbers beyond CP-SAT's exact range: solved by sat")
    if program is None:
        return Outcome(None, None, True)
    presolve = magnitude < PRESOLVE_RANGE
    # One worker is deterministic and quick to start. Two prove no bounds on covering problems,
    # so the longer search gets the full portfolio of eight, however few the cores.
    outcome = _search(program, costs, presolve, workers=1, effort=1.0)
    if not outcome.proved and remaining():
        for variable, value in enumerate(outcome.values or ()):
            program.proto.solution_hint.vars.append(variable)
            program.proto.solution_hint.values.append(value)
        outcome = _better(model, outcome, _search(program, costs, presolve, workers=8))
    if outcome.proved and outcome.values is None and presolve:
        # Presolve has called feasible models infeasible (or-tools issue 5274).
        outcome = _search(program, costs, False, workers=1)
    return outcome


def _lower(model: Model, costs: Costs) -> tuple[Any, int]:
    """The CpModel (None if a row cannot hold) and the largest sum that occurs in it."""
    from ortools.sat.python import cp_model

    program = cp_model.CpModel()
    limits = (abs(limit or 0) for limit in (*model.lower, *model.upper))
    magnitude = max(costs.greatest - costs.least, abs(costs.least), *costs.of.values(), *limits)
    if magnitude >= SAFE_RANGE:
        return None, magnitude
    for index, (low, high) in enumerate(zip(model.lower, model.upper)):
        if not index % 1024:
            checkpoint()
        program.proto.variables.add().domain.extend([low, high])
    for index, row in enumerate(model.rows):
        if not index % 256:
            checkpoint()
        variables, coefficients, low, high = row.integral()
        least, greatest = model.reach(variables, coefficients)
        low = least if low is None else max(low, least)
        high = greatest if high is None else min(high, greatest)
        if low > high:
            return None, 0
        if (low, high) == (least, greatest):
            continue
        magnitude = max(magnitude, greatest - least, -least, greatest, *map(abs, coefficients))
        if magnitude >= SAFE_RANGE:
            return None, magnitude
        linear = program.proto.constraints.add().linear
        linear.vars.extend(variables)
        linear.coeffs.extend(coefficients)
        linear.domain.extend([low, high])
    if moving := {v: c for v, c in costs.of.items() if model.lower[v] or model.upper[v]}:
        program.proto.objective.vars.extend(list(moving))
        program.proto.objective.coeffs.extend(list(moving.values()))
    return program, magnitude


def _search(
    program: Any, costs: Costs, presolve: bool, *, workers: int, effort: float = math.inf
) -> Outcome:
    from ortools.sat.python import cp_model

    solver = cp_model.CpSolver()
    settings = solver.parameters
    settings.num_workers = workers
    settings.linearization_level = 2
    settings.max_deterministic_time = effort
    settings.max_time_in_seconds = remaining()
    settings.cp_model_presolve = presolve
    settings.presolve_inclusion_work_limit = 0  # The rule behind issue 5293, which starts at 2^30.
    settings.absolute_gap_limit = 0  # The default ends the search early on large weights.
    settings.catch_sigint_signal = False  # It would swallow Ctrl-C and report FEASIBLE.
    if tell := listener():
        solver.best_bound_callback = lambda cost: tell(None, costs.objective(math.floor(cost)))
    status = stoppable(lambda: solver.solve(program), solver.stop_search)
    if status == cp_model.MODEL_INVALID:
        raise WrongAnswerError(f"CP-SAT rejected the model: {program.validate()}")
    if status == cp_model.INFEASIBLE:
        return Outcome(None, None, True)
    if status == cp_model.UNKNOWN:
        return Outcome(None, costs.objective(costs.least), False)
    # `objective_value` and `best_objective_bound` are floats. This is the bound as an integer.
    response = solver.response_proto
    bound = costs.objective(max(costs.least, response.inner_objective_lower_bound))
    return Outcome(list(response.solution), bound, status == cp_model.OPTIMAL)


def _better(model: Model, first: Outcome, second: Outcome) -> Outcome:
    if second.proved:
        return second
    best, tightest = (max, min) if model.maximising else (min, max)
    found = [outcome.values for outcome in (first, second) if outcome.values is not None]
    bounds = [outcome.bound for outcome in (first, second) if outcome.bound is not None]
    return Outcome(best(found, key=model.value, default=None), tightest(bounds), False)
