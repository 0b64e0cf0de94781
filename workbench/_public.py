"""The public API. `workbench` re-exports it lazily."""

from exact.core.budget import OutOfTimeError
from exact.core.conditions import Condition
from exact.core.display import Displayed
from exact.core.errors import InputError, InputWarning, RefusedError, WorkbenchError
from exact.core.fields import Field
from exact.core.guarantee import Guarantee
from exact.core.instance import Instance
from exact.core.method import Parameter
from exact.core.model import Model
from exact.core.problem import Problem
from exact.core.result import Result
from exact.core.selection import Selection
from exact.core.solution import Solution
from reductions.reduction import Reduction
from reductions.relations import Affine, ErrorBound, Growth, LReduction, Threshold
from workbench.checking import check
from workbench.claims.audit import audit
from workbench.claims.claim import Erratum, claim, not_checkable
from workbench.declaring import approximation
from workbench.instances import convert, instance, read, read_all, write
from workbench.lab.census.census import census
from workbench.lab.hunt import hunt
from workbench.lab.tight.tight import tight
from workbench.lab.verify import verify
from workbench.listing import listing
from workbench.reducing import reduce
from workbench.registry import problem, register
from workbench.render.drawing import draw
from workbench.render.html import fragment, write_html
from workbench.solving import compare, solve

__all__ = [
    "Affine",
    "Condition",
    "Erratum",
    "ErrorBound",
    "Field",
    "Growth",
    "Guarantee",
    "InputError",
    "InputWarning",
    "Instance",
    "LReduction",
    "Model",
    "OutOfTimeError",
    "Parameter",
    "Problem",
    "Reduction",
    "RefusedError",
    "Result",
    "Selection",
    "Solution",
    "Threshold",
    "WorkbenchError",
    "approximation",
    "audit",
    "census",
    "check",
    "claim",
    "compare",
    "convert",
    "draw",
    "hunt",
    "instance",
    "not_checkable",
    "problem",
    "read",
    "read_all",
    "reduce",
    "register",
    "solve",
    "tight",
    "verify",
    "write",
    "write_html",
]

# Not in `__all__`, where a star import would hide the built-in.
list = listing

Displayed.to_html = fragment
