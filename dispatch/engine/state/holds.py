"""Write down what a train has waited for, each cause from the second it began to the second it ended."""

from dispatch.engine.state.causes import Cause, CauseKind, Held
from dispatch.engine.state.run import RunState
from dispatch.engine.state.trains import NO_ENDINGS, TrainState
from dispatch.engine.state.waits import Wait


def begin_wait(run: RunState, train: TrainState, wait: Wait) -> None:
    """Causes that the train's last wait also had go on unbroken. Its other causes end now."""
    before = train.wait
    for cause in wait.causes:
        if before is not None and cause in before.causes:
            wait.since[cause], wait.causes[cause] = before.since[cause], before.causes[cause]
        else:
            wait.since[cause] = run.now
    if before is not None:
        if before.limited or before.held_before:
            wait.held_before = {
                rule: before.time_under(rule, run.now) for rule in (*before.held_before, *before.limited)
            }
        for cause in before.causes:
            if cause not in wait.causes:
                _add_hold(run.holds, train, before, cause, run.now)
    train.wait, train.endings = wait, NO_ENDINGS
    run.waiting[train.number] = train


def end_wait(run: RunState, train: TrainState, wait: Wait, end: int) -> None:
    for cause in wait.causes:
        _add_hold(run.holds, train, wait, cause, end)
    train.wait, train.endings = None, NO_ENDINGS
    del run.waiting[train.number]


def open_holds(run: RunState, end: int) -> list[Held]:
    """The holds of the trains that still wait, as if they ended then."""
    holds: list[Held] = []
    for train in run.waiting.values():
        if train.wait is not None:
            for cause in train.wait.causes:
                _add_hold(holds, train, train.wait, cause, end)
    return holds


def stand_longer(run: RunState, train: TrainState, ready: int, seconds: int, cause: Cause) -> int:
    """For time that a train loses before it is ready to ask. Returns when it now is."""
    if seconds <= 0:
        return ready
    run.holds.append(Held(train.number, train.step, ready, ready + seconds, cause))
    if cause.kind is CauseKind.PRIMARY:
        train.own_delay += seconds
    return ready + seconds


def suffer_delay(run: RunState, train: TrainState, ready: int, seconds: int) -> int:
    """A primary delay begins when the train would have been ready. Returns when it now is."""
    if seconds > 0:
        train.delay_begins = ready
        run.events.add_delay(ready, train.number)
    return stand_longer(run, train, ready, seconds, Cause.primary())


def _add_hold(holds: list[Held], train: TrainState, wait: Wait, cause: Cause, end: int) -> None:
    start = max(wait.since[cause], train.excused_until)
    if end > start:
        detail = wait.causes[cause]
        if cause.rule in train.endings:
            detail = f"{detail} {train.endings[cause.rule]}".lstrip()
        holds.append(Held(train.number, train.step, start, end, cause, detail))
