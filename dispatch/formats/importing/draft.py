"""What a source file says about a railway, before the gaps are filled."""

import math
from dataclasses import dataclass, field

from dispatch.model.fields import name_key
from dispatch.model.timetable import Train

EARTH_RADIUS = 6_371_000


@dataclass
class Draft:
    """Everything but `trains` is optional knowledge, by station name.

    `distances` has the metres along the track to each of a train's calls. `notes` tell the user what was left out.
    """

    name: str
    source: str
    trains: list[Train] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    kinds: dict[str, str] = field(default_factory=dict)
    coordinates: dict[str, tuple[float, float]] = field(default_factory=dict)
    distances: dict[str, list[float]] = field(default_factory=dict)
    remarks: dict[str, str] = field(default_factory=dict)
    least_tracks: dict[str, int] = field(default_factory=dict)
    running_lines: list[set[str]] = field(default_factory=list)

    def crow_flies(self, one: str, other: str) -> float | None:
        if one not in self.coordinates or other not in self.coordinates:
            return None
        (lat1, lon1), (lat2, lon2) = (map(math.radians, self.coordinates[name]) for name in (one, other))
        chord = math.sin((lat2 - lat1) / 2) ** 2 + math.cos(lat1) * math.cos(lat2) * math.sin((lon2 - lon1) / 2) ** 2
        return 2 * EARTH_RADIUS * math.asin(min(1, math.sqrt(chord)))

    def leave_out(self, what: str, names: list[str]) -> None:
        if names:
            more = f", and {len(names) - 8} more" if len(names) > 8 else ""
            self.notes.append(f"{what} ({len(names)}): {', '.join(names[:8])}{more}")


def kind_of(category: str) -> str:
    """A table gives only a category's name, so that must tell."""
    return "freight" if name_key(category) in ("freight", "goods", "cargo") else "passenger"


class Names:
    """Hands out names that differ from all before, even in case and spacing."""

    def __init__(self) -> None:
        self._counts: dict[str, int] = {}

    def unique(self, wanted: str) -> str:
        plain = name = " ".join(wanted.split()) or "unnamed"
        while name_key(name) in self._counts:
            self._counts[name_key(plain)] += 1
            name = f"{plain} ({self._counts[name_key(plain)]})"
        self._counts[name_key(name)] = 1
        return name
