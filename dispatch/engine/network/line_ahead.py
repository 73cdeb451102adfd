"""The line from a train to its next refuge, and where other trains will come onto it."""

from dispatch.engine.network.layout import Layout
from dispatch.engine.network.patterns import Pattern


class LineAhead:
    """`down` has its sections, each with whether the train runs down it. `places` masks them."""

    def __init__(self, layout: Layout, pattern: Pattern, call: int) -> None:
        end = pattern.next_refuges[call]
        self.down = {pattern.sections[ahead]: pattern.runs_down(ahead) for ahead in reversed(range(call, end))}
        self.least_time = pattern.elapsed[end] - pattern.elapsed[call]
        self.places = 0
        for section in self.down:
            self.places |= layout.section_bit(section)
        self._joins: dict[Pattern, list[int]] = {}

    def joined_at(self, other: Pattern, stage: int) -> int:
        """The call from which a train at that stage will next enter it, or -1. One that is on it in front does not."""
        calls = self._joins.get(other)
        if calls is None:
            calls = self._joins[other] = [call for call in range(other.last) if self._enters(other, call)]
        for call in calls:
            if 2 * call >= stage:
                return call
        return -1

    def _enters(self, other: Pattern, call: int) -> bool:
        section, down = other.sections[call], other.runs_down(call)
        if section not in self.down:
            return False
        if down != self.down[section]:
            return other.line.sections[section].tracks == 1
        return not call or self.down.get(other.sections[call - 1]) != down or other.runs_down(call - 1) != down
