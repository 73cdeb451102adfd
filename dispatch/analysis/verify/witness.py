"""From a placing of trains back to moves that lead to it, and on to a timetable that makes those moves."""

from collections.abc import Callable
from itertools import islice, permutations, product

from dispatch.analysis.verify.placements import Placement, Placer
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


def history_of(placer: Placer, goal: list[Placement], tick: Callable[[], None]) -> tuple[History | None, int]:
    """Moves that the rules might allow at some time, if there are any; and how many states were searched."""
    stack: list[tuple[list[Placement], History]] = [
        ([Placement(placed.sort, placer.start(placed.sort)) for placed in goal], [])
    ]
    seen = set()
    while stack:
        placements, history = stack.pop()
        if (state := tuple(placed.step.twin for placed in placements)) in seen:
            continue
        seen.add(state)
        tick()
        if all(placed.step.twin == wanted.step.twin for placed, wanted in zip(placements, goal, strict=True)):
            return history, len(seen)
        # Last on the stack, and so tried first: the train that moved last goes on.
        for mover in sorted(range(len(placements)), key=lambda place: bool(history) and place == history[-1][0]):
            if placements[mover].step.twin != goal[mover].step.twin and _may_go(placer, placements, mover):
                for step in reversed(placer.moves(placements, mover)):
                    if step.stage <= goal[mover].step.stage:
                        moved = [*placements[:mover], Placement(placements[mover].sort, step), *placements[mover + 1 :]]
                        stack.append((moved, [*history, (mover, step)]))
    return None, len(seen)


def _may_go(placer: Placer, placements: list[Placement], mover: int) -> bool:
    if not placements[mover].step.ruled:
        return True
    others = [placed for place, placed in enumerate(placements) if place != mover]
    # A train that has not started may be about to, or be too far off to count.
    for visible in ([placed for placed in others if placed.step.kind is not StepKind.OFF], others):
        train = placer.run.trains[placer.set([placements[mover], *visible])[0]]
        if not all(placer.chooser.every_way(lambda train=train: placer.meanwhile.holds(placer.run, train))):  # type: ignore[misc]
            return True
    return False


def reproduced(scenario: Scenario, placer: Placer, goal: list[Placement], history: History) -> Run | None:
    """The first of a few timetables whose strict run stands still."""
    # At the end the trains are ready together, or in some order.
    turns = [(0,) * len(goal), *islice(permutations(range(len(goal))), MOST_ORDERS)]
    for gap, start, order in [*product(GAPS, STARTS, turns[:1]), *product(GAPS[:2], STARTS[:1], turns[1:])]:
        timetable = _timetable(placer, goal, history, start, gap, order)
        run = simulate(Scenario(scenario.line, timetable, scenario.policy, strict=True, files=scenario.files))
        if run.summary["stopped"]:
            return run
    return None


def _timetable(
    placer: Placer, goal: list[Placement], history: History, now: int, gap: int, order: tuple[int, ...]
) -> Timetable:
    calls = [list(placer.sorts[placed.sort].calls) for placed in goal]
    steps = [placer.start(placed.sort) for placed in goal]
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
    for place, (placed, own) in enumerate(zip(goal, calls, strict=True)):
        if steps[place].kind in (StepKind.OFF, StepKind.STAND):
            own[placed.step.call] = own[placed.step.call]._replace(departure=now + 600 * (1 + order[place]))
        sort = placer.sorts[placed.sort]
        trains.append(
            sort.model_copy(update={"name": sort.name or f"{sort.category[0].upper()}{place + 1}", "calls": tuple(own)})
        )
    return Timetable(trains=tuple(trains))
