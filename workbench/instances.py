"""Instances from Python objects and from files, and back."""

import gc
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from exact.core.errors import InputError
from exact.core.instance import Instance
from exact.core.problem import Problem
from workbench.files import PathLike, label, read_text, write_atomically
from workbench.formats import catalogue
from workbench.formats.draft import Draft
from workbench.formats.format import Options
from workbench.formats.named import is_named, named_graph, nearest_name
from workbench.formats.objects import from_edges, from_networkx, to_networkx
from workbench.formats.posing import pose

__all__ = ["instance", "read", "read_all", "to_networkx", "write"]


def instance(problem: str | Problem, graph: Any = None, /, **fields: Any) -> Instance:
    """Pose a problem on a networkx graph, a named graph, a list of edges or another instance.

    A field is one value for all, a list in input order, or a dict by vertex or by edge. It
    overrides the graph's attribute of that name.

    >>> instance("pdbep", [("a", "b"), ("b", "c")], capacity={"b": 2}, weight=[3, "1/2"]).capacity
    (1, 2, 1)
    """
    with _collector_paused():
        if graph is None:
            draft = Draft("instance")
        elif isinstance(graph, str):
            draft = named_graph(graph)
        elif isinstance(graph, Instance):
            draft = Draft.of(graph)
            draft.foreign = True
        elif hasattr(graph, "is_multigraph"):
            draft = from_networkx(graph)
        else:
            draft = from_edges(graph)
        return pose(draft, problem, fields)


def read_all(
    source: PathLike,
    problem: str | Problem | None = None,
    *,
    format: str | None = None,
    columns: Mapping[str, str] | None = None,
    vertex_table: PathLike | None = None,
    encoding: str | None = None,
    header: bool | None = None,
    decimal: str | None = None,
    **fields: Any,
) -> list[Instance]:
    """Every instance in a file, in standard input ("-") or of a named graph."""
    with _collector_paused():
        if isinstance(source, str) and not os.path.exists(source) and is_named(source):
            return [pose(named_graph(source), problem, fields)]
        if source != "-" and not os.path.exists(source):
            raise InputError(f"{label(source)}: no such file{nearest_name(label(source))}")
        text = read_text(source, encoding)
        found = catalogue.by_name(format) if format else catalogue.recognise(text, label(source))
        drafts = list(found.read(text, Options(label(source))))
        for draft in drafts:
            draft.name = draft.name or draft.source
        return [pose(draft, problem, fields) for draft in drafts]


def read(source: PathLike, problem: str | Problem | None = None, **options: Any) -> Instance:
    """The one instance in a source. The keywords are those of `read_all`."""
    found = read_all(source, problem, **options)
    if len(found) != 1:
        raise InputError(f"{label(source)}: holds {len(found)} instances; read_all gives them all")
    return found[0]


def write(instance: Instance, path: PathLike, format: str | None = None) -> None:
    """Write an instance in the format that the file's name suggests."""
    found = catalogue.by_name(format or catalogue.suffix(label(path)) or "json")
    assert found.write
    write_atomically(path, found.write(Draft.of(instance)))


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Millions of new tuples would set off the cycle collector again and again, for nothing."""
    running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if running:
            gc.enable()
