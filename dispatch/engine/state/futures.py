"""What a rule that looks ahead may ask of a run. The loop answers, as only it can go on from a copy."""

from abc import abstractmethod

from dispatch.engine.state.causes import Held
from dispatch.engine.state.orders import After
from dispatch.engine.state.trains import TrainState


class Future:
    """How a copy of the run went on, up to `end`.

    `delays` has, for each train that ran in it, how late it reached its destination or would at best. `left_at` is when
    the asking train left: None if it had not by the end, or only by breaking an order to give way.
    """

    def __init__(self, end: int, delays: dict[int, int], holds: list[Held], left_at: int | None) -> None:
        self.end = end
        self.delays = delays
        self.holds = holds
        self.left_at = left_at


class Futures:
    @abstractmethod
    def foresee(self, train: TrainState, after: After | None, time: int, only: set[int] | None) -> Future:
        """The train asks to leave at that time, or gives way `after` another. With `only`, no other train exists."""
