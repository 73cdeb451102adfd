"""Between instructions, which name stations, and the engine's orders, which count stages."""

from dispatch.engine.network.railway import Railway
from dispatch.engine.network.steps import OFF_LINE
from dispatch.engine.state.orders import After, Orders
from dispatch.model.instructions import Hold, Instructions, Release


def orders_of(railway: Railway, instructions: Instructions) -> Orders | None:
    def stage(train: str, station: str, visit: int) -> tuple[int, int]:
        number, wanted = railway.network.numbers[train], railway.line.number(station)
        return number, 2 * [call for call, here in enumerate(railway.patterns[number].stations) if here == wanted][
            visit - 1
        ]

    orders, present = Orders(), railway.network.numbers.keys()
    for hold in (hold for hold in instructions.holds if {hold.train, hold.until} <= present):
        train, at = stage(hold.train, hold.at, hold.visit)
        other, there = stage(hold.until, hold.reaches or hold.leaves or "", hold.on_visit)
        orders.waits.setdefault((train, OFF_LINE if hold.off_line else at), []).append(
            After(other, there + bool(hold.leaves), str(hold))
        )
    orders.releases = {
        stage(release.train, release.at, release.visit) for release in instructions.releases if release.train in present
    }
    return orders if orders.waits or orders.releases else None


def _station(railway: Railway, train: int, stage: int) -> tuple[str, int]:
    stations, call = railway.patterns[train].stations, max(0, stage) // 2
    return railway.line.names[stations[call]], stations[: call + 1].count(stations[call])


def hold_of(railway: Railway, train: int, stage: int, after: After) -> Hold:
    (at, visit), (there, on_visit) = _station(railway, train, stage), _station(railway, after.train, after.stage)
    return Hold(
        train=railway.trains[train].name,
        at=at,
        visit=visit,
        off_line=stage == OFF_LINE,
        until=railway.trains[after.train].name,
        reaches=None if after.stage % 2 else there,
        leaves=there if after.stage % 2 else None,
        on_visit=on_visit,
    )


def release_of(railway: Railway, train: int, stage: int) -> Release:
    at, visit = _station(railway, train, stage)
    return Release(train=railway.trains[train].name, at=at, visit=visit)


def ways_to_yield(railway: Railway, yielder: int, favoured: int, call: int) -> list[tuple[int, After]]:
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
            ways.append((2 * place, After(favoured, 2 * min(other.last, max(call, other.next_loops[call] - 1)) + 1)))
            continue
        visit = min(visits, key=lambda visit: abs(visit - call))
        follows = visit < other.last and other.stations[visit + 1] == own.stations[place + 1]
        opposes = visit > 0 and other.stations[visit - 1] == own.stations[place + 1]
        after = After(
            favoured, 2 * visit - 1 if opposes and not follows else 2 * visit + 1 if visit < other.last else 2 * visit
        )
        loop = railway.line.stations[station].is_loop
        ways += [(2 * place, after)] if loop else []
        ways += [(OFF_LINE, after)] if place == 0 and railway.line.stations[station].tracks is not None else []
    return ways


def give_way(railway: Railway, yielder: int, favoured: int, call: int) -> list[Hold]:
    return [hold_of(railway, yielder, stage, after) for stage, after in ways_to_yield(railway, yielder, favoured, call)]
