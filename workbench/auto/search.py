"""Solving one connected packing or covering that is too large to enumerate."""

import time
from collections.abc import Callable, Sequence

from exact.backends.cpsat import solve_cpsat
from exact.backends.driver import solve_model
from exact.core.budget import budget, checkpoint, remaining
from exact.core.errors import RefusedError
from exact.core.instance import Instance
from exact.core.method import Answer, Method
from exact.core.problem import Problem
from exact.core.run import call
from exact.enumeration import enumeration
from exact.polish import polish
from exact.treewidth.dominating_set import DominationRules, domination_dp
from exact.treewidth.eds import EdgeDominationRules, edge_domination_dp
from exact.treewidth.method import solve_by
from exact.treewidth.packing import PackingRules, packing_dp
from exact.treewidth.plan import best_plan
from exact.treewidth.rules import Rules
from exact.treewidth.vertex_cover import VertexCoverRules, vertex_cover_dp
from workbench.auto.covers import CoverSolver
from workbench.auto.lanes import race
from workbench.auto.progress import Progress, noted, until_stopped

_RULES: dict[Method, Callable[[Instance], Rules]] = {
    domination_dp: DominationRules,
    edge_domination_dp: EdgeDominationRules,
    packing_dp: PackingRules,
    vertex_cover_dp: VertexCoverRules,
}
#: A dynamic program whose tables take longer than this lets the solvers try first.
_QUICK_TABLES = 0.5
#: CP-SAT has this long before the start is polished beside it.
_HEAD_START = 0.3


def search(instance: Instance, start: Answer) -> Answer:
    """The optimum, or the best that the time allows."""
    progress = Progress(instance, start)
    with until_stopped():
        rows = cover_rows(instance)
        solver = _by_model(progress) if rows is None else _by_rows(progress, rows)
        if progress.open:
            _try_tables(progress, solver)
        progress.attempt(solver)
    return progress.answer


def cover_rows(instance: Instance) -> Sequence[Sequence[int]] | None:
    """The rows of a covering problem to which data reduction applies."""
    problem = instance.problem
    if problem.goal != "min" or min(problem.weights(instance), default=0) < 0:
        return None
    return problem.cover_rows(instance)


def _polish(progress: Progress, **options: int) -> None:
    if (start := progress.answer.selection) is not None:
        progress.offer(Answer(polish(progress.instance, start, **options), proved=False))


def _by_rows(progress: Progress, rows: Sequence[Sequence[int]]) -> Callable[[], Answer]:
    _polish(progress, effort=progress.instance.problem.size(progress.instance))
    covers = CoverSolver(progress.instance, rows)
    progress.attempt(covers.glance)
    # A problem that writes its own model knows something that its rows do not say.
    plain = type(progress.instance.problem).model is Problem.model
    return covers.finish if plain else _by_model(progress)


def _by_model(progress: Progress) -> Callable[[], Answer]:
    instance = progress.instance

    def polish_later() -> None:
        due = time.monotonic() + _HEAD_START
        while True:
            checkpoint()
            if time.monotonic() > due:
                due = float("inf")
                _polish(progress)
            time.sleep(0.005)

    def solve() -> Answer:
        try:
            model = instance.problem.model(instance)
        except RefusedError:
            return noted(call(enumeration, instance, {}), "enumeration")
        progress.offer(Answer(None, proved=False, note="cpsat"))
        race(lambda: progress.attempt(lambda: solve_model(model, solve_cpsat)), polish_later)
        return progress.answer

    return solve


def _try_tables(progress: Progress, solver: Callable[[], Answer]) -> None:
    """Run the dynamic program, if the problem has one and its tables fit in memory and time."""
    for method, kind in _RULES.items():
        if not method.serves(progress.instance.problem):
            continue
        try:
            rules = kind(method.admit(progress.instance))
        except RefusedError:
            return
        plan = best_plan(rules)
        if not plan.fits or plan.seconds > remaining():
            return
        if plan.table_seconds > _QUICK_TABLES:
            progress.attempt(solver, min(plan.seconds, remaining() - plan.seconds))
        elif plan.seconds > _QUICK_TABLES:
            with budget(plan.seconds / 10):
                _polish(progress)
        if progress.open:
            progress.offer(Answer(None, proved=False, note=f"treewidth-dp (width {plan.width})"))
            progress.offer(Answer(solve_by(rules, plan).selection))
