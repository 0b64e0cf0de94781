from fractions import Fraction
from random import Random

import pytest

import workbench as wb
from approx.packing.layering_ptas import layering_ptas


def test_its_own_instances_are_really_cut_and_stay_within_the_ratio():
    rng, cut, short = Random(0), 0, 0
    for _ in range(150):
        instance, epsilon = layering_ptas.instances(rng), Fraction(1, rng.randint(1, 4))
        found = wb.solve(instance, "layering-ptas", epsilon=epsilon)
        optimum = wb.solve(instance, "treewidth-dp").value
        assert found.value <= optimum <= (1 + epsilon) * found.value
        cut += "slices cut" in found.traits
        short += found.value < optimum
    assert cut > 100
    assert short > 50


@pytest.mark.parametrize("k", [1, 2, 5])
def test_the_ratio_is_reached_on_a_path_that_could_be_taken_whole(k):
    path = wb.instance("pdbep", f"path:{3 * (k + 1) + 1}", capacity=2)
    assert wb.solve(path, "layering-ptas", epsilon=Fraction(1, k)).value == 3 * k


def test_with_fewer_layers_than_a_slice_has_it_is_exact():
    instance = wb.instance("pdbep", "petersen", capacity=2)
    found = wb.solve(instance, "layering-ptas", epsilon=Fraction(1, 10**12))
    assert (found.value, found.traits) == (wb.solve(instance, "enumeration").value, frozenset())


def test_a_wide_slice_is_refused_with_its_width():
    with pytest.raises(wb.RefusedError, match=r"a slice is too wide.*width 29"):
        wb.solve(wb.instance("pep", "complete:30"), "layering-ptas")
