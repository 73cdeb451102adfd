"""What the checker needs to know of the line that a policy will run on."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from dispatch.language.vocabulary import Type
from dispatch.model.fields import name_key
from dispatch.model.line import BUILT_IN_RANKS, Line
from dispatch.model.timetable import Timetable
from dispatch.model.units import parse_duration

_TRUTHS = {"yes": True, "true": True, "no": False, "false": False, "": False}


def _number(cell: str) -> float:
    # A leading zero marks a code, such as 007, and not an amount.
    if not re.fullmatch(r"(-?(0|[1-9]\d{0,14})([.,]\d+)?)?", cell):
        raise ValueError(cell)
    return float(cell.replace(",", ".") or 0)


_READERS: dict[Type, Callable[[str], Any]] = {
    Type.NUMBER: _number,
    Type.TRUTH: lambda cell: _TRUTHS[cell.lower()],
    Type.DURATION: lambda cell: parse_duration(cell or "0"),
    Type.TEXT: str,
}


class Column(NamedTuple):
    """A column of the user's own in the timetable. Its type is the first that all its cells can be read as."""

    name: str
    type: Type

    def read(self, cell: str) -> Any:
        return _READERS[self.type](cell)


class LineFacts(NamedTuple):
    """`names` holds, for each thing that text can name, its proper spellings by `name_key`."""

    names: dict[str, dict[str, str]]
    columns: dict[str, Column]
    classes: tuple[frozenset[str], ...] = ()  # each category's name and kind
    halts: frozenset[str] = frozenset()  # where no train starts, so that rules are never asked


NO_LINE = LineFacts(
    {"direction": {"down": "down", "up": "up"}, "aspect": {name: name for name in ("red", "yellow", "green")}}, {}
)


def facts_of(line: Line, timetable: Timetable) -> LineFacts:
    listed = [*BUILT_IN_RANKS, *(category.name for category in line.categories)]
    categories = [line.category(name) for name in sorted({*listed, *(train.category for train in timetable.trains)})]
    names = {
        "station": line.names,
        "section": [line.section_name(section) for section in line.sections],
        "category": [name for category in categories for name in (category.kind or "", category.name)],
        "route": [route.name for station in range(len(line.stations)) for route in line.routes(station)],
        "train": [train.name for train in timetable.trains],
    }
    cells: dict[str, set[str]] = {}
    for train in timetable.trains:
        for attributes in (train.attributes, *train.attributes_at.values()):
            for column, cell in attributes.items():
                cells.setdefault(column, set()).add(cell)
    return LineFacts(
        {**NO_LINE.names, **{thing: {name_key(name): name for name in known} for thing, known in names.items()}},
        {name: Column(name, _type_of(values)) for name, values in cells.items()},
        tuple(frozenset((name_key(category.name), category.kind or "")) for category in categories),
        frozenset(station.name for station in line.stations if not station.is_loop)
        - {train.calls[0].station for train in timetable.trains},
    )


def _type_of(cells: set[str]) -> Type:
    for candidate, read in _READERS.items():
        try:
            if any(cells) and [read(cell) for cell in cells]:
                return candidate
        except (KeyError, ValueError):
            continue
    return Type.TEXT
