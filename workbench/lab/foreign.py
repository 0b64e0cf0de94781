"""The user's algorithms as Methods: plain functions, decorated ones, and programs."""

import json
import os
import random
import shlex
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterable, Set
from dataclasses import replace
from typing import IO, Any

from exact.core.conditions import is_graph, is_simple
from exact.core.errors import InfeasibleError, InputError, printable, quoted
from exact.core.guarantee import keywords
from exact.core.instance import Instance
from exact.core.method import Answer, Method
from exact.core.problem import Problem
from exact.core.selection import Selection
from exact.core.solution import read_selection
from workbench.formats.document import load_json, to_document
from workbench.instances import to_networkx
from workbench.lab.sandbox import Child, Shield
from workbench.lab.tight import climb
from workbench.lab.tight.symbolic import Form
from workbench.lab.trial import FaultError

CALL_SECONDS = 2.0
#: A first call may import libraries, or start a virtual machine.
_FIRST_CALL_SECONDS = 5.0
_LONGEST_ANSWER = 10**6


class OnGraph:
    """A plain function on a networkx graph, as a function on an instance."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.function = function

    def __call__(self, instance: Instance, seed: int | None = None) -> Selection:
        graph = to_networkx(instance)
        takes_seed = seed is not None and "seed" in keywords(self.function)
        returned = self.function(graph, seed=seed) if takes_seed else self.function(graph)
        if hasattr(returned, "number_of_edges") and instance.problem.chooses == "edges":
            returned = returned.edges()
        entries = _entries(returned, instance.problem.chooses)
        if instance.problem.chooses == "vertices":
            return Selection.of({_vertex(instance, entry) for entry in entries})
        return _edges(instance, entries, returned)


def _entries(returned: Any, wanted: str) -> list[Any]:
    if isinstance(returned, str | bytes) or not isinstance(returned, Iterable):
        shown = quoted(returned) if isinstance(returned, str) else printable(repr(returned)[:60])
        raise FaultError("nonsense", f"it returned {shown}, not a collection of {wanted}")
    entries = [entry for _, entry in zip(range(_LONGEST_ANSWER), returned)]
    if len(entries) == _LONGEST_ANSWER:
        raise FaultError("nonsense", f"it returned {wanted} without end")
    return entries


def _vertex(instance: Instance, entry: Any) -> int:
    try:
        if not isinstance(entry, bool):
            return instance.positions[entry]
    except (KeyError, TypeError):
        pass
    raise FaultError("nonsense", f"it returned {quoted(entry)}, which is no vertex of the graph")


def _edges(instance: Instance, entries: list[Any], returned: Any) -> Selection:
    problem = instance.problem
    position = {pair: e for e, (u, v) in enumerate(instance.edges) for pair in ((u, v), (v, u))}
    counts: Counter[int] = Counter()
    heads = {}
    for entry in entries:
        if not isinstance(entry, tuple | list | Set) or len(entry) not in (2, 3):
            raise FaultError("nonsense", f"it returned {quoted(entry)}, not a pair (u, v)")
        u, v = (_vertex(instance, end) for end in list(entry)[:2])
        if (u, v) not in position:
            raise FaultError("nonsense", f"it returned {quoted(entry)}, which is no edge")
        edge, count = position[u, v], returned[entry] if isinstance(returned, dict) else 1
        if type(count) is not int or count < 0:
            raise FaultError("nonsense", f"it returned {quoted(count)} copies of {quoted(entry)}")
        # A set may list an edge in both directions, as networkx does; a list repeats it for copies.
        counts[edge] = count if isinstance(returned, Set) else counts[edge] + count
        heads[edge] = v
    if "heads" in problem.details:
        return Selection.oriented(heads)
    most = sys.maxsize if "counts" in problem.details else 1
    return problem.selection(instance, [min(most, counts[edge]) for edge in range(instance.m)])


def on_graphs(function: Callable[..., Any], name: str, problem: Problem) -> Method:
    """The method that a plain function amounts to."""
    if problem.structure == "none":
        raise InputError(
            f"{problem.name} has no graph to give to {name}; decorate it with "
            "workbench.approximation, and it gets the instance"
        )
    method = Method(OnGraph(function), name, problem, False, (is_graph, is_simple))
    method.seeded = False
    return method


class Guarded:
    """The function of a user's method: it answers or raises FaultError, and does nothing worse."""

    def __init__(self, seconds: float | None) -> None:
        self.seconds = seconds or CALL_SECONDS
        self.hurried = False
        self._last_good: tuple[Instance, dict[str, Any]] | None = None

    def __call__(self, instance: Instance, **parameters: Any) -> Answer:
        seconds = self.seconds / 5 if self.hurried else self.seconds
        if not self._is_running():
            first = self.seconds + _FIRST_CALL_SECONDS
            if self._last_good is None:
                seconds = first
            else:
                self._ask(*self._last_good, first)
        answer = self._ask(instance, parameters, seconds)
        self._last_good = self._last_good or (instance, parameters)
        return answer

    def comparisons(
        self, instance: Instance, parameters: dict[str, Any], seed: int | None
    ) -> set[Form] | None:
        """What it compares on symbolic weights, where that can be found out."""
        return None

    def _is_running(self) -> bool:
        raise NotImplementedError

    def _ask(self, instance: Instance, parameters: dict[str, Any], seconds: float) -> Answer:
        raise NotImplementedError

    def close(self) -> None:
        """Stop the process."""


