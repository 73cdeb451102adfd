"""The figures of one simulated day, taken straight from the engine: a study has no time to make records."""

from typing import NamedTuple

from dispatch.audit.figures import delay_figures, waiting_figures
from dispatch.audit.waits import spells
from dispatch.engine.network.railway import Railway
from dispatch.engine.network.steps import StepKind
from dispatch.engine.state.causes import CauseKind, Held
from dispatch.engine.state.holds import open_holds
from dispatch.engine.state.run import RunState
from dispatch.model.units import DAY


class Outcome(NamedTuple):
    """Durations are seconds. `added_delay` is `delay` less `primary`; `knock_on` is all waiting that is not primary."""

    trains: int
    finished: int
    on_time: int
    delay: int
    weighted_delay: int
    passenger_delay: int
    primary: int
    added_delay: int
    knock_on: int
    conflicts: int
    overrides: int
    conflicts_by_hour: list[int]
    waiting_by_rule: dict[str, float]


def final_delays(run: RunState, railway: Railway) -> list[int | None]:
    """By train number; None for a train that did not finish."""
    return [
        max(0, train.arrived_at - train.plan.base - pattern.due_arrivals[-1])
        if train.step.kind is StepKind.GONE
        else None
        for train, pattern in zip(run.trains, railway.patterns, strict=True)
    ]


def weighted_delay(run: RunState, railway: Railway) -> int:
    """A train that does not finish counts as a day late."""
    pairs = zip(final_delays(run, railway), railway.patterns, strict=True)
    return sum((DAY if delay is None else delay) * pattern.category.weight for delay, pattern in pairs)


def outcome_of(run: RunState, railway: Railway) -> Outcome:
    by_train = final_delays(run, railway)
    delays = delay_figures([delay for delay in by_train if delay is not None])
    holds = sorted([*run.holds, *open_holds(run, run.now)], key=lambda held: (held.train, held.start))
    waiting = waiting_figures(spells(holds, _same_place), lambda held: (held.cause.kind, held.cause.rule))
    primary = waiting.by_cause.get(CauseKind.PRIMARY, 0)
    by_hour = [0] * 24
    for start in waiting.conflicts:
        by_hour[start // 3600 % 24] += 1
    return Outcome(
        trains=len(by_train),
        finished=delays.finished,
        on_time=delays.on_time,
        delay=delays.total,
        weighted_delay=weighted_delay(run, railway),
        passenger_delay=sum(
            delay or 0 for delay, one in zip(by_train, railway.patterns, strict=True) if "passenger" in one.classes
        ),
        primary=round(primary),
        added_delay=delays.total - round(primary),
        knock_on=round(sum(waiting.by_cause.values()) - primary),
        conflicts=len(waiting.conflicts),
        overrides=len(run.overrides),
        conflicts_by_hour=by_hour,
        waiting_by_rule={rule: round(seconds, 1) for rule, seconds in sorted(waiting.by_rule.items())},
    )


def _same_place(one: Held, other: Held) -> bool:
    return one.train == other.train and max(0, one.step.stage) == max(0, other.step.stage)
