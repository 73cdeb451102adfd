"""What every kind of line compiles to: a train is a graph of steps, and a step claims resources."""

from collections.abc import Iterable, Sequence
from typing import Final

from dispatch.model.units import NEVER

# Kinds of step.
OFF: Final = 0  # not yet on the line
STAND: Final = 1  # in a station
RUN: Final = 2  # on the way; takes the least time of its slot
QUEUE: Final = 3  # moving up in a simple section; takes no time of its own
FRONT: Final = 4  # at the front of a simple section, until the time of its slot has passed since the departure
GONE: Final = 5  # has left the line

OFF_LINE: Final = -1  # the stage before the first

# What `Step.signal` holds where it is not the number of a signal.
CLEAR_AHEAD: Final = -1
STOP_AHEAD: Final = -2


def mask_of(bits: Iterable[int]) -> int:
    mask = 0
    for bit in bits:
        mask |= 1 << bit
    return mask


class Resource:
    """Something that one train uses at a time. While it is in use, so in effect are its `hostile` ones.

    `place` is the station or section that it is part of, and `kind` is track, section, block, route or interval.
    """

    def __init__(self, name: str, kind: str, place: str = "") -> None:
        self.name = name
        self.kind = kind
        self.place = place
        self.hostile: list[int] = []


class Loop:
    """A station where a train can be passed. Each of `passages` masks the tracks that some train can use there."""

    def __init__(self, tracks: int) -> None:
        self.tracks = tracks
        self.passages: list[int] = []

    def passable(self, taken: int) -> bool:
        for passage in self.passages:  # noqa: SIM110 (a generator would slow the guard's innermost loop)
            if passage & taken == passage:
                return False
        return True


class Step:
    """One state of a train. Trains that run alike share steps, and keep their own times by `slot`.

    Its `number` is greater than that of any step after it. To enter it, `needs` must be free. Each of `claims`
    is held throughout, and for its `releases` time afterwards.
    """

    def __init__(
        self,
        number: int,
        kind: int,
        call: int,
        slot: int,
        claims: Sequence[tuple[int, int]],
        needs: Sequence[int],
        successors: Sequence["Step"],
    ) -> None:
        self.number = number
        self.kind = kind
        self.call = call
        self.slot = slot
        self.claims = [resource for resource, _ in claims]
        self.releases = [release for _, release in claims]
        self.needs = list(needs)
        self.claimed = mask_of(self.claims)
        self.needed = mask_of(needs)
        self.successors = list(successors)
        # A step "settles" when its one successor claims nothing new: nobody has to be asked.
        self.settles = len(successors) == 1 and not successors[0].claimed & ~self.claimed
        self.rest: Step = successors[0].rest if self.settles else self
        self.earliest = 0
        # How far along the run it is: 0 standing at the first station, 1 on the way from there, and so on.
        self.stage = OFF_LINE if kind == OFF else NEVER if kind == GONE else 2 * call + (kind != STAND)

        # For the guard.
        self.loop: Loop | None = None  # set where a train standing here may be passed
        self.twin = number  # equal for steps that differ only in which of two equal tracks they use
        self.harmless = False  # moving up to it can never hinder another train

        # The wrong line, for when `own_track` is closed and `other_track` is not.
        self.diversions: list[Step] = []
        self.own_track = 0
        self.other_track = 0

        # For rules and records. Masks of places continue above the bits of the resources.
        self.place = 0
        self.touches = self.claimed
        self.ahead = 0  # all that any later step touches
        self.gate = -1
        self.ruled = False
        self.track = ""
        self.signal = CLEAR_AHEAD

    def options(self, closed: int) -> list["Step"]:
        """Where a train may go next, best first."""
        if closed and closed & self.own_track and not closed & self.other_track:
            return self.diversions
        return self.successors


END: Final = Step(0, GONE, 0, 0, (), (), ())
