"""Finds problems, methods and reductions: ours by scanning, other people's by entry point."""

import importlib
import pkgutil
import warnings
from collections.abc import Iterable, Iterator
from functools import cache
from importlib.metadata import entry_points
from types import ModuleType
from typing import TypeVar

from exact.core.errors import InputError, InputWarning, quoted, suggestion
from exact.core.method import Method
from exact.core.problem import Problem
from reductions.reduction import Reduction
from reductions.relations import Threshold

T = TypeVar("T")

ENTRY_POINT_GROUP = "edge_workbench"
_PACKAGES = ("exact", "approx", "reductions", "workbench.auto")
_added: list[object] = []


def modules_of(package: str) -> Iterator[ModuleType]:
    """A module and everything below it, imported."""
    root = importlib.import_module(package)
    yield root
    for found in pkgutil.walk_packages(getattr(root, "__path__", []), package + "."):
        yield importlib.import_module(found.name)


def _contents(holder: object) -> list[object]:
    return list(vars(holder).values()) if isinstance(holder, ModuleType) else [holder]


@cache
def _installed() -> list[object]:
    found = [
        x for package in _PACKAGES for module in modules_of(package) for x in _contents(module)
    ]
    for point in entry_points(group=ENTRY_POINT_GROUP):
        try:
            found += _contents(point.load())
        except Exception as error:
            message = f"the plug-in {point.name} did not load: {type(error).__name__}: {error}"
            warnings.warn(message, InputWarning, stacklevel=2)
    return found


def register(*holders: object) -> None:
    """Make problems, methods, reductions and claims known by name, or all those in a module."""
    for holder in holders:
        _added.extend(_contents(holder))
    everything.cache_clear()


@cache
def everything(kind: type[T]) -> list[T]:
    """Each known object of a type, once, built-in ones first."""
    return list({id(x): x for x in (*_installed(), *_added) if isinstance(x, kind)}.values())


def problems() -> dict[str, Problem]:
    """The problems by name. A user's later definition replaces their earlier one, never ours."""
    found: list[Problem] = everything(Problem)
    ours = {x.name: x for x in found if is_built_in(x)}
    return dict(sorted(({x.name: x for x in found} | ours).items()))


def methods(problem: Problem | None = None) -> list[Method]:
    """All methods, or those that serve a problem, exact ones first."""
    found: list[Method] = everything(Method)
    kept = (method for method in found if problem is None or method.serves(problem))
    return sorted(kept, key=lambda method: (not method.exact, method.name))


def reductions() -> dict[str, Reduction]:
    """The reductions by name."""
    found: list[Reduction] = everything(Reduction)
    for step in found:
        complete(step)
    ours = {step.name: step for step in found if is_built_in(step)}
    return dict(sorted(({step.name: step for step in found} | ours).items()))


def is_built_in(thing: object) -> bool:
    """Whether a function, method, problem or reduction is defined in this distribution."""
    module = getattr(thing, "__module__", None) or ""
    return module.partition(".")[0] in ("workbench", "exact", "approx", "reductions")


def complete(step: Reduction) -> None:
    """Check a user's reduction for what it must declare, and look up problems given by name."""
    name = type(step).__name__
    for side in ("source", "target"):
        if not hasattr(step, side):
            raise InputError(f"the reduction {name} declares no {side} problem")
        setattr(step, side, problem(getattr(step, side)))
    if (step.source.goal == "decide") != isinstance(step.relation, Threshold):
        raise InputError(f"{name}: the relation is a Threshold exactly if the source is decided")


def unknown(
    kind: str, name: object, known: Iterable[str], see: str = "`workbench list`"
) -> InputError:
    """The error for a name that nothing has."""
    hint = suggestion(str(name), known) or f"; {see} shows them all"
    return InputError(f"unknown {kind} {quoted(name)}{hint}")


def problem(name: str | Problem) -> Problem:
    """The problem of that name."""
    if isinstance(name, Problem):
        return name
    known = problems()
    if not isinstance(name, str) or name not in known:
        raise unknown("problem", name, known)
    return known[name]


def method(name: str | Method, problem: Problem) -> Method:
    """The method of that name for a problem; one made for it beats a more general one."""
    if isinstance(name, Method):
        return name
    named = [method for method in methods() if method.name == name]
    if not named:
        raise unknown("method", name, {method.name for method in methods()})
    wanted: Problem | None = problem
    while wanted is not None:
        for candidate in named:
            if candidate.problem in (wanted, None):
                return candidate
        wanted = wanted.special_case_of
    served = ", ".join(sorted(method.problem.name for method in named if method.problem))
    raise InputError(f"{name} is a method for {served}, not {problem.name}")
