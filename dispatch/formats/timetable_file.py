"""timetable.csv, or the same table in a spreadsheet: a row for each call."""

import re
from collections.abc import Callable, Iterator
from difflib import get_close_matches
from functools import cache
from typing import TypeVar

from dispatch.formats.call_order import OrderError, in_running_order, stock_over_midnight
from dispatch.formats.cells.tables import Header, Row, cell_name, find_header, read_rows
from dispatch.formats.cells.times import BLANKS, read_times
from dispatch.model.errors import InputError, Problem, suggest, warn
from dispatch.model.fields import name_key
from dispatch.model.line import BUILT_IN_RANKS, Line
from dispatch.model.timetable import Call, Timetable, Train
from dispatch.model.units import METRES_IN, parse_duration

T = TypeVar("T")

COLUMNS = {
    "train": "train_id train_no train_nr train_number train_name trainid service trip trip_id headcode zug zugnummer",
    "station": "station_name stop stop_name location place bahnhof gare",
    "category": "train_category train_type type class",
    "length": "train_length",
    "arrival": "arr arrive arrives arrival_time arr_time ankunft an",
    "departure": "dep depart departs departure_time dep_time abfahrt ab",
    "run": "run_time runtime running_time",
    "dwell": "dwell_time stop_time",
    "follows": "formed_by stock_from previous_train",
}
MOST_PROBLEMS = 200
NEARLY = 0.8


def parse_timetable(data: bytes, file: str, line: Line) -> Timetable:
    rows = read_rows(data, file, line.names)
    header = find_header(rows, file, COLUMNS, ("train", "station"))
    return TimetableReader(header, file, line).read(rows)


def read_length(text: str) -> float | None:
    match = re.fullmatch(r"(\d{1,6})(?:([.,])(\d+))? ?([a-z]*)", " ".join(text.lower().split()))
    if not match or match[4] not in ("", *METRES_IN):
        raise ValueError(f'"{text}" is not a length in metres, such as 450')
    if len(match[3] or "") == 3 and match[4] != "km" and len(match[1]) == 1 and int(match[1]):
        raise ValueError(f'"{text}" could be {match[1]}{match[3]} m or about {match[1]} m; leave out the separator')
    return float(f"{match[1]}.{match[3] or 0}") * METRES_IN.get(match[4], 1) or None


