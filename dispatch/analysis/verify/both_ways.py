"""Conditions that depend on the past or on the clock, turned into choices that can be tried both ways."""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import replace
from typing import Any, TypeVar

from dispatch.language.checking.standard_form import difference, unwrapped
from dispatch.language.evaluation.compiler import OPERATORS, value_of
from dispatch.language.policy import Policy
from dispatch.language.terms import Op, Term
from dispatch.language.vocabulary import Type

T = TypeVar("T")

_OF_THE_PAST = ("ready_at", "departure", "arrival_delay", "waiting", "standing", "delay")
_MADE_OF_CONDITIONS = (Op.AND, Op.OR, Op.NOT, Op.IF, Op.LET, Op.OF, Op.SOME, Op.EVERY)
_MODELLED = {
    None: "train station next_station next_loop next_refuge section approaching all_trains now",
    Type.TRAIN: "id category kind rank length speed direction origin destination location journey remaining "
    "clears_section_at clears_line_at needs_line_at opposing running on_line stops_next",
    Type.STATION: "name tracks free_tracks usable_tracks trains fits_train",
    Type.SECTION: "name tracks length trains occupied",
    Type.ZONE: "trains",
}
"""The words whose values follow from a placing of trains. Any other, a new one included, is tried both ways."""


class Chooser:
    """Runs a function once for every set of answers to the questions that it asks."""

    def __init__(self) -> None:
        self._answers: dict[Hashable, int] = {}
        self._open: list[dict[Hashable, int]] = []

    def ask(self, question: Hashable, choices: int) -> int:
        if question not in self._answers:
            self._open += [{**self._answers, question: other} for other in range(1, choices)]
            self._answers[question] = 0
        return self._answers[question]

    def every_way(self, function: Callable[[], T]) -> Iterator[T]:
        self._open = [{}]
        while self._open:
            self._answers = self._open.pop()
            yield function()


def with_unknowns(policy: Policy, chooser: Chooser, in_the_long_run: bool) -> Policy:
    """`in_the_long_run`, all trains are very late, and what that alone decides needs no choice."""

    def unknown(term: Term) -> bool:
        if in_the_long_run and _asks_if_long_clear(term):
            return False
        if not all(map(_is_modelled, term.walk())):
            return True
        words = [part.value for part in term.walk() if part.op is Op.WORD]
        if not in_the_long_run:
            return any(word.timed or word.name in _OF_THE_PAST for word in words)
        return any(word.name in _OF_THE_PAST for word in words) and not _drifts_away(term)

    def rewritten(term: Term) -> Term:
        if term.op is not Op.SCORE:
            term = replace(term, parts=tuple(map(rewritten, term.parts)))
        if term.type is Type.TRUTH and term.op not in _MADE_OF_CONDITIONS and unknown(term):
            return Term(Op.CHOICE, Type.TRUTH, term.span, value=_choice(term, chooser))
        return term

    return replace(policy, rules=tuple(replace(rule, condition=rewritten(rule.condition)) for rule in policy.rules))


def _asks_if_long_clear(term: Term) -> bool:
    """Once all trains stand, a section is occupied, or has been clear for longer than any time that a rule names."""
    moving = [unwrapped(side) for side in term.parts if not side.is_fixed]
    return term.op is Op.COMPARE and [one.op is Op.WORD and one.value.name for one in moving] == ["clear_for"]


def _is_modelled(term: Term) -> bool:
    """Whether a placing of trains gives it its true value, if it does so for its parts."""
    match term.op:
        case Op.WORD:
            return term.value.name in (*_OF_THE_PAST, *_MODELLED.get(term.value.owner, "").split())
        case Op.COLUMN:
            return not term.value.varies and term.type is not Type.MOMENT
        case Op.COMPARE:
            # The trains that are placed have made-up names, but for those that the policy spells out.
            names = [any(one.op is Op.WORD and one.value.name == "id" for one in side.walk()) for side in term.parts]
            return not any(names) or any(side.is_fixed for side in term.parts)
    return term.op not in (Op.OUTRANKS, Op.WITHIN_LIMIT)


def _plain_sum(term: Term) -> dict[Term, float] | None:
    if (
        term.op is not Op.COMPARE
        or term.parts[0].type is not term.parts[1].type
        or term.parts[0].type not in (Type.DURATION, Type.MOMENT)
    ):
        return None
    amounts = {part: size for part, size in difference(term).items() if part}
    return amounts if all(part.op is Op.WORD for part in amounts) else None


def _drifts_away(term: Term) -> bool:
    amounts = _plain_sum(term)
    return bool(amounts and sum(size for part, size in amounts.items() if part.value.timed))


def _choice(term: Term, chooser: Chooser) -> Callable[[Any], bool]:
    amounts = _plain_sum(term)
    if not amounts or not all(part.parts and part.value.name in _OF_THE_PAST for part in amounts):
        variables = [part for part in term.walk() if part.op is Op.VARIABLE]

        def opaque(scene: Any) -> bool:
            trains = tuple(getattr(scene.bound.get(variable.value), "number", -1) for variable in variables)
            return bool(chooser.ask((term, scene.train.number, scene.time, trains), 2))

        return opaque
    constant, test = difference(term).get(None, 0), OPERATORS[term.value]

    def by_sign(scene: Any) -> bool:
        """Whichever train asks "was A ready before B?", it gets the same answer."""
        form = sorted((value_of(part.parts[0], scene).number, part.value.name, size) for part, size in amounts.items())
        scale = form[0][2]
        question = (tuple((train, name, size / scale) for train, name, size in form), constant / scale)
        return bool(test((chooser.ask(question, 3) - 1) * scale, 0))

    return by_sign
