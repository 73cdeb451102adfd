"""A timetable as it is printed: stations down, trains across, perhaps several tables one under another."""

import re
from dataclasses import dataclass, field
from itertools import pairwise

from dispatch.formats.call_order import OrderError, over_midnight
from dispatch.formats.cells.tables import Row, cell_name, column_key
from dispatch.formats.cells.times import BLANKS, read_time
from dispatch.formats.importing.draft import Draft, Names, kind_of
from dispatch.formats.timetable_file import COLUMNS
from dispatch.model.errors import InputError, Problem
from dispatch.model.fields import name_key
from dispatch.model.timetable import Call, Train
from dispatch.model.units import DAY

_MARK = re.compile(
    r"(?:^|[\s,(]+)(?:arr|arrive|arrives|arrival|an|a|dep|depart|departs|departure|ab|d)\.?\)?$", re.IGNORECASE
)
_SEPARATED = re.compile(r"\d[:.h]\d\d")
_FOOTNOTED = re.compile(r"\D{0,2}\d{1,2}[:.h]\d\d\D{0,4}")
_NO_STOP = BLANKS | {"\u2193", "\u2191", "I", "<", ">", "\u2502", "x"}
_CATEGORY_ROWS = ("category", "type", "train_type", "class")
_TRAIN_ROWS = ("train", "train_no", "train_number", "no", "number")


@dataclass
class _Table:
    headers: list[Row] = field(default_factory=list)
    body: list[Row] = field(default_factory=list)


def read_printed(rows: list[Row], file: str, name: str, wanted: list[int]) -> Draft:
    """`wanted` picks tables by number, from 1; all if it is empty."""
    reader = _Reader(rows, file, Draft(name, file))
    tables = reader.tables()
    if not tables:
        help = (
            "stations go down and trains across; or give a row for each call, headed train, station, arrival, departure"
        )
        raise InputError(Problem("no timetable was found in this table", file, help=help))
    if missing := [number for number in wanted if not 1 <= number <= len(tables)]:
        raise InputError(Problem(f"there is no table {missing[0]}; the file has {len(tables)}", file))
    if len(tables) > 1 and not wanted:
        starts = ", ".join(
            f"{number} at row {(table.headers or table.body)[0][0]}" for number, table in enumerate(tables, 1)
        )
        reader.draft.notes.append(f"All tables were put on one day; pick some with --table. They are: {starts}")
    for number, table in enumerate(tables, 1):
        if not wanted or number in wanted:
            reader.read(table)
    if reader.problems:
        raise InputError(*reader.problems)
    reader.draft.leave_out("Left out, as the same train is in an earlier table", reader.repeated)
    reader.draft.leave_out("Left out, with fewer than two times", reader.too_short)
    return reader.draft


