"""What is allowed in a typed timetable, but was probably not meant."""

from collections.abc import Iterator, Sequence
from difflib import get_close_matches

from dispatch.model.timetable import Train

MOST_STATIONS_COMPARED = 300
MOST_SHOWN = 10


def likely_slips(trains: Sequence[Train]) -> list[str]:
    notes = []
    if alike := list(_stations_alike(trains))[:MOST_SHOWN]:
        notes.append(f"Taken as two stations, though no train calls at both: {'; '.join(alike)}")
    by_times: dict[object, list[str]] = {}
    for train in trains:
        by_times.setdefault(tuple(call[:3] for call in train.calls), []).append(train.name)
    if twins := [" and ".join(names[:3]) for names in by_times.values() if len(names) > 1][:MOST_SHOWN]:
        notes.append(f"These have the same times, and may be meant for different days: {'; '.join(twins)}")
    return notes


def _stations_alike(trains: Sequence[Train]) -> Iterator[str]:
    served_with: dict[str, set[str]] = {}
    for route in dict.fromkeys(tuple(call.station for call in train.calls) for train in trains):
        for station in route:
            served_with.setdefault(station, set()).update(route)
    names = [name for name in served_with if not name[-1].isdigit()][:MOST_STATIONS_COMPARED]
    for place, name in enumerate(names):
        apart = [other for other in names[:place] if other not in served_with[name]]
        yield from (f'"{other}" and "{name}"' for other in get_close_matches(name, apart, n=1, cutoff=0.8))