class TimetableReader:
    """Works column by column, reading each distinct cell once."""

    def __init__(self, header: Header, file: str, line: Line) -> None:
        self.header, self.file, self.line = header, file, line
        self.problems: list[Problem] = []
        self.numbers: list[int] = []
        self.cells: dict[int, list[str]] = {}

    def read(self, rows: Iterator[Row]) -> Timetable:
        self._gather(rows)
        stations = self._read("station", self._station)
        times, wrong = read_times({*self._column("arrival"), *self._column("departure")})
        arrivals, departures = (self._mapped(name, times, wrong) for name in ("arrival", "departure"))
        runs, dwells = self._read("run", parse_duration), self._read("dwell", parse_duration)
        lengths = self._read("length", read_length)
        places_of: dict[str, list[int]] = {}
        for place, name in enumerate(self._column("train")):
            places_of.setdefault(name, []).append(place)
        for place in places_of.pop("", []):
            self._fail("train", self.numbers[place], "this row names no train", "name the train on each of its rows")
        for place in (place for place, station in enumerate(self._column("station")) if station in BLANKS):
            self._fail("station", self.numbers[place], "this row names no station")
        self._raise_any()
        names = self.line.names
        spelt = (names[number or 0] for number in stations)
        calls = list(map(Call, spelt, arrivals, departures, runs, dwells, self.numbers, self._own_cells()))
        trains = []
        for name, places in places_of.items():
            try:
                if len(places) < 2:
                    raise OrderError(calls[places[0]], "train", "has only one row", "add a row for its destination")
                route = tuple([stations[place] or 0 for place in places])
                ordered = in_running_order([calls[place] for place in places], route, self.line.topology)
                trains.append(self._train(" ".join(name.split()), places, ordered, lengths))
            except OrderError as error:
                self._fail(error.column, error.call.row, f"train {name} {error.message}", error.help)
        self._raise_any()
        if not trains:
            raise InputError(Problem("the timetable has no trains", self.file, self.header.row))
        self.problems += stock_problems(trains, self.file)
        self._raise_any()
        self._warn_of_slips(trains)
        trains = stock_over_midnight(trains)
        return Timetable.model_construct(trains=tuple(trains), file=self.file, columns=tuple(self.header.others))

    def _warn_of_slips(self, trains: list[Train]) -> None:
        """Any column or category is allowed, but one that is nearly a known one was probably misspelt."""
        absent = [name for name in COLUMNS if name not in self.header.known]
        for column in self.header.others:
            for meant in get_close_matches(column, absent, n=1, cutoff=NEARLY):
                message = f'the column "{column}" means nothing to the simulation'
                warn(Problem(message, self.file, self.header.row, help=suggest(meant, absent)))
        known = [*BUILT_IN_RANKS, *(name_key(category.name) for category in self.line.categories)]
        for category, train in {name_key(train.category): train for train in reversed(trains)}.items():
            if category not in known and get_close_matches(category, known, cutoff=NEARLY):
                message = f'the category "{train.category}" is not in line.toml'
                warn(Problem(message, self.file, train.calls[0].row, help=suggest(category, known)))

    def _gather(self, rows: Iterator[Row]) -> None:
        header = self.header
        self.cells = {column: [] for column in (*header.known.values(), *header.others.values())}
        columns = [(column, cells.append) for column, cells in self.cells.items()]
        station, shared = header.known["station"], {"": ""}
        for number, cells in rows:
            if len(cells) < header.width:
                cells += [""] * (header.width - len(cells))
            elif len(cells) > header.width and any(cells[header.width :]):
                help = "put quotes round a cell that contains the separator"
                self.problems.append(Problem("this row has more cells than the header", self.file, number, help=help))
                continue
            if cells[station].lower() == "station" and self.line.find("station") is None:
                continue  # the header again, as at the top of each printed page
            self.numbers.append(number)
            for column, append in columns:
                append(shared.setdefault(cells[column], cells[column]))

    def _column(self, name: str) -> list[str]:
        return self.cells[self.header.known[name]] if name in self.header.known else [""] * len(self.numbers)

    def _station(self, name: str) -> int:
        if (number := self.line.find(name)) is None:
            help = suggest(name, self.line.names)
            raise ValueError(f'there is no station "{name}" in line.toml\n{help}')
        return number

    def _read(self, name: str, read: Callable[[str], T]) -> list[T | None]:
        values: dict[str, T | None] = dict.fromkeys(BLANKS)
        wrong, unit = {}, self.header.units.get(name)
        for cell in set(self._column(name)) - BLANKS:
            try:
                values[cell] = read(f"{cell} {unit}" if unit and re.fullmatch(r"[\d.,]+", cell) else cell)
            except ValueError as error:
                wrong[cell] = str(error)
            if len(wrong) > MOST_PROBLEMS:
                break
        return self._mapped(name, values, wrong)

    def _mapped(self, name: str, values: dict[str, T | None], wrong: dict[str, str]) -> list[T | None]:
        for number, cell in zip(self.numbers, self._column(name), strict=True) if wrong else ():
            if cell in wrong:
                self._fail(name, number, *wrong[cell].rsplit("\n", 1))
        return list(map(values.get, self._column(name)))

    def _own_cells(self) -> list[tuple[tuple[str, str], ...]]:
        """For each row, what it gives in the user's own columns."""
        names = list(self.header.others)
        if not names:
            return [()] * len(self.numbers)

        @cache
        def given(*row: str) -> tuple[tuple[str, str], ...]:
            return tuple((name, cell) for name, cell in zip(names, row, strict=True) if cell)

        return list(map(given, *(self.cells[column] for column in self.header.others.values())))

    def _train(self, name: str, places: list[int], calls: list[Call], lengths: list[float | None]) -> Train:
        categories, follows = (
            self.cells.get(self.header.known.get("category", -1)),
            self.cells.get(self.header.known.get("follows", -1)),
        )
        return Train.model_construct(
            name=name,
            category=(categories and self._one_value(name, "category", places, categories)) or "passenger",
            length=self._one_value(name, "length", places, lengths),
            follows=(follows and self._one_value(name, "follows", places, follows)) or None,
            attributes={},
            calls=tuple(calls),
        )

    def _one_value(self, train: str, column: str, places: list[int], values: list[T]) -> T | None:
        given = {value for place in places if (value := values[place]) and value not in BLANKS}
        if len(given) > 1 and len({name_key(str(value)) for value in given}) > 1:
            first, *later = (place for place in places if values[place] in given)
            other = next(place for place in later if values[place] != values[first])
            self._fail(column, self.numbers[other], f"train {train} has another {column} in row {self.numbers[first]}")
        return min(given, key=str, default=None)

    def _fail(self, column: str, row: int, message: str, help: str = "") -> None:
        if len(self.problems) < MOST_PROBLEMS:
            where = f"cell {cell_name(self.header.known[column], row)}: " if column in self.header.known else ""
            self.problems.append(Problem(where + message, self.file, row, help=help))

    def _raise_any(self) -> None:
        if self.problems:
            raise InputError(*sorted(self.problems, key=lambda problem: problem.line))


def stock_problems(trains: list[Train], file: str) -> Iterator[Problem]:
    by_name: dict[str, Train] = {}
    follower_of: dict[str, str] = {}
    for train in trains:
        if by_name.setdefault(train.name, train) is not train:
            yield Problem(f"train {train.name} is spelt with different spacing in two rows", file, train.calls[0].row)
    for train in (train for train in trains if train.follows):
        leader, start = by_name.get(train.follows or ""), train.calls[0]
        opening = f"train {train.name} follows {train.follows}"
        if leader is None:
            yield Problem(
                f"{opening}, but there is no such train", file, start.row, help=suggest(train.follows or "", by_name)
            )
        elif leader.calls[-1].station != start.station:
            yield Problem(
                f"{opening}, which ends at {leader.calls[-1].station} and not at {start.station}", file, start.row
            )
        elif follower_of.setdefault(leader.name, train.name) != train.name:
            yield Problem(
                f"{opening}, and so does {follower_of[leader.name]}", file, start.row, help="stock can form one train"
            )
    reached = set(by_name) - set(follower_of.values())
    for name in list(reached):
        while name in follower_of:
            reached.add(name := follower_of[name])
    for name in sorted(by_name.keys() - reached)[:1]:
        yield Problem(
            f"train {name} follows itself, through the trains that it follows", file, by_name[name].calls[0].row
        )