class _Reader:
    def __init__(self, rows: list[Row], file: str, draft: Draft) -> None:
        self.rows, self.file, self.draft = rows, file, draft
        self.problems: list[Problem] = []
        self.repeated: list[str] = []
        self.too_short: list[str] = []
        self.names, self.stations, self.seen = Names(), dict[str, str](), set[object]()
        # Where times are written 8:05, a bare 805 is the number of a train.
        cells = [cell for _, cells in rows for cell in cells if cell[:1].isdigit()]
        self.separated = sum(bool(_SEPARATED.search(cell)) for cell in cells) > len(cells) / 3

    def _time(self, cell: str) -> int | None:
        try:
            return read_time(cell) if not (self.separated and cell.isdigit()) else None
        except ValueError:
            return None

    def _is_timed(self, cells: list[str]) -> bool:
        filled = [cell for cell in cells[1:] if cell not in _NO_STOP and not _MARK.fullmatch(cell)]
        timed = [cell for cell in filled if self._time(cell) is not None or _FOOTNOTED.fullmatch(cell)]
        return bool(filled) and 2 * len(timed) >= len(filled)

    def _continues(self, above: list[str], cells: list[str]) -> bool:
        pairs = [(self._time(one), self._time(other)) for one, other in zip(above, cells, strict=False)]
        gaps = [(other - one) % DAY for one, other in pairs if one is not None and other is not None]
        return 2 * sum(gap < 3 * 3600 for gap in gaps) >= len(gaps)

    def tables(self) -> list[_Table]:
        tables = [_Table()]
        for number, cells in self.rows:
            body = tables[-1].body
            first = next(cell for cell in cells if cell)
            titled = column_key(first) in (*_TRAIN_ROWS, "station", "stations", "km")
            named = self._time(first) is None and not titled
            if (
                self._is_timed(cells)
                and not titled
                and (named or self.separated or (body and self._continues(body[-1][1], cells)))
            ):
                body.append((number, cells))
            elif sum(cell not in _NO_STOP and not _MARK.fullmatch(cell) for cell in cells) > 1 or not cells[0]:
                tables += [_Table()] if body else []
                tables[-1].headers.append((number, cells))
        alone = [f"row {table.body[0][0]}" for table in tables if len(table.body) == 1]
        self.draft.leave_out("Left out, as times that are in no table", alone)
        return [table for table in tables if len(table.body) > 1]

    def read(self, table: _Table) -> None:
        width = max(len(cells) for _, cells in (*table.headers, *table.body))
        body = [(number, cells + [""] * (width - len(cells))) for number, cells in table.body]
        headers = [cells + [""] * (width - len(cells)) for _, cells in table.headers]

        def words(column: int) -> int:
            return sum(any(map(str.isalpha, cells[column])) and self._time(cells[column]) is None for _, cells in body)

        label = next((column for column in range(width) if 2 * words(column) > len(body) / 2), 0)
        marks = [
            c
            for c in range(label + 1, width)
            if any(cells[c] for _, cells in body)
            and all(not cells[c] or _MARK.fullmatch(cells[c]) for _, cells in body)
        ]
        skipped = [
            c for c in range(width) if any(column_key(cells[c]) in ("km", "miles", "distance") for cells in headers)
        ]
        stops = self._stops(body, label, marked_apart=bool(marks))
        columns = []
        for c in (c for c in range(width) if c not in (label, *marks, *skipped)):
            timed = [self._time(cells[c]) is not None for _, cells in body if cells[c] not in _NO_STOP]
            # Left of the stations there may be the trains of one direction, or distances that look like times.
            if timed and (c > label or (all(timed) and any(cells[c] for cells in headers))):
                columns.append(c)
            elif any(timed):
                self.draft.leave_out("Left out, as it seems to be no train", [f"column {cell_name(c, body[0][0])}"])
        headers = [cells for cells in headers if any(cells[column] for column in columns)]
        naming = max(
            headers,
            default=None,
            key=lambda cells: (column_key(cells[label]) in _TRAIN_ROWS, len({cells[c] for c in columns})),
        )
        if naming and all(name.isdigit() for name in stops) and all(naming[c][:1].isalpha() for c in columns):
            message = "the trains seem to go down this table, and the stations across"
            raise InputError(Problem(message, self.file, body[0][0], help="paste it transposed into a new sheet"))
        for column in columns:
            facts = {
                column_key(cells[label]) or f"header_{place}": cells[column]
                for place, cells in enumerate(headers, 1)
                if cells is not naming
            }
            name = (naming[column] if naming else "") or f"column {cell_name(column, body[0][0])}"
            self._add_train(name, facts, self._calls(body, stops, column), column)

    def _stops(self, body: list[Row], label: int, marked_apart: bool) -> list[str]:
        """Each row's station, less any "arr" or "dep". A row with no name has the departures of the one above."""
        stops: list[str] = []
        for number, cells in body:
            name = " ".join(cells[label].split())
            mark = None if marked_apart else _MARK.search(name)
            # "Site A" is a name, but "Site arr" is not.
            if mark and len(mark[0].strip(" ,(.)")) > 1:
                name = name[: mark.start()]
            if not name and not stops:
                self.problems.append(
                    Problem(f"cell {cell_name(label, number)}: these times have no station", self.file, number)
                )
            stops.append(self.stations.setdefault(name_key(name), name) if name or not stops else stops[-1])
        return stops

    def _calls(self, body: list[Row], stops: list[str], column: int) -> list[Call]:
        calls: list[Call] = []
        for (number, cells), station in zip(body, stops, strict=True):
            if cells[column] in _NO_STOP:
                continue
            try:
                time = read_time(cells[column])
            except ValueError as error:
                self.problems.append(Problem(f"cell {cell_name(column, number)}: {error}", self.file, number))
                continue
            if calls and calls[-1].station == station:
                calls[-1] = calls[-1]._replace(departure=time, row=number)
            else:
                calls.append(Call(station, time, time, row=number))
        read_upwards = (
            len(calls) > 2
            and all((one.departure or 0) >= (other.arrival or 0) for one, other in pairwise(calls))
            and calls[0][1] != calls[-1][1]
        )
        return (
            [call._replace(arrival=call.departure, departure=call.arrival) for call in reversed(calls)]
            if read_upwards
            else calls
        )

    def _add_train(self, name: str, facts: dict[str, str], calls: list[Call], column: int) -> None:
        if len(calls) < 2:
            self.too_short.append(name)
            return
        try:
            calls = over_midnight(calls)
        except OrderError as error:
            where = f"cell {cell_name(column, error.call.row)}: train {name}"
            self.problems.append(Problem(f"{where} {error.message}", self.file, error.call.row, help=error.help))
            return
        if (key := (name, tuple(call[:3] for call in calls))) in self.seen:
            self.repeated.append(name)
            return
        self.seen.add(key)
        calls[0], calls[-1] = calls[0]._replace(arrival=None), calls[-1]._replace(departure=None)
        category = next((facts.pop(key) for key in _CATEGORY_ROWS if key in facts), "") or "passenger"
        self.draft.kinds[category] = kind_of(category)
        attributes = {f"{key}_note" if key in COLUMNS else key: cell for key, cell in facts.items()}
        self.draft.trains.append(
            Train(name=self.names.unique(name), category=category, attributes=attributes, calls=tuple(calls))
        )
