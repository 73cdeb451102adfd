"""A train's cells in the user's own columns of the timetable, call by call."""

from dispatch.engine.network.patterns import Pattern
from dispatch.language.columns import Cell
from dispatch.model.timetable import Train
from dispatch.model.units import DAY


class TrainCells:
    """`own` has each call's own cells, and `latest` the last that was given in each column up to that call."""

    def __init__(self, train: Train, pattern: Pattern, base: int) -> None:
        rows = dict(zip(pattern.listed, train.calls, strict=True))
        midnight = base // DAY * DAY
        throughout = {name: Cell(text, midnight, base) for name, text in train.attributes.items()}
        self.own: list[dict[str, Cell]] = []
        self.latest: list[dict[str, Cell]] = []
        for call, due in enumerate(pattern.due_departures):
            given = {name: Cell(text, midnight, base + due) for name, text in rows[call].cells} if call in rows else {}
            self.own.append(throughout | given)
            self.latest.append((self.latest[-1] if call else throughout) | given)
