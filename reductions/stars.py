"""Dominating sets and forests of stars determine each other (Aurora, Jena and Raman, Lemma 10)."""

from exact.core.instance import Instance
from exact.core.selection import Selection


def centres(instance: Instance, stars: Selection) -> list[int]:
    """A dominating set of n - |stars| vertices: all but one leaf for each edge."""
    degree = instance.degrees_in(stars)
    leaves = {v if degree[v] == 1 else u for u, v in map(instance.edges.__getitem__, stars)}
    return [v for v in range(instance.n) if v not in leaves]


def stars_around(instance: Instance, dominating: Selection) -> list[int]:
    """A packing of n - |dominating| edges: each other vertex joins one of its dominators."""
    edge_of: dict[int, int] = {}
    for edge, (u, v) in enumerate(instance.edges):
        if (u in dominating) != (v in dominating):
            edge_of.setdefault(v if u in dominating else u, edge)
    return list(edge_of.values())
