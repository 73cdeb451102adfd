"""The anytime search. In each round every core anneals and then solves windows, from the best schedule so far.

Without OR-Tools there is only the annealing.
"""

import multiprocessing
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import nullcontext
from importlib.util import find_spec

from dispatch.analysis.optimize.search.annealing import Annealer
from dispatch.analysis.optimize.search.insertion import Inserter
from dispatch.analysis.optimize.search.jobs import Job, Path
from dispatch.analysis.optimize.search.schedule import Schedule, earliest, order_of
from dispatch.analysis.study.workers import serve_the_parent
from dispatch.audit.recording import Progress

SECONDS_A_ROUND = 4.0
HOTTEST, COLDEST = 0.3, 0.02
"""Temperatures, as shares of the mean cost of a job that has any."""

Packed = list[tuple[list[int], list[int]]]


def has_solver() -> bool:
    return find_spec("ortools") is not None


class _Searcher:
    """Jobs hold the engine's steps, which cannot be pickled. So other cores inherit this, where the system can fork."""

    shared: "_Searcher"

    def __init__(self, jobs: list[Job], resources: int) -> None:
        self.jobs, self.resources = jobs, resources
        alone = [Inserter(job, number, [[]] * resources, 0).best_path(False) for number, job in enumerate(jobs)]
        self.floor = sum(path.cost for path in alone if path)
        self.windows = None
        self.annealing_share, self.last_cost, self.stale = 0.3, 0, 0
        if has_solver():
            from dispatch.analysis.optimize.search.windows import Windows

            self.windows = Windows(jobs)

    def round(self, start: Schedule, deadline: float, seed: int) -> tuple[Schedule, bool]:
        """The best found, and whether more rounds would be in vain."""
        annealer, seconds = Annealer(self.jobs, start, seed), max(0.001, deadline - time.monotonic())
        scale = max(1, (start.cost - self.floor) / max(1, sum(path.cost > 0 for path in start.paths)))
        most_tries = (20 if self.windows else 200) * len(self.jobs) ** 2
        share = self.annealing_share if self.windows else 1
        # While nothing improves, the search is shaken harder, and windows get more time.
        self.stale = self.stale + 1 if start.cost == self.last_cost else 0
        self.last_cost, effort = start.cost, 1 + self.stale % 4
        annealer.cool(HOTTEST * scale * effort**2, COLDEST * scale, share * seconds, most_tries, self.floor)
        annealed = annealer.best
        if self.windows is None:
            return annealed, annealer.tries >= most_tries and annealed.cost == start.cost
        self.windows.dice.seed(seed)
        solved = self.windows.improve(annealed, deadline, self.floor, effort)
        # Time goes to whichever of the two is gaining faster.
        gains = (start.cost - annealed.cost) / share, (annealed.cost - solved.cost) / (1 - share)
        self.annealing_share = (share + (0.85 if gains[0] > gains[1] else 0.08 if gains[1] else 0.3)) / 2
        return solved, self.windows.exhausted

    def unpacked(self, packed: Packed) -> Schedule:
        pairs = zip(self.jobs, packed, strict=True)
        paths = [Path([job.operations[place] for place in places], starts) for job, (places, starts) in pairs]
        return earliest(paths, order_of(paths), self.resources)


def _packed(schedule: Schedule) -> Packed:
    return [([operation.place for operation in path.operations], path.starts) for path in schedule.paths]


def _round_elsewhere(start: Packed, deadline: float, seed: int) -> Packed:
    return _packed(_Searcher.shared.round(_Searcher.shared.unpacked(start), deadline, seed)[0])


def improve(jobs: list[Job], start: Schedule, deadline: float, workers: int, progress: Progress | None) -> Schedule:
    searcher = _Searcher.shared = _Searcher(jobs, len(start.uses))
    helpers = workers - 1 if "fork" in multiprocessing.get_all_start_methods() else 0
    best, started, seed, finished = start, time.monotonic(), 0, False
    with (
        ProcessPoolExecutor(helpers, multiprocessing.get_context("fork"), serve_the_parent)
        if helpers
        else nullcontext() as pool
    ):
        while not finished and best.cost > searcher.floor and (left := deadline - time.monotonic()) > 0.1:
            until = time.monotonic() + left / max(1, round(left / SECONDS_A_ROUND))
            others = [pool.submit(_round_elsewhere, _packed(best), until, seed + n + 1) for n in range(helpers) if pool]
            own, finished = searcher.round(best, until, seed)
            best = min((own, *(searcher.unpacked(other.result()) for other in others)), key=lambda one: one.cost)
            seed += workers
            if progress:
                progress((time.monotonic() - started) / (deadline - started))
    return best
