"""The line as a rule sees it from one train. All that is looked at is noted, to wake the train when it changes."""

from typing import TYPE_CHECKING, Any

from dispatch.engine.places_seen import SectionSeen, StationSeen, ZoneSeen
from dispatch.engine.railway import Railway
from dispatch.engine.state import TrainState
from dispatch.engine.steps import GONE, OFF
from dispatch.engine.train_seen import TrainSeen
from dispatch.language.drift import Alarm, Drift
from dispatch.language.terms import Zone

if TYPE_CHECKING:
    from dispatch.engine.simulation import Simulation

HORIZON = 2 * 3600


class Situation:
    """With an `alarm`, `now` drifts and sets it for the next flip. With `only`, no other train exists."""

    def __init__(
        self, run: "Simulation", asking: TrainState, time: int, alarm: Alarm | None = None, only: set[int] | None = None
    ) -> None:
        self.run, self.time, self.alarm, self.only = run, time, alarm, only
        self.now: Any = time if alarm is None else Drift(time, 1, alarm)
        self.bound: dict[str, Any] = {}
        self.watch = 0
        self.awaited_places = 0
        self.watched_trains: set[int] = set()
        self.train = TrainSeen(self, asking)
        self._line_ahead: dict[int, bool] | None = None

    @property
    def railway(self) -> Railway:
        railway = self.run.rulebook.railway
        assert railway, "a problem without a line has no stations to look at"
        return railway

    @property
    def station(self) -> StationSeen:
        return self._station_at(self.train.call)

    @property
    def next_station(self) -> StationSeen:
        return self._station_at(self.train.call + 1)

    @property
    def next_loop(self) -> StationSeen:
        return self._station_at(self.train.pattern.next_loops[self.train.call])

    @property
    def next_refuge(self) -> StationSeen:
        return self._station_at(self.train.pattern.next_refuges[self.train.call])

    @property
    def section(self) -> SectionSeen:
        return SectionSeen(self, self.train.pattern.sections[self.train.call])

    def _station_at(self, call: int) -> StationSeen:
        return StationSeen(self, self.train.pattern.stations[call])

    @property
    def line_ahead(self) -> dict[int, bool]:
        """The sections from here to the next refuge, each with whether the train runs down it."""
        if self._line_ahead is None:
            pattern, call = self.train.pattern, self.train.call
            calls = reversed(range(call, pattern.next_refuges[call]))
            self._line_ahead = {pattern.sections[ahead]: pattern.runs_down(ahead) for ahead in calls}
        return self._line_ahead

    @property
    def approaching(self) -> list[TrainSeen]:
        pattern, call, railway = self.train.pattern, self.train.call, self.railway
        candidates = [train for train in self.run.active.values() if self.only is None or train.number in self.only]
        if self.only is None:
            ahead = HORIZON + pattern.elapsed[pattern.next_refuges[call]] - pattern.elapsed[call]
            due = (self.run.trains[number] for number in railway.due_between(self.run.now, self.time + ahead))
            candidates += [train for train in due if train.step.kind == OFF and train.number not in self.run.active]
            following = railway.next_due_after(self.time + ahead)
            if self.alarm and following is not None:
                self.alarm.set(following - ahead - self.time)
            for section in self.line_ahead:
                self.awaited_places |= railway.layout.section_bit(section)
        seen = [TrainSeen(self, train) for train in sorted(candidates, key=_by_start)]
        found = [train for train in seen if train.number != self.train.number and train.joins_line_at is not None]
        self.watched_trains.update([train.number for train in found])
        # A train that turns back comes to need the line by leaving it.
        for section in self.line_ahead:
            self.watch |= railway.layout.section_bit(section)
        return found

    def trains_in(self, places: int, booked: bool) -> list[TrainSeen]:
        """The other trains in any of the places, or with `booked` also on their way into one."""
        self.watch |= places
        return [
            TrainSeen(self, train)
            for train in sorted(self.run.active.values(), key=_by_start)
            if (train.step.touches if booked else train.step.place) & places
            and train.number != self.train.number
            and train.step.kind != GONE
            and (self.only is None or train.number in self.only)
        ]

    def zone(self, zone: Zone) -> ZoneSeen:
        line, layout = self.railway.line, self.railway.layout
        if zone.ends:
            path = line.topology.path(*(line.number(end) for end in zone.ends))
            here, pairs = (
                line.number(zone.ends[0]),
                list(zip(line.topology.sections_along(path), path[1:], strict=True)),
            )
        else:
            here, ahead = self.train.pattern.stations[self.train.call : self.train.call + 2]
            pairs = line.topology.beyond(here, ahead, zone.behind)
            if zone.ahead:
                pairs += [(self.section.number, ahead), *line.topology.beyond(ahead, here, zone.ahead - 1)]
        places = layout.station_bit(here)
        for section, station in pairs:
            places |= layout.section_bit(section) | layout.station_bit(station)
        return ZoneSeen(self, zone.name, places)

    def setting(self, owner: object) -> dict[str, str]:
        """The names that explanations use for the line ahead of the asking train, and for that of `owner`."""
        own = owner if isinstance(owner, TrainSeen) else self.train
        return {"line": self._name_ahead(self.train), "own_line": self._name_ahead(own)}

    def _name_ahead(self, train: TrainSeen) -> str:
        pattern, names = train.pattern, self.railway.line.names
        ends = (pattern.stations[train.call], pattern.stations[pattern.next_refuges[train.call]])
        return f"{names[min(ends)]}-{names[max(ends)]}"


def _by_start(train: TrainState) -> tuple[int, int]:
    return train.plan.comes_at, train.number
