"""Improve a schedule window by window, making the windows as large as the solver can finish."""

import time
from random import Random

from dispatch.analysis.optimize.search.jobs import TICKS, Job
from dispatch.analysis.optimize.search.schedule import Schedule
from dispatch.analysis.optimize.search.window import Window, solve_window

SECONDS_A_WINDOW = 0.7
FIRST_SIZE = 120
LEAST_SLACK, MOST_SLACK = 900, 3600
WHOLE_SOLVES = 3
"""After this many exact solves of the whole schedule bring nothing, there is no more to find."""


class Windows:
    """`size` is how many operations a window sets free."""

    def __init__(self, jobs: list[Job]) -> None:
        self.jobs, self.dice = jobs, Random(0)
        self.size, self.whole_solves = float(FIRST_SIZE), 0

    @property
    def exhausted(self) -> bool:
        return self.whole_solves >= WHOLE_SOLVES

    def improve(self, schedule: Schedule, deadline: float, floor: int, effort: int) -> Schedule:
        seconds = SECONDS_A_WINDOW * effort
        while schedule.cost > floor and not self.exhausted and (left := deadline - time.monotonic()) > 0.1:
            operations = sum(len(path.starts) for path in schedule.paths)
            whole = self.size >= operations
            window = self._everything(schedule) if whole else self._window(schedule)
            found, exact = solve_window(self.jobs, schedule, window, min(left, seconds * (1 + whole)), self.dice)
            if exact or left > seconds:
                self.size = min(self.size * 1.15, operations) if exact else max(20, min(self.size, operations) / 1.25)
            self.whole_solves = 0 if found and found.cost < schedule.cost else self.whole_solves + (whole and exact)
            if found and found.cost <= schedule.cost:
                schedule = found
        return schedule

    def _everything(self, schedule: Schedule) -> Window:
        jobs = {number for number, job in enumerate(self.jobs) if job.movable}
        end = max(schedule.paths[job].starts[-1] for job in jobs)
        return Window(jobs, 0, end, max(LEAST_SLACK, min(schedule.cost, 24 * 3600)) * TICKS)

    def _waits(self, schedule: Schedule) -> list[tuple[int, int, int]]:
        """The job, the end and the seconds of each time that one waits for another."""
        waits = []
        for job, path in enumerate(schedule.paths):
            for place in range(1, len(path.starts) if self.jobs[job].movable else 0):
                before, start = path.operations[place - 1], path.starts[place]
                ready = max(path.starts[place - 1] + before.duration, before.leaves, path.operations[place].earliest)
                if start >= ready + TICKS or (place == len(path.starts) - 1 and path.cost):
                    waits.append((job, start, max(1, (start - ready) // TICKS)))
        return waits

    def _window(self, schedule: Schedule) -> Window:
        """Around a train that waits: a few trains for long, or many for a short time."""
        dice, paths, waits = self.dice, schedule.paths, self._waits(schedule)
        [(first, centre, _)] = dice.choices(
            waits, [min(600, wait) ** 0.5 * (4 if paths[job].cost else 1) for job, _, wait in waits]
        )
        meetings = [
            (use.start, use.job, uses[place].job) for uses in schedule.uses for place, use in enumerate(uses[1:])
        ]
        meetings.sort(key=lambda meeting: abs(meeting[0] - centre) * dice.uniform(1, 3))
        chosen = {first}
        for _ in range(dice.randint(2, max(3, int(self.size**0.5)))):
            chosen.update(next((pair for _, *pair in meetings if (pair[0] in chosen) != (pair[1] in chosen)), ()))
        chosen = {job for job in chosen if self.jobs[job].movable}
        starts = sorted(
            (start for job in chosen for start in paths[job].starts[1:]), key=lambda start: abs(start - centre)
        )
        longest = max(wait for job, _, wait in waits if job in chosen)
        near = starts[: int(self.size)]
        return Window(chosen, min(near), max(near), max(LEAST_SLACK, min(longest, MOST_SLACK)) * TICKS)
