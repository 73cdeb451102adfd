"""The routes open to one job in a window, and the moments at which its operations meet."""

from collections import defaultdict
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from random import Random
from typing import Any

from dispatch.analysis.optimize.search.jobs import FOREVER, Operation, Path
from dispatch.analysis.optimize.search.schedule import Schedule

MOST_TRACKS = 3


@dataclass(eq=False)
class Moment:
    """When some operations end and their successors start. It `was` about then; `value` is for the solver."""

    least: int = FOREVER
    most: int = 0
    was: int = 0
    value: Any = None


@dataclass
class Routes:
    """`spans` has each operation's start and end, in running order."""

    successors: dict[Operation, list[Operation]]
    free: set[Operation]
    spans: dict[Operation, tuple[Moment, Moment]] = field(default_factory=dict)
    moments: list[Moment] = field(default_factory=list)
    optional: set[Operation] = field(default_factory=set)

    def onward(self, operation: Operation) -> list[Operation]:
        return self.successors[operation]


def routes_of(path: Path, start: int, free_until: int, slack: int, schedule: Schedule, dice: Random) -> Routes:
    """What starts before `start` is fixed. From there to `free_until`, other routes are open too."""
    inside = [place for place, time in enumerate(path.starts) if start <= time <= free_until]
    taken = {**{one: [other] for one, other in pairwise(path.operations)}, path.operations[-1]: []}
    free = {path.operations[place] for place in inside}
    if inside:
        first, last = path.operations[max(0, inside[0] - 1)], path.operations[min(len(path.starts) - 1, inside[-1] + 1)]
        others = _between(first, last, set(path.operations), schedule, dice)
        try:
            return _timed(Routes(taken | others, free | (others.keys() - {first})), path, start, slack)
        except CycleError:
            pass  # Routes of unlike shape cannot share their moments, so the job keeps to its own.
    return _timed(Routes(taken, free), path, start, slack)


def _between(
    first: Operation, last: Operation, own: set[Operation], schedule: Schedule, dice: Random
) -> dict[Operation, list[Operation]]:
    """Of many tracks, only the job's own and a few little-used ones are offered."""
    found: dict[Operation, list[Operation]] = {}
    luck: dict[Operation, float] = defaultdict(dice.random)
    queue = [first]
    while queue:
        operation = queue.pop()
        if operation not in found and operation.place < last.place:
            ranked = sorted(
                operation.successors,
                key=lambda one: (one not in own, luck[one] * sum(len(schedule.uses[r]) for r in one.claims)),
            )
            found[operation] = ranked[:MOST_TRACKS]
            queue += found[operation]
    for operation in sorted(found, key=lambda one: -one.place):
        found[operation] = [one for one in found[operation] if one is last or found.get(one)]
    return {operation: onward for operation, onward in found.items() if onward}


def _timed(routes: Routes, path: Path, fixed_before: int, slack: int) -> Routes:
    operations = sorted(routes.successors, key=lambda one: one.place)
    starts, ends = {one: Moment() for one in operations}, {one: Moment() for one in operations}
    same: dict[Moment, Moment] = {}

    def shared(moment: Moment) -> Moment:
        while moment in same:
            moment = same[moment]
        return moment

    for operation in operations:
        for successor in routes.onward(operation):
            if (one := shared(starts[successor])) is not (other := shared(ends[operation])):
                same[one] = other
    routes.spans = {operation: (shared(starts[operation]), shared(ends[operation])) for operation in operations}
    leaving, before = defaultdict(list), defaultdict(set)
    for operation, (start, end) in routes.spans.items():
        leaving[start].append(operation)
        before[end].add(start)
    routes.moments = list(TopologicalSorter(before).static_order())
    _bound(routes, leaving, path, fixed_before, slack)
    return routes


def _bound(routes: Routes, leaving: dict[Moment, list[Operation]], path: Path, fixed_before: int, slack: int) -> None:
    was = {routes.spans[operation][0]: time for operation, time in zip(path.operations, path.starts, strict=True)}
    routes.moments[0].least, branches = path.operations[0].earliest, 0
    arriving = {end: 0 for _, end in routes.spans.values()}
    for _, end in routes.spans.values():
        arriving[end] += 1
    for moment in routes.moments:
        moment.was = was.get(moment, moment.was)
        if moment.was < fixed_before and moment in was:
            moment.least = moment.most = moment.was
        elif leaving[moment]:
            moment.least = max(
                moment.least, min(one.earliest for one in leaving[moment]), min(fixed_before, moment.was)
            )
            moment.most = max(moment.least, moment.was + slack)
        else:
            moment.least = moment.most = moment.was
        # An operation is one of several while other branches are open beside it.
        branches += len(leaving[moment]) - arriving.get(moment, 0)
        for operation in leaving[moment]:
            end = routes.spans[operation][1]
            end.least = min(
                end.least,
                max(moment.least + operation.duration, operation.earliest + operation.duration, operation.leaves),
            )
            end.was = max(end.was, moment.was + operation.duration)
            if branches > 1:
                routes.optional.add(operation)
