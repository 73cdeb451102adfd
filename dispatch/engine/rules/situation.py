"""The line as a rule sees it from one train. All that is looked at is noted, to wake the train when it changes."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from dispatch.engine.network.line_ahead import LineAhead
from dispatch.engine.network.railway import Railway
from dispatch.engine.network.steps import StepKind
from dispatch.engine.rules.place_views import SectionSeen, StationSeen, ZoneSeen
from dispatch.engine.rules.train_view import TrainSeen
from dispatch.engine.state.trains import TrainState
from dispatch.language.evaluation.drift import Alarm, Drift
from dispatch.language.terms import Zone

if TYPE_CHECKING:
    from dispatch.engine.simulation import Simulation

HORIZON = 2 * 3600


class Situation:
    """With an `alarm`, `now` drifts and sets it for the next flip. With `only`, no other train exists."""

    def __init__(
        self, run: "Simulation", asking: TrainState, time: int, alarm: Alarm | None = None, only: set[int] | None = None
    ) -> None:
        self.run = run
        self.time = time
        self.alarm = alarm
        self.only = only
        self.now: Any = time if alarm is None else Drift(time, 1, alarm)
        self.bound: dict[str, Any] = {}
        self.watch = 0
        self.awaited_places = 0
        self.watched_trains: set[int] = set()
        self.asking = asking
        self._train: TrainSeen | None = None

    @property
    def watching(self) -> bool:
        return self.alarm is not None

    def unwatched(self, look: Callable[[Any], Any]) -> Any:
        """Look without noting anything."""
        noted = (self.alarm, self.now, self.watch, self.awaited_places, self.watched_trains)
        self.alarm, self.now, self.watched_trains = None, self.time, set()
        try:
            return look(self)
        finally:
            self.alarm, self.now, self.watch, self.awaited_places, self.watched_trains = noted

    def watch_train(self, train: TrainSeen) -> None:
        self.watched_trains.add(train.number)

    @property
    def railway(self) -> Railway:
        railway = self.run.rulebook.railway
        assert railway is not None, "a DISPLIB problem has no stations to look at"
        return railway

    @property
    def train(self) -> TrainSeen:
        if self._train is None:
            self._train = TrainSeen(self, self.asking)
        return self._train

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
    def line_ahead(self) -> LineAhead:
        return self.railway.line_ahead(self.asking.number, self.asking.step.call)

    @property
    def approaching(self) -> list[TrainSeen]:
        railway, ahead, run = self.railway, self.line_ahead, self.run
        candidates = [train for train in run.active.values() if self.only is None or train.number in self.only]
        if self.only is None:
            horizon = self.time + HORIZON + ahead.least_time
            for number in railway.due_between(run.now, horizon):
                if run.trains[number].step.kind is StepKind.OFF and number not in run.active:
                    candidates.append(run.trains[number])
            following = None if self.alarm is None else railway.next_due_after(horizon)
            if self.alarm is not None and following is not None:
                self.alarm.set(following - horizon)
        found = [
            train
            for train in candidates
            if train is not self.asking
            and ahead.joined_at(railway.patterns[train.number], train.step.stage) is not None
        ]
        if self.alarm is not None:
            self.watched_trains.update([train.number for train in found])
            self.awaited_places |= ahead.places
        found.sort(key=_by_start)
        return [TrainSeen(self, train) for train in found]

    def trains_in(self, places: int, booked: bool) -> list[TrainSeen]:
        """The other trains in any of the places, or with `booked` also on their way into one."""
        self.watch |= places
        return [
            TrainSeen(self, train)
            for train in sorted(self.run.active.values(), key=_by_start)
            if (train.step.touches if booked else train.step.place) & places
            and train.number != self.train.number
            and train.step.kind is not StepKind.GONE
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
        places = layout.station_place(here)
        for section, station in pairs:
            places |= layout.section_place(section) | layout.station_place(station)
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
