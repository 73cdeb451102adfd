"""The guard's search: is there a way for these trains, alone on the line, all to finish?

A way need not run them to their ends. It is enough to park each in a loop that every train can still get through,
for then they can leave one at a time. A train that claims nothing is as good as gone, as it can wait for all others.

A question is a list of positions, each the step at which a train rests. A train is known by its index in that list.
"""

from typing import Final

from dispatch.engine.network.resources import NOTHING, ResourceSet
from dispatch.engine.network.steps import END, Step

MOST_STATES: Final = 400
MOST_REMEMBERED: Final = 100_000


class Move:
    def __init__(self, train: int, step: Step) -> None:
        self.train = train
        self.step = step


class Way:
    """A train's footprint is all that it stands on or needs along the way. `footprint` joins those of all trains."""

    def __init__(self, moves: list[Move], footprints: list[ResourceSet]) -> None:
        self.moves = moves
        self.footprints = footprints
        self.footprint: ResourceSet = NOTHING
        for footprint in footprints:
            self.footprint |= footprint


NO_WAY: Final = Way([], [])
"""The search has shown that there is none."""

GAVE_UP: Final = Way([], [])
"""The search was cut short."""


def is_found(way: Way) -> bool:
    return way is not NO_WAY and way is not GAVE_UP


class WayFinder:
    """An answer depends on the question alone, never on what is remembered, so runs may share one finder."""

    def __init__(self, closed: ResourceSet = NOTHING, most_states: int = MOST_STATES) -> None:
        self.closed = closed
        self.most_states = most_states
        self._alone: dict[int, Way] = {}
        self._together: dict[object, Way] = {}

    def alone(self, position: Step) -> Way:
        way = self._alone.get(position.number)
        if way is None:
            way = self._alone[position.number] = self._search([position])
        return way

    def together(self, positions: list[Step]) -> Way:
        """`positions` are steps at rest. The first train is tried first."""
        question = tuple([position.number for position in positions])
        way = self._together.get(question)
        if way is None:
            if len(self._together) >= MOST_REMEMBERED:
                self._together.clear()
            way = self._together[question] = self._search(positions)
        return way

    def _search(self, start: list[Step]) -> Way:
        stack: list[tuple[list[Step], list[Move]]] = [(start.copy(), [])]
        seen: set[object] = set()
        while stack:
            positions, moves = stack.pop()
            state = tuple([position.twin for position in positions])
            if state in seen:
                continue
            if len(seen) >= self.most_states:
                return GAVE_UP
            seen.add(state)
            parking = self._park(positions)
            if parking is None and self._drop_finishers(positions, moves):
                parking = self._park(positions)
            if parking is not None:
                return _way(start, moves + parking)
            for move in reversed(self._choices(positions)):
                following = positions.copy()
                following[move.train] = move.step.rest
                stack.append((following, [*moves, move]))
        return NO_WAY

    def _park(self, start: list[Step]) -> list[Move] | None:
        """Run each train that is in the way to where it is not, if one at a time will do."""
        positions, moves = start.copy(), []
        taken, progress, stuck = _taken(start), True, False
        while progress:
            progress = stuck = False
            for train, position in enumerate(positions):
                if self._parked(position, taken):
                    continue
                others = taken & ~position.claimed
                steps = self._walk(position, others, may_park=True)
                if steps:
                    moves += [Move(train, step) for step in steps]
                    positions[train] = steps[-1].rest
                    taken, progress = others | steps[-1].rest.claimed, True
                else:
                    stuck = True
        return None if stuck else moves

    def _drop_finishers(self, positions: list[Step], moves: list[Move]) -> bool:
        """Take away each train that can run to its end past the others. That never loses a way."""
        before, progress = len(moves), True
        while progress:
            progress = False
            for train, position in enumerate(positions):
                if not position.claimed:
                    continue
                steps = self._walk(position, _taken(positions) & ~position.claimed, may_park=False)
                if steps:
                    moves += [Move(train, step) for step in steps]
                    positions[train], progress = END, True
        return len(moves) > before

    def _choices(self, positions: list[Step]) -> list[Move]:
        """The single moves worth trying, those into a loop first."""
        taken = _taken(positions)
        into_loops: list[Move] = []
        others: list[Move] = []
        for train, position in enumerate(positions):
            if not position.claimed:
                continue
            blocked = taken & ~position.claimed
            for step in position.options(self.closed):
                if step.needed & blocked or step.claimed & self.closed & ~position.claimed:
                    continue
                if step.harmless:
                    return [Move(train, step)]
                if not self._fatal_for_a_pair(train, step.rest, positions):
                    choices = others if step.rest.loop is None else into_loops
                    choices.append(Move(train, step))
        return into_loops + others

    def _fatal_for_a_pair(self, train: int, position: Step, positions: list[Step]) -> bool:
        if len(positions) <= 2 or not position.claimed:
            return False
        footprint = self.alone(position).footprint
        for other, there in enumerate(positions):
            if other != train and there.claimed & footprint and self.together([position, there]) is NO_WAY:
                return True
        return False

    def _parked(self, position: Step, taken: ResourceSet) -> bool:
        loop = position.loop
        return not position.claimed or (loop is not None and loop.passable(taken | self.closed))

    def _walk(self, start: Step, others: ResourceSet, may_park: bool) -> list[Step]:
        """The steps that take one train to its end, or to a place to park, while the others stand. Empty if none."""
        path: list[Step] = []
        tried = [0]  # how many options of each step on the path
        dead: set[int] = set()  # the steps from which nothing leads on
        while tried:
            here = path[-1].rest if path else start
            options = here.options(self.closed)
            if tried[-1] == len(options):
                dead.add(here.twin)
                tried.pop()
                if path:
                    path.pop()
                continue
            step = options[tried[-1]]
            tried[-1] += 1
            if step.needed & others or step.rest.twin in dead:
                continue
            if self.closed and step.claimed & self.closed & ~here.claimed:
                continue
            path.append(step)
            tried.append(0)
            if not step.rest.claimed or (may_park and self._parked(step.rest, others | step.rest.claimed)):
                break
        return path


def _taken(positions: list[Step]) -> ResourceSet:
    taken = NOTHING
    for position in positions:
        taken |= position.claimed
    return taken


def _way(start: list[Step], moves: list[Move]) -> Way:
    footprints = [position.claimed for position in start]
    ends = start.copy()
    for move in moves:
        footprints[move.train] |= move.step.needed
        ends[move.train] = move.step.rest
    for train, end in enumerate(ends):
        # Whether a parked train can be passed depends on the whole loop.
        if end.loop is not None:
            footprints[train] |= end.loop.tracks
    return Way(moves, footprints)
