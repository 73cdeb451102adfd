"""Can a policy bring up to N trains to a standstill?

Every run ends with each train gone or stuck, so a standstill is a way of placing trains in which all are stuck. Each
placing is tried, fewest trains first. For one that is stuck, the moves that could lead to it are searched, and a
timetable that makes those moves is simulated. Whatever depends on the past or the clock is tried both ways, so
nothing is missed; and only a standstill that the engine has reproduced is reported as one.
"""

import math
import time
from collections.abc import Iterator
from dataclasses import dataclass

from dispatch.analysis.verify.placements import Placement, Placer
from dispatch.analysis.verify.witness import history_of, reproduced
from dispatch.audit.recording import Progress
from dispatch.audit.records import Run
from dispatch.audit.scenario import Scenario
from dispatch.engine.network.resources import ResourceKind, ResourceSet, resource_set
from dispatch.engine.network.steps import Step, StepKind
from dispatch.engine.rules.for_good import holds_for_good

TRIES_WHEN_LOOKING_AHEAD = 20
"""Such a rule might hold any train, so nearly every placing is a suspect, and each is dear to simulate."""


@dataclass
class Verdict:
    """`result` is "clear", "standstill" or "undecided". All is clear for up to `cleared` trains.

    `witness` is the strict run that shows the standstill, and `doubt` says why the search decided nothing.
    """

    result: str
    trains: int
    cleared: int = 0
    states: int = 0
    seconds: float = 0.0
    lasting_rules: tuple[str, ...] = ()
    witness: Run | None = None
    doubt: str = ""


def verify(scenario: Scenario, trains: int, seconds: float, progress: Progress | None = None) -> Verdict:
    started = time.monotonic()
    verdict = _Search(scenario, trains, started + seconds, progress).verdict()
    verdict.seconds = round(time.monotonic() - started, 2)
    return verdict


class _OutOfTimeError(Exception):
    pass


class _Search:
    def __init__(self, scenario: Scenario, trains: int, deadline: float, progress: Progress | None) -> None:
        self.scenario, self.deadline, self.progress = scenario, deadline, progress
        self.share = 0.0
        looks_ahead = any(rule.looks_ahead for rule in scenario.policy.rules)
        self.tries_left = TRIES_WHEN_LOOKING_AHEAD if looks_ahead else math.inf
        self.placer = placer = Placer(scenario, trains)
        self.found = Verdict("clear", trains, lasting_rules=tuple(rule.name for rule in placer.lasting))
        # A route can tell equal tracks apart.
        self.tracks_differ = any(rule.sending for rule in placer.lasting)
        # The guard always lets some train move, so a standstill has one that a rule holds. Those come first.
        self.placements = sorted(placer.resting_places(), key=lambda placed: not self._may_be_held(placed))
        self.found.states = len(self.placements)

    def verdict(self) -> Verdict:
        found = self.found
        try:
            for size in range(1, found.trains + 1):
                for placing in self._placings([], 0, size):
                    if self._all_stuck(placing) and self._shown(placing):
                        found.result = "standstill"
                        return found
                    if self.tries_left <= 0:
                        found.result = "undecided"
                        return found
                found.cleared = found.cleared if found.doubt else size
        except _OutOfTimeError:
            found.doubt = "the time ran out"
        found.result = "undecided" if found.doubt else "clear"
        return found

    def _may_be_held(self, placed: Placement) -> bool:
        rulebook, train = self.placer.forever, self.placer.numbers[placed.sort][0]
        return bool(rulebook.rules_at(train, placed.step) or rulebook.rules_of(train).routes)

    def _placings(self, chosen: list[Placement], first: int, size: int) -> Iterator[list[Placement]]:
        """Those that the interlocking and the guard allow, each once."""
        if len(chosen) == size:
            yield chosen
            return
        taken = sum(placed.step.claimed for placed in chosen)
        tried = set()
        for place in range(first, len(self.placements)):
            placed = self.placements[place]
            if not chosen and not self._may_be_held(placed):
                break
            self._tick(None if chosen else (size - 1 + place / len(self.placements)) / self.found.trains)
            alike = (placed.sort, placed.step.number if self.tracks_differ else placed.step.twin)
            spare = len(self.placer.numbers[placed.sort]) > sum(other.sort == placed.sort for other in chosen)
            if (
                placed.step.claimed & taken
                or placed.step.needed & taken & ~self._locks(placed)
                or not spare
                or alike in tried
            ):
                continue
            tried.add(alike)
            if self.placer.safe([other.step for other in (*chosen, placed)]):
                yield from self._placings([*chosen, placed], place, size)

    def _locks(self, placed: Placement) -> ResourceSet:
        """What it needed to get there, and does not need to stay."""
        resources = self.placer.railway.network.resources
        return resource_set(need for need in placed.step.needs if resources[need].kind is ResourceKind.TRACK)

    def _tick(self, share: float | None) -> None:
        if time.monotonic() > self.deadline:
            raise _OutOfTimeError
        self.share = self.share if share is None else share
        if self.progress:
            self.progress(self.share)

    def _all_stuck(self, placing: list[Placement]) -> bool:
        placer = self.placer
        self.found.states += 1
        free: dict[int, list[Step]] = {}
        for place, placed in enumerate(placing):
            if moves := placer.moves(placing, place):
                if not self._may_be_held(placed):
                    return False
                free[place] = moves
        numbers = placer.set(placing)

        def held(place: int) -> bool:
            train = placer.run.trains[numbers[place]]
            routes = placer.routes_in_the_way(train, free[place])
            return holds_for_good(placer.forever, placer.run, train, set(numbers), routes)

        return any(placer.chooser.every_way(lambda: all(map(held, free))))

    def _shown(self, placing: list[Placement]) -> bool:
        history, states = history_of(self.placer, placing, lambda: self._tick(None))
        self.found.states += states
        if history is not None:
            self.tries_left -= 1
            self.found.witness = reproduced(self.scenario, self.placer, placing, history)
        # Under a rule that waits for an arrival, a train that has since left might have opened the way.
        helped = len(placing) < self.found.trains and any(rule.awaits_arrival for rule in self.scenario.policy.rules)
        if self.found.witness is None and (history is not None or helped) and not self.found.doubt:
            where = ", ".join(self._describe(placed) for placed in placing)
            self.found.doubt = f"these might be stuck, but no timetable was found that shows it: {where}"
        return self.found.witness is not None

    def _describe(self, placed: Placement) -> str:
        sort = self.placer.sorts[placed.sort]
        at = "waiting to start at" if placed.step.kind is StepKind.OFF else "at"
        return f"{sort.category} {at} {sort.calls[placed.step.call].station} for {sort.calls[-1].station}"
