"""Exact optima

`auto` beside the best of the peers. A peer that has taken several times as long as `auto`
is stopped, since it can no longer change the verdict. Random weights are from 1 to 100.
"""

from collections.abc import Iterator

import workbench as wb
from benchmarks.harness import Row, data, row
from benchmarks.peers import PEERS, prove
from benchmarks.workloads import randomised
from exact.core.instance import Instance

_WEIGHTS = (1, 100)


def rows(limit: float = 60.0, patience: float = 3.0) -> Iterator[Row]:
    def against_peers(name: str, instance: Instance, known: int | None = None) -> Row:
        ours = prove("auto", instance, limit)
        peers = {
            p: prove(p, instance, min(limit, round(patience * ours.seconds + 1))) for p in PEERS
        }
        best = min(peers, key=lambda peer: (not peers[peer].finished, peers[peer].seconds))
        values = {ours.value, known, *(measure.value for measure in peers.values())} - {None}
        return row(
            name + (f" (optimum {ours.value})" if ours.finished else ""),
            ours,
            best if peers[best].finished else "every peer",
            peers[best],
            seconds=60,
            ratio=2,
            correct=len(values) <= 1,
        )

    for problem, side, known in (("dominating-set", 14, 47), ("eds", 10, 34)):
        grid = wb.instance(problem, f"grid:{side}x{side}")
        yield against_peers(f"{problem}, {side}x{side} grid", grid, known)
    for graph in ("gnm:200,600", "gnm:2000,6000"):
        instance = randomised("pdbep", graph, weight=_WEIGHTS, capacity=(1, 3))
        yield against_peers(f"pdbep, {graph}, random weights, capacities 1 to 3", instance)
    for problem, graph in (
        ("dominating-set", "gnm:150,450"),
        ("vertex-cover", "gnm:200,600"),
        ("eds", "gnm:60,150"),
    ):
        yield against_peers(f"{problem}, {graph}", wb.instance(problem, graph))
    for problem, graph in (
        ("dominating-set", "gnm:1000,3000"),
        ("vertex-cover", "gnm:400,1200"),
        ("eds", "gnm:150,450"),
    ):
        instance = randomised(problem, graph, weight=_WEIGHTS)
        yield against_peers(f"{problem}, {graph}, random weights", instance)
    instance = wb.read(data("pace-small") / "bremen_subgraph_250.gr", problem="dominating-set")
    yield against_peers("dominating-set, bremen_subgraph_250", instance)
    instance = wb.read(data("set-cover") / "scp41.txt", problem="set-cover")
    yield against_peers("set-cover, scp41", instance, 429)
