"""Set an example's trains out on a line."""

from dispatch.analysis.made_up_trains import TrainMaker
from dispatch.audit.scenario import Scenario
from dispatch.engine.mid_day_start import DeadlockError, NoRoomError, Position, Snapshot, begin_from
from dispatch.engine.network.steps import StepKind
from dispatch.engine.obstacles import find_obstacles
from dispatch.engine.simulation import Simulation
from dispatch.engine.state.holds import begin_wait
from dispatch.engine.state.machines import GateState
from dispatch.engine.state.waits import Wait
from dispatch.language.columns import readings_of
from dispatch.language.examples import Example, PlacedTrain
from dispatch.language.line_facts import LineFacts
from dispatch.language.syntax import Node
from dispatch.model.errors import InputError, suggest
from dispatch.model.fields import name_key
from dispatch.model.line import Line
from dispatch.model.timetable import Timetable, Train
from dispatch.model.units import DAY


def set_out(example: Example, base: Scenario, facts: LineFacts) -> Simulation:
    """The moment of the example, with each ready train knowing what is in its way."""
    maker = TrainMaker(base.railway)
    made = [_train(placed, example.now, maker, facts) for placed in example.trains]
    if any((train.calls[0].departure or 0) < 0 for train, _ in made):
        later = tuple(p._replace(ready=None if p.ready is None else p.ready + DAY) for p in example.trains)
        return set_out(example._replace(now=example.now + DAY, trains=later), base, facts)
    trains = [train for train, _ in made]
    for placed, (working, position) in zip(example.trains, made, strict=True):
        if placed.turn_slack is not None:
            trains.append(_next_working(working, position, example.now, placed.turn_slack, maker))
    scenario = base.but(timetable=Timetable(trains=tuple(trains)))
    railway = scenario.railway
    positions = {railway.network.numbers[train.name]: position for train, position in made}
    try:
        simulation = begin_from(scenario.simulation(), railway, Snapshot(example.now, positions, {}, {}))
    except NoRoomError as error:
        name, others = railway.trains[error.train].name, ", ".join(railway.trains[n].name for n in error.others)
        span = next(placed.span for placed in example.trains if placed.name == name)
        raise InputError(span.problem(f"there is no room for {name} here, beside {others}")) from None
    except DeadlockError as error:
        names = ", ".join(railway.trains[number].name for number in error.trains)
        raise InputError(example.span.problem(f"{names} block each other for good, which no run allows")) from None
    run = simulation.state
    for placed in example.trains:
        train = run.trains[railway.network.numbers[placed.name]]
        train.own_delay = placed.own_delay
        train.entry_delay = train.entry_delay if placed.entry_delay is None else placed.entry_delay
    for train in run.trains:
        if train.step.kind is StepKind.STAND and train.ready_at <= run.now:
            wait = Wait(GateState.ASKED, run.now)
            # The time that it has been waiting counts against every `at most`.
            wait.held_before = {rule.name: run.now - train.ready_at for rule in base.policy.rules}
            find_obstacles(run, simulation.guard, train, wait)
            begin_wait(run, train, wait)
    return simulation


def _next_working(train: Train, position: Position, now: int, slack: int, maker: TrainMaker) -> Train:
    """The stock's run back, due out so that the train has that slack."""
    line, ahead = maker.line, train.calls[position.call + 1 :]
    leaves = position.since if position.running else max(now, position.ready)
    arrives = leaves + sum((call.run or 0) + (call.dwell or 0) for call in ahead) - (ahead[-1].dwell or 0)
    stations = [line.number(call.station) for call in reversed(train.calls)]
    own_turn = line.stations[stations[0]].turn_time
    turn = max(line.turn_time if own_turn is None else own_turn, ahead[-1].dwell or 0)
    back = maker.train(f"{train.name}'s next working", train.category, stations, arrives + slack + turn)
    return back.model_copy(update={"follows": train.name, "length": train.length})


def _station(line: Line, name: Node) -> int:
    if (number := line.find(name.word)) is None:
        raise InputError(
            name.span.problem(f'there is no station "{name.word}" on {line.name}', suggest(name.word, line.names))
        )
    return number


def _train(placed: PlacedTrain, now: int, maker: TrainMaker, facts: LineFacts) -> tuple[Train, Position]:
    line, category = maker.line, placed.category.word
    if name_key(category) not in facts.names["category"]:
        help = suggest(category, facts.names["category"].values())
        raise InputError(placed.category.span.problem(f'there is no category "{category}"', help))
    here, end = _station(line, placed.at), _station(line, placed.destination)
    if placed.towards:
        other = _station(line, placed.towards)
        if line.topology.section_between(here, other) is None:
            raise InputError(
                placed.towards.span.problem(f"{placed.at.word} and {placed.towards.word} are not neighbours")
            )
        here = here if other in line.topology.path(here, end) else other
    if len(line.topology.path(here, end)) < 2:
        raise InputError(placed.destination.span.problem("no line leads on to there", "name a station farther on"))
    behind = line.topology.path(_station(line, placed.origin), here)[:-1] if placed.origin else []
    stations, call = behind + line.topology.path(here, end), len(behind)
    train = maker.train(placed.name, category, stations, 0)
    ready = now if placed.ready is None else placed.ready + (DAY if placed.ready < now - DAY // 2 else 0)
    run, dwell = train.calls[call + 1].run or 0, train.calls[call].dwell or 0
    if placed.towards:
        left = (now + run // 2 if placed.ready is None else ready) - run
        position, due = Position(call, True, left), left - (placed.late or 0)
    else:
        position = Position(call, False, min(now, ready) - dwell, ready)
        due = ready if placed.late is None else min(ready, max(now, ready) - placed.late)
    start = due - sum((earlier.run or 0) + (earlier.dwell or 0) for earlier in train.calls[: call + 1])
    calls = (train.calls[0]._replace(departure=start), *train.calls[1:])
    for column, cell in placed.columns.items():
        if column not in facts.columns:
            message = f'the timetable has no column "{column}"'
            raise InputError(placed.span.problem(message, suggest(column, facts.columns)))
        if cell and not set(facts.columns[column].readings) <= set(readings_of({cell})):
            raise InputError(placed.span.problem(f'"{cell}" does not suit the column {column}'))
    changes = {"calls": calls, "length": placed.length or train.length, "attributes": placed.columns}
    return train.model_copy(update=changes), position
