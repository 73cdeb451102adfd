"""The state machines of tracks, gates and signals.

They are declared with `transitions`. The engine steps them through tables read from those same machines, as a stock
trigger costs more than all the rest of a train's move.
"""

from typing import NamedTuple

from transitions import Machine


class Chart(NamedTuple):
    """A machine's states, the first being initial, and its (trigger, sources, destination) transitions."""

    states: list[str]
    transitions: list[tuple[str, list[str], str]]

    def machine(self) -> Machine:
        machine = Machine(states=self.states, initial=self.states[0], auto_transitions=False)
        for trigger, sources, destination in self.transitions:
            machine.add_transition(trigger, [*sources], destination)
        return machine

    def tables(self) -> dict[str, list[int]]:
        """For each trigger, the state that it leads to from each state, or -1 where it is illegal."""
        tables = {}
        for trigger, event in self.machine().events.items():
            ends = {source: found[0].dest for source, found in event.transitions.items()}
            tables[trigger] = [self.states.index(str(ends[state])) if state in ends else -1 for state in self.states]
        return tables


# A section, block, station track or route. It is "clearing" for the setup time after a train has left it.
TRACK = Chart(
    ["free", "occupied", "clearing"],
    [
        ("take", ["free"], "occupied"),
        ("retake", ["clearing"], "occupied"),
        ("leave", ["occupied"], "clearing"),
        ("clear", ["clearing"], "free"),
    ],
)

# A station's exit towards one neighbour.
GATE = Chart(
    ["shut", "asked", "holding", "open"],
    [
        ("ask", ["shut", "holding"], "asked"),
        ("refuse", ["asked"], "holding"),
        ("allow", ["asked"], "open"),
        ("depart", ["open"], "shut"),
    ],
)

# The signal at the start of a block.
SIGNAL = Chart(
    ["green", "yellow", "red"],
    [
        ("proceed", ["yellow", "red"], "green"),
        ("caution", ["green", "red"], "yellow"),
        ("stop", ["green", "yellow"], "red"),
    ],
)

CHARTS = {"track": TRACK, "gate": GATE, "signal": SIGNAL}
