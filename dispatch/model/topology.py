"""How the stations are joined."""

from collections import deque
from itertools import pairwise


class Topology:
    """Stations are numbered in file order, and "down" is towards a higher number.

    The section that joins a station to its parent has that station's number; a parent of -1 means none. Sections that
    close a ring are numbered after the stations. `ends` has each section's stations, the lower first.
    """

    def __init__(self, parents: list[int], links: list[tuple[int, int]]) -> None:
        self.ends = {station: (parent, station) for station, parent in enumerate(parents) if parent >= 0}
        self.ends |= {len(parents) + place: (min(link), max(link)) for place, link in enumerate(links)}
        self.neighbours: list[list[int]] = [[] for _ in parents]
        self._sections: dict[tuple[int, int], int] = {}
        self._came_from: dict[int, dict[int, int]] = {}
        for section, (near, far) in self.ends.items():
            self.neighbours[near].append(far)
            self.neighbours[far].append(near)
            self._sections[near, far] = self._sections[far, near] = section

    def section_between(self, one: int, other: int) -> int | None:
        return self._sections.get((one, other))

    def sections_along(self, stations: list[int]) -> list[int]:
        return [self._sections[pair] for pair in pairwise(stations)]

    def path(self, start: int, end: int) -> list[int]:
        """The fewest stations from `start` to `end`, both included. Empty if there is no way."""
        if (start, end) in self._sections:
            return [start, end]
        towards = self._towards(end)
        path = [start] if start in towards else []
        while path and path[-1] != end:
            path.append(towards[path[-1]])
        return path

    def _towards(self, end: int) -> dict[int, int]:
        if end not in self._came_from:
            towards, queue = {end: end}, deque([end])
            while queue:
                here = queue.popleft()
                for there in self.neighbours[here]:
                    if there not in towards:
                        towards[there] = here
                        queue.append(there)
            self._came_from[end] = towards
        return self._came_from[end]

    def beyond(self, station: int, came_from: int, hops: int) -> list[tuple[int, int]]:
        """The (section, station) pairs up to `hops` stations on from `station`, not turning back to `came_from`."""
        found: list[tuple[int, int]] = []
        edge, seen = [station], {station, came_from}
        while edge and hops > 0:
            steps = [(here, there) for here in edge for there in self.neighbours[here] if there not in seen]
            found += [(self._sections[step], step[1]) for step in steps]
            edge, hops = list(dict.fromkeys(there for _, there in steps)), hops - 1
            seen.update(edge)
        return found
