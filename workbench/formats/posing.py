"""From a draft to an instance: choose the problem, and lay the caller's fields over the file's."""

from collections.abc import Mapping, Sequence
from numbers import Integral
from typing import Any

from exact.core.build import MISSING, build
from exact.core.errors import InputError, quoted, suggestion
from exact.core.fields import Field, position_of
from exact.core.instance import Instance
from exact.core.problem import Problem
from workbench import registry
from workbench.formats.draft import KINDS, Draft, kind_of


def pose(
    draft: Draft, problem: str | Problem | None = None, fields: Mapping[str, Any] | None = None
) -> Instance:
    """The checked instance. A field is one value for all, a list, or a dict by vertex or edge."""
    posed = _problem(draft, problem)
    if draft.foreign:
        _adopt_attributes(draft, posed, fields or {})
    declared = {field.name: field for field in posed.fields}
    for name, value in (fields or {}).items():
        field = declared.get(name)
        if isinstance(field, Field):
            draft.columns(kind_of(field))[name] = _column(draft, field, value)
        else:
            draft.whole_fields[name] = value
    instance = build(
        posed,
        draft.vertices,
        draft.edges,
        vertex_fields=draft.vertex_fields,
        edge_fields=draft.edge_fields,
        whole_fields=draft.whole_fields,
        source=draft.source,
        place=draft.place,
    )
    # A recorded optimum belongs to the instance as it was recorded.
    optimum = draft.optimum if posed.name == draft.problem and not fields else None
    return instance.annotated(name=draft.name, note=draft.note, optimum=optimum)


def _problem(draft: Draft, problem: str | Problem | None) -> Problem:
    if problem is not None:
        return registry.problem(problem)
    if draft.problem is None:
        raise InputError(f"{draft.source}: names no problem; say which with --problem")
    try:
        return registry.problem(draft.problem)
    except InputError as error:
        raise InputError(f"{draft.source}: {error}") from None


def _adopt_attributes(draft: Draft, problem: Problem, overridden: Mapping[str, Any]) -> None:
    """Keep the attributes that are fields, in any letter case, and name the numbers left over."""
    unused = []
    for kind in KINDS:
        wanted = {f.name for f in problem.fields if isinstance(f, Field) and kind_of(f) == kind}
        columns = draft.columns(kind)
        numeric = []
        for name in [name for name in columns if name not in wanted]:
            values, plain = columns.pop(name), "_".join(name.lower().replace("-", " ").split())
            if plain in wanted and plain not in columns:
                columns[plain] = values
            elif wanted - overridden.keys() or plain in {f.name for f in problem.fields}:
                numeric += [name] if _looks_numeric(values) else []
        if numeric:
            free = sorted(wanted - columns.keys() - overridden.keys())
            hint = next(filter(None, (suggestion(name, free, 0.7) for name in numeric)), "")
            if free and not hint:
                hint = f"; --column {free[-1]}=NAME reads a field from one"
            names = ", ".join(map(quoted, numeric[:6])) + (", ..." if numeric[6:] else "")
            unused.append(f"the {kind} attribute{'s' * (len(numeric) > 1)} {names}{hint}")
    for what in unused:
        draft.notice(f"{problem.name} does not use {what}")
    whole = {field.name for field in problem.fields if field.on == "instance"}
    draft.whole_fields = {k: v for k, v in draft.whole_fields.items() if k in whole}


def _looks_numeric(values: Sequence[Any]) -> bool:
    first = next((value for value in values if value is not MISSING), "")
    text = str(first)[:40].strip("+-[( ")
    return text[:1].isdigit() and not text.strip("0123456789.,/|eE+-]) ")


def _column(draft: Draft, field: Field, value: Any) -> Sequence[Any]:
    kind = kind_of(field)
    if hasattr(value, "to_dict"):
        value = value.to_dict()
    elif hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        column = list(draft.columns(kind).get(field.name, [MISSING] * draft.size(kind)))
        try:
            (_by_vertex if kind == "vertex" else _by_edge)(draft, value, column)
        except InputError as error:
            raise InputError(f"{field.name}: {error}") from None
        return column
    if hasattr(value, "__iter__") and not isinstance(value, str | bytes | set | frozenset):
        return list(value)
    return [field.parse(value)] * draft.size(kind)


def _by_vertex(draft: Draft, values: Mapping[Any, Any], column: list[Any]) -> None:
    positions = {vertex: position for position, vertex in enumerate(draft.vertices)}
    for vertex, value in values.items():
        column[position_of(vertex_id(vertex), positions)] = value


def _by_edge(draft: Draft, values: Mapping[Any, Any], column: list[Any]) -> None:
    """A key is an edge's position, its ends in any order, or (u, v, k) for the k-th parallel."""
    between: dict[frozenset[Any], list[int]] = {}
    for edge, ends in enumerate(draft.edges):
        between.setdefault(frozenset(ends), []).append(edge)
    graph = all(len(ends) == 2 for ends in draft.edges)
    for key, value in values.items():
        if isinstance(key, Integral) and 0 <= int(key) < len(column):
            column[int(key)] = value
            continue
        named = [vertex_id(v) for v in key] if isinstance(key, tuple | frozenset) else [key, key]
        if graph and len(named) == 3 and type(named[2]) is int:
            edges = between.get(frozenset(named[:2]), [])[named[2] : named[2] + 1]
        else:
            edges = between.get(frozenset(named), [])
        if not edges:
            raise InputError(f"there is no edge {quoted(key)}")
        for edge in edges:
            turned = isinstance(value, list | tuple) and named[:1] != list(draft.edges[edge][:1])
            column[edge] = value[::-1] if turned else value


def vertex_id(node: Any) -> int | str:
    """The id of a Python object that serves as a vertex.

    >>> vertex_id(3), vertex_id((0, (1, "a")))
    (3, '(0, (1, a))')
    """
    if isinstance(node, Integral) and not isinstance(node, bool):
        return int(node)
    if isinstance(node, tuple):
        return "(" + ", ".join(str(vertex_id(part)) for part in node) + ")"
    if isinstance(node, frozenset):
        return "{" + ", ".join(sorted(str(vertex_id(part)) for part in node)) + "}"
    return str(node)
