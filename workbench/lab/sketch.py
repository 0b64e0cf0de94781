"""A mutable instance, on which the search and the shrinker make their edits."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from exact.core.fields import Field, WholeField
from exact.core.instance import Instance


class Sketch:
    """Vertices are 0..n-1. Every edit keeps the fields in step with the graph."""

    def __init__(self, instance: Instance) -> None:
        self.problem, self.n = instance.problem, instance.n
        self.edges = list(instance.edges)
        self.values: dict[str, Any] = instance.fields
        self._on_vertices: list[Field] = []
        self._on_edges: list[Field] = []
        for field in self.problem.fields:
            if isinstance(field, Field):
                self.values[field.name] = list(self.values[field.name])
                (self._on_vertices if field.on == "vertex" else self._on_edges).append(field)

    def instance(self) -> Instance:
        """The instance as it stands."""
        return Instance(self.problem, range(self.n), self.edges, self.values)

    def numbers(self, field: Field) -> list[Any]:
        """A field's values in one flat list, end by end for a per-end field."""
        column = self.values[field.name]
        return [x for ends in column for x in ends] if field.on == "end" else list(column)

    def centrality(self, place: str) -> list[int]:
        """The degree of each vertex or end, or the least degree of each edge's ends."""
        degree = [0] * self.n
        for ends in self.edges:
            for v in ends:
                degree[v] += 1
        if place == "edge":
            return [min((degree[v] for v in ends), default=0) for ends in self.edges]
        return degree if place == "vertex" else [degree[v] for ends in self.edges for v in ends]

    def set_numbers(self, field: Field, numbers: Iterable[Any]) -> None:
        """The inverse of `numbers`."""
        rest = iter(numbers)
        if field.on == "end":
            self.values[field.name] = [tuple(next(rest) for _ in ends) for ends in self.edges]
        else:
            self.values[field.name] = list(rest)

    def add_vertex(self, like: int | None = None) -> int:
        """A new vertex with the values of another, or the defaults."""
        for field in self._on_vertices:
            column = self.values[field.name]
            column.append(field.default if like is None else column[like])
        self.n += 1
        return self.n - 1

    def add_edge(self, ends: Sequence[int], like: int | None = None) -> None:
        """A new edge with the values of another, or the defaults."""
        for field in self._on_edges:
            column = self.values[field.name]
            default = () if field.on == "end" else field.default
            column.append(default if like is None else column[like])
        self.edges.append(())
        self.set_ends(len(self.edges) - 1, ends)

    def set_ends(self, edge: int, ends: Sequence[int]) -> None:
        """Give an edge other ends. Per-end values keep their places."""
        self.edges[edge] = tuple(ends)
        for field in self._on_edges:
            if field.on == "end":
                column = self.values[field.name]
                column[edge] = (*column[edge], *[field.default] * len(ends))[: len(ends)]

    def flip(self, edge: int) -> None:
        """List an edge's ends in reverse, each with its values."""
        self.edges[edge] = self.edges[edge][::-1]
        for field in self._on_edges:
            if field.on == "end":
                self.values[field.name][edge] = self.values[field.name][edge][::-1]

    def keep_edges(self, order: Iterable[int]) -> None:
        """Keep these edges, in this order."""
        order = list(order)
        self.edges = [self.edges[edge] for edge in order]
        for field in self._on_edges:
            self.values[field.name] = [self.values[field.name][edge] for edge in order]

    def keep_vertices(self, order: Iterable[int], merged: Mapping[int, int] | None = None) -> None:
        """Keep these vertices, in this order; `merged` sends others into kept ones.

        An edge that loses ends is dropped once it has too few.
        """
        order = list(order)
        moved = {old: new for new, old in enumerate(order)}
        moved |= {gone: moved[into] for gone, into in (merged or {}).items()}
        self.n = len(order)
        for field in self._on_vertices:
            self.values[field.name] = [self.values[field.name][v] for v in order]
        for whole in self.problem.fields:
            if isinstance(whole, WholeField):
                self.values[whole.name] = whole.renumber(self.values[whole.name], moved)
        fewest, kept = self.fewest_ends, []
        for edge, ends in enumerate(self.edges):
            new = tuple(dict.fromkeys(moved[v] for v in ends if v in moved))
            if len(new) == len(ends):
                self.edges[edge] = new
            else:
                self.set_ends(edge, new)
            if len(new) >= min(len(ends), fewest):
                kept.append(edge)
        if len(kept) < len(self.edges):
            self.keep_edges(kept)

    @property
    def fewest_ends(self) -> int:
        """The size of the smallest edge worth keeping."""
        return 1 if self.problem.smallest_edge == 0 else 2

    def remove_edge(self, edge: int) -> None:
        """Remove one edge."""
        self.keep_edges(e for e in range(len(self.edges)) if e != edge)

    def remove_vertices(self, *vertices: int) -> None:
        """Remove vertices, and the edges that need them."""
        self.keep_vertices(v for v in range(self.n) if v not in vertices)

    def contract(self, gone: int, into: int) -> None:
        """Merge one vertex into another, without making edges parallel."""
        had_parallel = len(set(map(frozenset, self.edges))) < len(self.edges)
        self.keep_vertices((v for v in range(self.n) if v != gone), {gone: into})
        if not had_parallel:
            first = {frozenset(ends): e for e, ends in reversed(list(enumerate(self.edges)))}
            self.keep_edges(sorted(first.values()))

    def clone(self, vertices: Iterable[int]) -> None:
        """Add a copy of these vertices and their edges, attached to the rest as they are."""
        twin = {v: self.add_vertex(like=v) for v in vertices}
        for edge, ends in enumerate(list(self.edges)):
            if any(v in twin for v in ends):
                self.add_edge([twin.get(v, v) for v in ends], like=edge)
