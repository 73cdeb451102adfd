"""Translate between a dispatcher's instructions, which name stations, and the engine's orders, which name stages."""

from dispatch.engine.network.railway import Railway
from dispatch.engine.network.steps import OFF_LINE, Stage, call_of, is_running, running_from, standing_at
from dispatch.engine.state.orders import After, Orders
from dispatch.model.instructions import Hold, Instructions, Release


def orders_of(railway: Railway, instructions: Instructions) -> Orders | None:
    numbers = railway.network.numbers

    def call(train: str, station: str, visit: int) -> int:
        route, wanted = railway.patterns[numbers[train]].stations, railway.line.number(station)
        return [call for call, here in enumerate(route) if here == wanted][visit - 1]

    orders = Orders()
    for hold in instructions.holds:
        if hold.train in numbers and hold.until in numbers:
            held_at = OFF_LINE if hold.off_line else standing_at(call(hold.train, hold.at, hold.visit))
            there = call(hold.until, hold.reaches or hold.leaves or "", hold.on_visit)
            after = After(numbers[hold.until], running_from(there) if hold.leaves else standing_at(there), str(hold))
            orders.waits.setdefault((numbers[hold.train], held_at), []).append(after)
    for release in instructions.releases:
        if release.train in numbers:
            orders.releases.add((numbers[release.train], standing_at(call(release.train, release.at, release.visit))))
    return orders if orders.waits or orders.releases else None


def _station(railway: Railway, train: int, stage: Stage) -> tuple[str, int]:
    """Its name, and which of the train's visits there this is."""
    stations, call = railway.patterns[train].stations, call_of(stage)
    return railway.line.names[stations[call]], stations[: call + 1].count(stations[call])


def hold_of(railway: Railway, train: int, stage: Stage, after: After) -> Hold:
    (at, visit), (there, on_visit) = _station(railway, train, stage), _station(railway, after.train, after.stage)
    return Hold(
        train=railway.trains[train].name,
        at=at,
        visit=visit,
        off_line=stage == OFF_LINE,
        until=railway.trains[after.train].name,
        reaches=None if is_running(after.stage) else there,
        leaves=there if is_running(after.stage) else None,
        on_visit=on_visit,
    )


def release_of(railway: Railway, train: int, stage: Stage) -> Release:
    at, visit = _station(railway, train, stage)
    return Release(train=railway.trains[train].name, at=at, visit=visit)


def ways_to_yield(railway: Railway, yielder: int, favoured: int, call: int) -> list[tuple[Stage, After]]:
    """The stages at which one train could wait so that another, held at `call`, goes first. Nearest first.

    A train that comes the other way waits in a loop until the favoured one is on its way into it. One that goes the
    same way waits until the favoured one has left.
    """
    own, other = railway.patterns[yielder], railway.patterns[favoured]
    ways = []
    here = other.stations[call]
    onward = other.stations[min(call + 1, other.last)]
    meeting = [place for place, station in enumerate(own.stations) if station in (here, onward)]
    start = next((place for place in meeting if own.stations[place] == here), meeting[0] if meeting else own.last)
    same_way = start < own.last and own.stations[start + 1] == onward and own.stations[start] == here
    if not same_way and meeting:
        start = meeting[0]
    for place in reversed(range(min(start, own.last - 1) + 1)):
        station = own.stations[place]
        visits = [visit for visit, there in enumerate(other.stations) if there == station]
        if place and not railway.line.stations[station].is_loop:
            continue
        if not visits:
            last_leg = min(other.last, max(call, other.next_loops[call] - 1))
            ways.append((standing_at(place), After(favoured, running_from(last_leg))))
            continue
        visit = min(visits, key=lambda visit: abs(visit - call))
        follows = visit < other.last and other.stations[visit + 1] == own.stations[place + 1]
        opposes = visit > 0 and other.stations[visit - 1] == own.stations[place + 1]
        if opposes and not follows:
            after = After(favoured, running_from(visit - 1))
        else:
            after = After(favoured, running_from(visit) if visit < other.last else standing_at(visit))
        if railway.line.stations[station].is_loop:
            ways.append((standing_at(place), after))
        if place == 0 and railway.line.stations[station].tracks is not None:
            ways.append((OFF_LINE, after))
    return ways


def give_way(railway: Railway, yielder: int, favoured: int, call: int) -> list[Hold]:
    return [hold_of(railway, yielder, stage, after) for stage, after in ways_to_yield(railway, yielder, favoured, call)]
