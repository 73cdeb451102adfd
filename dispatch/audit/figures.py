"""A day's delay, waiting and conflicts. A run's summary has them from its records, and a study from the engine."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import NamedTuple

from dispatch.audit.waits import T, Wait, share_out
from dispatch.engine.state.causes import CauseKind

PUNCTUAL = 180
"""A train that reaches its destination at most this late is on time."""

NOT_CONFLICTS = (CauseKind.PRIMARY, CauseKind.CLOSURE, CauseKind.STOCK)


class DelayFigures(NamedTuple):
    finished: int
    on_time: int
    total: int
    greatest: int


class WaitingFigures(NamedTuple):
    """Seconds. `conflicts` has the start of each wait that another train or a rule had a part in."""

    by_cause: dict[str, float]
    by_rule: dict[str, float]
    conflicts: list[int]


def delay_figures(delays: list[int]) -> DelayFigures:
    """From the delays at the destination of the trains that got there."""
    return DelayFigures(len(delays), sum(delay <= PUNCTUAL for delay in delays), sum(delays), max(delays, default=0))


def waiting_in(waits: Iterable[Wait]) -> WaitingFigures:
    return waiting_figures((wait.holds for wait in waits), lambda hold: (hold.cause, hold.rule))


def waiting_figures(waits: Iterable[list[T]], cause_and_rule: Callable[[T], tuple[str, str]]) -> WaitingFigures:
    """Each wait is given as its holds, in order of start."""
    figures = WaitingFigures(defaultdict(float), defaultdict(float), [])
    for holds in waits:
        shares = share_out(holds, cause_and_rule)
        if any(cause not in NOT_CONFLICTS for cause, _ in shares):
            figures.conflicts.append(holds[0].start)
        for (cause, rule), seconds in shares.items():
            figures.by_cause[cause] += seconds
            if cause == CauseKind.RULE:
                figures.by_rule[rule] += seconds
    return figures
