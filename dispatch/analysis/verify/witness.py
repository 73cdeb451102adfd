"""From a placing of trains back to moves that lead to it, and on to a timetable that makes those moves."""

from collections.abc import Callable
from itertools import islice, permutations, product

from dispatch.analysis.verify.placements import Board, Piece
from dispatch.audit.recording import simulate
from dispatch.audit.records import Run
from dispatch.audit.scenario import Scenario
from dispatch.engine.network.steps import Step, StepKind
from dispatch.model.timetable import Timetable

History = list[tuple[int, Step]]
"""Which of the placing's trains enters which step, in order."""

STARTS = (8 * 3600, 14 * 3600, 23 * 3600 + 1800, 3 * 3600)
GAPS = (60, 3 * 3600, 24 * 3600)
MOST_ORDERS = 24


def history_of(board: Board, goal: list[Piece], tick: Callable[[], None]) -> tuple[History | None, int]:
    """Moves that the rules might allow at some time, if there are any; and how many states were searched."""
    stack: list[tuple[list[Piece], History]] = [([Piece(piece.sort, board.start(piece.sort)) for piece in goal], [])]
    seen = set()
    while stack:
        pieces, history = stack.pop()
        if (state := tuple(piece.step.twin for piece in pieces)) in seen:
            continue
        seen.add(state)
        tick()
        if all(piece.step.twin == wanted.step.twin for piece, wanted in zip(pieces, goal, strict=True)):
            return history, len(seen)
        # Last on the stack, and so tried first: the train that moved last goes on.
        for mover in sorted(range(len(pieces)), key=lambda place: bool(history) and place == history[-1][0]):
            if pieces[mover].step.twin != goal[mover].step.twin and _may_go(board, pieces, mover):
                for step in reversed(board.moves(pieces, mover)):
                    if step.stage <= goal[mover].step.stage:
                        moved = [*pieces[:mover], Piece(pieces[mover].sort, step), *pieces[mover + 1 :]]
                        stack.append((moved, [*history, (mover, step)]))
    return None, len(seen)


def _may_go(board: Board, pieces: list[Piece], mover: int) -> bool:
    if not pieces[mover].step.ruled:
        return True
    others = [piece for place, piece in enumerate(pieces) if place != mover]
    # A train that has not started may be about to, or be too far off to count.
    for visible in ([piece for piece in others if piece.step.kind is not StepKind.OFF], others):
        train = board.run.trains[board.set([pieces[mover], *visible])[0]]
        if not all(board.chooser.every_way(lambda train=train: board.meanwhile.holds(board.run, train))):  # type: ignore[misc]
            return True
    return False


def reproduced(scenario: Scenario, board: Board, goal: list[Piece], history: History) -> Run | None:
    """The first of a few timetables whose strict run stands still."""
    # At the end the trains are ready together, or in some order.
    turns = [(0,) * len(goal), *islice(permutations(range(len(goal))), MOST_ORDERS)]
    for gap, start, order in [*product(GAPS, STARTS, turns[:1]), *product(GAPS[:2], STARTS[:1], turns[1:])]:
        timetable = _timetable(board, goal, history, start, gap, order)
        run = simulate(Scenario(scenario.line, timetable, scenario.policy, strict=True, files=scenario.files))
        if run.summary["stopped"]:
            return run
    return None


def _timetable(
    board: Board, goal: list[Piece], history: History, now: int, gap: int, order: tuple[int, ...]
) -> Timetable:
    calls = [list(board.sorts[piece.sort].calls) for piece in goal]
    steps = [board.start(piece.sort) for piece in goal]
    for mover, step in history:
        own, call = calls[mover], step.call
        if steps[mover].kind is StepKind.OFF:
            now += gap
            own[0] = own[0]._replace(arrival=now)
        elif steps[mover].kind is StepKind.STAND:
            now += 60 + (own[call].dwell or 0)
            own[call] = own[call]._replace(departure=now)
        elif step.kind is StepKind.STAND:
            left = own[call - 1].departure or 0
            now = max(now + 60, left + (own[call].run or 0))
            own[call] = own[call]._replace(run=now - left)
        steps[mover] = step
    trains = []
    for place, (piece, own) in enumerate(zip(goal, calls, strict=True)):
        if steps[place].kind in (StepKind.OFF, StepKind.STAND):
            own[piece.step.call] = own[piece.step.call]._replace(departure=now + 600 * (1 + order[place]))
        sort = board.sorts[piece.sort]
        trains.append(
            sort.model_copy(update={"name": sort.name or f"{sort.category[0].upper()}{place + 1}", "calls": tuple(own)})
        )
    return Timetable(trains=tuple(trains))
