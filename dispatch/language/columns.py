"""The user's own columns of a timetable, and the values that rules read in them."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from dispatch.language.vocabulary import NO_TIME, Type
from dispatch.model.units import DAY, parse_clock, parse_duration

_TRUTHS = {"yes": True, "true": True, "no": False, "false": False, "": False}
_EVE = 4 * 3600


class Cell(NamedTuple):
    """`day` is the midnight before the train's first time, and `due` the time of the call that has the cell."""

    text: str
    day: int = 0
    due: int = 0


BLANK = Cell("")


def _number(cell: Cell) -> float:
    # A leading zero marks a code, such as 007, and not an amount.
    if not re.fullmatch(r"(-?(0|[1-9]\d{0,14})([.,]\d+)?)?", cell.text):
        raise ValueError(cell.text)
    return float(cell.text.replace(",", ".") or 0)


def _moment(cell: Cell) -> float:
    """On the train's own day. As in the timetable, a time more than twelve hours back is on the next."""
    if not cell.text:
        return NO_TIME
    time = parse_clock(cell.text)
    if time < DAY:
        time += cell.day
    while time < cell.due - DAY // 2:
        time += DAY
    # 23:50 for a train that starts at 00:10 is the evening before.
    return time - DAY if time > cell.due + DAY - _EVE and time >= DAY else time


_READERS: dict[Type, Callable[[Cell], Any]] = {
    Type.NUMBER: _number,
    Type.TRUTH: lambda cell: _TRUTHS[cell.text.lower()],
    Type.DURATION: lambda cell: parse_duration(cell.text or "0"),
    Type.TEXT: lambda cell: cell.text,
    Type.MOMENT: _moment,
}


class Column(NamedTuple):
    """`readings` are the types that all its cells can be read as. A rule gets the first, unless it needs another.

    It `varies` if some train does not have one value in it from start to end.
    """

    name: str
    readings: tuple[Type, ...]
    varies: bool

    @property
    def described(self) -> str:
        return (Type.MOMENT if Type.MOMENT in self.readings else self.readings[0]).value


def read_cell(cell: Cell, type: Type) -> Any:
    return _READERS[type](cell)


def readings_of(texts: set[str]) -> tuple[Type, ...]:
    def can_be(type: Type) -> bool:
        try:
            for text in texts:
                read_cell(Cell(text), type)
        except (KeyError, ValueError):
            return False
        return True

    return tuple(filter(can_be, _READERS)) if any(texts) else (Type.TEXT, Type.MOMENT)
