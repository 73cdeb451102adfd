"""Write new values for a policy's tunables into its text, and change nothing else."""

from dispatch.language.policy import Policy, Tunable
from dispatch.language.syntax import Span
from dispatch.language.vocabulary import Type
from dispatch.model.units import clock, duration


def rounded(tunable: Tunable, value: float) -> float:
    """Within its range, and no finer than can be written."""
    return min(tunable.most, max(tunable.least, round(value, 3 if tunable.type is Type.NUMBER else 0)))


def literal(value: float, type: Type) -> str:
    if type is Type.DURATION:
        return duration(value)
    if type is Type.CLOCK:
        return clock(round(value))
    return f"{value:f}".rstrip("0").rstrip(".") + {Type.LENGTH: " m", Type.SPEED: " km/h"}.get(type, "")


def retuned(policy: Policy, values: dict[Tunable, float]) -> str:
    """A constant from a file that the policy uses is set by a `let` at the end of its own."""
    changes: dict[Span, str] = {}
    additions = []
    for score in policy.scores:
        # The experts' marks weigh one another, so once one is replaced, all must be.
        if any(tunable.span == criterion.weighing for tunable in values for criterion in score.criteria):
            changes |= {one.weighing: f"weight {literal(one.weight, Type.NUMBER)}" for one in score.criteria}
    for tunable, value in values.items():
        new, least, most = (literal(amount, tunable.type) for amount in (value, tunable.least, tunable.most))
        if tunable.span.source is policy.source:
            changes[tunable.span] = f"weight {new}" if tunable.is_weight else new
        else:
            additions.append(f"\nlet {tunable.name} = {new} tunable from {least} to {most}\n")
    return replaced(policy.source.text, changes) + "".join(additions)


def replaced(text: str, changes: dict[Span, str]) -> str:
    for span in sorted(changes, key=lambda span: -span.start):
        text = text[: span.start] + changes[span] + text[span.end :]
    return text
