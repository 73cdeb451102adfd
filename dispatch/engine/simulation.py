"""The event loop. All events of a second are applied, and then the ready trains are asked in order of preference."""

from typing import TYPE_CHECKING

from dispatch.engine.guard.guard import Guard
from dispatch.engine.guard.search import WayFinder
from dispatch.engine.network.plans import Network
from dispatch.engine.network.resources import EVERYTHING
from dispatch.engine.network.steps import END, Step, StepKind
from dispatch.engine.obstacles import find_obstacles
from dispatch.engine.rules.standstill import Standstill, find_standstill
from dispatch.engine.state.causes import Cause, Held
from dispatch.engine.state.disruptions import Disruptions
from dispatch.engine.state.events import EventKind, EventQueue, kind_of, subject_of
from dispatch.engine.state.interlocking import ALLOW, ASK, DEPART, REFUSE, Interlocking
from dispatch.engine.state.trains import NO_DELAYS, TrainState, Wait
from dispatch.model.units import NEVER

if TYPE_CHECKING:
    from dispatch.engine.driving import Driving
    from dispatch.engine.rules.rulebook import Rulebook
    from dispatch.engine.state.orders import Orders


class Simulation:
    """One run. `active` holds the trains that are due or on the line, and `turns` whose each move was.

    It `stops` early at a standstill if `strict`, or when closures have stranded all that remain.
    """

    def __init__(self, network: Network, rulebook: "Rulebook", disruptions: Disruptions, strict: bool = False) -> None:
        self.network = network
        self.rulebook = rulebook
        self.disruptions = disruptions
        self.strict = strict
        self.driving: Driving | None = None
        self.orders: Orders | None = None
        self.unguarded = False  # for replaying orders that are themselves a way for all trains to finish
        self.interlocking = Interlocking(len(network.resources), network.gates)
        self.guard = Guard(network.finder)
        self.now = 0
        self.events = EventQueue()
        self.trains: list[TrainState] = []
        self.active: dict[int, TrainState] = {}
        self.waiting: dict[int, TrainState] = {}
        self.turns: list[int] = []
        self.first_turn_of_second = 0
        self.holds: list[Held] = []
        self.overrides: list[Standstill] = []
        self.standstill: Standstill | None = None
        self.stopped = False
        self._asking: list[TrainState] = []
        self._ranked = True
        self._waits_changed = False

    def begin(self) -> "Simulation":
        """Put the whole timetable on the heap."""
        for number, plan in enumerate(self.network.plans):
            train = TrainState(number, plan)
            train.delays = self.disruptions.delays.get(number, NO_DELAYS)
            train.due = plan.comes_at
            self.trains.append(train)
            self.events.add_train(train.due, number)
        changes = {time for shutdown in self.disruptions.shutdowns for time in (0, shutdown.start, shutdown.end)}
        for time in changes - {NEVER}:
            self.events.add_closure_change(time)
        return self

    def copy(self) -> "Simulation":
        """A run that goes on from this second by itself."""
        twin = Simulation(self.network, self.rulebook, self.disruptions, self.strict)
        twin.driving = self.driving.copy() if self.driving else None
        twin.interlocking, twin.guard, twin.orders = self.interlocking.copy(), self.guard.copy(), self.orders
        twin.now, twin.events, twin.turns = self.now, self.events.copy(), self.turns.copy()
        twin.trains = [train if train.step.kind is StepKind.GONE else train.copy() for train in self.trains]
        twin.active = {number: twin.trains[number] for number in self.active}
        twin.waiting = {number: twin.trains[number] for number in self.waiting}
        twin.holds, twin.overrides = self.holds.copy(), self.overrides.copy()
        twin.standstill, twin.stopped, twin.unguarded = self.standstill, self.stopped, self.unguarded
        return twin

    def run(self, until: int = NEVER) -> "Simulation":
        """Go on to the end, or through second `until`."""
        while self.next_time() < NEVER and self.next_time() <= until:
            self.now = self.next_time()
            self.first_turn_of_second = len(self.turns)
            self._decide_all()
            while self.waiting and (self._waits_changed or self.events.is_empty()) and self._break_standstill():
                self._decide_all()
        return self

    def next_time(self) -> int:
        return NEVER if self.stopped else self.events.next_time()

    def open_holds(self, end: int) -> list[Held]:
        """The holds of the trains that still wait, as if they ended then."""
        holds: list[Held] = []
        for train in self.waiting.values():
            if train.wait is not None:
                for cause in train.wait.causes:
                    _close(holds, train, train.wait, cause, end)
        return holds

    def schedule(self, train: TrainState, time: int) -> None:
        train.due = time
        self.events.add_train(time, train.number)

    def _decide_all(self) -> None:
        self._apply_events()
        while self._asking:
            if not self._ranked and len(self._asking) > 1:
                self._asking = self.rulebook.rank(self, self._asking)
                self._asking.reverse()
            self._ranked = True
            train = self._asking.pop()
            self._decide(train)
            self._apply_events()

    def _apply_events(self) -> None:
        now = self.now
        while self.events.next_time() == now:
            event = self.events.pop()
            kind, subject = kind_of(event), subject_of(event)
            if kind is EventKind.TRAIN:
                if self.trains[subject].due == now:
                    self._on_due(self.trains[subject])
            elif kind is EventKind.RELEASE:
                self.interlocking.release(subject, now)
                if self.driving is not None:
                    self.driving.update_signals(self, [subject])
                self._wake(1 << subject, -1)
            else:
                self._update_closures()

    def _on_due(self, train: TrainState) -> None:
        step = train.step
        train.due = NEVER
        if self.driving is not None:
            self.driving.end_step(self, train)
        if step.settles and step.successors[0].earliest <= self.now:
            self.move(train, step.successors[0])
        else:
            if step.kind is StepKind.OFF:
                self.active[train.number] = train
            self._ask(train)

    def _ask(self, train: TrainState) -> None:
        if train.asking_since < 0:
            # Coming onto the line and leaving in one second is all one request.
            just_moved = train.wait is None and train.last_turn >= self.first_turn_of_second
            train.asking_since = self.first_turn_of_second if just_moved else len(self.turns)
            self._asking.append(train)
            self._ranked = False

    def _wake(self, touched: int, mover: int) -> None:
        for train in self.waiting.values():
            wait = train.wait
            if wait is not None and (wait.watch & touched or mover in wait.watched_trains):
                self._ask(train)
            elif wait is not None and wait.awaits_arrival:
                # The last train that could have come may just have gone another way.
                self._waits_changed = True

    def _wake_in_lane(self, mover: TrainState, lane: int) -> None:
        for train in self.waiting.values():
            if train is not mover and train.wait is not None and train.wait.footprint & lane:
                self._ask(train)

    def _decide(self, train: TrainState) -> None:
        step, interlocking, number = train.step, self.interlocking, train.number
        interlocking.trigger_gate(step.gate, ASK)
        held = self._is_ruled(train) and self.rulebook.holds(self, train)
        if self.orders is not None and not train.overridden and self.orders.awaited(self, train):
            held = True
        if not held and not (step.kind is StepKind.OFF and self.awaits_stock(train)):
            for option in self.options(train):
                if option.earliest > self.now or not interlocking.admits(number, step, option):
                    continue
                if step.settles or self.unguarded or self.guard.allow(number, option):
                    interlocking.trigger_gate(step.gate, ALLOW)
                    interlocking.trigger_gate(step.gate, DEPART)
                    train.asking_since, train.last_turn, train.vacated = -1, len(self.turns), step.claimed
                    if self.waiting:
                        self._wake_in_lane(train, self.guard.last_footprint)
                    self.move(train, option)
                    return
        interlocking.trigger_gate(step.gate, REFUSE)
        self._wait(train)

    def _is_ruled(self, train: TrainState) -> bool:
        if not train.step.ruled or train.overridden:
            return False
        return self.orders is None or (train.number, train.step.stage) not in self.orders.releases

    def options(self, train: TrainState) -> list[Step]:
        options = train.step.options(self.interlocking.closed)
        return options if self.orders is None else self.orders.options(train, options)

    def awaits_stock(self, train: TrainState) -> bool:
        leader = train.plan.stock_from
        return leader is not None and self.trains[leader].step.kind is not StepKind.GONE

    def _wait(self, train: TrainState) -> None:
        before, wait = train.wait, Wait()
        if self._is_ruled(train):
            self.rulebook.add_holds(self, train, wait)
        if self.orders is not None and not train.overridden:
            self.orders.add_holds(self, train, wait)
        find_obstacles(self, train, wait)
        for cause in wait.causes:
            carried = before is not None and cause in before.causes
            wait.since[cause] = before.since[cause] if before is not None and carried else self.now
            if before is not None and carried:
                wait.causes[cause] = before.causes[cause]
        if before is not None:
            for cause in before.causes:
                if cause not in wait.causes:
                    _close(self.holds, train, before, cause, self.now)
        train.wait = wait
        self.waiting[train.number] = train
        if wait.until < NEVER and wait.until != train.due:
            self.schedule(train, wait.until)
        train.due = wait.until
        if before is None or before.in_the_way != wait.in_the_way:
            self._wake(0, train.number)
        train.asking_since = -1
        self._waits_changed = True

    def move(self, train: TrainState, step: Step) -> None:
        """Enter a step. Whoever calls this has asked all three layers, or knows that it claims nothing new."""
        now, old = self.now, train.step
        if old.kind is StepKind.STAND and step.kind is StepKind.STAND:
            self._hand_over(train, step)
            return
        if train.wait is not None:
            # Coming onto the line late, it loses its first dwell as well.
            self._stop_waiting(
                train,
                train.wait,
                now + (train.plan.least[step.slot] if old.kind is StepKind.OFF and step.kind is StepKind.STAND else 0),
            )
        self.interlocking.move(train.number, old, step, now, self.events)
        self._record(train, step, old.touches | step.touches)
        stood = now > train.unhindered_at
        if old.kind is StepKind.STAND:
            train.departed_at = now
        train.overridden = False
        if step.kind is StepKind.GONE:
            self._finish(train)
        elif step.kind is StepKind.STAND:
            self._stand(train)
        else:
            least = train.plan.least[step.slot]
            train.excused_until = train.departed_at + least if step.kind is StepKind.QUEUE else 0
            ready = (
                now
                if step.kind is StepKind.QUEUE
                else max(now, train.departed_at + least)
                if step.kind is StepKind.FRONT
                else now + least
            )
            train.ready_at = train.unhindered_at = train.due = ready
        if self.driving is not None:
            self.driving.begin_step(self, train, old, stood)
        if train.due == now:
            self._on_due(train)
        elif step.kind is not StepKind.GONE:
            self.schedule(train, train.due)

    def _record(self, train: TrainState, step: Step, touched: int) -> None:
        train.step = step
        train.trail.append(step)
        train.times.append(self.now)
        self.turns.append(train.number)
        if self.waiting:
            self._wake(touched, train.number)

    def _stop_waiting(self, train: TrainState, wait: Wait, end: int) -> None:
        for cause in wait.causes:
            _close(self.holds, train, wait, cause, end)
        train.wait = None
        del self.waiting[train.number]

    def _stand(self, train: TrainState) -> None:
        step, plan = train.step, train.plan
        booked = plan.base + plan.leaves[step.call]
        ready = max(self.now + plan.least[step.slot], booked)
        train.arrived_at, train.excused_until, train.unhindered_at = self.now, 0, ready
        if step.call == 0 and plan.stock_from is not None:
            turned = self.trains[plan.stock_from].arrived_at + plan.turn_time
            ready = self.stand_longer(train, ready, turned - ready, Cause.stock(plan.stock_from))
        if self.driving is not None:
            ready = self.driving.board(self, train, ready)
        if train.delays:
            ready = self.stand_longer(train, ready, train.delays.get(step.call, 0), Cause.primary())
        # Time spent waiting to come onto the line counts towards its turn.
        train.ready_at = booked if step.call == 0 and ready == self.now else ready
        train.due = ready

    def stand_longer(self, train: TrainState, ready: int, seconds: int, cause: Cause) -> int:
        if seconds <= 0:
            return ready
        self.holds.append(Held(train.number, train.step, ready, ready + seconds, cause))
        return ready + seconds

    def _finish(self, train: TrainState) -> None:
        train.due = NEVER
        del self.active[train.number]
        self.guard.forget(train.number)
        self._waits_changed = True

    def _hand_over(self, train: TrainState, step: Step) -> None:
        """The stock stays on its track, and becomes the following train."""
        assert train.plan.stock_to is not None
        follower = self.trains[train.plan.stock_to]
        self.guard.hand_over(train.number, follower.number)
        for resource in step.claims:
            self.interlocking.holders[resource] = follower.number
        self._record(train, END, step.touches)
        self._finish(train)
        self.active[follower.number] = follower
        if follower.asking_since >= 0:
            self._asking.remove(follower)
            follower.asking_since = -1
        if follower.wait is None:
            booked = follower.excused_until
            late = self.now + follower.plan.least[step.slot] - booked
            self.stand_longer(follower, booked, late, Cause.stock(train.number))
        self.move(follower, step)

    def _update_closures(self) -> None:
        closed = avoided = area = 0
        for shutdown in self.disruptions.shutdowns:
            if shutdown.start <= self.now < shutdown.end:
                closed |= shutdown.resources
            # A closure for good is known from the start, or trains could be sent where they never get out.
            if shutdown.area and self.now < shutdown.end and (shutdown.start <= self.now or shutdown.end == NEVER):
                avoided, area = avoided | shutdown.resources, area | shutdown.area
        self.interlocking.closed = closed
        self.guard.detour, self.guard.detour_area = WayFinder(avoided) if avoided else None, area
        if self.driving is not None:
            self.driving.update_signals(self, list(range(len(self.network.resources))))
        self._wake(EVERYTHING, -1)

    def _break_standstill(self) -> bool:
        """Whether a train was released."""
        self._waits_changed = False
        standstill = find_standstill(self)
        if standstill is None:
            return False
        if self.strict or standstill.released is None:
            self.standstill, self.stopped = standstill, True
            return False
        self.overrides.append(standstill)
        self.trains[standstill.released].overridden = True
        self._ask(self.trains[standstill.released])
        return True


def _close(holds: list[Held], train: TrainState, wait: Wait, cause: Cause, end: int) -> None:
    start = max(wait.since[cause], train.excused_until)
    if end > start:
        holds.append(Held(train.number, train.step, start, end, cause, wait.causes[cause]))
