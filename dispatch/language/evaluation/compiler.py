"""Terms to closures. No text of a rule is ever run as code: closures read only words of the vocabulary."""

import operator
from collections.abc import Callable, Iterator
from functools import reduce
from typing import Any, Protocol, cast

from dispatch.language.columns import read_cell
from dispatch.language.policy import Connection, Zone
from dispatch.language.terms import Op, Term
from dispatch.language.vocabulary import NO_TIME, Type
from dispatch.model.units import DAY


class Scene(Protocol):
    """What a rule looks at. It also has an attribute for each free-standing word of the vocabulary."""

    bound: dict[str, Any]

    @property
    def watching(self) -> bool: ...

    def zone(self, zone: Zone) -> Any: ...

    def unwatched(self, look: Callable[["Scene"], Any]) -> Any: ...

    def watch_train(self, train: Any) -> None: ...

    def from_train(self, train: Any) -> "Scene": ...

    def outranks(self, one: Any, other: Any) -> bool: ...

    def feeders(self, connection: Connection, names: str) -> list[Any]: ...

    def held_for(self, rule: str) -> Any: ...


Evaluator = Callable[[Scene], Any]

OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
}


def compiled(term: Term) -> Evaluator:
    if term.compiled is None:
        term.compiled = _compile(term)
    return term.compiled


def value_of(term: Term, scene: Scene) -> Any:
    return (term.compiled or compiled(term))(scene)


def fixed_value(term: Term) -> Any:
    """Of a term that looks at nothing."""
    return value_of(term, cast(Scene, None))


def _compile(term: Term) -> Evaluator:
    value, parts = term.value, [compiled(part) for part in term.parts]
    match term.op:
        case Op.CONSTANT:
            return lambda scene: value
        case Op.WORD:
            return _word(term)
        case Op.COLUMN:
            return lambda scene: read_cell(parts[0](scene).cell(value.name), term.type)
        case Op.OF:
            return lambda scene: parts[1](scene.from_train(parts[0](scene)))
        case Op.OUTRANKS:
            return lambda scene: scene.outranks(parts[0](scene), parts[1](scene))
        case Op.CONNECTION:
            return lambda scene: any([feeder.is_awaited for feeder in scene.feeders(value, parts[0](scene))])
        case Op.WITHIN_LIMIT:
            return lambda scene: bool(scene.held_for(value.rule) < parts[0](scene))
        case Op.CHOICE:
            return cast(Evaluator, value)
        case Op.VARIABLE:
            return lambda scene: scene.bound[value]
        case Op.ZONE:
            return lambda scene: scene.zone(value)
        case Op.LET:
            return parts[0]
        case Op.SCORE:
            weighted = [(criterion.weight, compiled(criterion.points)) for criterion in value.criteria]
            # Rounding noise must not break a tie between equal scores.
            return lambda scene: _rounded(sum(weight * points(scene) for weight, points in weighted))
        case Op.AND:
            return reduce(lambda left, right: lambda scene: left(scene) and right(scene), parts or [lambda _: True])
        case Op.OR:
            return reduce(lambda left, right: lambda scene: left(scene) or right(scene), parts)
        case Op.NOT:
            return lambda scene: not parts[0](scene)
        case Op.IF:
            then, condition, otherwise = parts
            return lambda scene: then(scene) if condition(scene) else otherwise(scene)
        case Op.COMPARE | Op.ARITHMETIC:
            return _binary(term)
        case Op.NEGATIVE:
            return lambda scene: -parts[0](scene)
        case Op.MIN | Op.MAX if term.may_lack:
            choose = min if term.op is Op.MIN else max
            return lambda scene: choose(_given([part(scene) for part in parts]), default=NO_TIME)
        case Op.MIN:
            return lambda scene: min(part(scene) for part in parts)
        case Op.MAX:
            return lambda scene: max(part(scene) for part in parts)
        case Op.BETWEEN:
            daily = term.parts[1].type is Type.CLOCK
            return lambda scene: (between_clocks if daily else _between)(*(part(scene) for part in parts))
        case Op.IS:
            return lambda scene: value in parts[0](scene).classes
        case Op.INSIDE:
            return lambda scene: parts[0](scene) in parts[1](scene)
        case Op.SOME:
            return _some(term)
        case Op.EVERY:
            return lambda scene: next(matching(term, scene, False), None) is None
        case Op.COUNT:
            return lambda scene: sum(1 for _ in matching(term, scene, True))
    raise AssertionError(term.op)


def _word(term: Term) -> Evaluator:
    name: str = term.value.name
    read = operator.attrgetter(name)
    if not term.parts:
        return read
    owner = term.parts[0]
    find_owner = compiled(owner)
    if len(term.parts) == 2:
        argument = compiled(term.parts[1])
        return lambda scene: read(find_owner(scene))(argument(scene))
    # Nearly all words are read of these two kinds of owner, so they are spared a call.
    if owner.op is Op.VARIABLE:
        variable = owner.value
        return lambda scene: read(scene.bound[variable])
    if owner.op is Op.WORD and not owner.parts:
        return operator.attrgetter(f"{owner.value.name}.{name}")
    return lambda scene: read(find_owner(scene))


def is_lacking(value: Any) -> bool:
    """Only NO_TIME, and what is worked out from it, differs from itself."""
    return bool(value != value)


def _given(values: list[Any]) -> list[Any]:
    return [value for value in values if not is_lacking(value)]


def matching(term: Term, scene: Scene, wanted: bool) -> Iterator[Any]:
    """The trains of a some, every or count for which its condition is `wanted`, each bound while it is yielded."""
    trains, condition = value_of(term.parts[0], scene), compiled(term.parts[1])
    for train in trains:
        scene.bound[term.value] = train
        if condition(scene) == wanted:
            yield train


def _some(term: Term) -> Evaluator:
    variable, trains, condition = term.value, compiled(term.parts[0]), compiled(term.parts[1])
    plain_set = all(part.op is not Op.IF for part in term.parts[0].walk())

    def witness(scene: Scene) -> Any:
        for train in trains(scene):
            scene.bound[variable] = train
            if condition(scene):
                return train
        return None

    def some(scene: Scene) -> bool:
        # It stays true while its witness does, whatever the other trains do. So only the witness need be watched.
        if scene.watching and plain_set and (train := scene.unwatched(witness)) is not None:
            scene.watch_train(train)
            return bool(condition(scene))
        return witness(scene) is not None

    return some


def _binary(term: Term) -> Evaluator:
    operation, (left, right) = OPERATORS[term.value], (compiled(part) for part in term.parts)
    types = tuple(part.type for part in term.parts)
    if types == (Type.MOMENT, Type.CLOCK):
        return lambda scene: operation(on_clock(left(scene), right(scene)), right(scene))
    if types == (Type.CLOCK, Type.MOMENT):
        return lambda scene: operation(left(scene), on_clock(right(scene), left(scene)))
    return lambda scene: operation(left(scene), right(scene))


def _rounded(amount: Any) -> Any:
    return round(amount, 9) if isinstance(amount, float) else amount


def on_clock(moment: Any, clock: Any) -> Any:
    """08:00 is that time on any day, but 25:00 is only ever in the first night."""
    return moment % DAY if clock <= DAY else moment


def _between(amount: Any, least: Any, most: Any) -> bool:
    return bool(least <= amount <= most)


def between_clocks(moment: Any, start: Any, end: Any) -> bool:
    """From `start` up to but not including `end`, over midnight if need be."""
    if start >= DAY:
        return bool(start <= moment < end)
    return bool((moment - start) % DAY < (end - start if start <= end else end + DAY - start))
