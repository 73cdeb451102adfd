"""Who looks at the line, and when; and a note of all that was looked at, to wake the train when any of it changes."""

from collections.abc import Callable
from typing import Any

from dispatch.engine.network.line_ahead import LineAhead
from dispatch.engine.network.railway import Railway
from dispatch.engine.network.resources import NOTHING, ResourceSet
from dispatch.engine.state.run import RunState
from dispatch.engine.state.trains import TrainState
from dispatch.language.evaluation.drift import Alarm, Drift


class Viewpoint:
    """With an `alarm`, `now` drifts and sets it for the next flip. With `only`, no other train exists."""

    def __init__(
        self,
        run: RunState,
        railway: Railway | None,
        asking: TrainState,
        time: int,
        alarm: Alarm | None = None,
        only: set[int] | None = None,
    ) -> None:
        self.run = run
        self._railway = railway
        self.asking = asking
        self.time = time
        self.alarm = alarm
        self.only = only
        self.now: Any = time if alarm is None else Drift(time, 1, alarm)
        self.watch: ResourceSet = NOTHING
        self.awaited_places: ResourceSet = NOTHING  # where the coming of a train would change what was seen
        self.watched_trains: set[int] = set()

    @property
    def railway(self) -> Railway:
        assert self._railway is not None, "a DISPLIB problem has no stations to look at"
        return self._railway

    @property
    def line_ahead(self) -> LineAhead:
        return self.railway.line_ahead(self.asking.number, self.asking.step.call)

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

    def can_see(self, train: int) -> bool:
        return self.only is None or train in self.only
