"""How much of its time each track, section and throat is in use; and the same once the timetable is compressed."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from dispatch.audit.summary import covered
from dispatch.engine.network.railway import Railway
from dispatch.engine.network.resources import ResourceKind
from dispatch.engine.network.steps import Step, StepKind
from dispatch.engine.state.run import RunState

Blocking = tuple[int, int, int]
"""A resource, and from when to when it is blocked, its setup time included."""


_GROUPS = {ResourceKind.TRACK: "tracks", ResourceKind.ROUTE: "throats", ResourceKind.INTERVAL: ""}


class Compression(NamedTuple):
    """The `trains` of the line between two loops, pushed together in their order, take `seconds`."""

    name: str
    trains: int
    seconds: int


def _blockings(steps: list[Step], times: list[int]) -> Iterator[Blocking]:
    for step, start, end in zip(steps, times, times[1:], strict=False):
        for resource, release in zip(step.claims, step.releases, strict=True):
            yield resource, start, end + release


def seconds_in_use(run: RunState) -> dict[str, dict[str, int]]:
    """By sections, tracks and throats. A track is in use from when it is booked."""
    spans: dict[tuple[str, str], list[tuple[int, int]]] = {}
    keys = []
    for resource in run.network.resources:
        kind = _GROUPS.get(resource.kind, "sections")
        keys.append((kind, resource.place if kind == "throats" else resource.name))
        spans[keys[-1]] = []
    for train in run.trains:
        for number, start, end in _blockings(train.trail, train.times):
            spans[keys[number]].append((start, end))
    return {
        group: {name: covered(uses) for (kind, name), uses in spans.items() if kind == group}
        for group in ("sections", "tracks", "throats")
    }


def compressed(run: RunState, railway: Railway) -> list[Compression]:
    """UIC 406: each train's stairway of blocking times, unhindered, follows the one before as closely as it can."""
    line, passages = railway.line, defaultdict(list)
    loop_tracks = {
        track
        for station, tracks in zip(line.stations, railway.layout.tracks, strict=True)
        if station.is_loop
        for track in tracks
    }
    between = _between_loops(railway)
    for train, pattern in zip(run.trains, railway.patterns, strict=True):
        steps: list[Step] = []
        times = [0]
        for step, time in zip(train.trail, train.times, strict=True):
            at_loop = step.kind is StepKind.STAND and (
                step.call in (0, pattern.last) or line.stations[pattern.stations[step.call]].is_loop
            )
            if at_loop and steps:
                stairway = [blocking for blocking in _blockings(steps, times) if blocking[0] not in loop_tracks]
                passages[between[pattern.sections[steps[0].call]]].append((time, stairway))
                steps, times = [], [0]
            elif not at_loop and step.claims:
                booked_stop = (
                    pattern.due_departures[step.call] - pattern.due_arrivals[step.call]
                    if step.kind is StepKind.STAND
                    else 0
                )
                steps.append(step)
                times.append(
                    times[-1] + (0 if step.kind is StepKind.QUEUE else max(train.plan.least[step.slot], booked_stop))
                )
    return [
        Compression(name, len(passages[name]), _pushed_together(sorted(passages[name]), run))
        for name in dict.fromkeys(between.values())
    ]


def _between_loops(railway: Railway) -> dict[int, str]:
    """For each section, the name of the line from loop to loop that it is part of."""
    line, topology = railway.line, railway.line.topology
    names: dict[int, str] = {}
    for section, ends in topology.ends.items():
        if section not in names:
            sections, stations = [section], list(ends)
            for station in stations:
                for other in () if line.stations[station].is_loop else topology.neighbours[station]:
                    if other not in stations:
                        stations.append(other)
                        sections += topology.sections_along([station, other])
            names |= dict.fromkeys(sections, f"{line.names[min(stations)]}-{line.names[max(stations)]}")
    return names


def _pushed_together(passages: list[tuple[int, list[Blocking]]], run: RunState) -> int:
    free_at: dict[int, int] = defaultdict(int)
    resources = run.network.resources
    for _, stairway in passages:
        shift = max(
            (free_at[other] - start for own, start, _ in stairway for other in (own, *resources[own].hostile)),
            default=0,
        )
        for resource, _, end in stairway:
            free_at[resource] = max(free_at[resource], max(0, shift) + end)
    return max(free_at.values(), default=0)
