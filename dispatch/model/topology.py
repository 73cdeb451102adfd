"""How the stations are joined: a tree, rooted at the first station."""


class Topology:
    """Stations are numbered in file order. A section has the number of its end that is farther from the root.

    "Down" is away from the first station, and "up" is towards it.
    """

    def __init__(self, parents: list[int]) -> None:
        self.parents = parents
        self.neighbours: list[list[int]] = [[] for _ in parents]
        for station, parent in enumerate(parents):
            if station:
                self.neighbours[station].append(parent)
                self.neighbours[parent].append(station)

    def section_between(self, one: int, other: int) -> int | None:
        return max(one, other) if self.parents[max(one, other)] == min(one, other) else None

    def path(self, start: int, end: int) -> list[int]:
        """The stations from `start` to `end`, both included."""
        outward, inward = [start], [end]
        while outward[-1] != inward[-1]:
            side = outward if outward[-1] > inward[-1] else inward
            side.append(self.parents[side[-1]])
        return outward + inward[-2::-1]

    def beyond(self, station: int, came_from: int, hops: int) -> list[tuple[int, int]]:
        """The (section, station) pairs up to `hops` stations on from `station`, not turning back to `came_from`."""
        found: list[tuple[int, int]] = []
        edge = [(came_from, station)]
        while edge and hops > 0:
            edge = [(here, there) for before, here in edge for there in self.neighbours[here] if there != before]
            found += [(max(here, there), there) for here, there in edge]
            hops -= 1
        return found
