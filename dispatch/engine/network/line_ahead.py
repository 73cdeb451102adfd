"""The line from a train to its next refuge, and where other trains will come onto it."""

from dispatch.engine.network.layout import Layout
from dispatch.engine.network.patterns import Pattern
from dispatch.engine.network.resources import NOTHING, ResourceSet
from dispatch.engine.network.steps import Stage, call_of, standing_at


class LineAhead:
    """`down` has its sections, each with whether the train runs down it. `places` has them as a set."""

    def __init__(self, layout: Layout, pattern: Pattern, call: int) -> None:
        end = pattern.next_refuges[call]
        self.down = {pattern.sections[ahead]: pattern.runs_down(ahead) for ahead in reversed(range(call, end))}
        self.least_time = pattern.elapsed[end] - pattern.elapsed[call]
        self.places: ResourceSet = NOTHING
        for section in self.down:
            self.places |= layout.section_place(section)
        self._joins: dict[Pattern, list[int]] = {}

    def joined_at(self, other: Pattern, stage: Stage) -> int | None:
        """The call from which a train at that stage will next enter it. None for one that is on it in front."""
        calls = self._joins.get(other)
        if calls is None:
            calls = self._joins[other] = [call for call in range(other.last) if self._enters(other, call)]
        for call in calls:
            if standing_at(call) >= stage:
                return call
        return None

    def passage(self, other: Pattern, stage: Stage) -> dict[int, int]:
        """The sections of it that a train has yet to clear on its next way through, each with the call before it."""
        calls: dict[int, int] = {}
        for call in range(call_of(stage), other.last):
            section = other.sections[call]
            if section in self.down and section not in calls:
                calls[section] = call
            elif calls:
                break
        return calls

    def _enters(self, other: Pattern, call: int) -> bool:
        section, down = other.sections[call], other.runs_down(call)
        if section not in self.down:
            return False
        if down != self.down[section]:
            return other.line.sections[section].tracks == 1
        already_on_it = call > 0 and self.down.get(other.sections[call - 1]) == down == other.runs_down(call - 1)
        return not already_on_it
