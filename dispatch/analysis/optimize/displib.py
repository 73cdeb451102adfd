"""Solve a DISPLIB problem: run it under the rules, search from there, and replay the best schedule."""

import time
from collections import defaultdict
from typing import NamedTuple

from dispatch.analysis.optimize.search.flatten import Flattened, orders_for
from dispatch.analysis.optimize.search.improve import improve
from dispatch.analysis.optimize.search.jobs import TICKS, Charge, Operation
from dispatch.audit.recording import Progress
from dispatch.engine.guard.guard import Guard
from dispatch.engine.guard.search import WayFinder
from dispatch.engine.mid_day_start import DeadlockError, adopt
from dispatch.engine.network.displib import network_of
from dispatch.engine.network.plans import Network
from dispatch.engine.network.steps import END, StepKind
from dispatch.engine.rules.rulebook import Rulebook
from dispatch.engine.simulation import Simulation
from dispatch.engine.state.disruptions import Disruptions
from dispatch.engine.state.run import RunState
from dispatch.language.policy import Policy
from dispatch.model.displib import Problem
from dispatch.model.units import LONGEST_RUN


class Event(NamedTuple):
    time: int
    train: int
    operation: int


class Solution(NamedTuple):
    objective: int
    events: list[Event]


class Answer(NamedTuple):
    """Either may be None, where that found no feasible plan. `doubt` then says why."""

    by_rules: Solution | None
    best: Solution | None
    doubt: str = ""


def solve(problem: Problem, policy: Policy, deadline: float, workers: int, progress: Progress | None = None) -> Answer:
    network, rulebook = network_of(problem), Rulebook(policy, None)
    try:
        begun = _begin(problem, network, rulebook)
    except DeadlockError as error:
        verdict = "block each other for good" if error.proven else "may block each other: no way was found for them"
        return Answer(None, None, f"trains {', '.join(map(str, error.trains))} {verdict}")
    done = begun.copy().run()
    best = by_rules = _solution(problem, done)
    if time.monotonic() < deadline or by_rules is None:
        charges = defaultdict(list)
        for cost in problem.objective:
            charges[cost.train, cost.operation].append(Charge(cost.threshold, cost.coeff, cost.increment))

        def finish(operation: Operation) -> None:
            if operation.step.kind is StepKind.RUN:
                given = problem.trains[operation.train][operation.step.slot]
                operation.charges = charges[operation.train, operation.step.slot]
                operation.latest = min(
                    operation.latest,
                    (min(LONGEST_RUN if given.start_ub is None else given.start_ub + 1, LONGEST_RUN)) * TICKS - 1,
                )

        flat = Flattened(begun.state, done, finish)
        replay = begun.copy()
        replay.state.orders = orders_for(improve(flat.jobs, flat.schedule(), deadline, workers, progress))
        found = _solution(problem, replay.run())
        best = found if found and (not best or found.objective < best.objective) else best
    return Answer(by_rules, best, "" if best else "no plan was found that starts every operation in time")


def _begin(problem: Problem, network: Network, rulebook: Rulebook) -> Simulation:
    """A train that must start at once is on the line already, whatever the guard would say."""
    run = RunState(network, Disruptions())
    run.add_timetable()
    simulation = Simulation(run, rulebook, Guard(WayFinder()))
    placed = [
        train
        for train, operations in zip(run.trains, problem.trains, strict=True)
        if operations[0].start_ub == 0 == operations[0].start_lb and operations[0].resources
    ]
    for train in placed:
        step = train.step.successors[0]
        if not run.interlocking.admits(train.number, END, step):
            raise DeadlockError([max(run.interlocking.holders_of(step.needs)), train.number], True)
        run.interlocking.move(train.number, END, step, 0, run.events)
        run.active[train.number] = train
        run.turns.append(train.number)
        train.step, train.trail, train.times, train.ready_at = step, [step], [0], train.plan.least[0]
        run.schedule(train, train.ready_at)
    adopt(simulation, [train.number for train in placed])
    return simulation


def _solution(problem: Problem, run: RunState) -> Solution | None:
    moves = [zip(train.times, train.trail, strict=True) for train in run.trains]
    events = [
        Event(when, train, step.slot) for train in run.turns for when, step in [next(moves[train])] if step is not END
    ]
    starts = {(event.train, event.operation): event.time for event in events}
    for (train, operation), start in starts.items():
        latest = problem.trains[train][operation].start_ub
        if start >= LONGEST_RUN or (latest is not None and start > latest):
            return None
    late = [(cost, starts.get((cost.train, cost.operation), -1) - cost.threshold) for cost in problem.objective]
    objective = sum(cost.coeff * seconds + cost.increment for cost, seconds in late if seconds >= 0)
    return Solution(objective, events) if all(train.step is END for train in run.trains) else None
