"""Warnings about a policy that is correct, but is unlikely to be what its author meant."""

from collections.abc import Iterator

from dispatch.language.checking.contradictions import Puzzle, opposite
from dispatch.language.line_facts import LineFacts
from dispatch.language.policy import Policy, Rule
from dispatch.model.errors import Problem

MOST_RULES_COMPARED = 60


def warnings_about(policy: Policy, facts: LineFacts) -> list[Problem]:
    """Only about the policy's own file, as those that it uses are someone else's."""
    found = [*policy.warnings]
    for name in policy.unused:
        found.append(name.problem(f'"{name.text}" is never used', "use it in a rule, or remove it", warning=True))
    for rule in policy.rules:
        if rule.span.source is policy.source:
            found += (rule.name_span.problem(*words, warning=True) for words in _doubts(rule, policy, facts))
    return sorted(found, key=lambda problem: (problem.file, problem.line))


def _doubts(rule: Rule, policy: Policy, facts: LineFacts) -> Iterator[tuple[str, str]]:
    puzzle = Puzzle(facts)
    holds = puzzle.holds(rule)
    if not puzzle.possible(holds):
        night = '; a time over midnight is written "now between 22:00 and 05:00"' * ("now" in rule.span.text.split())
        yield f"rule {rule.name} can never hold a train", f"its conditions and exceptions contradict each other{night}"
    elif not puzzle.possible(puzzle.applies(rule), opposite(holds)):
        yield f"rule {rule.name} always holds", 'each train that it names comes to a standstill; give it a "when"'
    else:
        for other in policy.rules[:MOST_RULES_COMPARED]:
            # Of two rules that say the same, the later is the one too many.
            earlier = other.span.source is not policy.source or other.span.start < rule.span.start
            if other is not rule and _covers(other, rule, facts) and (earlier or not _covers(rule, other, facts)):
                yield (
                    f"rule {rule.name} is covered by rule {other.name} ({other.origin})",
                    "every train that it holds is held anyway",
                )
                return


def _covers(wide: Rule, narrow: Rule, facts: LineFacts) -> bool:
    puzzle = Puzzle(facts)
    return not puzzle.possible(puzzle.holds(narrow), opposite(puzzle.holds(wide)))
