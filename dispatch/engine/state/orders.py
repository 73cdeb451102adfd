"""A dispatcher's instructions for the day, in the engine's terms. They hold and release trains as rules do."""

from typing import TYPE_CHECKING, NamedTuple

from dispatch.engine.network.steps import Step
from dispatch.engine.state.causes import Cause
from dispatch.engine.state.trains import TrainState, Wait

if TYPE_CHECKING:
    from dispatch.engine.simulation import Simulation


class After(NamedTuple):
    """Wait until `train` has reached this stage of its run. `name` goes into the hold."""

    train: int
    stage: int
    name: str = ""


class Orders:
    """`waits` and `releases` are keyed by a train and the stage that it wants to leave.

    `routes` has, for some trains, the steps to keep to.
    """

    def __init__(self) -> None:
        self.waits: dict[tuple[int, int], list[After]] = {}
        self.releases: set[tuple[int, int]] = set()
        self.routes: dict[int, set[Step]] = {}

    def options(self, train: TrainState, options: list[Step]) -> list[Step]:
        route = self.routes.get(train.number)
        return options if route is None else [option for option in options if option in route] or options

    def awaited(self, run: "Simulation", train: TrainState) -> list[After]:
        waits = self.waits.get((train.number, train.step.stage))
        return [after for after in waits if run.trains[after.train].step.stage < after.stage] if waits else []

    def add_holds(self, run: "Simulation", train: TrainState, wait: Wait) -> None:
        for after in self.awaited(run, train):
            wait.causes[Cause.precedence(after.train, after.name)] = ""
            wait.watched_trains.add(after.train)
            wait.ordered_after.append(after.train)
