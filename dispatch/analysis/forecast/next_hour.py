"""What the next hour will bring, from where the trains are now."""

from typing import NamedTuple

from dispatch.audit.recording import record
from dispatch.audit.records import Run
from dispatch.audit.scenario import Scenario
from dispatch.audit.waits import Wait, waits_of
from dispatch.model.units import DAY


class Forecast(NamedTuple):
    """`waits` begin within the horizon. `delays` are at the destination, for the trains that run within it."""

    now: int
    until: int
    run: Run
    waits: list[Wait]
    delays: dict[str, int | None]


def forecast(scenario: Scenario, horizon: int) -> Forecast:
    """Raises DeadlockError where the trains cannot all finish from where they are."""
    simulation = scenario.begin()
    now = simulation.state.now
    run = record(scenario, simulation.run(now + horizon + DAY), until=max(simulation.state.now, now + horizon))
    waits = sorted((wait for wait in waits_of(run.holds) if wait.start < now + horizon), key=lambda wait: wait.start)
    about = {wait.train for wait in waits} | {
        train for train, rows in run.movements.items() if rows and rows[0].arrival < now + horizon
    }
    return Forecast(now, now + horizon, run, waits, {train: run.delays.get(train) for train in sorted(about)})
