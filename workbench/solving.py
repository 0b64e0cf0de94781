"""`solve`: one method on one instance."""

from typing import Any

from exact.core.instance import Instance
from exact.core.method import Method
from exact.core.result import Result
from exact.core.run import run
from workbench import registry


def solve(
    instance: Instance,
    method: str | Method = "auto",
    *,
    time_limit: float | None = None,
    seed: int | None = None,
    **parameters: Any,
) -> Result:
    """Run a method, and check its answer."""
    found = registry.method(method, instance.problem)
    return run(found, instance, parameters, seed=seed, time_limit=time_limit)
