"""The one engine behind `verify`, `hunt` and `audit`.

It opens with the stored cases, every smallest graph and some Hypothesis draws. Then it goes round:
fresh instances from the families, annealing from the most promising ones, more of the sweep.
Every choice follows from the seed, and none from the clock, which only says when to stop.
"""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from importlib import import_module
from itertools import count, islice
from random import Random

from exact.core.instance import Instance
from workbench.lab import cases, families
from workbench.lab.moves import enlarged, neighbour
from workbench.lab.shrink import complexity, shrink
from workbench.lab.tally import Tally
from workbench.lab.trial import Case, Measure, Subject, Trial

#: Failures that come in degrees, so that a search goes on after one to find the worst.
_GRADED = ("ratio", "lp-ratio", "overload")
_SHRINK_SECONDS = 20.0


@dataclass(frozen=True)
class Effort:
    """How long a search goes on.

    Its opening may use up `grace` instead of `seconds`. After a violation it goes on for at most
    `afterwards`. `hunting` asks for the worst case of a measure, simplified. A `brief` opening is
    for one of many searches behind a single verdict.
    """

    seed: int
    seconds: float
    instances: int | None = None
    grace: float = math.inf
    afterwards: float = math.inf
    hunting: Measure | None = None
    brief: bool = False
    stored: bool = True


class _StopError(Exception):
    pass


def search(
    subject: Subject, effort: Effort, tick: Callable[[Tally, float], None] | None = None
) -> Tally:
    """Search for a failure and for the worst case. On Ctrl-C, return what there is."""
    _warm_up()
    engine = _Engine(subject, effort, tick)
    try:
        with suppress(_StopError):
            engine.explore()
        engine.conclude()
    except KeyboardInterrupt:
        engine.tally.interrupted = True
    finally:
        subject.close()
    engine.tally.seconds = time.monotonic() - engine.start
    return engine.tally


def _warm_up() -> None:
    """Load what every search needs, before its clock starts."""
    import_module("workbench.lab.draws")
    families.all_graphs(0)
    cases.stored()


def judge_once(subject: Subject, case: Case) -> Tally:
    """Judge one case as it is."""
    tally = Tally(opened=True)
    try:
        trial = subject.judge(case)
        tally.record(trial)
        tally.finding = subject.confirm(trial) if trial.failure else None
    finally:
        subject.close()
    return tally


