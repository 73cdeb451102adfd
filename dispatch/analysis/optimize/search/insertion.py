"""The best path for one job through the gaps that the others leave: A* over operations and their free windows."""

from heapq import heappop, heappush
from typing import Final

from dispatch.analysis.optimize.search.jobs import FOREVER, TICKS, Job, Operation, Path
from dispatch.analysis.optimize.search.schedule import Use

_LABEL_BITS: Final = 18
_DEPTH_BITS: Final = 18


class _Label:
    """At `operation` from `start`, and out of it by `until`."""

    def __init__(self, operation: Operation, start: int, until: int, toll: int, before: "_Label | None") -> None:
        self.operation = operation
        self.start = start
        self.until = until
        self.toll = toll
        self.before = before
        self.beaten = False


def _first_ending_after(uses: list[Use], time: int) -> int:
    low, high = 0, len(uses)
    while low < high:
        middle = (low + high) >> 1
        if uses[middle].end > time:
            high = middle
        else:
            low = middle + 1
    return low


class Inserter:
    def __init__(self, job: Job, number: int, uses: list[list[Use]], turn: int) -> None:
        self.job = job
        self.number = number
        self.uses = uses
        self.turn = turn
        self.labels: list[_Label] = []
        self.queue: list[int] = []
        self.known: dict[int, list[_Label]] = {}

    def best_path(self, lazily: bool) -> Path | None:
        """With `lazily`, the job does all its waiting as early in its run as it can, and so holds less track."""
        first = self.job.operations[0]
        self._enter(first, first.earliest, FOREVER, None)
        while self.queue and len(self.labels) < 1 << _LABEL_BITS - 1:
            code: int = heappop(self.queue)
            label = self.labels[code & (1 << _LABEL_BITS) - 1]
            if label.beaten:
                continue
            operation = label.operation
            onward = operation.successors
            if not onward:
                return _path(label, lazily)
            end = max(label.start + operation.duration, operation.leaves)
            for index in range(len(onward)):
                self._enter(onward[(index + self.turn) % len(onward)], end, label.until, label)
        return None

    def _enter(self, operation: Operation, soonest: int, latest: int, before: _Label | None) -> None:
        """Add a label for each of the operation's windows that can be entered between those times."""
        start, latest = max(soonest, operation.earliest), min(latest, operation.latest)
        while start <= latest:
            until, reopens, moved = FOREVER, FOREVER, False
            for resource in operation.needs:
                uses = self.uses[resource]
                index = _first_ending_after(uses, start)
                if index < len(uses):
                    use = uses[index]
                    closes = use.start - operation.release_of(resource)
                    if closes < max(start + operation.duration, operation.leaves):
                        start, moved = use.end, True
                    elif closes < until:
                        until, reopens = closes, use.end
            if not moved:
                self._add(operation, start, until, before)
                if reopens == FOREVER:
                    return
                start = reopens

    def _add(self, operation: Operation, start: int, until: int, before: _Label | None) -> None:
        toll = (0 if before is None else before.toll) + (
            operation.cost(start) if operation.charged_later and operation.charges else 0
        )
        rivals = self.known.get(operation.place)
        if rivals is None:
            rivals = self.known[operation.place] = []
        for rival in rivals:
            if rival.until == until:
                if rival.start <= start and rival.toll <= toll:
                    return
                rival.beaten = rival.beaten or (start <= rival.start and toll <= rival.toll)
        label = _Label(operation, start, until, toll, before)
        rivals.append(label)
        finish = max(max(start + operation.tail, operation.soonest_finish), self.job.due) // TICKS + toll
        depth = max(0, (1 << _DEPTH_BITS) - 1 - operation.place) if len(operation.successors) else 0
        # Of equal tracks, the one that the caller's turn puts first is taken.
        depth = depth if before is None else max(0, (1 << _DEPTH_BITS) - 1 - before.operation.place)
        heappush(self.queue, (finish << _DEPTH_BITS | depth) << _LABEL_BITS | len(self.labels))
        self.labels.append(label)


def _path(last: _Label, lazily: bool) -> Path:
    operations, starts = [last.operation], [last.start]
    label = last.before
    while label is not None:
        operation, start, before = label.operation, label.start, label.before
        if lazily and before is not None and not operation.charges:
            start = max(start, min(min(starts[-1] - operation.duration, before.until), operation.latest))
        operations.append(operation)
        starts.append(start)
        label = before
    operations.reverse()
    starts.reverse()
    return Path(operations, starts)


def book(uses: list[list[Use]], job: int, path: Path) -> None:
    """Add a path's uses. Lists are replaced and not changed, as another schedule shares them."""
    for place in range(len(path.operations) - 1):
        operation = path.operations[place]
        for index, resource in enumerate(operation.claims):
            start, end = path.starts[place], path.starts[place + 1] + operation.releases[index]
            taken = uses[resource].copy()
            at = _first_ending_after(taken, start)
            if at < len(taken) and taken[at].job == job and taken[at].start <= start:
                taken[at] = Use(job, taken[at].start, max(end, taken[at].end), taken[at].place)
            else:
                taken.insert(at, Use(job, start, end, place))
            uses[resource] = taken


def unbook(uses: list[list[Use]], job: int, path: Path) -> None:
    for operation in path.operations:
        for resource in operation.claims:
            uses[resource] = [use for use in uses[resource] if use.job != job]
