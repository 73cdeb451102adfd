"""Trains that are not in the timetable, running as its trains do."""

from collections import defaultdict
from itertools import pairwise
from statistics import median_low

from dispatch.engine.network.railway import Railway
from dispatch.engine.network.running_times import stretches_of, time_by_speed, usual_speed
from dispatch.model.timetable import Call, Train

UNKNOWN_RUN = 300


class TrainMaker:
    """A section takes the median time of the category's trains there, else its time by speed, else any train's."""

    def __init__(self, railway: Railway) -> None:
        self.line = railway.line
        self._runs: dict[tuple[str, int], list[int]] = defaultdict(list)
        self._lengths: dict[str, list[float]] = defaultdict(list)
        for pattern in railway.patterns:
            self._lengths[pattern.category.name].append(pattern.length)
            for section, run in zip(pattern.sections, pattern.runs, strict=True):
                self._runs[pattern.category.name, section].append(run)
                self._runs["", section].append(run)

    def run(self, category_name: str, start: int, end: int) -> int:
        category, [section] = self.line.category(category_name), self.line.topology.sections_along([start, end])
        if own := self._runs.get((category.name, section)):
            return median_low(own)
        by_speed = time_by_speed(stretches_of(self.line, category, start, end), usual_speed(category))
        return by_speed or median_low(self._runs.get(("", section), [UNKNOWN_RUN]))

    def length(self, category: str) -> float | None:
        return median_low(self._lengths.get(self.line.category(category).name, [0])) or None

    def train(self, name: str, category: str, stations: list[int], departure: int) -> Train:
        """It stops for its category's dwell everywhere, and has no time but its first."""
        names, dwell = self.line.names, self.line.category(category).dwell
        calls = [Call(names[stations[0]], departure=departure, dwell=0)]
        calls += [
            Call(names[end], run=self.run(category, start, end), dwell=dwell) for start, end in pairwise(stations)
        ]
        return Train(name=name, category=category, length=self.length(category), calls=tuple(calls))
