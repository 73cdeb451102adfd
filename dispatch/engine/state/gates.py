"""A gate is where a move is decided. It holds the trains that ask, and takes each through the three layers."""

from abc import abstractmethod
from typing import Final

from dispatch.engine.state.machines import GATE, GateState, Objection, fire
from dispatch.engine.state.trains import TrainState

_ASK: Final = GATE.table("ask")
_DEPART: Final = GATE.table("depart")
_WITHDRAW: Final = GATE.table("withdraw")
_DECIDE: Final[list[tuple[Objection | None, GateState]]] = [
    (Objection(condition) if condition else None, state)
    for condition, state in GATE.branches("decide", GateState.ASKED)
]


class Layers:
    """Whoever can answer a gate's conditions."""

    @abstractmethod
    def have(self, objection: Objection, train: TrainState) -> bool: ...


class Gate:
    """A station's exit towards one neighbour. One more gate serves all moves that are not departures."""

    def __init__(self) -> None:
        self.states: dict[int, GateState] = {}  # by train, for all but those to which it is shut

    def copy(self) -> "Gate":
        twin = Gate()
        twin.states = self.states.copy()
        return twin

    def state_for(self, train: TrainState) -> GateState:
        return self.states.get(train.number, GateState.SHUT)

    def ask(self, train: TrainState) -> None:
        self.states[train.number] = fire(_ASK, self.state_for(train))

    def decide(self, train: TrainState, layers: Layers) -> GateState:
        """The first layer that objects gives the state in which the train waits. If none does, the gate opens."""
        if self.state_for(train) is GateState.ASKED:
            for objection, state in _DECIDE:
                if objection is None or layers.have(objection, train):
                    self.states[train.number] = state
                    return state
        raise AssertionError(f"illegal trigger in state {self.state_for(train).name}")

    def depart(self, train: TrainState) -> None:
        fire(_DEPART, self.states.pop(train.number, GateState.SHUT))

    def withdraw(self, train: TrainState) -> None:
        fire(_WITHDRAW, self.states.pop(train.number, GateState.SHUT))
