"""From a problem's rules to its `treewidth-dp`."""

from exact.core.method import Answer
from exact.treewidth.plan import Plan, best_plan
from exact.treewidth.rules import Rules
from exact.treewidth.traversal import optimise


def solve_by(
    rules: Rules, plan: Plan | None = None, subject: str = "treewidth-dp: the graph"
) -> Answer:
    """An optimal solution. Raises RefusedError, before any table is made, if they are too large."""
    plan = plan or best_plan(rules)
    plan.require_fit(subject)
    chosen = rules.selection(optimise(rules, plan))
    return Answer(chosen, note=f"width {plan.width}")
