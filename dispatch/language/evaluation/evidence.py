"""Why a condition is true: the trains that make it so, and the values in plain words."""

import re
from typing import Any, Final

from dispatch.language.evaluation.compiler import Scene, matching, value_of
from dispatch.language.syntax import Span
from dispatch.language.terms import Op, Term
from dispatch.language.vocabulary import Lean, Type
from dispatch.model.units import NEVER, clock, distance, duration

UNLIMITED: Final = 1_000_000
"""The tracks of an unlimited station: finite, so that arithmetic on it has an answer."""

_RELATIONS = {"<": "less than", "<=": "at most", ">": "more than", ">=": "at least", "!=": "not"}
_TIME_RELATIONS = {"<": "before", "<=": "no later than", ">": "after", ">=": "no earlier than", "!=": "not"}
_CONVERSE = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "==", "!=": "!="}
_CONTRARY = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}
_SIGN_WORDS = {"+": "plus", "-": "less", "*": "times", "/": "divided by"}


def show(value: Any, type: Type) -> str:
    match type:
        case Type.DURATION:
            return "never" if abs(value) > NEVER / 2 else duration(value)
        case Type.MOMENT | Type.CLOCK:
            return clock(round(value)) if abs(value) < NEVER / 2 else "no time"
        case Type.LENGTH:
            return distance(value)
        case Type.SPEED:
            return f"{value:g} km/h"
        case Type.NUMBER:
            return "unlimited" if UNLIMITED - 1000 < value <= UNLIMITED else f"{round(value, 3):g}"
        case Type.TRUTH:
            return "yes" if value else "no"
    return str(value)


