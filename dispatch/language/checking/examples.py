"""Check an `example` block: that it names only its own trains, and rules that exist."""

from collections.abc import Collection

from dispatch.language.checking.expressions import ExpressionChecker
from dispatch.language.examples import Example, Expectation, PlacedTrain
from dispatch.language.syntax import Node
from dispatch.language.vocabulary import Type
from dispatch.model.errors import suggest

NOON = 12 * 3600


def read_example(node: Node, checker: ExpressionChecker, rules: Collection[str]) -> Example:
    on, moment = node.first("on"), node.first("moment")
    now = int(checker.check(moment.parts[0]).value or 0) if moment else NOON
    trains = [_train(placed, now, checker) for placed in node.all("placed")]
    names = [train.name for train in trains]
    for place, train in enumerate(trains):
        if train.name in names[:place]:
            checker.fail(train.span, f"train {train.name} is in this example twice")
    expectations = []
    for part in (part for part in node.parts if part.kind in ("held", "not_held", "first", "before", "sent")):
        for place, name in enumerate(part.parts[:1] if part.kind == "sent" else part.parts):
            known, thing = (names, "train") if not place or part.kind == "before" else (rules, "rule")
            if name.word not in known:
                checker.fail(name.span, f'this example has no {thing} "{name.word}"', suggest(name.word, known))
        expectations.append(
            Expectation(part.kind, part.parts[0].word, "".join(p.word for p in part.parts[1:]), part.span)
        )
    return Example(node.parts[0].word, on.parts[0] if on else None, now, tuple(trains), tuple(expectations), node.span)


def _train(node: Node, now: int, checker: ExpressionChecker) -> PlacedTrain:
    def detail(kind: str, type: Type) -> float | None:
        found = node.first(kind)
        return checker.expect(found.parts[0], type).value if found else None

    category, name, position = node.parts[:3]
    waiting, ready, late = detail("waiting", Type.DURATION), detail("ready", Type.CLOCK), detail("late", Type.DURATION)
    origin = node.first("origin")
    entry_delay, turn_slack = detail("entry_delay", Type.DURATION), detail("turn_slack", Type.DURATION)
    if waiting is not None and (ready is not None or position.kind == "running"):
        checker.fail(node.span, "only a train that stands, and is ready now, can have been waiting")
    return PlacedTrain(
        name=name.word,
        category=category,
        at=position.parts[0],
        towards=position.parts[1] if position.kind == "running" else None,
        origin=origin.parts[0] if origin else None,
        destination=node.all("destination")[0].parts[0],
        ready=int(now - waiting) if waiting is not None else None if ready is None else int(ready),
        late=None if late is None else int(late),
        length=detail("length", Type.LENGTH),
        entry_delay=None if entry_delay is None else int(entry_delay),
        own_delay=int(detail("own_delay", Type.DURATION) or 0),
        turn_slack=None if turn_slack is None else int(turn_slack),
        columns={column.parts[0].word: column.parts[1].word for column in node.all("column")},
        span=node.span,
    )
