"""A million edges

From a file to the checked answer, in a fresh process, on a random graph with four edges for each
vertex. The weighted methods read a CSV file, and the others a PACE file. The baseline is the same
work on a tenth of the input. Each figure is the median of three runs, start-up aside.
"""

from collections.abc import Iterator
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import workbench as wb
from benchmarks.harness import Measure, Row, isolated, row, timed

_METHODS = {
    "edge-addition": ("pdbep", "gr"),
    "edge-deletion": ("pdbep", "gr"),
    "heaviest-edge": ("pep", "csv"),
    "heavy-sets": ("pdbep", "csv"),
    "greedy-dominating-set": ("dominating-set", "gr"),
}


def rows(edges: int = 10**6) -> Iterator[Row]:
    with TemporaryDirectory() as folder:
        large, small = (_files(Path(folder), m) for m in (edges, edges // 10))
        for method, (problem, kind) in _METHODS.items():
            ours, tenth = (_median(files[kind], problem, method) for files in (large, small))
            workload = f"{method}, {edges:,} edges"
            yield row(workload, ours, "a tenth", tenth, seconds=20, megabytes=2048, ratio=15)
    yield _against_networkx(8000)


def _files(folder: Path, m: int) -> dict[str, Path]:
    rng, n = Random(1), m // 4
    pairs: dict[tuple[int, int], None] = {}
    while len(pairs) < m:
        u, v = rng.randint(1, n), rng.randint(1, n)
        if u < v:
            pairs[u, v] = None
    paths = {kind: folder / f"{m}.{kind}" for kind in ("gr", "csv")}
    paths["gr"].write_text(f"p ds {n} {m}\n" + "".join(f"{u} {v}\n" for u, v in pairs))
    lines = (f"{u},{v},{rng.randint(1, 1000)}\n" for u, v in pairs)
    paths["csv"].write_text("source,target,weight\n" + "".join(lines))
    return paths


def _median(path: Path, problem: str, method: str) -> Measure:
    runs = [isolated(_from_file, path, problem, method) for _ in range(3)]
    return sorted(runs, key=lambda measure: measure.seconds)[1]


def _from_file(path: Path, problem: str, method: str) -> Measure:
    fields = {"capacity": 2} if problem == "pdbep" else {}
    wb.solve(wb.instance(problem, "petersen"), method)
    return timed(lambda: wb.solve(wb.read(path, problem, **fields), method).value)


def _against_networkx(n: int) -> Row:
    import networkx as nx

    graph = nx.gnm_random_graph(n, 4 * n, seed=1)
    wb.solve(wb.instance("dominating-set", "petersen"), "greedy-dominating-set")
    ours = timed(lambda: wb.solve(wb.instance("dominating-set", graph), "greedy-dominating-set"))
    peer = timed(nx.approximation.min_weighted_dominating_set, graph)
    workload = f"greedy-dominating-set, from a networkx graph of {n:,} vertices"
    return row(workload, ours, "networkx", peer, ratio=0.01)
