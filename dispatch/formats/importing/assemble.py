"""A draft as the files of a line folder, with each inference marked."""

from dataclasses import dataclass

from dispatch.engine.network.railway import Railway
from dispatch.formats.importing.draft import Draft
from dispatch.formats.importing.joining import Joins, join_stations, listing_order
from dispatch.formats.importing.meetings import Meetings, Need
from dispatch.formats.timetable_file import parse_timetable
from dispatch.formats.toml_file import parse_toml
from dispatch.formats.writing import timetable_text, toml_comment, toml_table, toml_value
from dispatch.model.errors import InputError, Problem
from dispatch.model.line import BUILT_IN_RANKS, MOST_TRACKS, Line
from dispatch.model.timetable import Timetable

EXPRESS_RANK = 3


@dataclass
class Imported:
    files: dict[str, str]
    trains: int
    stations: int
    calls: int
    inferences: list[str]
    notes: list[str]


def assemble(draft: Draft) -> Imported:
    if not draft.trains:
        raise InputError(Problem("there is no train with two timed calls", draft.source, help="; ".join(draft.notes)))
    joins = join_stations(draft)
    table = timetable_text(Timetable(trains=tuple(draft.trains)))
    # First with room for everything, to see what the trains use of it.
    roomy = parse_toml(_Writer(draft, joins).text(), "line.toml", Line)
    writer = _Writer(
        draft, joins, Railway(roomy, parse_timetable(table.encode(), f"{draft.source} (as imported)", roomy))
    )
    files = {"line.toml": writer.text(), "timetable.csv": table}
    calls = sum(len(train.calls) for train in draft.trains)
    order = f'Trains run "down" in this order, and "up" against it: {", ".join(writer.parents)}'
    return Imported(files, len(draft.trains), len(joins), calls, writer.inferences, [*draft.notes, order])


class _Writer:
    def __init__(self, draft: Draft, joins: Joins, railway: Railway | None = None) -> None:
        self.draft, self.joins = draft, joins
        self.parents = dict(listing_order(joins))
        self.inferences: list[str] = []
        self.line = railway.line if railway else None
        self.meetings = Meetings(railway) if railway else None
        measured = all(train.name in draft.distances for train in draft.trains)
        self.lengths_from = "the file" if measured else "the map" if joins.keys() <= draft.coordinates.keys() else ""

    def text(self) -> str:
        header = [
            toml_comment(
                f"Imported from {self.draft.source}. Check every line marked INFERRED against the real railway."
            ),
            *([toml_comment("Kilometres are as the crow flies.")] if self.lengths_from == "the map" else []),
            f"format = 1\nname = {toml_value(self.draft.name)}\n",
        ]
        categories = [
            toml_table("category", {"name": name, "kind": kind, "rank": EXPRESS_RANK if name == "express" else None})
            for name, kind in sorted(self.draft.kinds.items())
            if name.lower() not in BUILT_IN_RANKS
        ]
        return "\n".join([*header, *self._stations(), *self._sections(), *categories])

    def _infer(self, place: str, what: str, because: str) -> str:
        self.inferences.append(f"{place}: {what}, as {because}")
        return f"INFERRED: {because}"

    def _stations(self) -> list[str]:
        tables, km, previous = [], dict[str, float](), None
        for name, parent in self.parents.items():
            km[name] = km[parent] + self.joins[parent][name] / 1000 if parent else 0.0
            tracks, comment = self._tracks(name)
            lat, lon = self.draft.coordinates.get(name, (None, None))
            settings = {
                "name": name,
                "km": round(km[name], 3) if self.lengths_from else None,
                "joins": parent if parent != previous else None,
                "separate": True if previous and not parent else None,
                "tracks": tracks,
                "lat": lat,
                "lon": lon,
            }
            tables.append(
                toml_table("station", settings, {"name": self.draft.remarks.get(name, ""), "tracks": comment})
            )
            previous = name
        return tables

    def _tracks(self, name: str) -> tuple[int | str, str]:
        if not self.line or not self.meetings:
            return "unlimited", ""
        if len(self.joins[name]) == 1:
            return "unlimited", self._infer(name, "unlimited tracks", "the line ends there")
        double = any(self._double(name, other) for other in self.joins[name])
        needs = [
            self.meetings.tracks.get(self.line.number(name), Need(1, "")),
            Need(1 + double, "it is on double track"),
        ]
        need = max(needs, key=lambda one: one.number)
        if (given := self.draft.least_tracks.get(name, 1)) >= need.number:
            return min(given, MOST_TRACKS), "as the file shows" if given > 1 else "INFERRED: no trains meet here"
        return min(need.number, MOST_TRACKS), self._infer(name, f"{need.number} tracks", need.because)

    def _double(self, one: str, other: str) -> Need | None:
        if sum({one, other} <= stations for stations in self.draft.running_lines) > 1:
            return Need(2, "")
        return (
            self.meetings.double.get(self.line.find_section(one, other) or 0) if self.line and self.meetings else None
        )

    def _sections(self) -> list[str]:
        place = {name: number for number, name in enumerate(self.parents)}
        tables = []
        for far in self.parents:
            for near in (near for near in self.joins[far] if place[near] < place[far]):
                link, double, name = self.parents[far] != near, self._double(near, far), f"{near}-{far}"
                blocks = (
                    self.meetings.blocks.get(self.line.find_section(near, far) or 0)
                    if self.line and self.meetings
                    else None
                )
                settings = {
                    "from": near,
                    "to": far,
                    "link": link or None,
                    "tracks": double and 2,
                    "blocks": blocks and blocks.number,
                }
                comments = {
                    "link": self._infer(name, "a link that closes a ring", "trains run straight between them")
                    if link
                    else "",
                    "tracks": self._infer(name, "double track", double.because)
                    if double and double.because
                    else "as the file shows",
                    "blocks": self._infer(name, f"{blocks.number} blocks", blocks.because) if blocks else "",
                }
                length = round(self.joins[near][far]) if link and self.lengths_from else None
                if link or double or blocks:
                    tables.append(toml_table("section", {**settings, "length": length}, comments))
        return tables