class _Engine:
    def __init__(
        self, subject: Subject, effort: Effort, tick: Callable[[Tally, float], None] | None
    ):
        self.subject, self.space, self.effort, self.tick = subject, subject.space, effort, tick
        self.rng, self.tally = Random(effort.seed), Tally()
        self.start = self.ticked = time.monotonic()
        self.seconds = effort.seconds * (0.95 if effort.hunting else 1)
        #: For each aim, the best trial of each order: small bad cases must not be forgotten.
        self.elite: dict[tuple[Measure, bool], dict[int, tuple[float, Trial]]] = {}
        self.shrinks = self.misses = 0

    # Trying cases.

    def check_time(self) -> None:
        now = time.monotonic()
        if self.tick and now > self.ticked + 0.2:
            self.ticked = now
            tried = self.tally.states.total() / (self.effort.instances or math.inf)
            self.tick(self.tally, min(1.0, max(tried, (now - self.start) / self.seconds)))
        allowed = self.seconds if self.tally.opened or self.tally.finding else self.effort.grace
        if now - self.start > allowed:
            raise _StopError

    def attempt(self, case: Case) -> Trial:
        self.check_time()
        trial = self.subject.judge(case)
        self.tally.record(trial)
        self.misses = 0
        if trial.state == "checked":
            for measure in dict.fromkeys(("ratio", *self.subject.aims)):
                for relative in (False, True):
                    score, niches = _score(trial, measure, relative), self.niches(measure, relative)
                    if score > niches.get(trial.instance.n, (0,))[0]:
                        niches[trial.instance.n] = score, trial
        if trial.failure:
            self.found(trial)
        if self.effort.instances and self.tally.states.total() >= self.effort.instances:
            self.tally.opened = True
            raise _StopError
        return trial

    def niches(self, measure: Measure, relative: bool) -> dict[int, tuple[float, Trial]]:
        return self.elite.setdefault((measure, relative), {})

    def found(self, trial: Trial) -> None:
        """Shrink a failure, if it is the first or may lead to a smaller witness."""
        known, graded = self.tally.finding, trial.failure in _GRADED
        if known is None:
            self.seconds = min(self.seconds, time.monotonic() - self.start + self.effort.afterwards)
        elif graded and complexity(trial.instance)[:2] >= complexity(known.instance)[:2]:
            self.shrinks += 1
            if self.shrinks % 50 or self.shrinks > 500:
                return
        self.tally.finding = known or trial
        self.subject.hurry(True)
        small = shrink(self.subject, trial, lambda t: t.failure == trial.failure, _SHRINK_SECONDS)
        self.subject.hurry(False)
        if trial.failure == "timeout" and small is not trial:
            small = small if self.subject.judge(small.case).failure == "timeout" else trial
        self.tally.note_measures(small)
        if known is None or not graded or complexity(small.instance) < complexity(known.instance):
            self.tally.finding = small
        if not graded or math.inf in trial.measures.values():
            raise _StopError

    def offer(self, instance: Instance | None, budget: float) -> float:
        """Try a generated instance if it is affordable, and say what that cost."""
        cost = math.inf if instance is None else self.subject.cost(instance)
        if instance is None or cost > budget:
            self.check_time()
            self.misses += 1
            if self.misses > 20_000:
                self.tally.opened = True
                raise _StopError
            return 0.1
        self.attempt(self.subject.vary(instance, self.rng))
        return cost

    # The stages.

    def explore(self) -> None:
        brief = self.effort.brief
        for case in self.subject.examples():
            self.attempt(case)
        for _, case in cases.stored_for(self.space.problem) if self.effort.stored else ():
            if self.subject.stores(case.instance) and not (
                brief and self.subject.cost(case.instance) > 5
            ):
                seed = None if self.effort.hunting else case.seed
                self.attempt(self.subject.plain(case.instance)._replace(seed=seed))
        sweep = self.sweep(pause=2 if brief else 4)
        while next(sweep, False):
            pass
        self.draw_with_hypothesis(3 if brief else 12)
        self.sample(8 if brief else 25, budget=6)
        self.tally.opened = True
        for turn in count(1):
            for _ in islice(sweep, 40 if turn < 6 else 100):
                pass
            self.sample(min(100 * turn, 300), budget=self.budget())
            for _ in range(min(turn, 4)) if self.subject.aims else ():
                self.anneal(turn)
                self.grow(turn)
            if self.subject.sharpens:
                self.scout(turn)
            if turn % 8 == 1:
                self.draw_with_hypothesis(20)

    def sweep(self, pause: int) -> Iterator[bool]:
        """Every graph up to 7 vertices, one at each step, with a False after the order `pause`."""
        if self.space.problem.structure == "none":
            return
        complete = True
        for n in range(min(7, self.space.vertices) + 1):
            for instance in self.space.plain(n):
                if self.subject.cost(instance) > 20:
                    complete = False
                else:
                    complete &= self.attempt(self.subject.plain(instance)).state != "undecided"
                    yield True
            if complete and self.space.edges >= n * (n - 1) // 2:
                self.tally.swept = n
            if n == pause:
                yield False

    def draw_with_hypothesis(self, count: int) -> None:
        from workbench.lab.draws import examples

        for instance in examples(self.space, count, self.rng.getrandbits(32)):
            self.offer(instance, 20)

    def budget(self) -> float:
        """The most that one instance may cost in the next stage: mostly little."""
        return self.rng.choice((1.3, 1.3, 2, 2, 2, 5, 5, 10, 20, 60))

    def order(self) -> int:
        most = self.space.vertices
        return min(
            most, self.rng.randint(3, 9) if self.rng.random() < 0.7 else self.rng.randint(1, most)
        )

    def sample(self, work: float, budget: float) -> None:
        while work > 0:
            if self.space.special and self.rng.random() < 0.2:
                instance = self.space.special(self.rng)
                work -= min(10, self.offer(instance if self.space.takes(instance) else None, 1e9))
            else:
                work -= self.offer(self.space.draw(self.rng, self.order()), budget)

    def anneal(self, turn: int) -> None:
        rng, measure = self.rng, self.rng.choice(self.subject.aims)
        relative = not self.effort.hunting and rng.random() < 0.7
        budget, most = self.budget(), self.space.vertices
        if self.tally.finding and rng.random() < 0.3:
            most = self.tally.finding.instance.n - 1
        current = self.promising(measure, relative, most) if rng.random() < 0.65 else None
        if rng.random() < 0.5:
            most = min(most, rng.randint(5, 12))
        if current is not None:
            budget = max(budget, min(60, self.subject.cost(current.instance)))
            most = max(most, current.instance.n)
        else:
            fresh = self.space.draw(rng, min(most, self.order()))
            if fresh is None or self.subject.cost(fresh) > budget:
                return
            current = self.attempt(self.subject.vary(fresh, rng))
        score = top = _score(current, measure, relative)
        peak, heat = current, rng.choice((0.01, 0.03, 0.06, 0.12))
        work = total = min(150 * turn, rng.choice((500, 1000, 2500))) * math.sqrt(budget)
        while work > 0:
            moved = neighbour(self.space, current.instance, rng)
            cost = math.inf if moved is None or moved.n > most else self.subject.cost(moved)
            if moved is None or cost > budget:
                work -= self.offer(None, budget)
                continue
            work -= cost
            case = current.case._replace(instance=moved)
            trial = self.attempt(self.subject.vary(moved, rng) if rng.random() < 0.03 else case)
            new, temperature = _score(trial, measure, relative), heat * (0.03 + work / total) ** 2
            if new >= score or (work > 0 and rng.random() < math.exp((new - score) / temperature)):
                current, score = trial, new
                if score >= top:
                    peak, top = current, score
        self.climb(peak, 3)

    def climb(self, trial: Trial, rounds: int) -> Trial:
        """Jump to the worst weights on which the algorithm decides as it did, while that helps."""
        for _ in range(rounds if self.subject.sharpens and trial.state == "checked" else 0):
            fitted = (x for x in self.subject.sharpen(trial) if self.space.admits(x))
            trials = [self.attempt(trial.case._replace(instance=x)) for x in fitted]
            best = max([trial, *trials], key=lambda t: _score(t, "ratio", False))
            if best is trial:
                break
            trial = best
        return trial

    def scout(self, turn: int) -> None:
        """Fresh graphs, each with its weights climbed."""
        budget = self.budget()
        for _ in range(min(5 * turn, 15)):
            fresh = self.space.draw(self.rng, self.order())
            if fresh is not None and self.subject.cost(fresh) <= budget:
                self.climb(self.attempt(self.subject.vary(fresh, self.rng)), 2)

    def grow(self, turn: int) -> None:
        """Add to a bad instance for as long as that makes it worse."""
        rng, measure = self.rng, self.rng.choice(self.subject.aims)
        relative = not self.effort.hunting and rng.random() < 0.3
        current = self.promising(measure, relative, rng.choice((4, 6, 9, 99, 99, 99)))
        patience = left = min(10.0 * turn, 25.0)
        while current is not None and left > 0:
            moved = (enlarged if rng.random() < 0.8 else neighbour)(
                self.space, current.instance, rng
            )
            cost = math.inf if moved is None else self.subject.cost(moved)
            left -= 1 + min(cost, 60) / 30 if moved else 0.5
            if moved is not None and cost <= 60:
                trial = self.climb(self.attempt(current.case._replace(instance=moved)), 1)
                if _score(trial, measure, relative) > _score(current, measure, relative) + 0.002:
                    current, left = trial, patience

    def promising(self, measure: Measure, relative: bool, most: int) -> Trial | None:
        """One of the best trials so far, with at most so many vertices."""
        niches = self.niches(measure, relative)
        ranked = sorted((pair for n, pair in niches.items() if n <= most), key=lambda p: -p[0])
        return ranked[min(len(ranked) - 1, int(self.rng.expovariate(0.4)))][1] if ranked else None

    def conclude(self) -> None:
        tally, measure = self.tally, self.effort.hunting
        if measure in tally.worst and measure is not None:
            record = tally.worst[measure].measures[measure]
            tally.worst[measure] = shrink(
                self.subject,
                tally.worst[measure],
                lambda trial: trial.state == "checked" and trial.measures.get(measure, 0) >= record,
                min(_SHRINK_SECONDS, max(0.3, self.effort.seconds / 20)),
            )
            tally.worst[measure] = self.subject.confirm(tally.worst[measure])
        if tally.finding:
            tally.finding = self.subject.confirm(tally.finding)


def _score(trial: Trial, measure: Measure, relative: bool) -> float:
    """The logarithm of a measure or, if relative, the share of its allowance that it uses."""
    value = trial.measures.get(measure) if trial.state == "checked" else None
    if value is None:
        return -1.0
    score = math.log(min(1e30, max(0.5, value)))
    limit = trial.limits.get(measure, 1)
    return score / math.log(limit) if relative and limit > 1 + 1e-9 else score
