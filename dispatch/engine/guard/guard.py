"""The third layer: could every train still finish after this move?

The guard always has a way for all trains, in independent parts: groups of trains whose lanes do not meet. A move
needs a new way only for the mover and those whose lanes that way runs into, so its cost does not grow with the line.
"""

from dispatch.engine.guard.search import FOUND, GAVE_UP, NO_WAY, Way, WayFinder
from dispatch.engine.network.resources import EVERYTHING
from dispatch.engine.network.steps import Step


class Member:
    """A train on the line: where it will come to rest, and its part (`seat`) in the last way found for it."""

    def __init__(self, train: int, position: Step, way: Way, seat: int, group: int) -> None:
        self.train = train
        self.position = position
        self.way = way
        self.seat = seat
        self.group = group
        self.lane = way.lanes[seat]


class Refusal:
    """`trains` could not all finish with the mover. If not `proven`, the search was only cut short."""

    def __init__(self, trains: list[int], proven: bool, for_closure: bool = False) -> None:
        self.trains = trains
        self.proven = proven
        self.for_closure = for_closure


class Guard:
    def __init__(self, finder: WayFinder) -> None:
        self.finder = finder
        self.members: list[Member] = []
        self.groups = 0
        self.last_lane = 0  # of the way found for the last question
        # During a closure that leaves a way round, a second finder looks for ways that do not wait for its end.
        self.detour: WayFinder | None = None
        self.detour_area = 0

    def copy(self) -> "Guard":
        twin = Guard(self.finder)
        twin.members, twin.groups = self.members.copy(), self.groups
        twin.detour, twin.detour_area = self.detour, self.detour_area
        return twin

    def allow(self, train: int, step: Step) -> bool:
        """Whether the train may enter the step. If so, the guard takes it that it does."""
        position = step.rest
        self.last_lane = 0
        if not position.claimed:
            self.forget(train)
            return True
        if step.harmless:
            old = self.members[self._place(train)]
            self._replace(Member(train, position, old.way, old.seat, old.group))
            return True
        others: list[Member] = []
        way = self._find(train, position, others)
        if way.outcome != FOUND:
            return way.outcome == GAVE_UP and self._follow_last_way(train, step, True)
        if self.detour is not None and self._spoils_detour(train, position, way):
            return False
        self.groups += 1
        self._replace(Member(train, position, way, 0, self.groups))
        for seat, other in enumerate(others):
            self._replace(Member(other.train, other.position, way, seat + 1, self.groups))
        return True

    def refusal(self, train: int, step: Step) -> Refusal | None:
        """Why `allow` would say no, with as few trains as will do."""
        position = step.rest
        self.last_lane = 0
        if not position.claimed or step.harmless:
            return None
        others: list[Member] = []
        way = self._find(train, position, others)
        if way.outcome == FOUND:
            return Refusal([], False, True) if self._spoils_detour(train, position, way) else None
        if way.outcome == GAVE_UP and self._follow_last_way(train, step, False):
            return None
        for other in others.copy() if way is NO_WAY else []:
            rest = [member for member in others if member is not other]
            if self.finder.together([position] + [member.position for member in rest]) is NO_WAY:
                others = rest
        return Refusal(sorted([other.train for other in others]), way is NO_WAY)

    def adopt(self, trains: list[int], steps: list[Step], finder: WayFinder) -> Way:
        """Take on trains that are on the line already, if there is a way for them."""
        way = finder.together([step.rest for step in steps])
        if way.outcome == FOUND:
            self.groups += 1
            seats = [seat for seat, step in enumerate(steps) if step.rest.claimed]
            self.members = [Member(trains[seat], steps[seat].rest, way, seat, self.groups) for seat in seats]
        return way

    def forget(self, train: int) -> None:
        place = self._place(train)
        if place >= 0:
            del self.members[place]

    def hand_over(self, train: int, follower: int) -> None:
        place = self._place(train)
        if place >= 0:
            old = self.members[place]
            self.members[place] = Member(follower, old.position, old.way, old.seat, old.group)

    def _find(self, train: int, position: Step, others: list[Member]) -> Way:
        """A way for the mover, and for those that it cannot keep clear of. They are added to `others`."""
        way = self.finder.alone(position)
        while way.outcome == FOUND:
            known, lane = len(others), way.lane
            for member in self.members:
                if member.lane & lane and member.train != train and member not in others:
                    _insert(others, member)
            if len(others) == known:
                break
            way = self.finder.together([position] + [other.position for other in others])
        self.last_lane = way.lane if way.outcome == FOUND and self.detour is None else EVERYTHING
        return way

    def _follow_last_way(self, train: int, step: Step, commit: bool) -> bool:
        """Allow a move that the last way can take first, so that a search cut short never stalls the line."""
        place = self._place(train)
        if place < 0:
            return False
        mover = self.members[place]
        group = [member for member in self.members if member.group == mover.group]
        reached = {member.seat: member.position.number for member in group}
        moves = [move for move in mover.way.moves if move[1].number < reached.get(move[0], 0)]
        for seat, planned in moves:
            if seat == mover.seat and planned is step:
                if commit:
                    self._replace(Member(train, step.rest, mover.way, mover.seat, mover.group))
                return True
            if seat == mover.seat or planned.needed & step.rest.claimed:
                break
        return False

    def _spoils_detour(self, train: int, position: Step, way: Way) -> bool:
        """Whether the trains could get by the closure before this move, and not after it."""
        if self.detour is None or not way.lane & self.detour_area:
            return False
        others = [member.position for member in self.members if member.train != train]
        if self.detour.together([position, *others]).outcome == FOUND:
            return False
        mover = [member.position for member in self.members if member.train == train]
        if self.detour.alone(position) is NO_WAY and not mover:
            return False
        return self.detour.together(mover + others).outcome == FOUND

    def _place(self, train: int) -> int:
        for place, member in enumerate(self.members):
            if member.train == train:
                return place
        return -1

    def _replace(self, member: Member) -> None:
        place = self._place(member.train)
        if place < 0:
            self.members.append(member)
        else:
            self.members[place] = member


def _insert(members: list[Member], member: Member) -> None:
    """Keep them in order of position, so that the same situation is always the same question."""
    place = len(members)
    while place and members[place - 1].position.number > member.position.number:
        place -= 1
    members.insert(place, member)
