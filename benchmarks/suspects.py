"""Textbook heuristics as plain functions, and plausible claims about them and the built-in ones."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

import networkx as nx


def maximal_matching(graph: Any) -> Any:
    return nx.maximal_matching(graph)


def matched_vertices(graph: Any) -> Any:
    return {v for edge in nx.maximal_matching(graph) for v in edge}


def local_ratio(graph: Any) -> Any:
    left = dict(graph.nodes(data="weight"))
    for u, v in graph.edges:
        paid = min(left[u], left[v])
        left[u], left[v] = left[u] - paid, left[v] - paid
    return [v for v in graph if graph.degree(v) and left[v] == 0]


def cheapest_per_edge(graph: Any) -> Any:
    cover = []
    while graph.number_of_edges():
        busy = (v for v in graph if graph.degree(v))
        cover.append(
            min(busy, key=lambda v: graph.nodes[v]["weight"] * Fraction(1, graph.degree(v)))
        )
        graph.remove_node(cover[-1])
    return cover


def lighter_ends(graph: Any) -> Any:
    return {min(edge, key=graph.nodes(data="weight").__getitem__) for edge in graph.edges}


def inner_vertices(graph: Any) -> Any:
    return {parent for parent, _ in nx.dfs_edges(graph)}


def independent_set(graph: Any) -> Any:
    chosen: set[Any] = set()
    for v in sorted(graph, key=graph.degree, reverse=True):
        if chosen.isdisjoint(graph[v]):
            chosen.add(v)
    return chosen


def _by_weight(graph: Any) -> Any:
    return sorted(graph.edges, key=lambda edge: -graph.edges[edge]["weight"])


def heaviest_first(graph: Any) -> Any:
    room, chosen = dict(graph.nodes(data="capacity", default=1)), []
    for u, v in _by_weight(graph):
        if room[u] and room[v]:
            room[u], room[v] = room[u] - 1, room[v] - 1
            chosen.append((u, v))
    return chosen


def heaviest_stars(graph: Any) -> Any:
    stars = nx.Graph()
    for edge in _by_weight(graph):
        stars.add_edge(*edge)
        if any(min(stars.degree(u), stars.degree(v)) > 1 for u, v in stars.edges):
            stars.remove_edge(*edge)
    return stars.edges


def lightest_edge_each(graph: Any) -> Any:
    return {min(graph.edges(v), key=lambda edge: graph.edges[edge]["weight"]) for v in graph}


class Suspect(NamedTuple):
    """`truth` is the worst ratio that is known, for the table."""

    target: Any
    problem: str
    ratio: str
    truth: str
    fields: Mapping[str, Any] = {}


_UNIT = {"weight": 1}
_PLAIN_EDS = {"weight": 1, "demand": 1, "copies": 1}

FALSE = [
    Suspect(matched_vertices, "vertex-cover", "2", "unbounded"),
    Suspect(matched_vertices, "vertex-cover", "1.95", "2", _UNIT),
    Suspect(local_ratio, "vertex-cover", "1.95", "2"),
    Suspect(inner_vertices, "vertex-cover", "1.8", "2", _UNIT),
    Suspect(lighter_ends, "vertex-cover", "15", "n-1"),
    Suspect(cheapest_per_edge, "vertex-cover", "3/2", "grows with n", _UNIT),
    Suspect(cheapest_per_edge, "vertex-cover", "5/2", "H(max_degree)"),
    Suspect(cheapest_per_edge, "vertex-cover", "max(2, 0.97*H(max_degree))", "H(max_degree)"),
    Suspect(independent_set, "dominating-set", "4", "grows with n", _UNIT),
    Suspect("greedy-dominating-set", "dominating-set", "1.95", "grows with n", _UNIT),
    Suspect("greedy-dominating-set", "dominating-set", "3", "H(max_degree+1)"),
    Suspect("greedy-dominating-set", "dominating-set", "max(2, H(max_degree))", "H(max_degree+1)"),
    Suspect("greedy-set-cover", "set-cover", "max(2, 0.97*H(k))", "H(k)"),
    Suspect(heaviest_first, "pep", "12", "n-1"),
    Suspect(heaviest_stars, "pep", "3", "grows with n"),
    Suspect("heaviest-edge", "pep", "1.62", "at least 5/3"),
    Suspect("edge-deletion", "pdbep", "1.95", "2"),
    Suspect("edge-addition", "pdbep", "2.2", "at least 9/4"),
    Suspect("heavy-sets", "pdbep", "5", "at least 6"),
    Suspect("knapsack-dicut", "pepd", "3.85", "at least 3.96"),
    Suspect("orientation-knapsack", "orientation", "1.95", "2"),
    Suspect(heaviest_first, "b-matching", "1.95", "2", {"copies": 1}),
    Suspect(lightest_edge_each, "edge-cover", "1.8", "2", {"demand": 1, "copies": 1}),
    Suspect(maximal_matching, "eds", "1.95", "2", _PLAIN_EDS),
    Suspect("dominate", "eds", "1.95", "at least 2"),
    Suspect("pack", "edge-packing", "3.9", "at least 4"),
    Suspect("cover", "subset-edge-cover", "2.66", "at least 63/23"),
    Suspect("tree-search", "minmax-tree", "2.62", "at least 2.7"),
]
TRUE = [
    Suspect(matched_vertices, "vertex-cover", "2", "2", _UNIT),
    Suspect(local_ratio, "vertex-cover", "2", "2"),
    Suspect(cheapest_per_edge, "vertex-cover", "max(1, H(max_degree))", "H(max_degree)"),
    Suspect(heaviest_first, "b-matching", "2", "2", {"copies": 1}),
    Suspect(maximal_matching, "eds", "2", "2", _PLAIN_EDS),
    Suspect("greedy-dominating-set", "dominating-set", "H(max_degree+1)", "H(max_degree+1)"),
]
