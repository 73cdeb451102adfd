"""A train as a rule sees it. The public properties are the vocabulary's words; times may drift with the clock."""

from typing import Any

from dispatch.engine.network.patterns import Pattern
from dispatch.engine.network.steps import StepKind
from dispatch.engine.rules.viewpoint import Viewpoint
from dispatch.engine.state.trains import TrainState
from dispatch.model.units import NEVER


class TrainView:
    def __init__(self, scene: Viewpoint, state: TrainState) -> None:
        self.scene = scene
        self.state = state
        self.number = state.number
        self.call = state.step.call

    def __str__(self) -> str:
        return self.state.plan.name

    def __eq__(self, other: object) -> bool:
        return isinstance(other, TrainView) and other.number == self.number

    def __hash__(self) -> int:
        return self.number

    @property
    def pattern(self) -> Pattern:
        return self.scene.railway.patterns[self.number]

    @property
    def classes(self) -> frozenset[str]:
        return self.pattern.classes

    @property
    def columns(self) -> dict[str, str]:
        train = self.scene.railway.trains[self.number]
        return train.attributes | train.attributes_at.get(self._station(self.call), {})

    @property
    def place(self) -> int:
        return self.state.step.place

    @property
    def id(self) -> str:
        return self.state.plan.name

    @property
    def category(self) -> str:
        return self.pattern.category.name

    @property
    def kind(self) -> str:
        return self.pattern.category.kind or ""

    @property
    def rank(self) -> int:
        return self.pattern.category.rank or 0

    @property
    def length(self) -> float:
        return self.pattern.length

    @property
    def speed(self) -> float:
        return self.pattern.category.speed or 0

    @property
    def direction(self) -> str:
        return "down" if self.pattern.runs_down(self.call) else "up"

    @property
    def origin(self) -> str:
        return self._station(0)

    @property
    def destination(self) -> str:
        return self._station(-1)

    @property
    def location(self) -> str:
        return self._station(self._next_departure)

    @property
    def journey(self) -> float:
        return self.pattern.metres[self.call]

    @property
    def remaining(self) -> float:
        return self.pattern.metres[-1] - self.journey

    @property
    def running(self) -> bool:
        return self.state.step.kind not in (StepKind.OFF, StepKind.STAND)

    @property
    def on_line(self) -> bool:
        return self.state.step.kind is not StepKind.OFF

    @property
    def stops_next(self) -> bool:
        return self.call < self.pattern.last and self.pattern.stops[self.call + 1]

    @property
    def ready_at(self) -> int:
        return self.state.ready_at

    @property
    def departure(self) -> int:
        return self.state.plan.base + self.pattern.due_departures[self.call]

    @property
    def delay(self) -> Any:
        if self.running:
            return max(0, self.clears_section_at - self.state.plan.base - self.pattern.due_arrivals[self.call + 1])
        return max(0, self._leaves(self.call) - self.departure)

    @property
    def arrival_delay(self) -> int:
        due = self.state.plan.base + self.pattern.due_arrivals[self.call]
        return max(0, self.state.arrived_at - due) if self.on_line else 0

    @property
    def waiting(self) -> Any:
        return max(0, self.scene.now - self.state.ready_at)

    @property
    def standing(self) -> Any:
        return self.scene.now - self.state.arrived_at if self.state.step.kind is StepKind.STAND else 0

    @property
    def clears_section_at(self) -> Any:
        return self._reaches(min(self.call + 1, self.pattern.last))

    @property
    def clears_line_at(self) -> Any:
        return self._reaches(self.pattern.next_refuges[self.call])

    @property
    def needs_line_at(self) -> Any:
        call = self.scene.line_ahead.joined_at(self.pattern, self.state.step.stage)
        return NEVER if call is None else self._leaves(call)

    @property
    def opposing(self) -> bool:
        ahead, pattern = self.scene.line_ahead, self.pattern
        call = ahead.joined_at(pattern, self.state.step.stage)
        if call is None:
            return self.direction != TrainView(self.scene, self.scene.asking).direction
        return pattern.runs_down(call) != ahead.down[pattern.sections[call]]

    @property
    def waits_for_train(self) -> bool:
        scene, queue, found = self.scene, [self.number], {self.number}
        while queue:
            wait = scene.run.trains[queue.pop()].wait
            for other in wait.in_the_way if wait else ():
                if other == scene.asking.number:
                    scene.watched_trains |= found
                    return True
                if other not in found:
                    found.add(other)
                    queue.append(other)
        scene.watched_trains |= found
        return False

    @property
    def _next_departure(self) -> int:
        return self.call + 1 if self.running else self.call

    def _station(self, call: int) -> str:
        return self.scene.railway.line.names[self.pattern.stations[call]]

    def _reaches(self, call: int) -> Any:
        """The earliest that it can arrive at a later call."""
        state, pattern = self.state, self.pattern
        if call == self.call:
            return state.arrived_at
        if not self.running or call > self.call + 1:
            return self._leaves(call - 1) + pattern.runs[call - 1]
        ahead = sum(state.plan.least[state.step.slot + 1 : self.scene.railway.graphs[self.number].slots[call]])
        ahead = ahead if state.step.slot else 0
        # A train that is moving is not late yet, and looking at the clock would set a needless alarm.
        end = state.ready_at if state.wait is None else max(state.ready_at, self.scene.now)
        return max(end + ahead, state.departed_at + pattern.runs[self.call])

    def _leaves(self, call: int) -> Any:
        """The earliest that it can leave this or a later call. A primary delay is known once it has begun."""
        state, pattern, first = self.state, self.pattern, self._next_departure
        if self.running:
            soonest = self._reaches(first) + pattern.dwells[first]
        elif state.step.kind is StepKind.OFF and state.plan.stock_from is not None:
            soonest = max(self.scene.now, state.ready_at, self._stock_ready())
        else:
            soonest = max(self.scene.now, state.ready_at)
        least = pattern.elapsed[call] - pattern.elapsed[first]
        return max(soonest + least, state.plan.base + pattern.free_departures[call])

    def _stock_ready(self) -> Any:
        plan, run = self.state.plan, self.scene.run
        number = run.awaited_stock(self.state)
        if number is None or number not in run.active:
            return 0
        leader = TrainView(self.scene, run.trains[number])
        self.scene.watched_trains.add(leader.number)
        return leader._reaches(leader.pattern.last) + plan.turn_time if leader.on_line else 0


def by_start(train: TrainState) -> tuple[int, int]:
    """The order in which a rule goes through a set of trains."""
    return train.plan.comes_at, train.number
