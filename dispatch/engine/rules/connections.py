"""The trains that a connection keeps the asking train waiting for."""

from dispatch.engine.network.steps import standing_at
from dispatch.engine.rules.earliest import arrived_at, reaches
from dispatch.engine.rules.train_view import TrainView
from dispatch.engine.rules.viewpoint import Viewpoint
from dispatch.engine.state.trains import TrainState
from dispatch.language.policy import Connection
from dispatch.model.timetable import trains_named
from dispatch.model.units import clock, duration


class Feeder:
    """A train that passengers are to change from, and the `call` at which they do."""

    def __init__(self, train: TrainView, call: int, change: int) -> None:
        self.train = train
        self.call = call
        self.change = change

    @property
    def has_arrived(self) -> bool:
        return self.train.state.step.stage >= standing_at(self.call)

    @property
    def is_awaited(self) -> bool:
        scene, state = self.train.scene, self.train.state
        if self.has_arrived:
            return bool(scene.now < arrived_at(scene, state, self.call) + self.change)
        return scene.can_see(state.number)

    def __str__(self) -> str:
        scene, state = self.train.scene.at_rest(), self.train.state
        station = scene.railway.line.names[self.train.pattern.stations[self.call]]
        change = f", and changing takes {duration(self.change)}" if self.change else ""
        if self.has_arrived:
            return f"{self.train} arrived at {station} at {clock(arrived_at(scene, state, self.call))}{change}"
        expected = max(scene.time, reaches(scene, state, self.call))
        return f"{self.train} is expected at {station} at {clock(expected)}{change}"


def feeders_of(scene: Viewpoint, connection: Connection, names: str) -> list[Feeder]:
    """Those of the named trains that run today and call here, if the connection is for this train and station."""
    asking, railway = scene.asking, scene.railway
    station = scene.pattern_of(asking).stations[asking.step.call]
    if connection.train and (connection.train, connection.station) != (asking.plan.name, railway.line.names[station]):
        return []
    numbers, feeders = railway.network.numbers, []
    for name in trains_named(names, numbers):
        if name in numbers and name != asking.plan.name:
            other = scene.run.trains[numbers[name]]
            call = _visit(scene, other, station)
            if call is not None:
                scene.notes.trains.add(other.number)
                feeders.append(Feeder(TrainView(scene, other), call, connection.change))
    return feeders


def _visit(scene: Viewpoint, other: TrainState, station: int) -> int | None:
    """Of a train that calls here twice, the visit that is due nearest to the asking train's departure."""
    asking, pattern = scene.asking, scene.pattern_of(other)
    departure = asking.plan.base + scene.pattern_of(asking).due_departures[asking.step.call] - other.plan.base
    visits = [
        (abs(pattern.due_arrivals[call] - departure), call)
        for call, here in enumerate(pattern.stations)
        if here == station
    ]
    return min(visits)[1] if visits else None
