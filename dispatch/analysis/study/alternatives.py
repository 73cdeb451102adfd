"""Sum up many days. Every alternative meets the same delays on each, so they are compared day by day."""

from collections import defaultdict
from typing import Any

from dispatch.analysis.study.outcome import Outcome
from dispatch.analysis.study.statistics import Mean
from dispatch.analysis.study.workers import Day
from dispatch.audit.scenario import Scenario

MEASURES = (
    "punctuality",
    "delay",
    "passenger_delay",
    "primary",
    "added_delay",
    "knock_on",
    "conflicts",
    "overrides",
    "unfinished",
)


def _measure(outcome: Outcome, name: str) -> float:
    if name == "punctuality":
        return 100 * outcome.on_time / outcome.trains
    return outcome.trains - outcome.finished if name == "unfinished" else float(getattr(outcome, name))


class Alternative:
    """One line under one policy. `differences` are from the study's first alternative."""

    def __init__(self, line: str, rules: str, scenario: Scenario) -> None:
        self.line, self.rules, self.scenario = line, rules, scenario
        self.means: dict[str, Mean] = defaultdict(Mean)
        self.differences: dict[str, Mean] = defaultdict(Mean)
        self.conflicts_by_hour = [Mean() for _ in range(24)]
        self.waiting_by_rule = {rule.name: Mean() for rule in scenario.policy.rules}

    def add(self, outcome: Outcome, yardstick: Outcome) -> None:
        for name in MEASURES:
            self.means[name].add(value := _measure(outcome, name))
            if outcome is not yardstick:
                self.differences[name].add(value - _measure(yardstick, name))
        for mean, count in zip(self.conflicts_by_hour, outcome.conflicts_by_hour, strict=True):
            mean.add(count)
        for rule, mean in self.waiting_by_rule.items():
            mean.add(outcome.waiting_by_rule.get(rule, 0))

    def figures(self) -> dict[str, Any]:
        return {
            "line": self.line,
            "rules": self.rules,
            "measures": {name: mean.figures() for name, mean in self.means.items()},
            "differences": {
                name: {**mean.figures(), "noise": mean.is_noise} for name, mean in self.differences.items()
            },
            "conflicts_by_hour": [mean.figures() for mean in self.conflicts_by_hour],
            "waiting_by_rule": {rule: mean.figures() for rule, mean in self.waiting_by_rule.items()},
        }


class Study:
    def __init__(self, alternatives: list[Alternative], seeds: range) -> None:
        self.alternatives, self.seeds, self.done = alternatives, seeds, 0

    def add(self, day: Day) -> None:
        self.done += 1
        for alternative, outcome in zip(self.alternatives, day, strict=True):
            alternative.add(outcome, day[0])

    def figures(self) -> dict[str, Any]:
        alternatives = [alternative.figures() for alternative in self.alternatives]
        return {"format": 1, "runs": self.done, "first_seed": self.seeds.start, "alternatives": alternatives}
