"""The one rule for the loops, mirrored edges and repeats that real graph files have."""

from typing import Any

from exact.core.errors import quoted
from workbench.formats.draft import Draft, counted


def tidy(draft: Draft, *, arcs: bool, multigraph: bool = False) -> Draft:
    """Drop loops, and keep repeated edges as parallel ones, with one notice for all of it.

    With `arcs`, u-v and v-u with equal values are two halves of one edge. In a `multigraph`,
    parallel edges are no news.
    """
    edges = draft.edges
    pairs = set(map(tuple, edges))
    # A loop is its own mirror image, so this finds loops too.
    if len(pairs) == len(edges) and pairs.isdisjoint((v, u) for u, v in edges):
        return draft
    del pairs
    columns = [values for name, values in draft.edge_fields.items() if name.lower() != "id"]
    kept, loops, mirrored = [], [], []
    unanswered: dict[tuple[Any, ...], int] = {}
    for edge, (u, v) in enumerate(edges):
        if u == v:
            loops.append(edge)
            continue
        if arcs:
            values = [str(column[edge]) for column in columns]
            if unanswered.get(mirror := (v, u, *values)):
                unanswered[mirror] -= 1
                mirrored.append(edge)
                continue
            unanswered[u, v, *values] = unanswered.get((u, v, *values), 0) + 1
        kept.append(edge)
    first: dict[frozenset[Any], int] = {}
    parallel = [e for e in kept if not multigraph and first.setdefault(frozenset(edges[e]), e) != e]
    news = [
        f"{action.format(counted(len(found), noun))} ({_example(draft, found)})"
        for found, noun, action in (
            (loops, "self-loop", "dropped {}"),
            (mirrored, "edge", "merged {} listed in both directions"),
            (parallel, "repeated edge", "kept {} as parallel"),
        )
        if found
    ]
    if news:
        draft.notice("; ".join(news))
    if len(kept) < len(edges):
        draft.keep_edges(kept)
    return draft


def _example(draft: Draft, edges: list[int]) -> str:
    ends = "-".join(quoted(v, 20).strip('"') for v in draft.edges[edges[0]])
    return ends + (", ..." if edges[1:] else "")
