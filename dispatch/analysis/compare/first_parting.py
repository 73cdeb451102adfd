"""Policies side by side on one line."""

from typing import NamedTuple

from dispatch.audit.records import Run
from dispatch.audit.waits import waits_of
from dispatch.audit.why import Reason, explain_wait
from dispatch.engine.state.causes import CauseKind
from dispatch.model.units import NEVER


class Parting(NamedTuple):
    """At `time` the train went on at `station` in run number `went`, and waited in the other."""

    time: int
    train: str
    station: str
    went: int
    reasons: list[Reason]


def first_parting(one: Run, other: Run) -> Parting | None:
    """The first decision that the two runs take differently."""
    partings = []
    for train, rows in one.movements.items():
        times = [
            [time for row in run.movements[train] for time in (row.arrival, row.departure)] for run in (one, other)
        ]
        for place in range(max(map(len, times))):
            first, second = (NEVER if place >= len(own) or own[place] is None else own[place] or 0 for own in times)
            if first != second:
                went, time = int(second < first), min(first, second)
                station = (rows, other.movements[train])[went][place // 2].station
                partings.append(Parting(time, train, station, went, _reasons((one, other)[1 - went], train, time)))
                break
    # Of those in one second, a rule's hold is the cause, and the others follow from it.
    return min(
        partings,
        key=lambda p: (p.time, all(reason.cause != CauseKind.RULE for reason in p.reasons), p.train),
        default=None,
    )


def _reasons(run: Run, train: str, time: int) -> list[Reason]:
    waits = [wait for wait in waits_of(run.holds_by_train.get(train, ())) if wait.start <= time < wait.end]
    return [reason for wait in waits for reason in explain_wait(run, wait).reasons if reason.start <= time < reason.end]
