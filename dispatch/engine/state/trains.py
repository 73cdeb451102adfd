"""Where a train is in a run, what it waits for, and what it has waited for."""

from typing import Final

from dispatch.engine.network.plans import Plan
from dispatch.engine.network.steps import Step
from dispatch.engine.state.causes import Cause
from dispatch.model.units import NEVER

NO_DELAYS: Final[dict[int, int]] = {}


class Wait:
    """Why a ready train did not move, and what would make it worth asking again.

    `obstacles` has, for each of its options, sets of trains; any one set bars that option for as long as it stands.
    """

    def __init__(self) -> None:
        self.causes: dict[Cause, str] = {}
        self.since: dict[Cause, int] = {}
        self.obstacles: list[list[list[int]]] = []
        self.in_the_way: list[int] = []
        self.ordered_after: list[int] = []
        self.ruled = False
        self.awaits_arrival = False
        self.way_is_clear = False
        self.footprint = 0  # the guard's consent stands until another train's way runs into this
        self.watch = 0
        self.watched_trains: set[int] = set()
        self.until = NEVER


class TrainState:
    """`due` is its next event. It is `ready_at` to go on, and would have been `unhindered_at` with no primary delay.

    Waiting before `excused_until` costs it nothing, and so is no hold. `trail` and `times` list each step entered.
    """

    def __init__(self, number: int, plan: Plan) -> None:
        self.number = number
        self.plan = plan
        self.step = plan.start
        self.trail: list[Step] = []
        self.times: list[int] = []
        self.delays = NO_DELAYS
        self.due = NEVER
        self.ready_at = self.unhindered_at = self.excused_until = plan.base + plan.leaves[0]
        self.arrived_at = self.departed_at = plan.comes_at
        self.wait: Wait | None = None
        self.overridden = False
        # Counted in moves of the whole run, to tell who was asking when another went first.
        self.asking_since = -1
        self.last_turn = -1
        self.vacated = 0

    def copy(self) -> "TrainState":
        twin = TrainState(self.number, self.plan)
        twin.step, twin.trail, twin.times, twin.delays = self.step, self.trail.copy(), self.times.copy(), self.delays
        twin.due, twin.ready_at, twin.unhindered_at = self.due, self.ready_at, self.unhindered_at
        twin.excused_until, twin.arrived_at, twin.departed_at = self.excused_until, self.arrived_at, self.departed_at
        twin.wait, twin.overridden, twin.asking_since = self.wait, self.overridden, self.asking_since
        twin.last_turn, twin.vacated = self.last_turn, self.vacated
        return twin
