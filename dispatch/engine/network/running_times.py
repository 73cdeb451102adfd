"""The least time of a train over each section, and over each block of it."""

import math
from itertools import accumulate, pairwise

from dispatch.engine.network.motion import Aspect, Stretch
from dispatch.model.line import Category, Line
from dispatch.model.signalling import Block

KMH = 1 / 3.6
USUAL_YELLOW_SPEED = 40.0

# Top speed in km/h, acceleration and braking in m/s², for a category that gives none.
_USUAL = {"freight": (60.0, 0.15, 0.3)}
_OTHERWISE = (100.0, 0.6, 0.6)


def usual_speed(category: Category) -> float:
    return _USUAL.get(category.kind or "", _OTHERWISE)[0]


def shares(total: int, weights: list[float]) -> list[int]:
    """Whole seconds in proportion to the weights, adding up to the total."""
    bounds = list(accumulate(weights if all(weights) else [1.0] * len(weights), initial=0.0))
    return [round(total * end / bounds[-1]) - round(total * start / bounds[-1]) for start, end in pairwise(bounds)]


def stretches_of(line: Line, category: Category, start: int, end: int) -> list[Stretch]:
    """The section between two neighbours, block by block in running order."""
    [number] = line.topology.sections_along([start, end])
    section = line.sections[number]
    forward = line.number(section.start) == start
    blocks = (section.blocks if forward else section.blocks[::-1]) or (Block(),)
    speed, acceleration, braking = _USUAL.get(category.kind or "", _OTHERWISE)
    timed = section.running == "timetable"
    yellow = section.yellow_speed or line.yellow_speed or (math.inf if timed else USUAL_YELLOW_SPEED)
    return [
        Stretch(
            model=section.running,
            length=block.length or (line.section_length(number) or 0) / len(blocks),
            limit=(block.speed or section.speed or math.inf) * KMH,
            top_speed=(category.speed or (math.inf if timed else section.speed or speed)) * KMH,
            yellow_speed=yellow * KMH,
            gradient=(section.gradient if block.gradient is None else block.gradient) * (1 if forward else -1),
            acceleration=category.acceleration or acceleration,
            braking=category.braking or braking,
            times=block.times,
        )
        for block in blocks
    ]


def time_by_speed(stretches: list[Stretch], fallback: float = math.inf) -> int | None:
    """Distance over speed, where both are known."""
    speeds = [fallback * KMH if stretch.cruise == math.inf else stretch.cruise for stretch in stretches]
    if math.inf in speeds or not all(stretch.length for stretch in stretches):
        return None
    return max(1, round(sum(stretch.length / speed for stretch, speed in zip(stretches, speeds, strict=True))))


def work_out(sections: list[list[Stretch]], stops: list[bool]) -> None:
    """Fill in the speeds and times of an unhindered run. `stops` has an entry for every station."""
    ahead: Stretch | None = None
    for place in reversed(range(len(sections))):
        for stretch in reversed(sections[place]):
            if ahead is None or (stops[place + 1] and stretch is sections[place][-1]):
                stretch.exit_limit = 0.0
            elif stretch.model == ahead.model == "dynamics":
                can_brake_from = math.sqrt(ahead.exit_limit**2 + 2 * ahead.braking * ahead.length)
                stretch.exit_limit = min(ahead.cruise, can_brake_from)
            ahead = stretch
    speed = 0.0
    for stretch in (stretch for section in sections for stretch in section):
        stretch.usual_entry = speed
        time, speed = stretch.run(speed, Aspect.GREEN)
        stretch.nominal = round(time)


def block_times(stretches: list[Stretch], run: int) -> list[int]:
    """A section's running time, shared among its blocks."""
    if len(stretches) == 1:
        return [run]
    if stretches[0].model != "timetable":
        return shares(run, [stretch.nominal for stretch in stretches])
    limited = all(stretch.cruise < math.inf for stretch in stretches)
    return shares(run, [stretch.length / stretch.cruise if limited else stretch.length for stretch in stretches])


def coarsened(stretches: list[Stretch], before: Stretch | None, run: int) -> Stretch:
    """One stretch that keeps, of all the detail, what an unplanned stop before it costs (Novotný and Kavička)."""
    first, speed = stretches[0], 0.0
    loss = (before or first).stopping_loss(first.usual_entry)
    for stretch in stretches:
        time, speed = stretch.run(speed, Aspect.GREEN)
        loss += max(0, time - stretch.nominal)
    length = sum(stretch.length for stretch in stretches)
    exit_limit = math.inf if stretches[-1].exit_limit else 0.0
    return Stretch(
        "coarse", length, exit_limit=exit_limit, usual_entry=first.usual_entry, nominal=run, restart=round(loss)
    )
