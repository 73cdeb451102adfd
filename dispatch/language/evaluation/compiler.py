"""Terms to closures. No text of a rule is ever run as code: closures read only words of the vocabulary."""

import operator
from collections.abc import Callable, Iterator
from functools import reduce
from typing import TYPE_CHECKING, Any, Protocol, cast

from dispatch.language.vocabulary import Type
from dispatch.model.units import DAY

if TYPE_CHECKING:
    from dispatch.language.terms import Term, Zone


class Scene(Protocol):
    """What a rule looks at. It also has an attribute for each free-standing word of the vocabulary."""

    bound: dict[str, Any]

    @property
    def watching(self) -> bool: ...

    def zone(self, zone: "Zone") -> Any: ...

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


def compile_term(term: "Term") -> Evaluator:
    value, parts = term.value, [part.evaluate for part in term.parts]
    match term.op:
        case "constant":
            return lambda scene: value
        case "word" if not parts:
            return operator.attrgetter(value.name)
        case "word":
            read, owner = operator.attrgetter(value.name), parts[0]
            if term.parts[0].op == "variable":
                variable = term.parts[0].value
                return lambda scene: read(scene.bound[variable])
            if term.parts[0].op == "word" and not term.parts[0].parts:
                return operator.attrgetter(f"{term.parts[0].value.name}.{value.name}")
            return lambda scene: read(owner(scene))
        case "column":
            return lambda scene: value.read(parts[0](scene).columns.get(value.name, ""))
        case "choice":
            return cast(Evaluator, value)
        case "variable":
            return lambda scene: scene.bound[value]
        case "zone":
            return lambda scene: scene.zone(value)
        case "let":
            return parts[0]
        case "score":
            weighted = [(criterion.weight, criterion.points.evaluate) for criterion in value.criteria]
            # Rounding noise must not break a tie between equal scores.
            return lambda scene: _rounded(sum(weight * points(scene) for weight, points in weighted))
        case "and":
            return reduce(lambda left, right: lambda scene: left(scene) and right(scene), parts or [lambda _: True])
        case "or":
            return reduce(lambda left, right: lambda scene: left(scene) or right(scene), parts)
        case "not":
            return lambda scene: not parts[0](scene)
        case "if":
            then, condition, otherwise = parts
            return lambda scene: then(scene) if condition(scene) else otherwise(scene)
        case "compare" | "arithmetic":
            return _binary(term)
        case "negative":
            return lambda scene: -parts[0](scene)
        case "min":
            return lambda scene: min(part(scene) for part in parts)
        case "max":
            return lambda scene: max(part(scene) for part in parts)
        case "between":
            daily = term.parts[1].type is Type.CLOCK
            return lambda scene: (between_clocks if daily else _between)(*(part(scene) for part in parts))
        case "is":
            return lambda scene: value in parts[0](scene).classes
        case "inside":
            return lambda scene: parts[0](scene) in parts[1](scene)
        case "some":
            return _some(term)
        case "every":
            return lambda scene: next(matching(term, scene, False), None) is None
        case "count":
            return lambda scene: sum(1 for _ in matching(term, scene, True))
    raise AssertionError(term.op)


def matching(term: "Term", scene: Scene, wanted: bool) -> Iterator[Any]:
    """The trains of a some, every or count for which its condition is `wanted`, each bound while it is yielded."""
    trains, condition = term.parts[0].evaluate(scene), term.parts[1].evaluate
    for train in trains:
        scene.bound[term.value] = train
        if condition(scene) == wanted:
            yield train


def _some(term: "Term") -> Evaluator:
    variable, trains, condition = term.value, term.parts[0].evaluate, term.parts[1].evaluate
    plain_set = all(part.op != "if" for part in term.parts[0].walk())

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


def _binary(term: "Term") -> Evaluator:
    operation, (left, right) = OPERATORS[term.value], (part.evaluate for part in term.parts)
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
