"""What a user would write in an afternoon: the textbook model, handed to a solver as it comes."""

import math
from collections.abc import Callable
from functools import partial

import workbench as wb
from benchmarks.harness import Measure, isolated, timed
from exact.backends.cnf import Encoding
from exact.core.instance import Instance
from exact.core.model import Model, covering_model

#: Allowed beyond the limit for loading the libraries, which is not counted.
_START_UP = 3


def textbook(instance: Instance) -> Model:
    """One row for each thing to cover, or else the program that the problem's paper prints."""
    problem = instance.problem
    if (rows := problem.cover_rows(instance)) is not None:
        return covering_model(rows, problem.weights(instance))
    model = problem.relaxation(instance)
    return problem.model(instance) if model is None or None in model.upper else model


def _auto(instance: Instance, limit: float) -> int | None:
    result = wb.solve(instance, time_limit=limit)
    return int(result.value or 0) if result.proved else None


def by_cpsat(instance: Instance, limit: float, workers: int = 0) -> int | None:
    from ortools.sat.python import cp_model

    model, program = textbook(instance), cp_model.CpModel()
    x = [program.new_int_var(low, high, "") for low, high in zip(model.lower, model.upper)]
    for variables, coefficients, low, high in (row.integral() for row in model.rows):
        total = cp_model.LinearExpr.weighted_sum([x[v] for v in variables], coefficients)
        program.add(
            total >= low if high is None else total <= high if low is None else total == low
        )
    goal = sum(c * x[v] for v, c in model.objective.items())
    (program.maximize if model.maximising else program.minimize)(goal)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = limit
    solver.parameters.num_workers = workers  # The default, 0, means one for each core.
    return round(solver.objective_value) if solver.solve(program) == cp_model.OPTIMAL else None


def _scip(instance: Instance, limit: float) -> int | None:
    from ortools.linear_solver import pywraplp

    model, solver = textbook(instance), pywraplp.Solver.CreateSolver("SCIP")
    x = [solver.IntVar(low, high, "") for low, high in zip(model.lower, model.upper)]
    for variables, coefficients, low, high in (row.integral() for row in model.rows):
        row = solver.Constraint(
            -math.inf if low is None else low, math.inf if high is None else high
        )
        for variable, c in zip(variables, coefficients):
            row.SetCoefficient(x[variable], c)
    for variable, c in model.objective.items():
        solver.Objective().SetCoefficient(x[variable], c)
    solver.Objective().SetOptimizationDirection(model.maximising)
    solver.SetTimeLimit(round(1000 * limit))
    settings = pywraplp.MPSolverParameters()
    settings.SetDoubleParam(settings.RELATIVE_MIP_GAP, 0)
    return round(solver.Objective().Value()) if solver.Solve(settings) == solver.OPTIMAL else None


def _rc2(instance: Instance, limit: float) -> int | None:
    from pysat.examples.rc2 import RC2, RC2Stratified
    from pysat.formula import WCNF

    model, formula = textbook(instance), WCNF()
    encoding, sign = Encoding(model), -1 if model.maximising else 1
    formula.extend(encoding.clauses)
    costs = (sign * int(c) for c in model.objective.values())
    for literal, weight in encoding.expand(model.objective, costs)[0]:
        formula.append([-literal], weight)
    kind = RC2Stratified if len(set(formula.wght)) > 1 else RC2
    found = kind(formula, solver="g4", adapt=True, exhaust=True, minz=True).compute()
    return int(model.value(encoding.values(found)))


SOLVERS: dict[str, Callable[[Instance, float], int | None]] = {
    "auto": _auto,
    "CP-SAT": by_cpsat,
    "CP-SAT with 8 workers": partial(by_cpsat, workers=8),
    "SCIP": _scip,
    "RC2": _rc2,
}
PEERS = tuple(SOLVERS)[1:]


def prove(solver: str, instance: Instance, limit: float) -> Measure:
    """The time to prove the optimum of integer weights, in a fresh process, start-up aside."""
    measure = isolated(_warm, solver, instance, limit, limit=limit + _START_UP)
    if measure.value is None or measure.seconds > limit:
        return Measure(limit, finished=False)
    return measure._replace(megabytes=None)


def _warm(solver: str, instance: Instance, limit: float) -> Measure:
    small = wb.instance("vertex-cover", "petersen")
    if solver == "auto":
        wb.solve(small, "cpsat")
        wb.solve(small, "sat")
    SOLVERS[solver](small, limit)
    return timed(SOLVERS[solver], instance, limit)
