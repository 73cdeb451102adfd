"""Holds that overlap or touch make one wait. Its seconds are shared equally among the causes that apply in each."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple, Protocol, TypeVar

from dispatch.audit.records import Hold

Key = TypeVar("Key", bound=Hashable)


class Timed(Protocol):
    @property
    def start(self) -> int: ...
    @property
    def end(self) -> int: ...


T = TypeVar("T", bound=Timed)


class Wait(NamedTuple):
    """An unbroken time of waiting of one train in one place."""

    train: str
    place: str
    start: int
    end: int
    holds: list[Hold]

    @property
    def seconds(self) -> int:
        return self.end - self.start


def spells(holds: Iterable[T], together: Callable[[T, T], bool]) -> Iterator[list[T]]:
    """Group holds, given in order of train and start, that belong `together` and leave no gap."""
    group: list[T] = []
    end = 0
    for hold in holds:
        if group and (hold.start > end or not together(group[0], hold)):
            yield group
            group = []
        end = max(end, hold.end) if group else hold.end
        group.append(hold)
    if group:
        yield group


def waits_of(holds: Iterable[Hold]) -> list[Wait]:
    return [
        Wait(group[0].train, group[0].place, group[0].start, max(hold.end for hold in group), group)
        for group in spells(holds, lambda one, other: (one.train, one.place) == (other.train, other.place))
    ]


def share_out(holds: list[T], key: Callable[[T], Key]) -> dict[Key, float]:
    """The seconds of one wait by key, adding up to its length."""
    if len(holds) == 1:
        return {key(holds[0]): holds[0].end - holds[0].start}
    seconds: dict[Key, float] = {}
    for start, end in pairwise(sorted({time for hold in holds for time in (hold.start, hold.end)})):
        keys = dict.fromkeys(key(hold) for hold in holds if hold.start <= start < hold.end)
        for one in keys:
            seconds[one] = seconds.get(one, 0) + (end - start) / len(keys)
    return seconds
