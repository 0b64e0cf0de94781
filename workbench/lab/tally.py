"""What a search saw."""

import math
from collections import Counter
from dataclasses import dataclass, field

from exact.core.numbers import Ratio
from workbench.lab.shrink import complexity
from workbench.lab.trial import Measure, Trial


@dataclass
class Tally:
    """`swept` is the order up to which every graph was tried.

    A `telling` instance has an edge or, without a graph, anything to choose. Conditions that
    contradict each other still leave edgeless graphs, on which a claim holds and shows nothing.
    """

    states: Counter[str] = field(default_factory=Counter)
    traits: Counter[str] = field(default_factory=Counter)
    #: How many instances had each ratio, to two decimals.
    ratios: Counter[float] = field(default_factory=Counter)
    worst: dict[Measure, Trial] = field(default_factory=dict)
    finding: Trial | None = None
    undecided: Trial | None = None
    telling: int = 0
    opened: bool = False
    swept: int | None = None
    interrupted: bool = False
    seconds: float = 0.0

    def record(self, trial: Trial) -> None:
        """Count a trial, and keep it if it is the worst so far or the simplest such."""
        self.states[trial.state] += 1
        if trial.state == "undecided":
            self.undecided = self.undecided or trial
        elif trial.state == "checked":
            instance, problem = trial.instance, trial.instance.problem
            self.telling += bool(
                problem.size(instance) if problem.structure == "none" else instance.m
            )
            for trait in trial.traits:
                self.traits[trait] += 1
            if (ratio := trial.measures.get("ratio")) is not None:
                self.ratios[_rounded(ratio)] += 1
            self.note_measures(trial)

    def note_measures(self, trial: Trial) -> None:
        """Keep a trial in `worst` for each measure in which it leads."""
        for measure in trial.measures:
            old = self.worst.get(measure)
            if old is None or _leads(trial, old, measure):
                self.worst[measure] = trial

    def absorb(self, other: "Tally") -> None:
        """Add what another search of the same claim saw."""
        self.states += other.states
        self.seconds += other.seconds
        self.telling += other.telling
        self.traits += other.traits
        self.ratios += other.ratios
        for trial in other.worst.values():
            self.note_measures(trial)
        findings = filter(None, (self.finding, other.finding))
        self.finding = min(findings, key=lambda trial: complexity(trial.instance), default=None)
        self.undecided = self.undecided or other.undecided
        self.opened &= other.opened
        self.interrupted |= other.interrupted
        self.swept = (
            None if self.swept is None or other.swept is None else min(self.swept, other.swept)
        )


def _rounded(ratio: Ratio) -> float:
    try:
        return round(float(ratio), 2)
    except OverflowError:
        return math.inf


def _leads(trial: Trial, old: Trial, measure: Measure) -> bool:
    new, record = trial.measures[measure], old.measures[measure]
    if new == record:
        return trial.instance.n + trial.instance.m < old.instance.n + old.instance.m
    return new > record
