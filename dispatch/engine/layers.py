"""The three layers that decide whether a train may move: the rules, the interlocking and the guard."""

from dispatch.engine.guard.guard import Guard
from dispatch.engine.network.steps import END, Step
from dispatch.engine.obstacles import find_obstacles
from dispatch.engine.rules.rulebook import Rulebook
from dispatch.engine.state.causes import Cause
from dispatch.engine.state.gates import Layers
from dispatch.engine.state.machines import GateState, Objection
from dispatch.engine.state.run import RunState
from dispatch.engine.state.trains import TrainState
from dispatch.engine.state.waits import Wait


class ThreeLayers(Layers):
    """Answers the gates' conditions. Once no layer has objected to a train, `granted` is the step it may enter."""

    def __init__(self, run: RunState, rulebook: Rulebook, guard: Guard) -> None:
        self.run = run
        self.rulebook = rulebook
        self.guard = guard
        self.granted: Step = END

    def have(self, objection: Objection, train: TrainState) -> bool:
        if objection is Objection.RULES:
            return self.a_rule_holds(train)
        if objection is Objection.INTERLOCKING:
            return self.no_track_is_free(train)
        return self.the_guard_refuses(train)

    def a_rule_holds(self, train: TrainState) -> bool:
        """An instruction counts as a rule for one day."""
        run = self.run
        if run.rules_apply_to(train) and self.rulebook.holds(run, train):
            return True
        return run.orders is not None and bool(run.orders.awaited(train, run.trains))

    def no_track_is_free(self, train: TrainState) -> bool:
        if self.run.awaited_stock(train) is not None:
            return True
        for option in self.run.options(train):  # noqa: SIM110 (a generator is slow when compiled)
            if self._is_free(train, option):
                return False
        return True

    def the_guard_refuses(self, train: TrainState) -> bool:
        for option in self.run.options(train):
            if not self._is_free(train, option):
                continue
            if not self.run.needs_guard(train) or self.guard.allow(train.number, option):
                self.granted = option
                return False
        return True

    def wait_of(self, train: TrainState, state: GateState) -> Wait:
        """The causes of the gate's state, and those that the later layers would add once it is over."""
        run, wait = self.run, Wait(state)
        if run.rules_apply_to(train):
            # Also where no rule holds the train: one may begin to while it waits.
            self.rulebook.add_holds(run, train, wait)
        if state is GateState.HELD and run.orders is not None:
            for after in run.orders.awaited(train, run.trains):
                wait.causes[Cause.precedence(after.train, after.name)] = ""
                wait.watched_trains.add(after.train)
                wait.ordered_after.append(after.train)
        find_obstacles(run, self.guard, train, wait)
        return wait

    def _is_free(self, train: TrainState, option: Step) -> bool:
        return option.earliest <= self.run.now and self.run.interlocking.admits(train.number, train.step, option)
