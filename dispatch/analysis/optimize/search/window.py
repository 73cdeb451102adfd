"""Solve one window of a schedule exactly, with CP-SAT.

Within the window some jobs may change their routes and their order with any other. All else keeps its route and order,
but may move in time.
"""

from collections import defaultdict
from random import Random
from typing import Any, NamedTuple

from ortools.sat.python import cp_model

from dispatch.analysis.optimize.search.jobs import FOREVER, TICKS, TOO_LATE, Job, Operation, Path
from dispatch.analysis.optimize.search.routes import Moment, Routes, routes_of
from dispatch.analysis.optimize.search.schedule import Schedule, earliest, order_of

MOST_RELEASE = 1800 * TICKS
"""Jobs further than this from the window are left out. Were a release longer, `earliest` would still make it good."""


class Window(NamedTuple):
    """Times are ticks. No operation may become more than `slack` later."""

    jobs: set[int]
    start: int
    end: int
    slack: int


class _Stay(NamedTuple):
    """An operation in the model. `present` is empty unless it is one of several; `was` is its start, if in use."""

    job: int
    operation: Operation
    start: Moment
    end: Moment
    present: list[Any]
    free: bool
    was: int | None


def solve_window(
    jobs: list[Job], schedule: Schedule, window: Window, seconds: float, dice: Random
) -> tuple[Schedule | None, bool]:
    """The best schedule found, and whether there is no better one within the window."""
    model = _Model(jobs, schedule, window, dice)
    solver = cp_model.CpSolver()
    settings = solver.parameters
    settings.num_workers, settings.max_time_in_seconds, settings.random_seed = 1, seconds, dice.randrange(1 << 30)
    # Linear relaxations and probing cost more than they give on models this small.
    settings.linearization_level, settings.cp_model_probing_level, settings.symmetry_level = 0, 0, 0
    settings.absolute_gap_limit, settings.catch_sigint_signal = TICKS / 2, False
    status = solver.solve(model.model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None, status == cp_model.INFEASIBLE
    paths = model.paths(solver)
    return earliest(paths, order_of(paths), len(schedule.uses)), status == cp_model.OPTIMAL


def _sets_out(path: Path) -> int:
    return next((start for start, one in zip(path.starts, path.operations, strict=True) if one.claims), path.starts[0])


class _Model:
    def __init__(self, jobs: list[Job], schedule: Schedule, window: Window, dice: Random) -> None:
        self.schedule = schedule
        self.model: Any = cp_model.CpModel()
        self.routes: dict[int, Routes] = {}
        self.stays: dict[Operation, _Stay] = {}
        self.costs: list[Any] = []
        moving = {
            number
            for number, path in enumerate(schedule.paths)
            if jobs[number].movable and path.starts[-1] >= window.start and _sets_out(path) <= window.end + window.slack
        }
        reach = max(schedule.paths[number].starts[-1] for number in moving) + 2 * window.slack
        for number, path in enumerate(schedule.paths):
            if path.starts[-1] + MOST_RELEASE < window.start or _sets_out(path) > reach + MOST_RELEASE:
                continue
            moves = number in moving
            free_until = window.end if number in window.jobs else -1
            self.routes[number] = routes_of(
                path, window.start if moves else FOREVER, free_until, window.slack, schedule, dice
            )
            self._add_job(number, self.routes[number], path)
        self._keep_orders()
        self._choose_orders()
        self.model.minimize(sum(self.costs))

    def _add_job(self, number: int, routes: Routes, path: Path) -> None:
        model, was = self.model, dict(zip(path.operations, path.starts, strict=True))
        for moment in routes.moments:
            moment.value = (
                moment.least if moment.least == moment.most else model.new_int_var(moment.least, moment.most, "")
            )
        leaving: dict[Moment, list[Any]] = defaultdict(list)
        for operation, (start, end) in routes.spans.items():
            present = [model.new_bool_var("")] if operation in routes.optional else []
            self.stays[operation] = stay = _Stay(
                number, operation, start, end, present, operation in routes.free, was.get(operation)
            )
            leaving[start] += present
            for literal in present:
                model.add_hint(literal, operation in was)
            if start.least < start.most and operation in was:
                model.add_hint(start.value, min(start.most, max(start.least, was[operation])))
            if start.least < start.most or end.least < end.most:
                self._add_times(stay)
        for literals in leaving.values():
            if len(literals) > 1:
                model.add_at_most_one(literals)
        for operation in routes.spans:
            onward = [self.stays[one].present for one in routes.onward(operation)]
            if onward and all(onward):
                model.add_bool_or([present[0] for present in onward]).only_enforce_if(self.stays[operation].present)

    def _add_times(self, stay: _Stay) -> None:
        model, operation, start = self.model, stay.operation, stay.start
        if operation.successors:
            model.add(stay.end.value >= start.value + operation.duration).only_enforce_if(stay.present)
        if operation.earliest > start.least:
            model.add(start.value >= operation.earliest).only_enforce_if(stay.present)
        if operation.leaves > stay.end.least:
            model.add(stay.end.value >= operation.leaves).only_enforce_if(stay.present)
        late = [(charge.threshold * TICKS, charge.rate, charge.increment) for charge in operation.charges]
        for threshold, rate, increment in [*late, (operation.latest, TOO_LATE // 1000, 0)]:
            if start.most >= threshold and rate:
                excess = model.new_int_var(0, start.most - threshold, "")
                model.add(excess >= start.value - threshold).only_enforce_if(stay.present)
                self.costs.append(rate * excess)
            if start.most >= threshold and increment:
                charged = model.new_bool_var("")
                model.add(start.value < threshold).only_enforce_if([~charged, *stay.present])
                self.costs.append(increment * TICKS * charged)

    def _keep_orders(self) -> None:
        latest: dict[int, _Stay] = {}
        for stay in sorted((stay for stay in self.stays.values() if not stay.free), key=lambda stay: stay.was or 0):
            for resource in stay.operation.needs:
                before = latest.get(resource)
                if before and before.job != stay.job:
                    gap = before.operation.release_of(resource)
                    if before.end.most + gap > stay.start.least and before.end.least + gap <= stay.start.most:
                        self.model.add(stay.start.value >= before.end.value + gap)
            latest |= dict.fromkeys(stay.operation.claims, stay)

    def _choose_orders(self) -> None:
        claimants = defaultdict(list)
        for stay in self.stays.values():
            for resource in stay.operation.claims:
                claimants[resource].append(stay)
        for one in (stay for stay in self.stays.values() if stay.free):
            gaps: dict[Operation, tuple[int, int]] = {}
            for resource in one.operation.needs:
                for other in claimants[resource]:
                    if other.job != one.job and (not other.free or other.job < one.job):
                        own, theirs = gaps.get(other.operation, (0, 0))
                        gaps[other.operation] = (
                            max(own, one.operation.release_of(resource)),
                            max(theirs, other.operation.release_of(resource)),
                        )
            for operation, (own, theirs) in gaps.items():
                self._either_first(one, own, self.stays[operation], theirs)

    def _either_first(self, one: _Stay, own_gap: int, other: _Stay, their_gap: int) -> None:
        if one.end.most + own_gap <= other.start.least or other.end.most + their_gap <= one.start.least:
            return
        model, both = self.model, one.present + other.present
        first = model.new_bool_var("")
        model.add(other.start.value >= one.end.value + own_gap).only_enforce_if([first, *both])
        model.add(one.start.value >= other.end.value + their_gap).only_enforce_if([~first, *both])
        model.add_hint(first, (one.start.was, one.job) < (other.start.was, other.job))

    def paths(self, solver: Any) -> list[Path]:
        paths = self.schedule.paths.copy()
        for number, routes in self.routes.items():
            operations = [paths[number].operations[0]]
            while onward := routes.onward(operations[-1]):
                operations.append(next(one for one in onward if all(map(solver.value, self.stays[one].present))))
            paths[number] = Path(operations, [solver.value(self.stays[one].start.value) for one in operations])
        return paths
