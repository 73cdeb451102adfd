"""The first layer: is the track free?"""

from collections.abc import Iterable, Sequence
from heapq import heappush
from typing import Final

from dispatch.engine.network.resources import includes
from dispatch.engine.network.steps import ELSEWHERE, Step
from dispatch.engine.state.events import RELEASE, event
from dispatch.engine.state.machines import GATE, TRACK

FREE: Final[int] = TRACK.states.index("free")
OCCUPIED: Final[int] = TRACK.states.index("occupied")

_TABLES: Final = {**TRACK.tables(), **GATE.tables()}
TAKE: Final[list[int]] = _TABLES["take"]
RETAKE: Final[list[int]] = _TABLES["retake"]
LEAVE: Final[list[int]] = _TABLES["leave"]
CLEAR: Final[list[int]] = _TABLES["clear"]
ASK: Final[list[int]] = _TABLES["ask"]
REFUSE: Final[list[int]] = _TABLES["refuse"]
ALLOW: Final[list[int]] = _TABLES["allow"]
DEPART: Final[list[int]] = _TABLES["depart"]


def fire(trigger: list[int], state: int) -> int:
    """The state that a trigger leads to."""
    following = trigger[state]
    if following < 0:
        raise AssertionError(f"illegal trigger in state {state}")
    return following


class Interlocking:
    """The state and holder of every resource, and the state of every gate. `closed` masks closed resources."""

    def __init__(self, resources: int, gates: int) -> None:
        self.states = [FREE] * resources
        self.holders: list[int | None] = [None] * resources
        self.free_at = [0] * resources
        self.gates = [0] * gates
        self.closed = 0

    def copy(self) -> "Interlocking":
        twin = Interlocking(0, 0)
        twin.states, twin.holders, twin.free_at = self.states.copy(), self.holders.copy(), self.free_at.copy()
        twin.gates, twin.closed = self.gates.copy(), self.closed
        return twin

    def admits(self, train: int, old: Step, new: Step) -> bool:
        for resource in new.needs:
            if self.states[resource] != FREE and self.holders[resource] != train:
                return False
        return not self.closed or not self.closed & new.claimed & ~old.claimed

    def any_unavailable(self, resources: Sequence[int]) -> bool:
        """Whether any of them is closed, or is not free."""
        for resource in resources:
            if self.states[resource] != FREE or (self.closed and includes(self.closed, resource)):
                return True
        return False

    def holders_of(self, resources: Iterable[int]) -> set[int]:
        holders = [self.holders[resource] for resource in resources]
        return {holder for holder in holders if holder is not None}

    def move(self, train: int, old: Step, new: Step, now: int, heap: list[int]) -> None:
        states = self.states
        for resource in new.claims:
            if self.holders[resource] != train:
                states[resource] = fire(TAKE, states[resource])
                self.holders[resource] = train
            elif states[resource] != OCCUPIED:
                states[resource] = fire(RETAKE, states[resource])
        for place, resource in enumerate(old.claims):
            release = old.releases[place]
            if release and now + release > self.free_at[resource]:
                self.free_at[resource] = now + release
            if not _among(resource, new.claims):
                states[resource] = fire(LEAVE, states[resource])
                if self.free_at[resource] > now:
                    heappush(heap, event(self.free_at[resource], RELEASE, resource))
                else:
                    self.release(resource, now)

    def release(self, resource: int, now: int) -> None:
        """End the setup time, unless the train has come back meanwhile."""
        state = self.states[resource]
        if state not in (FREE, OCCUPIED) and self.free_at[resource] <= now:
            self.states[resource] = fire(CLEAR, state)
            self.holders[resource] = None

    def trigger_gate(self, gate: int, trigger: list[int]) -> None:
        if gate != ELSEWHERE:
            self.gates[gate] = fire(trigger, self.gates[gate])


def _among(resource: int, resources: list[int]) -> bool:
    for other in resources:  # noqa: SIM110 (compiles to a loop over plain integers)
        if other == resource:
            return True
    return False
