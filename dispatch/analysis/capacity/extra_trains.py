"""How many more trains fit: add them one at a time through the day, and keep each that makes nobody too late."""

import math
from typing import NamedTuple

from dispatch.analysis.made_up_trains import TrainMaker
from dispatch.analysis.study.outcome import final_delays
from dispatch.audit.recording import Progress
from dispatch.audit.scenario import Scenario
from dispatch.engine.network.steps import END, StepKind
from dispatch.engine.rules.rulebook import Rulebook
from dispatch.model.timetable import Timetable
from dispatch.model.units import NEVER

STEP = 300
MOST_MOVES = 3_000_000
"""On a large line departures are tried less often, to keep the whole search to about this many moves."""


class ExtraTrains(NamedTuple):
    """`departures` has the time and first station of each that fits. Times were tried `step` seconds apart."""

    category: str
    between: tuple[str, str]
    limit: int
    step: int
    departures: list[tuple[int, str]]


def extra_trains(
    scenario: Scenario, category: str, limit: int, period: range, progress: Progress | None
) -> ExtraTrains:
    """They run the category's longest route, each way in turn, and arrive within the period.

    None may be more than `limit` late, nor make a timetabled train more than that much later.
    """
    railway, maker = scenario.railway, TrainMaker(scenario.railway)
    own = [pattern for pattern in railway.patterns if pattern.category.name == category]
    stations = max(own or railway.patterns, key=lambda pattern: len(set(pattern.stations))).stations
    stations = stations[: next((call for call, station in enumerate(stations) if station in stations[:call]), None)]
    moves = len(scenario.begin().run().turns)
    step = STEP * math.ceil(max(1, moves * 2 * len(period) / STEP / MOST_MOVES))
    candidates = [
        (maker.train(f"\U0010ffff{time}/{way}", category, route, time), way)
        for time in period[::step]
        for way, route in enumerate((stations, stations[::-1]))
    ]
    candidates = [
        (t, way)
        for t, way in candidates
        if (t.calls[0].departure or 0) + sum((c.run or 0) + (c.dwell or 0) for c in t.calls) <= period.stop
    ]
    trial = _Trial(
        scenario.but(timetable=Timetable(trains=(*scenario.timetable.trains, *(train for train, _ in candidates)))),
        len(railway.trains),
        limit,
    )
    kept: list[tuple[int, str]] = []
    for place, (train, way) in enumerate(candidates):
        if way == len(kept) % 2 and trial.admits(train.name):
            kept.append((train.calls[0].departure or 0, train.calls[0].station))
        if progress:
            progress(place / len(candidates))
    return ExtraTrains(category, (railway.line.names[stations[0]], railway.line.names[stations[-1]]), limit, step, kept)


class _Trial:
    """One railway has all the candidates, named to sort after the timetable's trains. A run leaves most out."""

    def __init__(self, scenario: Scenario, timetabled: int, limit: int) -> None:
        self.scenario, self.railway = scenario, scenario.railway
        self.rulebook = Rulebook(scenario.policy, self.railway, explains=False)
        self.absent = set(range(timetabled, len(self.railway.trains)))
        self.allowed = [NEVER] * len(self.railway.trains)
        self.overrides = NEVER
        delays, self.overrides = self._simulate(self.absent) or ([], 0)
        self.allowed = [
            limit + (0 if n in self.absent else NEVER if delay is None else delay) for n, delay in enumerate(delays)
        ]

    def admits(self, name: str) -> bool:
        absent = self.absent - {self.railway.network.numbers[name]}
        fits = self._simulate(absent) is not None
        self.absent = absent if fits else self.absent
        return fits

    def _simulate(self, absent: set[int]) -> tuple[list[int | None], int] | None:
        """The delays and overrides, unless either is more than allowed."""
        simulation = self.scenario.begin(self.rulebook)
        run = simulation.state
        for number in absent:
            run.trains[number].step, run.trains[number].due, run.trains[number].arrived_at = END, NEVER, 0
        while run.next_time() < NEVER:
            present = list(simulation.run(run.next_time() + 1800).active.values())
            for train in present:
                due = train.plan.base + self.railway.patterns[train.number].due_arrivals[-1]
                if (
                    train.step.kind is not StepKind.GONE
                    and max(train.arrived_at, train.departed_at) - due > self.allowed[train.number]
                ):
                    return None
        delays = final_delays(run, self.railway)
        in_time = all(
            (NEVER if delay is None else delay) <= most for delay, most in zip(delays, self.allowed, strict=True)
        )
        return (delays, len(run.overrides)) if in_time and len(run.overrides) <= self.overrides else None
