"""The simulated timetable as a GTFS feed for one day."""

import datetime
import io
import zipfile
from collections.abc import Iterable

from dispatch.audit.records import Run
from dispatch.formats.cells.tables import as_text, csv_text
from dispatch.model.errors import Problem, warn
from dispatch.model.units import clock

RAIL = 2
DEGREES_A_KM = 1 / 111.195


def feed(run: Run, date: datetime.date) -> bytes:
    line, railway = run.scenario.line, run.scenario.railway
    partial = [t.name for t in railway.trains if t.name not in run.delays or run.first_call(t.name)]
    trains = sorted(railway.network.numbers[name] for name in run.movements.keys() - partial)
    if partial:
        warn(Problem(f"left out, as the run does not have their whole journeys: {', '.join(partial)}"))
    categories = sorted(set(run.categories.values()))
    calls = [
        (
            number,
            clock(row.arrival if call else row.departure or 0),
            clock((row.departure or 0) if row.section_track else row.arrival),
            line.number(row.station),
            call,
        )
        for number in trains
        for call, row in enumerate(run.movements[railway.trains[number].name])
        if railway.patterns[number].stops[call]
    ]
    tables: dict[str, tuple[str, Iterable[Iterable[object]]]] = {
        "agency": (
            "agency_id agency_name agency_url agency_timezone",
            [(1, as_text(line.name), "https://example.org", "Etc/UTC")],
        ),
        "stops": (
            "stop_id stop_name stop_lat stop_lon",
            [(n, as_text(line.names[n]), *place) for n, place in enumerate(_places(run))],
        ),
        "routes": (
            "route_id agency_id route_short_name route_type",
            [(n, 1, as_text(name), RAIL) for n, name in enumerate(categories)],
        ),
        "calendar_dates": ("service_id date exception_type", [(1, f"{date:%Y%m%d}", 1)]),
        "trips": (
            "route_id service_id trip_id trip_short_name block_id",
            [
                (
                    categories.index(run.categories[railway.trains[n].name]),
                    1,
                    n,
                    as_text(railway.trains[n].name),
                    _block(run, n),
                )
                for n in trains
            ],
        ),
        "stop_times": ("trip_id arrival_time departure_time stop_id stop_sequence", calls),
    }
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        for name, (header, rows) in tables.items():
            archive.writestr(zipfile.ZipInfo(f"{name}.txt"), csv_text(header.split(), rows), zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def _places(run: Run) -> list[tuple[float, float]]:
    stations = run.scenario.line.stations
    if all(station.lat is not None and station.lon is not None for station in stations):
        return [(station.lat or 0, station.lon or 0) for station in stations]
    warn(
        Problem(
            "GTFS needs coordinates, so the stations were set out along the equator",
            help="give each a lat and a lon in line.toml",
        )
    )
    return [
        (0, round((n if station.km is None else station.km) * DEGREES_A_KM + 1, 6) % 180)
        for n, station in enumerate(stations)
    ]


def _block(run: Run, train: int) -> int | str:
    """Trains that use the same stock share a block, numbered after the first."""
    plans = run.scenario.railway.network.plans
    if plans[train].stock_from is None and plans[train].stock_to is None:
        return ""
    while (leader := plans[train].stock_from) is not None:
        train = leader
    return train
