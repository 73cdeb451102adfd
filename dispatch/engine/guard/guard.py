"""The guard: could every train still finish after this move?

The guard always has a way for all trains, in independent parts: groups of trains whose footprints do not meet. A move
needs a new way only for the mover and those whose footprints that way runs into, so its cost does not grow with the
line.
"""

from dispatch.engine.guard.search import GAVE_UP, NO_WAY, Way, WayFinder, is_found
from dispatch.engine.network.resources import EVERYTHING, NOTHING, ResourceSet
from dispatch.engine.network.steps import END, Step


class GuardedTrain:
    """A train on the line: where it will come to rest, and the last way found for it, in which it has an `index`.

    The trains of one `group` share that way.
    """

    def __init__(self, number: int, position: Step, way: Way, index: int, group: int) -> None:
        self.number = number
        self.position = position
        self.way = way
        self.index = index
        self.group = group
        self.footprint = way.footprints[index]

    def moved_to(self, position: Step) -> "GuardedTrain":
        return GuardedTrain(self.number, position, self.way, self.index, self.group)


class Refusal:
    """`trains` could not all finish with the mover. If not `proven`, the search was only cut short.

    A move is refused `for_closure` if it would take away the way round a closed track.
    """

    def __init__(self, trains: list[int], proven: bool, for_closure: bool = False) -> None:
        self.trains = trains
        self.proven = proven
        self.for_closure = for_closure


class Guard:
    def __init__(self, finder: WayFinder) -> None:
        self.finder = finder
        self.trains: list[GuardedTrain] = []
        self.groups = 0
        self.last_footprint: ResourceSet = NOTHING  # of the way found for the last question
        # During a closure that leaves a way round, a second finder looks for ways that do not wait for its end.
        self.detour: WayFinder | None = None
        self.detour_area: ResourceSet = NOTHING

    def copy(self) -> "Guard":
        twin = Guard(self.finder)
        twin.trains, twin.groups = self.trains.copy(), self.groups
        twin.detour, twin.detour_area = self.detour, self.detour_area
        return twin

    def allow(self, train: int, step: Step) -> bool:
        """Whether the train may enter the step. If so, the guard takes it that it does."""
        position = step.rest
        self.last_footprint = NOTHING
        if not position.claimed:
            self.forget(train)
            return True
        if step.harmless:
            self._put(self.trains[self._index_of(train)].moved_to(position))
            return True
        others: list[GuardedTrain] = []
        way = self._find(train, position, others)
        if way is GAVE_UP and self._last_way_begins_with(train, step):
            self._put(self.trains[self._index_of(train)].moved_to(position))
            return True
        if not is_found(way) or self._spoils_detour(train, position, way):
            return False
        self.groups += 1
        self._put(GuardedTrain(train, position, way, 0, self.groups))
        for index, other in enumerate(others):
            self._put(GuardedTrain(other.number, other.position, way, index + 1, self.groups))
        return True

    def refusal(self, train: int, step: Step) -> Refusal | None:
        """Why `allow` would say no, with as few trains as will do."""
        position = step.rest
        self.last_footprint = NOTHING
        if not position.claimed or step.harmless:
            return None
        others: list[GuardedTrain] = []
        way = self._find(train, position, others)
        if is_found(way):
            return Refusal([], proven=False, for_closure=True) if self._spoils_detour(train, position, way) else None
        if way is NO_WAY:
            others = self._fewest_that_lock(position, others)
        elif self._last_way_begins_with(train, step):
            return None
        return Refusal(sorted([other.number for other in others]), proven=way is NO_WAY)

    def adopt(self, trains: list[int], steps: list[Step], finder: WayFinder) -> Way:
        """Take on trains that are on the line already, if there is a way for them."""
        way = finder.together([step.rest for step in steps])
        if is_found(way):
            self.groups += 1
            self.trains = [
                GuardedTrain(trains[index], step.rest, way, index, self.groups)
                for index, step in enumerate(steps)
                if step.rest.claimed
            ]
        return way

    def forget(self, train: int) -> None:
        index = self._index_of(train)
        if index < len(self.trains):
            del self.trains[index]

    def hand_over(self, train: int, follower: int) -> None:
        index = self._index_of(train)
        if index < len(self.trains):
            old = self.trains[index]
            self.trains[index] = GuardedTrain(follower, old.position, old.way, old.index, old.group)

    def _find(self, train: int, position: Step, others: list[GuardedTrain]) -> Way:
        """A way for the mover, and for those that it cannot keep clear of. They are added to `others`."""
        way = self.finder.alone(position)
        while is_found(way):
            known, footprint = len(others), way.footprint
            for other in self.trains:
                if other.footprint & footprint and other.number != train and other not in others:
                    _insert(others, other)
            if len(others) == known:
                break
            way = self.finder.together([position] + [other.position for other in others])
        self.last_footprint = way.footprint if is_found(way) and self.detour is None else EVERYTHING
        return way

    def _fewest_that_lock(self, position: Step, others: list[GuardedTrain]) -> list[GuardedTrain]:
        for spared in others.copy():
            rest = [other for other in others if other is not spared]
            if self.finder.together([position] + [other.position for other in rest]) is NO_WAY:
                others = rest
        return others

    def _last_way_begins_with(self, train: int, step: Step) -> bool:
        """A move that the last way can take first is allowed, so that a search cut short never stalls the line."""
        index = self._index_of(train)
        if index == len(self.trains):
            return False
        mover = self.trains[index]
        reached = {other.index: other.position.number for other in self.trains if other.group == mover.group}
        for move in mover.way.moves:
            made_already = move.step.number >= reached.get(move.train, END.number)
            if made_already:
                continue
            if move.train == mover.index:
                return move.step is step
            if move.step.needed & step.rest.claimed:
                return False
        return False

    def _spoils_detour(self, train: int, position: Step, way: Way) -> bool:
        """Whether the trains could get by the closure before this move, and not after it."""
        if self.detour is None or not way.footprint & self.detour_area:
            return False
        others = [other.position for other in self.trains if other.number != train]
        if is_found(self.detour.together([position, *others])):
            return False
        mover = [own.position for own in self.trains if own.number == train]
        if self.detour.alone(position) is NO_WAY and not mover:
            return False
        return is_found(self.detour.together(mover + others))

    def _index_of(self, train: int) -> int:
        """Where it is in `trains`, or would be added."""
        for index, guarded in enumerate(self.trains):
            if guarded.number == train:
                return index
        return len(self.trains)

    def _put(self, guarded: GuardedTrain) -> None:
        index = self._index_of(guarded.number)
        if index < len(self.trains):
            self.trains[index] = guarded
        else:
            self.trains.append(guarded)


def _insert(trains: list[GuardedTrain], train: GuardedTrain) -> None:
    """Keep them in order of position, so that the same situation is always the same question."""
    index = len(trains)
    while index and trains[index - 1].position.number > train.position.number:
        index -= 1
    trains.insert(index, train)
