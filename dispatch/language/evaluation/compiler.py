"""Terms to closures. No text of a rule is ever run as code: closures read only words of the vocabulary."""

import operator
from collections.abc import Callable, Iterator
from functools import reduce
from typing import Any, Protocol, cast

from dispatch.language.policy import Zone
from dispatch.language.terms import Op, Term
from dispatch.language.vocabulary import Type
from dispatch.model.units import DAY


class Scene(Protocol):
    """What a rule looks at. It also has an attribute for each free-standing word of the vocabulary."""

    bound: dict[str, Any]

    @property
    def watching(self) -> bool: ...

    def zone(self, zone: Zone) -> Any: ...

    def unwatched(self, look: Callable[["Scene"], Any]) -> Any: ...

    def watch_train(self, train: Any) -> None: ...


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


def _compile(term: Term) -> Evaluator:
    value, parts = term.value, [compiled(part) for part in term.parts]
    match term.op:
        case Op.CONSTANT:
            return lambda scene: value
        case Op.WORD if not parts:
            return operator.attrgetter(value.name)
        case Op.WORD:
            read, owner = operator.attrgetter(value.name), parts[0]
            if term.parts[0].op is Op.VARIABLE:
                variable = term.parts[0].value
                return lambda scene: read(scene.bound[variable])
            if term.parts[0].op is Op.WORD and not term.parts[0].parts:
                return operator.attrgetter(f"{term.parts[0].value.name}.{value.name}")
            return lambda scene: read(owner(scene))
        case Op.COLUMN:
            return lambda scene: value.read(parts[0](scene).columns.get(value.name, ""))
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
        return lambda scene: operation(_on_clock(left(scene), right(scene)), right(scene))
    if types == (Type.CLOCK, Type.MOMENT):
        return lambda scene: operation(left(scene), _on_clock(right(scene), left(scene)))
    return lambda scene: operation(left(scene), right(scene))


def _rounded(amount: Any) -> Any:
    return round(amount, 9) if isinstance(amount, float) else amount


def _on_clock(moment: Any, clock: Any) -> Any:
    """08:00 is that time on any day, but 25:00 is only ever in the first night."""
    return moment % DAY if clock <= DAY else moment


def _between(amount: Any, least: Any, most: Any) -> bool:
    return bool(least <= amount <= most)


def between_clocks(moment: Any, start: Any, end: Any) -> bool:
    """From `start` up to but not including `end`, over midnight if need be."""
    if start >= DAY:
        return bool(start <= moment < end)
    return bool((moment - start) % DAY < (end - start if start <= end else end + DAY - start))