class _Runner:
    """What runs in the sandbox. Instances travel as plain data, which pickles quickly."""

    def __init__(self, method: Method, problem: Problem) -> None:
        self.method, self.problem = method, problem

    def __call__(
        self, data: tuple[Any, ...], parameters: dict[str, Any], trace: bool = False
    ) -> Any:
        instance, function = Instance(self.problem, *data), self.method.function
        if trace:
            seed = parameters.pop("seed")
            return climb.comparisons(self.method, instance, parameters, seed)
        if (seed := parameters.get("seed")) is not None:
            _seed_globally(seed)
            if "seed" not in keywords(function):
                del parameters["seed"]
        answer = function(instance, **parameters)
        if isinstance(answer, Answer):
            return answer
        if isinstance(answer, Selection):
            return Answer(answer)
        entries = _entries(answer, "positions")
        for entry in entries:
            if isinstance(entry, bool) or not hasattr(entry, "__index__"):
                raise FaultError("nonsense", f"it returned {quoted(entry)}, which is no position")
        return Answer(Selection.of(map(int, entries)))


def _seed_globally(seed: int) -> None:
    import numpy as np

    random.seed(seed)
    np.random.seed(seed % 2**32)


class InSandbox(Guarded):
    """A Python function, called in a child process."""

    def __init__(self, method: Method, problem: Problem, seconds: float | None) -> None:
        super().__init__(seconds)
        self.original = method
        self._box = Shield(
            _Runner(method, method.problem or problem), method.name, user_code(method)
        )

    def comparisons(
        self, instance: Instance, parameters: dict[str, Any], seed: int | None
    ) -> set[Form] | None:
        request = (instance.vertices, instance.edges, instance.fields), {**parameters, "seed": seed}
        try:
            forms: set[Form] | None = self._box(*request, True, seconds=self.seconds)
        except FaultError:
            return None
        return forms

    def _is_running(self) -> bool:
        return self._box.running

    def _ask(self, instance: Instance, parameters: dict[str, Any], seconds: float) -> Answer:
        request = (instance.vertices, instance.edges, instance.fields), dict(parameters)
        answer: Answer = self._box(*request, seconds=seconds)
        return answer

    def close(self) -> None:
        self._box.close()


def user_code(method: Method) -> tuple[object, ...]:
    """The objects in a method that the user may have defined."""
    function = method.function
    if isinstance(function, InSandbox):
        return user_code(function.original)
    return (function.function if isinstance(function, OnGraph) else function, method.problem)


class Program(Guarded):
    """A program that reads an instance a line, and writes a solution a line."""

    def __init__(self, command: str | Iterable[str], seconds: float | None) -> None:
        super().__init__(seconds)
        try:
            words = (
                shlex.split(command, posix=os.name != "nt") if isinstance(command, str) else command
            )
        except ValueError as error:
            raise InputError(f"the command {quoted(command)} cannot be split: {error}") from None
        self.command = [str(word) for word in words]
        if not self.command:
            raise InputError("the command is empty")
        self._child: Child | None = None
        self._errors: IO[bytes] | None = None

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_child": None, "_errors": None}

    def _is_running(self) -> bool:
        return self._child is not None and self._child.alive

    def _ask(self, instance: Instance, parameters: dict[str, Any], seconds: float) -> Answer:
        child = self._child if self._child is not None and self._child.alive else self._start()
        document = to_document(instance.annotated()) | parameters
        try:
            with child.exchange(seconds):
                child.input.write(json.dumps(document).encode() + b"\n")
                child.input.flush()
                while not (line := child.output.readline(10 * _LONGEST_ANSWER)).strip():
                    if not line:
                        raise EOFError
        except FaultError as fault:
            raise FaultError(fault.kind, fault.detail + self._hint(fault)) from None
        try:
            reply = load_json(line.decode(errors="replace"), "its answer")
            if isinstance(reply, dict) and reply.get("status") == "infeasible":
                raise InfeasibleError("the program says so")
            solution = reply.get("solution", reply) if isinstance(reply, dict) else reply
            return Answer(read_selection(instance, solution))
        except InputError as error:
            child.close()
            shown = quoted(line.decode(errors="replace").strip())
            raise FaultError("nonsense", f"it wrote {shown}: {error}") from None

    def _start(self) -> Child:
        self.close()
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115
        try:
            self._child = Child(self.command, stderr=self._errors)
        except (OSError, subprocess.SubprocessError) as error:
            cause = getattr(error, "strerror", None) or error
            raise InputError(f"cannot run {quoted(self.command[0])}: {cause}") from None
        return self._child

    def _hint(self, fault: FaultError) -> str:
        if fault.kind == "timeout":
            return "" if self._last_good else "; it must flush its output after each line"
        assert self._errors is not None
        self._errors.seek(max(0, self._errors.seek(0, os.SEEK_END) - 1000))
        lines = self._errors.read().decode(errors="replace").strip().splitlines()
        return (
            f": {printable(lines[-1])}" if lines else "; it must keep reading until the input ends"
        )

    def close(self) -> None:
        if self._child is not None:
            self._child.close()
        if self._errors is not None:
            self._errors.close()


def guarded(method: Method, problem: Problem, seconds: float | None) -> Method:
    """The same method, with its function moved to a child process."""
    moved = replace(method, function=InSandbox(method, problem, seconds))
    moved.seeded = method.seeded
    return moved
