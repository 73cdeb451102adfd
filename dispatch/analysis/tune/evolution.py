"""Set a policy's tunable constants and weights by trial on random days, and judge the result on other days."""

from collections.abc import Sequence
from dataclasses import replace
from random import Random
from typing import NamedTuple

from dispatch.analysis.study.statistics import Mean
from dispatch.analysis.study.workers import days
from dispatch.audit.recording import Progress
from dispatch.audit.scenario import Scenario
from dispatch.language.checking.statements import recheck
from dispatch.language.line_facts import facts_of
from dispatch.language.parsing.rewriting import retuned, rounded
from dispatch.language.policy import Tunable
from dispatch.model.errors import InputError, Problem

CANDIDATES, KEPT = 12, 3
NARROWING = 0.7
UNSEEN_DAYS = 4
"""For each day of training. They are cheap, as only two policies run on them."""


class Tuned(NamedTuple):
    """`before` and `gain` are seconds of weighted delay a day, on the unseen days."""

    text: str
    values: list[tuple[Tunable, float]]
    training: range
    unseen: range
    training_gain: float
    before: Mean
    gain: Mean

    @property
    def improved(self) -> bool:
        return self.gain.value > 0 and not self.gain.is_noise


def tune(scenario: Scenario, training: range, rounds: int, workers: int, progress: Progress | None = None) -> Tuned:
    """An evolution strategy: each round tries values around the best so far, all on the same days, and narrows in."""
    policy, facts, dice = scenario.policy, facts_of(scenario.line, scenario.timetable), Random(training.start)
    tunables = [one for one in policy.tunables if one.span.source is policy.source or not one.is_weight]
    if not tunables:
        help = "mark a constant or weight in this file, as in: let margin = 2 min tunable from 0 s to 10 min"
        raise InputError(Problem("the policy has nothing to tune", policy.source.file, help=help))

    def text_with(values: Sequence[float]) -> str:
        return retuned(policy, dict(zip(tunables, values, strict=True)))

    def scenario_with(values: Sequence[float]) -> Scenario:
        return scenario.but(policy=recheck(policy, facts, replace(policy.source, text=text_with(values))))

    def near(values: Sequence[float], spread: float) -> tuple[float, ...]:
        drawn = (
            dice.gauss(value, spread * (one.most - one.least)) for one, value in zip(tunables, values, strict=True)
        )
        return tuple(rounded(one, value) for one, value in zip(tunables, drawn, strict=True))

    original = tuple(one.value for one in tunables)
    scores = {original: sum(day[0].weighted_delay for day in days([scenario], training, workers))}
    for turn in range(rounds):
        parents = sorted(scores, key=lambda values: scores[values])[:KEPT]
        candidates = list(dict.fromkeys(near(dice.choice(parents), 0.5 * NARROWING**turn) for _ in range(CANDIDATES)))
        outcomes = list(days([scenario_with(values) for values in candidates], training, workers))
        for place, values in enumerate(candidates):
            scores.setdefault(values, sum(day[place].weighted_delay for day in outcomes))
        if progress:
            progress((turn + 1) / (rounds + 1))
    best = min(scores, key=lambda values: scores[values])
    unseen, before, gain = range(training.stop, training.stop + UNSEEN_DAYS * len(training)), Mean(), Mean()
    for old, new in days([scenario, scenario if best == original else scenario_with(best)], unseen, workers):
        before.add(old.weighted_delay)
        gain.add(old.weighted_delay - new.weighted_delay)
    kept = best if gain.value > 0 else original
    text = policy.source.text if kept == original else text_with(kept)
    values_kept = list(zip(tunables, kept, strict=True))
    return Tuned(text, values_kept, training, unseen, (scores[original] - scores[best]) / len(training), before, gain)
