"""The public API. `workbench` re-exports it lazily."""

from exact.core.conditions import Condition
from exact.core.errors import InputError, InputWarning, RefusedError, WorkbenchError
from exact.core.fields import Field
from exact.core.guarantee import Guarantee
from exact.core.instance import Instance
from exact.core.model import Model
from exact.core.problem import Problem
from exact.core.result import Result
from exact.core.selection import Selection
from exact.core.solution import Solution
from workbench.instances import instance
from workbench.registry import register
from workbench.solving import solve

__all__ = [
    "Condition",
    "Field",
    "Guarantee",
    "InputError",
    "InputWarning",
    "Instance",
    "Model",
    "Problem",
    "RefusedError",
    "Result",
    "Selection",
    "Solution",
    "WorkbenchError",
    "instance",
    "register",
    "solve",
]
