"""`instance`: pose a problem on a graph from Python."""

from typing import Any

from exact.core.build import build
from exact.core.instance import Instance
from exact.core.problem import Problem
from workbench import registry


def instance(problem: str | Problem, graph: Any = (), /, **fields: Any) -> Instance:
    """Pose a problem on a list of edges. A field is one value for all, or a list."""
    posed, edges = registry.problem(problem), list(graph)
    vertices = list(dict.fromkeys(v for edge in edges for v in edge))
    places = {field.name: field.on for field in posed.fields}
    columns: dict[str, dict[str, Any]] = {"vertex": {}, "edge": {}, "instance": {}}
    for name, value in fields.items():
        place = places.get(name, "instance").replace("end", "edge")
        if place != "instance" and not isinstance(value, list | tuple):
            value = [value] * len(vertices if place == "vertex" else edges)
        columns[place][name] = value
    return build(
        posed,
        vertices,
        edges,
        vertex_fields=columns["vertex"],
        edge_fields=columns["edge"],
        whole_fields=columns["instance"],
    )
