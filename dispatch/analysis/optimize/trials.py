"""Instructions under trial: each set of them is judged by running it through the engine."""

import time
from collections.abc import Iterator
from typing import NamedTuple

from dispatch.analysis.study.outcome import weighted_delay
from dispatch.audit.figures import NOT_CONFLICTS
from dispatch.audit.instructions import ways_to_yield
from dispatch.audit.scenario import Scenario
from dispatch.engine.network.steps import Stage, running_from, standing_at
from dispatch.engine.rules.rulebook import Rulebook
from dispatch.engine.state.causes import CauseKind, Held
from dispatch.engine.state.orders import After, Orders
from dispatch.engine.state.run import RunState


class Directive(NamedTuple):
    """At this stage the train waits `after` another; or, with no `after`, no rule holds it."""

    train: int
    stage: Stage
    after: After | None = None


Directives = tuple[Directive, ...]


class Tried(NamedTuple):
    """`cost` is the weighted delay. Instructions that have to be overridden cost more than any that do not."""

    cost: int
    directives: Directives
    run: RunState

    def beats(self, other: "Tried") -> bool:
        return (self.cost, len(self.directives)) < (other.cost, len(other.directives))


class Trials:
    """Keeps the best tried so far, which at first is the policy's own run."""

    OVERRIDDEN = 1 << 50

    def __init__(self, scenario: Scenario, deadline: float) -> None:
        self.scenario, self.railway, self.deadline = scenario, scenario.railway, deadline
        self.rulebook = Rulebook(scenario.policy, self.railway, explains=False)
        started = time.monotonic()
        self.best = self.policy = self._simulate(())
        self.seconds_a_run = time.monotonic() - started

    @property
    def in_time(self) -> bool:
        return time.monotonic() + self.seconds_a_run < self.deadline

    def attempt(self, directives: Directives) -> Tried:
        tried = self._simulate(directives)
        self.best = tried if tried.beats(self.best) else self.best
        return tried

    def _simulate(self, directives: Directives) -> Tried:
        simulation = self.scenario.begin(self.rulebook)
        if directives:
            simulation.state.orders = orders = Orders()
            for train, stage, after in directives:
                if after is None:
                    orders.releases.add((train, stage))
                else:
                    orders.waits.setdefault((train, stage), []).append(after)
        run = simulation.run()
        holds = {(train, stage) for train, stage, after in directives if after}
        overridden = any(
            (one.train, one.step.stage) in holds
            for standstill in run.overrides
            for one in standstill.stuck
            if one.train == standstill.released
        )
        return Tried(weighted_delay(run, self.railway) + self.OVERRIDDEN * overridden, directives, run)

    def conflicts(self, tried: Tried, since: int = 0) -> list[Held]:
        """The holds that another decision could have spared, in order of time."""
        holds = (held for held in tried.run.holds if held.end > since and held.cause.kind not in NOT_CONFLICTS)
        return sorted(holds, key=lambda held: (held.start, held.train))

    def alternatives(self, held: Held, directives: Directives) -> Iterator[Directives]:
        """The other ways to decide one conflict."""
        other = held.cause.train
        if held.cause.kind is CauseKind.RULE:
            # Lifted at one station, a rule will often hold the train at the next.
            stages = map(standing_at, range(held.step.call, self.railway.patterns[held.train].last))
            onward = [
                Directive(held.train, stage) for stage in stages if Directive(held.train, stage) not in directives
            ]
            yield from dict.fromkeys((*directives, *releases) for releases in (onward[:1], onward) if releases)
        elif other is not None:
            for stage, after in ways_to_yield(self.railway, other, held.train, held.step.call):
                if self.is_ahead(other, stage) and Directive(other, stage, after) not in directives:
                    yield (*directives, Directive(other, stage, after))

    def is_ahead(self, train: int, stage: Stage) -> bool:
        """Whether the train has yet to pass that stage when the run begins."""
        position = self.scenario.snapshot.positions.get(train) if self.scenario.snapshot else None
        if position is None:
            return True
        return stage >= (running_from if position.running else standing_at)(position.call)

    def prune(self) -> None:
        """Drop each instruction that the best does as well without."""
        for directive in reversed(self.best.directives):
            if self.in_time:
                self.attempt(tuple(one for one in self.best.directives if one != directive))
