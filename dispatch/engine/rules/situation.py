"""The line as a rule sees it from the train that asks. The properties are the words that stand on their own."""

from typing import Any

from dispatch.engine.network.railway import Railway
from dispatch.engine.network.steps import StepKind
from dispatch.engine.rules.place_views import SectionView, StationView, ZoneView
from dispatch.engine.rules.train_view import TrainView, by_start
from dispatch.engine.rules.viewpoint import Viewpoint
from dispatch.engine.state.run import RunState
from dispatch.engine.state.trains import TrainState
from dispatch.language.evaluation.drift import Alarm
from dispatch.language.policy import Zone

HORIZON = 2 * 3600


class Situation(Viewpoint):
    def __init__(
        self,
        run: RunState,
        railway: Railway | None,
        asking: TrainState,
        time: int,
        alarm: Alarm | None = None,
        only: set[int] | None = None,
    ) -> None:
        super().__init__(run, railway, asking, time, alarm, only)
        self.bound: dict[str, Any] = {}  # the train that each "some other in ..." is looking at

    def watch_train(self, train: TrainView) -> None:
        self.watched_trains.add(train.number)

    @property
    def train(self) -> TrainView:
        return TrainView(self, self.asking)

    @property
    def station(self) -> StationView:
        return self._station_at(self.train.call)

    @property
    def next_station(self) -> StationView:
        return self._station_at(self.train.call + 1)

    @property
    def next_loop(self) -> StationView:
        return self._station_at(self.train.pattern.next_loops[self.train.call])

    @property
    def next_refuge(self) -> StationView:
        return self._station_at(self.train.pattern.next_refuges[self.train.call])

    @property
    def section(self) -> SectionView:
        return SectionView(self, self.train.pattern.sections[self.train.call])

    def _station_at(self, call: int) -> StationView:
        return StationView(self, self.train.pattern.stations[call])

    @property
    def approaching(self) -> list[TrainView]:
        railway, ahead, run = self.railway, self.line_ahead, self.run
        candidates = [train for train in run.active.values() if self.can_see(train.number)]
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
        found.sort(key=by_start)
        return [TrainView(self, train) for train in found]

    def zone(self, zone: Zone) -> ZoneView:
        line, layout = self.railway.line, self.railway.layout
        if zone.ends:
            path = line.topology.path(*(line.number(end) for end in zone.ends))
            here = line.number(zone.ends[0])
            pairs = list(zip(line.topology.sections_along(path), path[1:], strict=True))
        else:
            here, ahead = self.train.pattern.stations[self.train.call : self.train.call + 2]
            pairs = line.topology.beyond(here, ahead, zone.behind)
            if zone.ahead:
                pairs += [(self.section.number, ahead), *line.topology.beyond(ahead, here, zone.ahead - 1)]
        places = layout.station_place(here)
        for section, station in pairs:
            places |= layout.section_place(section) | layout.station_place(station)
        return ZoneView(self, zone.name, places)

    def setting(self, owner: object) -> dict[str, str]:
        """The names that explanations use for the line ahead of the asking train, and for that of `owner`."""
        own = owner if isinstance(owner, TrainView) else self.train
        return {"line": self._name_ahead(self.train), "own_line": self._name_ahead(own)}

    def _name_ahead(self, train: TrainView) -> str:
        pattern, names = train.pattern, self.railway.line.names
        ends = (pattern.stations[train.call], pattern.stations[pattern.next_refuges[train.call]])
        return f"{names[min(ends)]}-{names[max(ends)]}"
