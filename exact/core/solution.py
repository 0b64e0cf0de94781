"""A solution as users see and write it: vertices by id, as in the JSON output."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from exact.core.errors import InputError, printable, quoted
from exact.core.fields import Id, position_of
from exact.core.instance import Instance
from exact.core.numbers import Number, to_json, to_number
from exact.core.selection import Selection


@dataclass(frozen=True, repr=False)
class Solution:
    """One of `vertices` (ids), `edges`, `strings` (positions) or `assignment` (true literals).

    `counts`, `heads` and `shares` run parallel to `edges`. What does not apply is None. Iterating
    gives the entries of the main list.
    """

    vertices: tuple[Id, ...] | None = None
    edges: tuple[int, ...] | None = None
    strings: tuple[int, ...] | None = None
    assignment: tuple[int, ...] | None = None
    counts: tuple[int, ...] | None = None
    heads: tuple[Id, ...] | None = None
    shares: tuple[tuple[Number, Number] | None, ...] | None = None

    @classmethod
    def named(cls, instance: Instance, selection: Selection) -> "Solution":
        """The selection, with ids in place of vertex positions."""
        problem, ids = instance.problem, instance.vertices
        if problem.chooses == "vertices":
            return cls(vertices=tuple(ids[v] for v in selection))
        if problem.chooses == "strings":
            return cls(strings=selection.chosen)
        if problem.chooses == "assignment":
            variables = range(problem.size(instance))
            return cls(assignment=tuple(v + 1 if v in selection else -v - 1 for v in variables))
        counts = selection.counts
        if counts is None and "counts" in problem.details:
            counts = (1,) * len(selection)
        heads = None if selection.heads is None else tuple(ids[v] for v in selection.heads)
        return cls(edges=selection.chosen, counts=counts, heads=heads, shares=selection.shares)

    def to_json(self) -> dict[str, Any]:
        """The `solution` object of the JSON output."""
        document = {key: list(value) for key, value in vars(self).items() if value is not None}
        if self.shares is not None:
            document["shares"] = [pair and [to_json(x) for x in pair] for pair in self.shares]
        return document

    def _main(self) -> Sequence[Id]:
        return self.vertices or self.edges or self.strings or self.assignment or ()

    def __iter__(self) -> Iterator[Id]:
        return iter(self._main())

    def __len__(self) -> int:
        return len(self._main())

    def __repr__(self) -> str:
        given = (f"{key}={value!r}" for key, value in vars(self).items() if value is not None)
        return f"Solution({', '.join(given)})"


def read_selection(instance: Instance, document: Any) -> Selection:
    """The selection that a Solution, a JSON `solution` object or a bare list stands for."""
    problem, key = instance.problem, instance.problem.chooses
    if isinstance(document, Solution):
        document = document.to_json()
    if not isinstance(document, Mapping):
        document = {key: document}
    if key not in document:
        raise InputError(f'a solution of {problem.name} needs the key "{key}"')
    entries = _list(document, key)
    if key == "vertices":
        return Selection(tuple(position_of(vertex, instance.positions) for vertex in entries))
    entries = _integers(entries, key)
    if key == "assignment":
        if 0 in entries or (true := set(entries)) & {-literal for literal in entries}:
            raise InputError("the assignment holds 0, or a literal beside its negation")
        return Selection.of(literal - 1 for literal in true if literal > 0)
    details: dict[str, Any] = {}
    if document.get("counts") is not None:
        details["counts"] = tuple(_integers(_list(document, "counts"), "counts"))
    if document.get("heads") is not None:
        heads = _list(document, "heads")
        details["heads"] = tuple(position_of(head, instance.positions) for head in heads)
    if document.get("shares") is not None:
        details["shares"] = tuple(map(_pair, _list(document, "shares")))
    return Selection(tuple(entries), **details)


def show_selection(instance: Instance, selection: Selection, most: int = 200) -> str:
    """A selection on one line, such as "{a-b 2*b-c}" or "{a>b}"."""
    problem = instance.problem
    if problem.chooses == "strings":
        words = [instance.strings[i] for i in selection]
    elif problem.chooses != "edges":
        words = [printable(str(entry)) for entry in Solution.named(instance, selection)]
    else:
        count = min(len(selection), most + 1)
        words = [_edge_word(instance, selection, index) for index in range(count)]
    return "{" + " ".join(words[:most] + ["..."] * (len(words) > most)) + "}"


def _edge_word(instance: Instance, selection: Selection, index: int) -> str:
    ends = instance.edges[selection.chosen[index]]
    word = "-".join(map(instance.label, ends))
    if selection.heads:
        head = selection.heads[index]
        word = ">".join(map(instance.label, sorted(ends, key=lambda v: v == head)))
    if selection.counts and selection.counts[index] > 1:
        word = f"{selection.counts[index]}*{word}"
    if selection.shares and (pair := selection.shares[index]):
        word += f"({pair[0]}|{pair[1]})"
    return word


def _list(document: Mapping[str, Any], key: str) -> list[Any]:
    value = document[key]
    if isinstance(value, str | bytes | Mapping) or not hasattr(value, "__iter__"):
        raise InputError(f"{key} must be a list, not {quoted(value)}")
    return list(value)


def _integers(entries: list[Any], key: str) -> list[int]:
    for entry in entries:
        if isinstance(entry, bool) or not hasattr(entry, "__index__"):
            raise InputError(f"{key} must hold integers, not {quoted(entry)}")
    return [int(entry) for entry in entries]


def _pair(raw: Any) -> tuple[Number, Number] | None:
    if raw is None:
        return None
    if not isinstance(raw, list | tuple) or len(raw) != 2:
        raise InputError(f"a share is a pair of numbers or null, not {quoted(raw)}")
    return to_number(raw[0]), to_number(raw[1])
