"""Tree decompositions

Random weights from 1 to 100 and capacities from 1 to 2. The baseline is `cpsat` on the strong
model, which is stopped at the target's time.
"""

from collections.abc import Iterator

import workbench as wb
from benchmarks.harness import Row, row, timed
from benchmarks.workloads import randomised


def rows() -> Iterator[Row]:
    wb.solve(wb.instance("pep", "petersen"), "cpsat")  # Loading CP-SAT is not counted.
    for method, graph, seconds, options in (
        ("treewidth-dp", "grid:4x500", 30, {}),
        ("layering-ptas", "grid:30x30", 60, {"epsilon": "1/3"}),
    ):
        instance = randomised("pdbep", graph, weight=(1, 100), capacity=(1, 2))
        ours = timed(wb.solve, instance, method, **options)
        base = timed(wb.solve, instance, "cpsat", time_limit=seconds)
        found, peer = ours.value, base.value
        ratio = found.guarantee.ratio if found.guarantee else 1
        workload = f"{method}, {graph}" + "".join(f", {k} {v}" for k, v in options.items())
        yield row(
            f"{workload} (value {found.value}; cpsat {peer.value})",
            ours,
            "cpsat",
            base._replace(finished=peer.proved),
            seconds=seconds,
            correct=found.value <= peer.bound and peer.value <= ratio * found.value,
        )
