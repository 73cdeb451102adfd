"""An `example` block of a policy: a situation in a few lines, and what should happen in it."""

from typing import NamedTuple

from dispatch.language.syntax import Node, Span


class PlacedTrain(NamedTuple):
    """It stands `at` a station, or has left that `towards` a neighbour. Stations are kept as written, with their spans.

    `ready` is when it can leave or will arrive.
    """

    name: str
    category: Node
    at: Node
    towards: Node | None
    origin: Node | None
    destination: Node
    ready: int | None
    late: int | None
    length: float | None
    entry_delay: int | None
    own_delay: int
    turn_slack: int | None
    columns: dict[str, str]
    span: Span


class Expectation(NamedTuple):
    """`kind` is held, not_held, first, before or sent. `other` is the rule, the other train or the track, if any."""

    kind: str
    train: str
    other: str
    span: Span


class Example(NamedTuple):
    title: str
    line: Node | None
    now: int
    trains: tuple[PlacedTrain, ...]
    expectations: tuple[Expectation, ...]
    span: Span
