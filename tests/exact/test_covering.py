from concurrent.futures import ThreadPoolExecutor
from random import Random

import pytest

from exact.core.budget import OutOfTimeError, budget
from exact.covering import cores
from exact.covering.cores import CoreSearch
from exact.covering.cover import Cover
from exact.covering.record import Record
from exact.covering.reduction import RULES, Kernel
from exact.covering.swaps import SwapSearch


def random_cover(rng, most=9):
    n, weights = (
        rng.randint(1, most),
        rng.choice([[1], [1, 2], [0, 1, 2, 3, 7], [2**70, 2**70 + 1]]),
    )
    sizes = rng.choice([[2], [2, 2, 3], [1, 2, 3, 4]])
    rows = [rng.sample(range(n), min(n, rng.choice(sizes))) for _ in range(rng.randint(0, 2 * n))]
    return Cover(rows, [rng.choice(weights) for _ in range(n)])


def torus(n):
    steps = ((0, 0), (1, 0), (-1, 0), (0, 1), (0, -1))
    cells = [(x, y) for x in range(n) for y in range(n)]
    rows = [[(x + dx) % n * n + (y + dy) % n for dx, dy in steps] for x, y in cells]
    return Cover(rows, [1] * n * n)


def meets(cover, chosen):
    return all(set(row) & set(chosen) for row in cover.rows)


def solutions(cover):
    n, masks = len(cover.weights), [sum(1 << column for column in row) for row in cover.rows]
    feasible = (subset for subset in range(2**n) if all(subset & mask for mask in masks))
    return [[column for column in range(n) if subset >> column & 1] for subset in feasible]


def optimum(cover):
    return min(map(cover.cost, solutions(cover)))


@pytest.mark.parametrize(
    "rules",
    [*([rule] for rule in RULES), RULES],
    ids=lambda r: r[0].__name__ if not r[1:] else "all",
)
def test_a_rule_keeps_the_optimum_and_lifts_every_solution(rules):
    rng, shrunk = Random(0), 0
    for _ in range(400):
        cover = random_cover(rng, 8)
        kernel = Kernel(cover, rules)
        assert kernel.offset + optimum(kernel.cover) == optimum(cover), cover
        for chosen in solutions(kernel.cover)[:20]:
            lifted = kernel.lift(chosen)
            assert meets(cover, lifted)
            assert cover.cost(lifted) <= kernel.offset + kernel.cover.cost(chosen)
        shrunk += sum(map(len, kernel.cover.rows)) < sum(map(len, cover.rows))
    assert shrunk > 20


def test_the_optima_of_the_components_add_up():
    rng = Random(1)
    for _ in range(200):
        cover = random_cover(rng)
        assert sum(optimum(part) for part, _ in cover.components()) == optimum(cover)
    assert [columns for _, columns in Cover([(0, 2), (3,)], [1] * 4).components()] == [[3], [0, 2]]


@pytest.mark.parametrize("window", [4, 400])
def test_the_core_search_proves_the_optimum_whatever_the_weights(window, monkeypatch):
    monkeypatch.setattr(cores, "_WINDOW", window)
    rng = Random(window)
    with ThreadPoolExecutor(1) as thread:
        for _ in range(400):
            cover = random_cover(rng, 11)
            record = Record(cover)
            record.bound = 0
            thread.submit(CoreSearch(record).run).result()
            assert meets(cover, record.chosen)
            assert record.bound == cover.cost(record.chosen) == optimum(cover), cover


def test_a_stalled_search_gets_its_models_from_a_new_solver(monkeypatch):
    monkeypatch.setattr(cores, "_CONFLICTS", 1)
    monkeypatch.setattr(cores, "_PATIENCE", 2)
    record = Record(torus(7))
    with ThreadPoolExecutor(1) as thread:
        thread.submit(CoreSearch(record).run).result()
    assert record.bound == len(record.chosen) == 12
    assert meets(record.cover, record.chosen)


def test_the_swap_search_finds_a_perfect_code_of_the_torus():
    record = Record(torus(10))
    record.prove(20)
    assert record.cost > 20
    with budget(30):
        SwapSearch(record).run()
    assert len(record.chosen) == 20
    assert meets(record.cover, record.chosen)


def test_the_swap_search_cannot_go_below_the_optimum():
    rng = Random(2)
    for _ in range(100):
        cover = random_cover(rng)
        record = Record(cover._replace(weights=[1] * len(cover.weights)))
        if cover.rows:
            record.bound = 0
            with pytest.raises(OutOfTimeError), budget(0.002):
                SwapSearch(record).run()
            assert meets(cover, record.chosen)
