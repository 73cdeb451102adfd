"""Take a few trains around a conflict out of the schedule, put them back one by one, and keep what is better.

Early on, a somewhat worse schedule is kept too, which lets the search leave one that no small change improves.
"""

import math
import time
from random import Random
from typing import Final

from dispatch.analysis.optimize.search.insertion import Inserter, book, unbook
from dispatch.analysis.optimize.search.jobs import FOREVER, Job, Path
from dispatch.analysis.optimize.search.schedule import Schedule, earliest, order_of

MOST_MOVED: Final = 6


class Annealer:
    def __init__(self, jobs: list[Job], start: Schedule, seed: int) -> None:
        self.jobs = jobs
        self.current = self.best = start
        self.dice = Random(seed)
        self.movable = [number for number, job in enumerate(jobs) if job.movable]
        self.tries = 0

    def cool(self, hottest: float, coldest: float, seconds: float, most_tries: int, floor: int) -> None:
        """Until the time or the tries are used up, or the cost is down to `floor`."""
        started = time.monotonic()
        while self.best.cost > floor:
            share = max((time.monotonic() - started) / seconds, self.tries / most_tries)
            if share >= 1:
                return
            self.tries += 1
            temperature = hottest * (coldest / hottest) ** share
            allowed = self.current.cost - int(temperature * math.log(1 - self.dice.random()))
            changed = self._reinserted(self._chosen(), allowed)
            if changed is not None and changed.cost <= allowed:
                self.current = changed
                if changed.cost < self.best.cost:
                    self.best = changed

    def _pick(self, count: int) -> int:
        return int(self.dice.random() * count)

    def _chosen(self) -> list[int]:
        """Jobs that wait for each other, or come one after the other somewhere; in the order of going back."""
        waits = self.current.waits
        if waits and self.dice.random() < 0.7:
            chosen = list(waits[self._pick(len(waits))])
        else:
            chosen = [self.movable[self._pick(len(self.movable))]]
        for _ in range(self._pick(MOST_MOVED if self.dice.random() < 0.9 else 3 * MOST_MOVED)):
            job = chosen[self._pick(len(chosen))]
            related = [one if other == job else other for one, other in waits if job in (one, other)]
            other = related[self._pick(len(related))] if related and self.dice.random() > 0.6 else self._neighbour(job)
            if other not in chosen:
                chosen.insert(self._pick(len(chosen) + 1), other)
        if self.dice.random() < 0.3:
            self.dice.shuffle(chosen)
        return [job for job in chosen if self.jobs[job].movable]

    def _neighbour(self, job: int) -> int:
        operations = self.current.paths[job].operations
        needs = operations[self._pick(len(operations))].needs
        uses = self.current.uses[needs[self._pick(len(needs))]] if needs else []
        for place, use in enumerate(uses):
            if use.job == job:
                return uses[min(len(uses) - 1, max(0, place + 2 * self._pick(2) - 1))].job
        return job

    def _reinserted(self, chosen: list[int], allowed: int) -> Schedule | None:
        current = self.current
        paths, uses = current.paths.copy(), current.uses.copy()
        # Only the chosen jobs, and those that wait for them, can gain.
        cost = current.cost
        gainers = {job for job, other in current.waits if other in chosen}
        gainers.update(chosen)
        for job in gainers:
            cost -= paths[job].cost
        for job in chosen:
            unbook(uses, job, paths[job])
            paths[job] = self._foothold(paths[job])
            book(uses, job, paths[job])
        for job in chosen:
            unbook(uses, job, paths[job])
            path = Inserter(self.jobs[job], job, uses, self._pick(60)).best_path(self.dice.random() < 0.5)
            if path is None or cost + path.cost > allowed:
                return None
            cost += path.cost
            paths[job] = path
            book(uses, job, path)
        return earliest(paths, order_of(paths), len(uses))

    def _foothold(self, path: Path) -> Path:
        """A train that is on the line from the start keeps its place while others are put back.

        It keeps it for the least time, or for some of its old path, as only that is sure to leave it a way out.
        """
        first = path.operations[0]
        if first.latest == FOREVER or not first.claims:
            return Path([], [])
        if self.dice.random() < 0.5:
            return Path([first, first], [first.earliest, max(first.earliest + first.duration, first.leaves)])
        kept = 2 + self._pick(4)
        return Path(path.operations[:kept], path.starts[:kept])
