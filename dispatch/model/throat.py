"""A station's switches, the routes over them, and which routes are hostile to each other."""

from collections import deque
from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, NamedTuple

from pydantic import BeforeValidator, Field

from dispatch.model.errors import suggest
from dispatch.model.fields import Duration, Fault, Model, Name, name_key, repeats


class ListedRoute(Model):
    """A route given by hand: in `from` a neighbour, or out `to` one."""

    name: Name | None = None
    start: Name | None = Field(None, alias="from")
    end: Name | None = Field(None, alias="to")
    track: Name
    over: tuple[Name, ...] = ()


class Lock(Model):
    """A route can be set only while these tracks and routes are free."""

    route: Name
    needs_free: tuple[Name, ...]


class Route(NamedTuple):
    """A way between the line from `neighbour` and one track, over `elements` in running order."""

    name: str
    neighbour: str
    track: str
    inward: bool
    elements: tuple[str, ...]


def _marks(row: object) -> object:
    return row.split() if isinstance(row, str) else row


class Throat(Model):
    """Each of `links` runs from the line side inwards. Its ends are "Alder", "Alder in", "Alder out" or "track 1".

    A route is set `set_ahead` before the train arrives, and released `release` after it has passed.
    """

    links: tuple[Annotated[tuple[Name, ...], Field(min_length=2)], ...] = ()
    listed_routes: tuple[ListedRoute, ...] = Field((), alias="routes")
    hostility: tuple[Annotated[tuple[bool, ...], BeforeValidator(_marks)], ...] = ()
    locks: tuple[Lock, ...] = ()
    set_ahead: Duration = 30
    release: Duration = 20

    def routes(self, neighbours: list[str], tracks: list[str]) -> list[Route]:
        """Those listed, then the shortest over the links for every other pair of line and track."""
        spelling = {name_key(name): name for name in neighbours}
        found = {}
        for listed in self.listed_routes:
            neighbour, inward = spelling[name_key(listed.start or listed.end or "")], listed.start is not None
            name = listed.name or _route_name(neighbour, listed.track, inward)
            found[neighbour, listed.track, inward] = Route(name, neighbour, listed.track, inward, listed.over)
        for neighbour in neighbours:
            for inward in (True, False):
                ways = self._shortest_ways([neighbour, f"{neighbour} {'in' if inward else 'out'}"])
                for track in tracks:
                    if (way := ways.get(name_key(f"track {track}"))) and (neighbour, track, inward) not in found:
                        name, elements = _route_name(neighbour, track, inward), way[1:] if inward else way[:0:-1]
                        found[neighbour, track, inward] = Route(name, neighbour, track, inward, elements)
        return list(found.values())

    def _shortest_ways(self, starts: list[str]) -> dict[str, tuple[str, ...]]:
        onward: dict[str, list[str]] = {}
        for link in self.links:
            for outer, inner in pairwise(link):
                onward.setdefault(name_key(outer), []).append(inner)
        ways: dict[str, tuple[str, ...]] = {name_key(start): (start,) for start in starts}
        queue = deque(ways)
        while queue:
            here = queue.popleft()
            for element in onward.get(here, []):
                if name_key(element) not in ways:
                    ways[name_key(element)] = (*ways[here], element)
                    queue.append(name_key(element))
        return ways

    def table(self, routes: list[Route]) -> list[list[bool]]:
        """Which routes exclude each other: as given by hand, else those that share an element or a track."""
        if self.hostility:
            return [list(row) for row in self.hostility]
        elements = [{name_key(element) for element in (*route.elements, f"track {route.track}")} for route in routes]
        return [[bool(one & other) for other in elements] for one in elements]

    def faults(self, neighbours: list[str], tracks: list[str]) -> Iterator[Fault]:
        if faults := [*self._link_faults(neighbours, tracks), *self._route_faults(neighbours, tracks)]:
            yield from faults
            return
        names = [route.name for route in self.routes(neighbours, tracks)]
        if not names:
            yield Fault((), "this throat has no route", "link a neighbouring station to a track, or list routes")
        for place in repeats(names):
            yield Fault(("routes",), f'two routes are named "{names[place]}"')
        lockable = [*names, *(f"track {track}" for track in tracks)]
        for lock in self.locks:
            for name, known in [(lock.route, names), *((name, lockable) for name in lock.needs_free)]:
                if name not in known:
                    yield Fault(("locks",), f'there is no route or track "{name}" here', suggest(name, known))
        yield from self._table_faults(names)

    def _link_faults(self, neighbours: list[str], tracks: list[str]) -> Iterator[Fault]:
        lines = [f"{name}{side}" for name in neighbours for side in ("", " in", " out")]
        ends = [f"track {track}" for track in tracks]
        entered = {name_key(name) for name in (*lines, *(element for link in self.links for element in link[1:]))}
        left = {name_key(name) for name in (*ends, *(element for link in self.links for element in link[:-1]))}
        for link in self.links:
            if name_key(link[0]) not in entered:
                yield Fault(("links",), f'nothing leads to "{link[0]}"', suggest(link[0], lines))
            if name_key(link[-1]) not in left:
                yield Fault(("links",), f'"{link[-1]}" leads to no track', suggest(link[-1], ends))

    def _route_faults(self, neighbours: list[str], tracks: list[str]) -> Iterator[Fault]:
        for route in self.listed_routes:
            neighbour = route.start or route.end or ""
            if (route.start is None) == (route.end is None):
                yield Fault(("routes",), 'a route has either "from" or "to"')
            elif name_key(neighbour) not in map(name_key, neighbours):
                yield Fault(("routes",), f'"{neighbour}" is not a neighbour', suggest(neighbour, neighbours))
            if route.track not in tracks:
                yield Fault(("routes",), f'there is no track "{route.track}"', suggest(route.track, tracks))
        for place in repeats([f"{route.start}>{route.track}>{route.end}" for route in self.listed_routes]):
            yield Fault(("routes",), f"route number {place + 1} joins the same line and track as an earlier one")

    def _table_faults(self, names: list[str]) -> Iterator[Fault]:
        table, size = self.hostility, len(names)
        if table and (len(table) != size or any(len(row) != size for row in table)):
            yield Fault(("hostility",), f"there are {size} routes, so the table needs {size} rows of {size} marks")
            return
        for one, row in enumerate(table):
            if not row[one]:
                yield Fault(("hostility",), f"route {names[one]} must be hostile to itself", "put 1 on the diagonal")
            for other in (other for other in range(size) if row[other] and not table[other][one]):
                first, second = names[min(one, other)], names[max(one, other)]
                yield Fault(
                    ("hostility",),
                    f"the hostility table is not symmetric at routes {first} and {second}",
                    f"row {names[one]} has 1 for route {names[other]}, but row {names[other]} has 0 for {names[one]}",
                )


def _route_name(neighbour: str, track: str, inward: bool) -> str:
    return f"{neighbour} to {track}" if inward else f"{track} to {neighbour}"
