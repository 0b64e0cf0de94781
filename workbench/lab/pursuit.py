"""One round of a search: fresh instances, and the ways of making a bad one worse."""

import math
from random import Random
from typing import NamedTuple

from workbench.lab.ledger import Ledger, badness
from workbench.lab.moves import enlarged, neighbour
from workbench.lab.trial import Trial

#: A smaller rise in badness is no progress.
_NOTICEABLE = 0.002
#: What annealing charges for a vertex or an edge, so that it sheds those that add nothing.
_BALLAST = 0.0005


class _Start(NamedTuple):
    """A fresh instance, with the seed and the order from which it was drawn."""

    recipe: int
    n: int
    climbed: bool
    trial: Trial


class Round:
    """It aims at one measure. Later rounds are longer, and take on dearer instances."""

    def __init__(self, ledger: Ledger, turn: int) -> None:
        self.ledger, self.turn, self.rng = ledger, turn, ledger.rng
        self.subject, self.space = ledger.subject, ledger.subject.space
        self.measure = self.rng.choice(self.subject.aims or ("ratio",))
        self.relative = not ledger.effort.hunting and self.rng.random() < 0.5
        #: The most that one instance may cost. From 50 on its optimum needs a solver.
        self.dearest = min(60, 8 * turn)

    def badness(self, trial: Trial | None) -> float:
        return badness(trial, self.measure, self.relative) if trial else -1.0

    def budget(self) -> float:
        """The most that one instance may cost in the next stage: mostly little."""
        return min(self.dearest, self.rng.choice((1.3, 1.3, 2, 2, 2, 5, 5, 10, 20, 60)))

    def play(self) -> None:
        """Work on the worst fresh instances, and then on the worst so far."""
        starts = self.sample(min(100 * self.turn, 300), self.budget())
        if not self.subject.aims:
            return
        starts += self.scout() if self.subject.sharpens else []
        starts.sort(key=lambda start: -self.badness(start.trial))
        for start in starts[:4]:
            self.scale(start)
        # Many short runs and a few longer ones, so that no one local optimum takes all the time.
        field = [start.trial for start in starts[: 6 * min(self.turn, 2)]]
        for steps in (25, 80, 250):
            field = [self.anneal(trial, steps) for trial in field]
            field = sorted(field, key=self.badness, reverse=True)[: max(1, len(field) // 3)]
        for trial in field:
            self.grow(trial)
        for _ in range(min(self.turn, 2)):
            finding, most = self.ledger.tally.finding, self.space.vertices
            if finding and self.rng.random() < 0.3:
                most = finding.instance.n - 1
            if known := self.promising(most):
                self.anneal(known, min(150 * self.turn, self.rng.choice((200, 400, 1000))), most)
            if known := self.promising(self.rng.choice((4, 6, 9, *[self.space.vertices] * 3))):
                self.grow(known)

    # Fresh instances.

    def order(self) -> int:
        rng, most = self.rng, self.space.vertices
        return min(most, rng.randint(3, 9) if rng.random() < 0.7 else rng.randint(1, max(1, most)))

    def follow(self, recipe: int, n: int, budget: float, climbing: bool) -> _Start | None:
        """The instance that a recipe gives at an order, if there is one and it is affordable."""
        rng = Random(recipe)
        drawn = self.space.draw(rng, n)
        if not self.ledger.affords(drawn, budget):
            return None
        trial = self.ledger.attempt(self.subject.vary(drawn, rng))
        if climbing and trial.best is not None:
            trial = self.climb(self.lured(trial, Random(~recipe % 2**32)), 2)
        return _Start(recipe, n, climbing, trial)

    def sample(self, work: float, budget: float) -> list[_Start]:
        starts, rng, space = [], self.rng, self.space
        while work > 0:
            if space.special and rng.random() < 0.2:
                instance = space.special(rng)
                work -= min(10, self.ledger.offer(instance if space.takes(instance) else None, 1e9))
            elif start := self.follow(rng.getrandbits(32), self.order(), budget, False):
                starts.append(start)
                work -= self.subject.cost(start.trial.instance)
            else:
                work -= 0.1
        return starts

    def scout(self) -> list[_Start]:
        """Fresh graphs, each with its weights climbed."""
        budget, recipes = self.budget(), range(min(15 * self.turn, 30))
        drawn = (self.follow(self.rng.getrandbits(32), self.order(), budget, True) for _ in recipes)
        return list(filter(None, drawn))

    def lured(self, trial: Trial, rng: Random) -> Trial:
        """Mostly, weights that lure an algorithm away from the optimum for equal weights."""
        instance, lure = trial.instance, rng.choice((0, 1.01, 3, 100))
        equal = instance.replace(weight=[1] * len(instance.weight))
        if not lure or not self.space.admits(equal):
            return trial
        best = self.ledger.attempt(trial.case._replace(instance=equal)).best or ()
        minimise = instance.problem.goal == "min"
        factors = (lure if (i in best) == minimise else 1 for i in range(len(instance.weight)))
        lured = instance.replace(weight=[round(1000 * x) + rng.randrange(3) for x in factors])
        if not self.space.admits(lured):
            return trial
        return self.ledger.attempt(trial.case._replace(instance=lured))

    # Making a bad instance worse.

    def promising(self, most: int) -> Trial | None:
        """One of the worst trials so far, with at most so many vertices."""
        front: list[tuple[float, Trial]] = []
        for n, pair in sorted(self.ledger.niches(self.measure, self.relative).items()):
            # One that is no worse than a smaller one is mostly that one with idle parts.
            if n <= most and (not front or pair[0] > front[-1][0] + _NOTICEABLE):
                front.append(pair)
        return front[-min(len(front), 1 + int(self.rng.expovariate(0.4)))][1] if front else None

    def scale(self, start: _Start) -> None:
        """Follow a recipe to larger orders for as long as that makes it worse."""
        top, misses = self.badness(start.trial), 0
        for n in range(start.n + 1, self.space.vertices + 1):
            larger = self.follow(start.recipe, n, self.dearest, start.climbed)
            score = self.badness(larger and larger.trial)
            top, misses = (score, 0) if score > top + _NOTICEABLE else (top, misses + 1)
            if misses > 3:
                return

    def anneal(self, current: Trial, steps: float, most: float = math.inf) -> Trial:
        rng, subject = self.rng, self.subject
        budget = max(self.budget(), min(self.dearest, subject.cost(current.instance)))
        if rng.random() < 0.5:
            most = min(most, max(current.instance.n + 1, rng.randint(5, 12)))

        def worth(trial: Trial) -> float:
            return self.badness(trial) - _BALLAST * (trial.instance.n + trial.instance.m)

        score = top = worth(current)
        peak, heat = current, rng.choice((0.01, 0.03, 0.06, 0.12, 0.2))
        work = total = steps * math.sqrt(budget)
        while work > 0:
            moved = neighbour(self.space, current.instance, rng)
            moved = moved if moved and moved.n <= most else None
            if not self.ledger.affords(moved, budget):
                work -= 0.1
                continue
            work -= subject.cost(moved)
            case = current.case._replace(instance=moved)
            trial = self.ledger.attempt(subject.vary(moved, rng) if rng.random() < 0.03 else case)
            if rng.random() < 0.03 and subject.sharpens:
                trial, work = self.climb(trial, 1), work - 5
            new, temperature = worth(trial), heat * (0.03 + work / total) ** 2
            if new >= score or (work > 0 and rng.random() < math.exp((new - score) / temperature)):
                current, score = trial, new
                if score >= top:
                    peak, top = current, score
        return self.climb(peak, 3)

    def climb(self, trial: Trial, jumps: int) -> Trial:
        """Jump to the worst weights on which the algorithm decides as it did, while that helps."""
        for _ in range(jumps if self.subject.sharpens and trial.state == "checked" else 0):
            before = badness(trial, "ratio", False)
            for instance in filter(self.space.admits, self.subject.sharpen(trial)):
                jumped = self.ledger.attempt(trial.case._replace(instance=instance))
                if badness(jumped, "ratio", False) > before:
                    trial = jumped
                    break
            else:
                break
        return trial

    def grow(self, current: Trial) -> None:
        """Add to a bad instance for as long as that makes it worse."""
        patience = left = min(10.0 * self.turn, 25.0)
        while left > 0:
            move = enlarged if self.rng.random() < 0.8 else neighbour
            moved = move(self.space, current.instance, self.rng)
            cost = math.inf if moved is None else self.subject.cost(moved)
            left -= 1 + min(cost, 60) / 30 if moved else 0.5
            if moved is not None and cost <= self.dearest:
                trial = self.climb(self.ledger.attempt(current.case._replace(instance=moved)), 1)
                if self.badness(trial) > self.badness(current) + _NOTICEABLE:
                    current, left = trial, patience
