"""Try a policy's examples, and find what none of them exercises."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from dispatch.analysis.examples.staging import set_out
from dispatch.audit.scenario import Scenario
from dispatch.engine.rules.situation import Situation
from dispatch.engine.simulation import Simulation
from dispatch.engine.state.trains import TrainState
from dispatch.language.checking.statements import recheck
from dispatch.language.evaluation.evidence import Evidence
from dispatch.language.examples import Example, Expectation
from dispatch.language.line_facts import facts_of
from dispatch.language.policy import Policy
from dispatch.language.syntax import Span
from dispatch.language.terms import Op, Term
from dispatch.model.errors import InputError, Problem
from dispatch.model.line import Line
from dispatch.model.timetable import Timetable

LineFinder = Callable[[str | None], tuple[Line, Timetable]]
"""The line that an example names, or the one for examples that name none."""


class Outcome(NamedTuple):
    title: str
    line: int
    failures: list[Problem]


class Gap(NamedTuple):
    """A rule that holds no train in any example, or a condition or `prefer` clause that decides nothing in any."""

    kind: str
    text: str
    line: int


class Trial(NamedTuple):
    outcomes: list[Outcome]
    gaps: list[Gap]

    @property
    def passed(self) -> bool:
        return not any(outcome.failures for outcome in self.outcomes)


def try_examples(policy: Policy, find_line: LineFinder) -> Trial:
    exercised: set[Span] = set()
    outcomes, problems = [], []
    for example in policy.examples:
        try:
            outcomes.append(
                Outcome(example.title, example.span.line, list(_failures(example, policy, find_line, exercised)))
            )
        except InputError as error:
            where = example.line.span if example.line else example.span
            problems += [
                problem if problem.file else where.problem(problem.message, problem.help) for problem in error.problems
            ]
    if problems:
        raise InputError(*dict.fromkeys(problems))
    gaps = [Gap(kind, text, span.line) for kind, text, span in _gaps(policy, exercised) if span.source is policy.source]
    return Trial(outcomes, sorted(dict.fromkeys(gaps), key=lambda gap: gap.line))


def _failures(example: Example, policy: Policy, find_line: LineFinder, exercised: set[Span]) -> Iterator[Problem]:
    line, timetable = find_line(example.line.word if example.line else None)
    facts = facts_of(line, timetable)
    simulation = set_out(example, Scenario(line, timetable, recheck(policy, facts)), facts)
    for expectation in example.expectations:
        train = simulation.state.trains[simulation.state.network.numbers[expectation.train]]
        judge = _judge_order if expectation.kind in ("first", "before") else _judge_hold
        if failure := judge(simulation, train, expectation, exercised):
            yield expectation.span.problem(f"not as expected: {failure[0]}", failure[1])


def _verdicts(simulation: Simulation, train: TrainState) -> dict[str, tuple[bool, Evidence]]:
    scene, rules = (
        Situation(simulation.state, simulation.rulebook.railway, train, simulation.state.now),
        simulation.rulebook.rules[train.number] if train.step.ruled else [],
    )
    return {
        rule.name: (simulation.rulebook.value(rule.condition, scene, rule), Evidence(rule.condition, scene))
        for rule in rules
    }


def _judge_hold(
    simulation: Simulation, train: TrainState, wanted: Expectation, exercised: set[Span]
) -> tuple[str, str] | None:
    verdicts = _verdicts(simulation, train)
    holding = [name for name, (held, _) in verdicts.items() if held]
    relevant = [name for name in holding if wanted.other in ("", name)]
    for name, (held, evidence) in verdicts.items():
        if wanted.other in ("", name) and held == (wanted.kind == "held"):
            exercised |= evidence.decisive | ({simulation.rulebook.policy.rule(name).span} if held else set())
    if wanted.kind == "not_held":
        return (
            (f"{wanted.train} is held by {', '.join(relevant)}", verdicts[relevant[0]][1].sentence)
            if relevant
            else None
        )
    if relevant:
        return None
    message = f"{wanted.train} is not held" + (f" by {wanted.other}, but by {', '.join(holding)}" if holding else "")
    if not train.step.ruled:
        return message, "rules are asked only where a train leaves a loop or its first station"
    if wanted.other and wanted.other not in verdicts:
        return message, f"{wanted.other} is not for trains of its category"
    return message, verdicts[wanted.other][1].sentence if wanted.other else ""


def _judge_order(
    simulation: Simulation, train: TrainState, wanted: Expectation, exercised: set[Span]
) -> tuple[str, str] | None:
    def hindrance(one: TrainState) -> str:
        holding = [name for name, (held, _) in _verdicts(simulation, one).items() if held]
        return "is not ready to leave" if one.wait is None else f"is held by {', '.join(holding)}" if holding else ""

    if hindrance(train):
        return f"{wanted.train} {hindrance(train)}", ""
    rivals = [
        one
        for one in simulation.state.trains
        if one is not train and wanted.other in ("", one.plan.name) and not hindrance(one)
    ]
    for rival in rivals:
        winner = simulation.rulebook.rank(simulation.state, [train, rival])[0]
        clause = simulation.rulebook.deciding_order(simulation.state, train, rival)
        if winner is rival:
            return (
                f"{rival.plan.name} goes before {wanted.train}",
                f"by prefer {clause.span.text}" if clause else "by name, as all else ties",
            )
        exercised |= {clause.span} if clause else set()
    return None


def _gaps(policy: Policy, exercised: set[Span]) -> Iterator[tuple[str, str, Span]]:
    for rule in policy.rules:
        if rule.span not in exercised and rule.span.source is policy.source:
            yield "rule", rule.name, rule.span
        else:
            yield from (
                ("condition", " ".join(s.text.split()), s) for s in _conditions(rule.condition) if s not in exercised
            )
    for orders in (policy.preference, *policy.local_preferences.values()):
        yield from (
            ("prefer", " ".join(order.span.text.split()), order.span) for order in orders if order.span not in exercised
        )


def _conditions(term: Term) -> Iterator[Span]:
    if term.op in (Op.AND, Op.OR, Op.NOT, Op.LET, Op.SOME, Op.EVERY):
        for part in term.parts[1:] if term.op in (Op.SOME, Op.EVERY) else term.parts:
            yield from _conditions(part)
    elif term.op is not Op.IF:
        yield term.span
