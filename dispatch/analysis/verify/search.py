"""Can a policy bring up to N trains to a standstill?

Every run ends with each train gone or stuck, so a standstill is a way of placing trains in which all are stuck. Each
placing is tried, fewest trains first. For one that is stuck, the moves that could lead to it are searched, and a
timetable that makes those moves is simulated. Whatever depends on the past or the clock is tried both ways, so
nothing is missed; and only a standstill that the engine has reproduced is reported as one.
"""

import time
from collections.abc import Iterator
from dataclasses import dataclass

from dispatch.analysis.verify.placements import Board, Piece
from dispatch.analysis.verify.witness import history_of, reproduced
from dispatch.audit.recording import Progress
from dispatch.audit.records import Run
from dispatch.audit.scenario import Scenario
from dispatch.engine.network.resources import ResourceKind, ResourceSet, resource_set
from dispatch.engine.network.steps import StepKind
from dispatch.engine.rules.rulebook import Rulebook


@dataclass
class Verdict:
    """`result` is "clear", "standstill" or "undecided". All is clear for up to `cleared` trains.

    `witness` is the strict run that shows the standstill, and `doubt` says why the search decided nothing.
    """

    result: str
    trains: int
    cleared: int = 0
    states: int = 0
    seconds: float = 0.0
    lasting_rules: tuple[str, ...] = ()
    witness: Run | None = None
    doubt: str = ""


def verify(scenario: Scenario, trains: int, seconds: float, progress: Progress | None = None) -> Verdict:
    started = time.monotonic()
    verdict = _Search(scenario, trains, started + seconds, progress).verdict()
    verdict.seconds = round(time.monotonic() - started, 2)
    return verdict


class _OutOfTimeError(Exception):
    pass


class _Search:
    def __init__(self, scenario: Scenario, trains: int, deadline: float, progress: Progress | None) -> None:
        self.scenario, self.deadline, self.progress = scenario, deadline, progress
        self.share = 0.0
        self.board = board = Board(scenario, trains)
        lasting = tuple(rule.name for rule in Rulebook(scenario.policy, board.railway).lasting)
        self.found = Verdict("clear", trains, lasting_rules=lasting)
        board.forever.rules = [[rule for rule in rules if rule.name in lasting] for rules in board.forever.rules]
        # The guard always lets some train move, so a standstill has one that a rule holds. Those come first.
        self.pieces = sorted(board.resting_places(), key=lambda piece: not self._may_be_held(piece))
        self.found.states = len(self.pieces)

    def verdict(self) -> Verdict:
        found = self.found
        try:
            for size in range(1, found.trains + 1):
                for placing in self._placings([], 0, size):
                    if self._all_stuck(placing) and self._shown(placing):
                        found.result = "standstill"
                        return found
                found.cleared = found.cleared if found.doubt else size
        except _OutOfTimeError:
            found.doubt = "the time ran out"
        found.result = "undecided" if found.doubt else "clear"
        return found

    def _may_be_held(self, piece: Piece) -> bool:
        return piece.step.ruled and bool(self.board.forever.rules[self.board.numbers[piece.sort][0]])

    def _placings(self, chosen: list[Piece], first: int, size: int) -> Iterator[list[Piece]]:
        """Those that the interlocking and the guard allow, each once."""
        if len(chosen) == size:
            yield chosen
            return
        taken = sum(piece.step.claimed for piece in chosen)
        tried = set()
        for place in range(first, len(self.pieces)):
            piece = self.pieces[place]
            if not chosen and not self._may_be_held(piece):
                break
            self._tick(None if chosen else (size - 1 + place / len(self.pieces)) / self.found.trains)
            spare = len(self.board.numbers[piece.sort]) > sum(other.sort == piece.sort for other in chosen)
            if (
                piece.step.claimed & taken
                or piece.step.needed & taken & ~self._locks(piece)
                or not spare
                or (piece.sort, piece.step.twin) in tried
            ):
                continue
            tried.add((piece.sort, piece.step.twin))
            if self.board.safe([other.step for other in (*chosen, piece)]):
                yield from self._placings([*chosen, piece], place, size)

    def _locks(self, piece: Piece) -> ResourceSet:
        """What it needed to get there, and does not need to stay."""
        resources = self.board.railway.network.resources
        return resource_set(need for need in piece.step.needs if resources[need].kind is ResourceKind.TRACK)

    def _tick(self, share: float | None) -> None:
        if time.monotonic() > self.deadline:
            raise _OutOfTimeError
        self.share = self.share if share is None else share
        if self.progress:
            self.progress(self.share)

    def _all_stuck(self, placing: list[Piece]) -> bool:
        board = self.board
        self.found.states += 1
        free = []
        for place, piece in enumerate(placing):
            if board.moves(placing, place):
                if not self._may_be_held(piece):
                    return False
                free.append(place)
        numbers = board.set(placing)
        trains = [board.run.trains[numbers[place]] for place in free]
        return any(
            board.chooser.every_way(
                lambda: all(board.forever.holds_for_good(board.run, train, set(numbers)) for train in trains)
            )
        )

    def _shown(self, placing: list[Piece]) -> bool:
        history, states = history_of(self.board, placing, lambda: self._tick(None))
        self.found.states += states
        if history is not None:
            self.found.witness = reproduced(self.scenario, self.board, placing, history)
        # Under a rule that waits for an arrival, a train that has since left might have opened the way.
        helped = len(placing) < self.found.trains and any(rule.awaits_arrival for rule in self.scenario.policy.rules)
        if self.found.witness is None and (history is not None or helped) and not self.found.doubt:
            where = ", ".join(self._describe(piece) for piece in placing)
            self.found.doubt = f"these might be stuck, but no timetable was found that shows it: {where}"
        return self.found.witness is not None

    def _describe(self, piece: Piece) -> str:
        sort = self.board.sorts[piece.sort]
        at = "waiting to start at" if piece.step.kind is StepKind.OFF else "at"
        return f"{sort.category} {at} {sort.calls[piece.step.call].station} for {sort.calls[-1].station}"
