import time

from benchmarks.harness import Measure, isolated, row
from benchmarks.report import spliced


def test_a_target_is_met_only_if_every_limit_holds_and_the_answer_is_right():
    ours, peer = Measure(2.0, megabytes=100), Measure(4.0)
    assert row("w", ours, "peer", peer, seconds=2, megabytes=100, ratio=0.5).met
    for missed in ({"seconds": 1}, {"megabytes": 99}, {"ratio": 0.4}, {"correct": False}):
        assert row("w", ours, "peer", peer, **missed).met is False
    assert row("w", Measure(1, finished=False), seconds=5).met is False
    assert row("w", ours).met is None


def test_an_isolated_call_returns_its_value_or_ends_at_the_limit():
    assert isolated(pow, 2, 10).value == 1024
    assert not isolated(time.sleep, 60, limit=0.1).finished


def test_writing_a_section_leaves_the_others_alone():
    page = spliced(spliced("# Title\n", "a", "old"), "b", "kept")
    assert spliced(page, "a", "new") == page.replace("old", "new")
