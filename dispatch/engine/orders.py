"""A dispatcher's instructions for the day: who goes first where, and by which steps."""

from typing import TYPE_CHECKING, NamedTuple

from dispatch.engine.state import TrainState
from dispatch.engine.steps import GONE, Step

if TYPE_CHECKING:
    from dispatch.engine.simulation import Simulation


class After(NamedTuple):
    """Wait until `train` has entered the step of its graph with this `slot`, or a later one. `name` is for holds."""

    train: int
    slot: int
    name: str


class Orders:
    """`waits` is keyed by train and the slot of the step that it wants to enter. `routes` has steps to keep to."""

    def __init__(self) -> None:
        self.waits: dict[tuple[int, int], list[After]] = {}
        self.routes: dict[int, set[Step]] = {}

    def options(self, train: TrainState, options: list[Step]) -> list[Step]:
        route = self.routes.get(train.number)
        return options if route is None else [option for option in options if option in route] or options

    def awaited(self, run: "Simulation", train: TrainState, option: Step) -> list[tuple[int, str]]:
        return [
            (after.train, after.name)
            for after in self.waits.get((train.number, option.slot), ())
            if run.trains[after.train].step.kind != GONE and run.trains[after.train].step.slot < after.slot
        ]
