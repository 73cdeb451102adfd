"""A train's route station by station, those that it passes included, with its least and timetabled times."""

from functools import cached_property
from itertools import accumulate, pairwise

from dispatch.engine.network.running_times import shares, stretches_of, time_by_speed, usual_speed, work_out
from dispatch.model.fields import name_key
from dispatch.model.line import Category, Line
from dispatch.model.timetable import Call, Train

METRES_A_SECOND = 1000 / 60

CallShape = tuple[str, int | None, int | None, int | None, int | None]


class NoRunningTimeError(Exception):
    """Nothing says how long the train takes to reach the call with this index."""

    def __init__(self, call: int) -> None:
        self.call = call


def shape_of(train: Train) -> tuple[int, tuple[CallShape, ...]]:
    """The train's first time, and its calls with times counted from that. Trains of one shape share a Pattern."""
    first = train.calls[0]
    base = (first.departure if first.arrival is None else first.arrival) or 0
    return base, tuple(
        [
            (
                station,
                None if arrival is None else arrival - base,
                None if departure is None else departure - base,
                run,
                dwell,
            )
            for station, arrival, departure, run, dwell, _, _ in train.calls
        ]
    )


class Pattern:
    """All that trains of one category, length and shape share. Lists go by station of the route, called a "call".

    `runs[i]` and `sections[i]` lead from call i to the next. `arrivals` and `departures` count from the first time.
    """

    def __init__(self, line: Line, category: Category, length: float, shape: tuple[CallShape, ...]) -> None:
        self.line, self.category, self.length = line, category, length
        self.classes = frozenset((name_key(category.name), category.kind or ""))
        self.stations: list[int] = []
        self.arrivals: list[int | None] = []
        self.departures: list[int | None] = []
        self.dwells: list[int] = []
        self.stops: list[bool] = []
        self.listed: list[int] = []  # the calls that have a row in the timetable
        calls = [Call(*call) for call in shape]
        for place, call in enumerate(calls):
            self._add(call, place in (0, len(calls) - 1))
        self.last = len(self.stations) - 1
        for place in range(1, self.last):
            self.stops[place] |= self.stations[place - 1] == self.stations[place + 1]
        self.sections = line.topology.sections_along(self.stations)
        self.stretches = [stretches_of(line, category, *pair) for pair in pairwise(self.stations)]
        work_out(self.stretches, self.stops)
        self.runs = self._running_times(calls)

    def _add(self, call: Call, at_an_end: bool) -> None:
        number = self.line.number(call.station)
        first = not self.stations
        for _ in (passed := [] if first else self.line.topology.path(self.stations[-1], number)[1:-1]):
            self.arrivals.append(None)
            self.departures.append(None)
            self.dwells.append(0)
            self.stops.append(False)
        self.stations += [*passed, number]
        self.listed.append(len(self.stations) - 1)
        waits = call.arrival is not None and call.departure is not None and call.departure > call.arrival
        stops = at_an_end or waits or call.dwell != 0
        dwell = call.dwell if call.dwell is not None else 0 if first else self.category.dwell
        passengers = self.line.stations[number].passengers
        if passengers and stops and not first and self.category.kind == "passenger":
            dwell = max(dwell, passengers.least)
        self.arrivals.append(call.arrival)
        self.departures.append(dwell if first and call.departure is None else call.departure)
        self.dwells.append(dwell)
        self.stops.append(at_an_end or waits or dwell > 0 or (stops and self.category.kind == "passenger"))

    def _running_times(self, calls: list[Call]) -> list[int]:
        """From the section's own model, else `run`, else distance and speed, else the timetable."""
        runs: list[int | None] = [
            time_by_speed(section) if section[0].model == "timetable" else sum(part.nominal for part in section)
            for section in self.stretches
        ]
        for call, (start, end) in zip(calls[1:], pairwise(self.listed), strict=True):
            if call.run is not None:
                free = [place for place in range(start, end) if self.stretches[place][0].model == "timetable"]
                fixed = sum(runs[place] or 0 for place in range(start, end) if place not in free)
                if free or call.run > fixed:
                    self._share(runs, free or list(range(start, end)), max(0, call.run - fixed) if free else call.run)
        timed = [place for place in self.listed if (self.arrivals[place], self.departures[place]) != (None, None)]
        for start, end in pairwise(timed):
            if unknown := [place for place in range(start, end) if runs[place] is None]:
                leaves, reaches = self.departures[start], self.arrivals[end]
                leaves = (self.arrivals[start] or 0) + self.dwells[start] if leaves is None else leaves
                reaches = (self.departures[end] or 0) - self.dwells[end] if reaches is None else reaches
                known = sum(run or 0 for run in runs[start:end]) + sum(self.dwells[start + 1 : end])
                self._share(runs, unknown, max(0, reaches - leaves - known))
        return [self._last_resort(place) if run is None else run for place, run in enumerate(runs)]

    def _share(self, runs: list[int | None], places: list[int], total: int) -> None:
        lengths = [sum(part.length for part in self.stretches[place]) for place in places]
        for place, share in zip(places, shares(total, lengths), strict=True):
            runs[place] = share

    def _last_resort(self, place: int) -> int:
        run = time_by_speed(self.stretches[place], usual_speed(self.category))
        if run is None:
            raise NoRunningTimeError(next(call for call, listed in enumerate(self.listed) if listed > place))
        return run

    def call_at(self, station: int | None, since: int) -> int | None:
        """The train's first visit there from that call on, or else its last before."""
        visits = [call for call, here in enumerate(self.stations) if here == station]
        return next((call for call in visits if call >= since), visits[-1] if visits else None)

    def least_between(self, start: int, end: int) -> int:
        """The least time from arriving at one call to arriving at another."""
        return self.elapsed[end] - self.dwells[end] - self.elapsed[start] + self.dwells[start]

    def runs_down(self, call: int) -> bool:
        place = min(call, self.last - 1)
        return self.stations[place + 1] > self.stations[place]

    @cached_property
    def elapsed(self) -> list[int]:
        """The least time from leaving the first station to leaving each."""
        return list(accumulate((run + dwell for run, dwell in zip(self.runs, self.dwells[1:], strict=True)), initial=0))

    @cached_property
    def free_departures(self) -> list[int]:
        """When it leaves each station with the line to itself."""
        times = [max(self.departures[0] or 0, 0 if self.arrivals[0] is None else self.dwells[0])]
        for run, dwell, booked in zip(self.runs, self.dwells[1:], self.departures[1:], strict=True):
            times.append(max(times[-1] + run + dwell, booked or 0))
        return times

    @cached_property
    def due_departures(self) -> list[int]:
        """The timetable's, and where it has none, those of the free run. Delay counts from these."""
        due = [
            free if booked is None else booked
            for free, booked in zip(self.free_departures, self.departures, strict=True)
        ]
        for call, (arrival, departure) in enumerate(zip(self.arrivals, self.departures, strict=True)):
            if arrival is not None and departure is None:
                due[call] = arrival + self.dwells[call]
        return due

    @cached_property
    def due_arrivals(self) -> list[int]:
        due = [0, *(leaves + run for leaves, run in zip(self.free_departures, self.runs, strict=False))]
        for call, (arrival, departure) in enumerate(zip(self.arrivals, self.departures, strict=True)):
            if arrival is not None or departure is not None:
                due[call] = (departure or 0) - self.dwells[call] if arrival is None else arrival
        return due

    @cached_property
    def metres(self) -> list[float]:
        """The distance to each station."""
        lengths = zip(self.sections, self.runs, strict=True)
        return list(
            accumulate((self.line.section_length(s) or run * METRES_A_SECOND for s, run in lengths), initial=0.0)
        )

    @cached_property
    def next_loops(self) -> list[int]:
        return self._next_call_where([self.line.stations[number].is_loop for number in self.stations])

    @cached_property
    def next_refuges(self) -> list[int]:
        stations = [self.line.stations[number] for number in self.stations]
        return self._next_call_where([station.is_loop and station.fits(self.length) for station in stations])

    def _next_call_where(self, wanted: list[bool]) -> list[int]:
        found = [self.last] * len(wanted)
        for call in reversed(range(self.last - 1)):
            found[call] = call + 1 if wanted[call + 1] else found[call + 1]
        return found