class Evidence:
    """What decides `condition` in a scene whose values are plain numbers.

    The scene's `setting` gives the names that phrases refer to. With `worded` off, only `trains` is gathered.
    """

    def __init__(self, condition: Term, scene: Scene, worded: bool = True, truth: bool | None = None) -> None:
        self.scene: Any = scene
        self.worded = worded
        self.trains: list[Any] = []
        self.decisive: set[Span] = set()
        self._phrases: list[str] = []
        self._account(condition, bool(value_of(condition, scene)) if truth is None else truth)

    @property
    def sentence(self) -> str:
        said = [phrase for phrase in self._phrases if not phrase.startswith("(")]
        text = "; ".join(dict.fromkeys(said or [phrase[1:-1] for phrase in self._phrases]))
        line = self.scene.setting(None)["line"]
        if f"needs {line} at" in text:
            text = text.replace(f"clear {line} at", "clear it at")
        if self.trains and text.startswith(f"{self.trains[0]} "):
            text = f"{self.trains[0].category} {text}"
        elif text.startswith(f"{self.scene.train} "):
            return f"{text}."
        return f"{text[:1].upper()}{text[1:]}." if text else ""

    def _account(self, term: Term, truth: bool) -> None:
        match term.op:
            case Op.LET:
                self._account(term.parts[0], truth)
            case Op.NOT:
                # A train is held for its "when"; that an exception does not apply goes without saying.
                if not (truth and term.span.text.startswith(("unless", "waive"))):
                    self._account(term.parts[0], not truth)
            case Op.AND | Op.OR:
                every_part = truth == (term.op is Op.AND)
                for part in term.parts:
                    if every_part or bool(self._value(part)) == truth:
                        self._account(part, truth)
                        if not every_part:
                            break
            case Op.IF:
                self._account(self._branch(term), truth)
            case Op.SOME | Op.EVERY:
                self._search(term, truth)
            case _:
                self.decisive.add(term.span)
                self._note_trains(term)
                if self.worded and (phrase := self._fact(term, truth)):
                    self._phrases.append(phrase)

    def _value(self, term: Term) -> Any:
        return value_of(term, self.scene)

    def _branch(self, choice: Term) -> Term:
        then, condition, otherwise = choice.parts
        return then if self._value(condition) else otherwise

    def _search(self, term: Term, truth: bool) -> None:
        witness = next(matching(term, self.scene, term.op is Op.SOME), None)
        trains = term.parts[0]
        if witness is not None:
            self.trains.append(witness)
            if self.worded and trains.parts:
                self._phrases.append(f"{witness} is {self._among(trains, witness)}")
            said = len(self._phrases)
            self._account(term.parts[1], truth)
            if self.worded and not trains.parts and len(self._phrases) == said:
                self._phrases.append(f"{witness} is approaching")
        elif self.worded and truth:
            self._phrases.append(
                f'every train {self._among(trains)} meets "{" ".join(term.parts[1].span.text.split())}"'
            )
        elif self.worded:
            self._nearest_miss(term)

    def _nearest_miss(self, search: Term) -> None:
        """No train meets the test, so say what is wrong with the one that gets furthest through it."""
        trains, test = search.parts
        conditions = [test]
        while conditions[0].op is Op.AND:
            conditions[:1] = conditions[0].parts

        def conditions_met(train: Any) -> int:
            self.scene.bound[search.value] = train
            return next(place for place, condition in enumerate(conditions) if not self._value(condition))

        members = self._value(trains)
        self._phrases.append(f"no {'such' if members else 'other'} train is {self._among(trains)}")
        if members:
            self._account(conditions[conditions_met(max(members, key=conditions_met))], False)

    def _among(self, trains: Term, train: Any = None) -> str:
        if trains.op is Op.LET:
            return self._among(trains.parts[0], train)
        if not trains.parts or trains.op is not Op.WORD:
            return "approaching"
        place = self._value(trains.parts[0])
        if trains.parts[0].type is not Type.STATION:
            return f"in {place}"
        return f"at {place}" if train is None or train.place == place.place else f"on its way to {place}"

    def _note_trains(self, term: Term) -> None:
        if term.op is Op.COUNT:
            self.trains += matching(term, self.scene, True)
        elif term.op is Op.WORD and term.parts and term.value.lean is not Lean.NONE:
            self.trains += self._value(term.parts[0]).trains
        elif term.op is Op.IF:
            self._note_trains(self._branch(term))
        elif term.op not in (Op.SOME, Op.EVERY, Op.AND, Op.OR):
            for part in term.parts:
                self._note_trains(part)

    def _fact(self, term: Term, truth: bool) -> str:
        values = [self._value(part) for part in term.parts]
        no = "" if truth else "not "
        match term.op:
            case Op.COMPARE:
                return self._comparison(term.value if truth else _CONTRARY[term.value], *term.parts)
            case Op.BETWEEN:
                least, most = (show(values[end], term.parts[end].type) for end in (1, 2))
                return f"{self._phrase(term.parts[0])}, {no}between {least} and {most}"
            case Op.IS:
                # The sentence names a witness with its category already.
                return "" if truth and values[0] in self.trains else f"{values[0]} is {no}{term.value}"
            case Op.INSIDE:
                place = values[1] if term.parts[1].type is Type.ZONE else term.parts[1].span.text
                return f"{values[0]} is {no}in {place}"
            case Op.CONSTANT:
                return "the rule is waived" if term.span.text.startswith("waive") else ""
        return self._phrase(term)

    def _comparison(self, sign: str, left: Term, right: Term) -> str:
        if _is_fixed(left) and not _is_fixed(right):
            return self._comparison(_CONVERSE[sign], right, left)
        if not _is_fixed(right):
            return f"{self._phrase(left)}; {self._phrase(right)}"
        if sign == "==":
            return self._phrase(left)
        relations = _TIME_RELATIONS if left.type in (Type.MOMENT, Type.CLOCK) else _RELATIONS
        return f"{self._phrase(left)}, {relations[sign]} {self._phrase(right)}"

    def _phrase(self, term: Term) -> str:
        value = self._value(term)
        shown = show(value, term.type)
        match term.op:
            case Op.WORD if term.parts or term.value.timed:
                owner = self._value(term.parts[0]) if term.parts else ""
                template = term.value.phrase.split("|")[0 if value or term.type is not Type.TRUTH else 1]
                template = template.replace("(s)", "" if value == 1 else "s")
                return str(template.format(owner, shown, **self.scene.setting(owner)))
            case Op.COLUMN:
                return f"{self._value(term.parts[0])} has {term.value.name} {shown}"
            case Op.LET if not _is_fixed(term):
                return self._phrase(term.parts[0])
            case Op.LET | Op.SCORE:
                return f"{term.span.text} {shown}"
            case Op.ARITHMETIC if not _is_fixed(term):
                return f"{self._phrase(term.parts[0])}, {_SIGN_WORDS[term.value]} {self._phrase(term.parts[1])}"
            case Op.COUNT:
                names = ", ".join(str(train) for train in matching(term, self.scene, True))
                return re.sub(
                    r" \(\)$",
                    "",
                    f"{shown} such train{' is' if value == 1 else 's are'} {self._among(term.parts[0])} ({names})",
                )
        return shown if _is_fixed(term) else f"{' '.join(term.span.text.split())} is {shown}"


def _is_fixed(term: Term) -> bool:
    return all(part.op in (Op.CONSTANT, Op.LET, Op.ARITHMETIC, Op.NEGATIVE, Op.MIN, Op.MAX) for part in term.walk())
