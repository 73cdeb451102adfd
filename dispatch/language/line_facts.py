"""What the checker needs to know of the line that a policy will run on."""

from typing import NamedTuple

from dispatch.language.columns import Column, readings_of
from dispatch.model.fields import name_key
from dispatch.model.line import BUILT_IN_RANKS, Line
from dispatch.model.timetable import Timetable


class LineFacts(NamedTuple):
    """`names` holds, for each thing that text can name, its proper spellings by `name_key`."""

    names: dict[str, dict[str, str]]
    columns: dict[str, Column]
    classes: tuple[frozenset[str], ...] = ()  # each category's name and kind
    halts: frozenset[str] = frozenset()  # where no train starts, so that rules are never asked
    line: Line | None = None
    timetable: Timetable | None = None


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
    return LineFacts(
        {**NO_LINE.names, **{thing: {name_key(name): name for name in known} for thing, known in names.items()}},
        _columns(timetable),
        tuple(frozenset((name_key(category.name), category.kind or "")) for category in categories),
        frozenset(station.name for station in line.stations if not station.is_loop)
        - {train.calls[0].station for train in timetable.trains},
        line,
        timetable,
    )


def _columns(timetable: Timetable) -> dict[str, Column]:
    texts: dict[str, set[str]] = {name: set() for name in timetable.columns}
    varying: set[str] = set()
    for train in timetable.trains:
        at_first = {*train.attributes.items(), *train.calls[0].cells}
        later = {cell for call in train.calls for cell in call.cells} - at_first
        varying.update(name for name, _ in later)
        for name, text in at_first | later:
            texts.setdefault(name, set()).add(text)
    return {name: Column(name, readings_of(cells), name in varying) for name, cells in texts.items()}
