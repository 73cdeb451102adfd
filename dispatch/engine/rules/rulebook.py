"""The rules: does the policy hold this train, and who goes first?"""

from collections.abc import Callable
from itertools import chain
from typing import Any, Final

from dispatch.engine.network.railway import Railway
from dispatch.engine.rules.situation import Situation
from dispatch.engine.state.causes import Cause
from dispatch.engine.state.run import RunState
from dispatch.engine.state.trains import TrainState
from dispatch.engine.state.waits import Wait
from dispatch.language.checking.contradictions import Puzzle
from dispatch.language.evaluation.compiler import value_of
from dispatch.language.evaluation.drift import Alarm
from dispatch.language.evaluation.evidence import Evidence
from dispatch.language.line_facts import NO_LINE
from dispatch.language.policy import Order, Policy, Rule
from dispatch.language.terms import Op, Term
from dispatch.model.errors import InputError
from dispatch.model.units import DAY, NEVER, clock

MOST_ALARMS: Final = 2000

Listener = Callable[[RunState, TrainState, bool], None]


class Rulebook:
    """A policy applied to one railway, or with none to a DISPLIB problem.

    With `explains`, a rule's hold comes with its values in words. A `listener` is told each answer.
    """

    def __init__(self, policy: Policy, railway: Railway | None, explains: bool = True) -> None:
        self.policy = policy
        self.railway = railway
        self.explains = explains
        self.listener: Listener | None = None
        patterns = railway.patterns if railway else []
        by_pattern = {pattern: policy.rules_for(pattern.classes) for pattern in set(patterns)}
        self.rules = [by_pattern[pattern] for pattern in patterns]
        self._local = [(railway.line.number(at), orders) for at, orders in policy.local_preferences.items() if railway]
        self._lasting: list[Rule] | None = None

    @property
    def lasting(self) -> list[Rule]:
        """The rules that might hold a train for good. Any other is sure to lapse once the train has waited enough."""
        if self._lasting is None:
            puzzles = {rule: Puzzle(NO_LINE, in_the_long_run=True) for rule in self.policy.rules}
            self._lasting = [rule for rule, puzzle in puzzles.items() if puzzle.possible(puzzle.holds(rule))]
        return self._lasting

    def holds(self, run: RunState, train: TrainState) -> bool:
        held = self._any_rule_holds(run, train)
        if self.listener is not None:
            self.listener(run, train, held)
        return held

    def _any_rule_holds(self, run: RunState, train: TrainState) -> bool:
        rules = self.rules[train.number]
        if rules:
            scene = Situation(run, self.railway, train, run.now)
            for rule in rules:
                if self.value(rule.condition, scene, rule):
                    return True
        return False

    def add_holds(self, run: RunState, train: TrainState, wait: Wait) -> None:
        """Note each rule that holds the train, all that the rules looked at, and when the clock will change them."""
        if not self.rules[train.number]:
            return
        alarm = Alarm()
        scene = Situation(run, self.railway, train, run.now, alarm)
        for rule in self.rules[train.number]:
            if self.value(rule.condition, scene, rule):
                wait.ruled = True
                wait.awaits_arrival = wait.awaits_arrival or rule.awaits_arrival
                self._add_causes(run, train, rule, wait)
        wait.watch |= scene.watch
        wait.watched_trains |= scene.watched_trains - {train.number}
        wait.until = min(wait.until, run.now + alarm.soonest)

    def _add_causes(self, run: RunState, train: TrainState, rule: Rule, wait: Wait) -> None:
        scene = Situation(run, self.railway, train, run.now)
        blockers = [other.number for other in Evidence(rule.condition, scene, worded=False, truth=True).trains]
        causes = [Cause.by_rule(rule.name, blocker) for blocker in blockers] or [Cause.by_rule(rule.name, None)]
        known = train.wait is not None and all(cause in train.wait.causes for cause in causes)
        sentence = Evidence(rule.condition, scene, truth=True).sentence if self.explains and not known else ""
        wait.causes.update(dict.fromkeys(causes, sentence))

    def holds_for_good(self, run: RunState, train: TrainState, stuck: set[int]) -> bool:
        """Whether some rule will hold the train at all times to come, as long as the `stuck` trains stay put."""
        if not self.lasting:
            return False
        time = settled_since = run.now
        for _ in range(MOST_ALARMS):
            alarm = self._alarm_while_held(run, train, stuck, time)
            if alarm is None:
                return False
            if alarm.once < NEVER:
                settled_since = time + alarm.soonest
            if alarm.soonest >= NEVER or time - settled_since > DAY:
                return True
            time += alarm.soonest
        return True

    def _alarm_while_held(self, run: RunState, train: TrainState, stuck: set[int], time: int) -> Alarm | None:
        best: Alarm | None = None
        for rule in self.rules[train.number]:
            alarm = Alarm()
            # A rule that more trains could not lift need only hold with the stuck ones alone on the line.
            scene = Situation(run, self.railway, train, time, alarm, None if rule.awaits_arrival else stuck)
            try:
                held = value_of(rule.condition, scene)
            except ZeroDivisionError:
                return None
            if not held or (rule.awaits_arrival and _others_matter(run, scene, stuck)):
                continue
            if best is None or alarm.soonest > best.soonest:
                best = alarm
        return best

    def rank(self, run: RunState, trains: list[TrainState]) -> list[TrainState]:
        """Most preferred first. A station's own `prefer` reorders the trains that leave it or head for it."""
        ranked = self._sorted(run, trains, self.policy.preference)
        for station, orders in self._local:
            places = [place for place, train in enumerate(ranked) if self._uses(train, station)]
            for place, train in zip(places, self._sorted(run, [ranked[p] for p in places], orders), strict=True):
                ranked[place] = train
        return ranked

    def deciding_order(self, run: RunState, one: TrainState, other: TrainState) -> Order | None:
        """The clause of a `prefer` that tells two trains apart, if any does."""
        local = [orders for station, orders in self._local if self._uses(one, station) and self._uses(other, station)]
        for order in local[-1] if local else self.policy.preference:
            if (
                len(
                    {
                        self.value(order.key, Situation(run, self.railway, train, run.now), None)
                        for train in (one, other)
                    }
                )
                > 1
            ):
                return order
        return None

    def _uses(self, train: TrainState, station: int) -> bool:
        assert self.railway
        return station in self.railway.patterns[train.number].stations[train.step.call : train.step.call + 2]

    def _sorted(self, run: RunState, trains: list[TrainState], orders: tuple[Order, ...]) -> list[TrainState]:
        keyed = []
        for train in trains:
            scene = Situation(run, self.railway, train, run.now)
            keyed.append(([order.sign * self.value(order.key, scene, None) for order in orders], train.number))
        keyed.sort()
        return [run.trains[number] for _, number in keyed]

    def value(self, term: Term, scene: Situation, rule: Rule | None) -> Any:
        try:
            return value_of(term, scene)
        except ZeroDivisionError:
            culprit = f"rule {rule.name}" if rule else '"prefer"'
            message = f"{culprit} divided by zero, for train {scene.train} at {scene.station} at {clock(scene.time)}"
            division = next((part for part in term.walk() if part.op is Op.ARITHMETIC and part.value == "/"), term)
            raise InputError(division.span.problem(message, "test the divisor first, or multiply instead")) from None


def _others_matter(run: RunState, scene: Situation, stuck: set[int]) -> bool:
    """Whether a train that is not stuck was looked at, or has yet to come where the rule looked."""
    if not stuck.issuperset(scene.watched_trains):
        return True
    places = scene.watch | scene.awaited_places
    for other in chain(run.active.values(), reversed(run.trains)):
        if other.number not in stuck and (other.step.touches | other.step.ahead) & places:
            return True
    return False
