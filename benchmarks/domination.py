"""Matching, edge domination and certificates.

Graphs are random unless named. "Triangles" is the hard case for matching: heavy triangles with odd
capacities, each of which loses a unit when the flow is rounded. With unit weights the LPs of
`dominate` and `pack` are at their slowest, and their solutions have denominators of hundreds of
digits.
"""

import tempfile
from collections.abc import Iterator
from random import Random
from typing import Any

import workbench as wb
from benchmarks.harness import Row, row, timed
from exact.core.instance import Instance
from workbench.certificates import certificate_faults, certify


def rows() -> Iterator[Row]:
    rng = Random(1)
    for method, problem in (("matching", "b-matching"), ("cpsat", "eds"), ("dominate", "eds")):
        wb.solve(wb.instance(problem, "cycle:5"), method)  # Imports are not what is measured.
    yield from _matching(rng)
    yield from _through_the_lp(rng)
    yield from _greedy(rng)
    yield _certificate()


def _matching(rng: Random) -> Iterator[Row]:
    random = wb.instance("b-matching", "gnm:500,2500").edges
    triangles = [(3 * i + a, 3 * i + (a + 1) % 3) for i in range(166) for a in range(3)]
    shapes = {
        "random": (random, [rng.randint(1, 100) for _ in random]),
        "triangles": (
            [*triangles, *random[498:]],
            [100] * 498 + rng.choices(range(90, 100), k=2002),
        ),
    }
    for shape, (edges, weight) in shapes.items():
        plain = wb.instance("b-matching", edges, weight=weight)
        small, large = (
            plain.replace(
                capacity=[base + rng.choice((1, 3, 5)) for _ in range(plain.n)],
                copies=[base + rng.randint(2, 5) for _ in edges],
            )
            for base in (0, 10**6)
        )
        ours, peer = (
            timed(wb.solve, small, "matching"),
            timed(wb.solve, small, "cpsat", time_limit=10),
        )
        agree = peer.value.value <= ours.value.value <= peer.value.bound
        name = f"matching, 500 vertices, 2,500 edges, {shape}"
        peer = peer._replace(finished=peer.value.proved)
        yield row(name, ours, "cpsat", peer, seconds=10, correct=agree)
        scaled = timed(wb.solve, large, "matching")
        yield row(f"{name}, capacities 10^6", scaled, "capacities to 5", ours, seconds=20)


def _through_the_lp(rng: Random) -> Iterator[Row]:
    def drawn(low: int, high: int) -> list[int]:
        return [rng.randint(low, high) for _ in range(5000)]

    workloads: list[tuple[str, str, str, dict[str, Any]]] = [
        (
            "dominate",
            "eds",
            "weighted",
            {"weight": drawn(1, 100), "demand": drawn(1, 5), "copies": 3},
        ),
        ("dominate", "eds", "unit weights", {}),
        ("pack", "edge-packing", "weighted", {"weight": drawn(1, 100), "limit": drawn(2, 9)}),
        ("pack", "edge-packing", "unit weights", {"limit": 4}),
    ]
    for method, problem, kind, fields in workloads:
        instance = wb.instance(problem, "gnm:1000,5000", **fields)
        ours, peer = timed(wb.solve, instance, method), timed(_float_lp, instance)
        close = abs(ours.value.bound - peer.value) < 1e-6 * peer.value
        name = f"{method}, 5,000 edges, {kind}"
        yield row(name, ours, "its LP alone, in floats, by HiGHS", peer, seconds=30, correct=close)


def _float_lp(instance: Instance) -> float:
    from scipy.optimize import linprog
    from scipy.sparse import dok_array

    model = instance.problem.relaxation(instance)
    assert model is not None
    sign = -1 if model.maximising else 1

    def system(equal: bool) -> tuple[Any, list[int]]:
        kept = [each for each in model.rows if (each.low == each.high) == equal]
        matrix = dok_array((len(kept), len(model.lower)))
        for index, each in enumerate(kept):
            matrix[index, list(each.variables)] = [sign * -c for c in each.coefficients]
        return matrix.tocsr(), [sign * -(each.low or each.high or 0) for each in kept]

    cost = [sign * model.objective.get(j, 0) for j in range(len(model.lower))]
    limits = list(zip(model.lower, model.upper))
    return float(sign * linprog(cost, *system(False), *system(True), limits, "highs-ipm").fun)


def _greedy(rng: Random) -> Iterator[Row]:
    def instance(n: int) -> Instance:
        sets = [(v, *rng.sample(range(n, 2 * n), 9)) for v in range(n)]
        return wb.instance("set-cover", sets, weight=[rng.randint(1, 100) for _ in sets])

    small, large = (timed(wb.solve, instance(n), "greedy-set-cover") for n in (20_000, 200_000))
    yield row("greedy-set-cover, 2 million entries", large, "a tenth as many", small, ratio=25)


def _certificate() -> Row:
    grid = wb.instance("dominating-set", "grid:6x6")

    def certify_and_check() -> bool:
        with tempfile.TemporaryDirectory() as folder:
            certify(result := wb.solve(grid), folder)
            return result.value == 10 and not certificate_faults(folder)

    ours, peer = timed(certify_and_check), timed(wb.solve, grid, "cpsat")
    name = "6x6 grid's domination number, certified and checked"
    return row(name, ours, "cpsat, without a proof", peer, seconds=60, correct=ours.value)
