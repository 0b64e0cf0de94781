"""DOMINATE, COVER, HYPER and PACK on the instances where their analysis is tight."""

from fractions import Fraction
from itertools import combinations

import pytest

import workbench as wb
from exact.core.errors import RefusedError
from tests.support import ROOT

CASES = ROOT / "tests" / "cases"


@pytest.mark.parametrize(
    ("graph", "fields", "f", "ratio", "theorem"),
    [
        ("cycle:3", {"demand": [0, 1, 1]}, None, Fraction(8, 3), 1),
        ("cycle:3", {"demand": [0, 2, 5]}, None, Fraction(16, 7), 1),
        ("cycle:3", {"demand": [1, 2, 2]}, None, Fraction(12, 5), 2),
        ("cycle:3", {"demand": [2, 3, 3]}, None, Fraction(20, 9), 2),
        ("cycle:4", {"demand": [0, 1, 2, 3]}, None, 2, 3),
        ("cycle:3", {}, None, Fraction(21, 10), 4),
        ("cycle:3", {"demand": 2}, 5, 2, 4),
        ("cycle:3", {"demand": 2, "copies": 2}, None, Fraction(8, 3), 5),
        ("cycle:3", {"copies": 2}, 3, 3, 5),
        ("cycle:4", {"copies": 2}, None, 2, 6),
    ],
)
def test_dominate_reports_the_strongest_theorem(graph, fields, f, ratio, theorem):
    guarantee = wb.solve(wb.instance("eds", graph, **fields), "dominate", f=f).guarantee
    assert guarantee.ratio == ratio
    assert guarantee.source.endswith(f"Theorem {theorem}")


def test_an_f_below_the_theorem_s_gives_no_guarantee_and_one_below_feasibility_is_refused():
    triangle = wb.instance("eds", "cycle:3", copies=1)
    assert wb.solve(triangle, "dominate", f="5/2").guarantee is None
    with pytest.raises(RefusedError, match="at least 2"):
        wb.solve(triangle, "dominate", f="3/2")
    whole = wb.instance("subset-edge-cover", "cycle:3", copies=1, subsets=[[0, 1, 2]])
    assert wb.solve(whole, "cover").guarantee.ratio == 4
    assert wb.solve(whole, "cover", f=3).guarantee is None
    with pytest.raises(RefusedError, match="at least 3"):
        wb.solve(whole, "cover", f=2)


def test_cyclic_ties_on_k5_reach_21_tenths_of_the_lp():
    edges = [(v, (v + step) % 5) for v in range(5) for step in (1, 2)]
    result = wb.solve(wb.instance("eds", edges), "dominate")
    assert result.value / result.bound == Fraction(21, 10)


def test_some_seed_reaches_8_thirds_of_the_lp_on_three_triangles():
    edges = list(combinations(range(9), 2))
    inner = [u // 3 == v // 3 for u, v in edges]
    weight, demand = [1 if i else 100 for i in inner], [0 if i else 1 for i in inner]
    instance = wb.instance("eds", edges, weight=weight, demand=demand)
    results = [wb.solve(instance, "dominate", seed=seed) for seed in range(5)]
    assert max(result.value / result.bound for result in results) == Fraction(8, 3)


def test_finite_copies_exceed_the_factor_of_uniform_demands():
    instance = wb.read(CASES / "dominate-finite-copies.json")
    result = wb.solve(instance, "dominate")
    assert (result.value, result.guarantee.ratio) == (23, Fraction(8, 3))
    assert "saturated edges" in result.traits
    assert len({wb.solve(instance, "dominate", seed=seed).value for seed in range(8)}) > 1


def test_pack_reaches_9_halves_of_the_lp():
    result = wb.solve(wb.read(CASES / "pack-triangle.json"), "pack")
    assert (result.value, result.bound) == (1, Fraction(9, 2))
    assert result.guarantee.ratio == Fraction(9, 2)


def test_pack_promises_nothing_with_a_limit_of_one_and_survives_limits_of_zero():
    assert (
        wb.solve(wb.instance("edge-packing", "path:4", limit=[4, 1, 4]), "pack").guarantee is None
    )
    result = wb.solve(wb.instance("edge-packing", "path:4", limit=0), "pack")
    assert (result.value, result.bound) == (0, 0)


def test_greedy_set_cover_pays_the_harmonic_number_on_the_classic_instance():
    sets = [(0,), (1,), (2,), (3,), (0, 1, 2, 3)]
    instance = wb.instance("set-cover", sets, weight=[1, "1/2", "1/3", "1/4", 1])
    result = wb.solve(instance, "greedy-set-cover")
    assert result.value == result.guarantee.ratio == Fraction(25, 12)
    assert result.bound == 1


def test_the_two_algorithms_for_hyperedges_report_their_own_ratios():
    instance = wb.instance("heds", [(0, 1, 2), (2, 3, 4), (4, 5, 0), (0, 6)])
    assert wb.solve(instance, "hyper").guarantee.ratio == Fraction(11, 2)
    assert wb.solve(instance, "heds-greedy").guarantee.ratio == Fraction(25, 12)


def test_huge_demands_and_weights_stay_exact():
    instance = wb.instance("eds", "cycle:5", demand=3 * 10**20 + 1, weight=2**62 + 1)
    result = wb.solve(instance, "dominate")
    assert result.bound == Fraction(5 * (3 * 10**20 + 1) * (2**62 + 1), 3)
    assert result.bound < result.value <= 2 * result.bound
