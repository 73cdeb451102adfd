import time
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Exit, Option

from dispatch.cli.common import Disturb, Json, Line, Now, Rules, Timetable, parsed, print_json

if TYPE_CHECKING:
    from dispatch.audit.scenario import Scenario

LOOK_EVERY = 0.25


def forecast(
    line: Line,
    state: Annotated[Path, Option(metavar="FILE", help="A table of where the trains are.")],
    rules: Rules = None,
    timetable: Timetable = None,
    disturb: Disturb = None,
    now: Now = None,
    horizon: Annotated[str, Option(metavar="DURATION", help="How far to look ahead.")] = "1 h",
    watch: Annotated[bool, Option("--watch", help="Forecast again whenever the file changes.")] = False,
    as_json: Json = False,
) -> None:
    """From where the trains are now, foresee the next hour's conflicts, holds and delays."""
    from dispatch.formats.line_folder import load_line
    from dispatch.model.errors import InputError
    from dispatch.model.units import parse_duration
    from dispatch.report.terminal import say

    seconds = parsed("--horizon", horizon, parse_duration)
    folder = load_line(line, timetable)
    scenario = folder.scenario(folder.policy(rules), disturb or ())
    if not watch:
        raise Exit(0 if _forecast(scenario, state, now, seconds, as_json) else 1)
    while True:
        seen = _stamp(state)
        try:
            with suppress(Exit):
                _forecast(scenario, state, now, seconds, as_json)
        except InputError as error:
            say(error, stderr=True)
        say(f"\nWatching {state}. Ctrl-C stops.\n", "dim", stderr=True)
        while _stamp(state) == seen:
            time.sleep(LOOK_EVERY)
        time.sleep(LOOK_EVERY)  # for whoever is writing it to finish


def _stamp(path: Path) -> tuple[int, int] | None:
    try:
        return path.stat().st_mtime_ns, path.stat().st_size
    except OSError:
        return None


def _forecast(scenario: "Scenario", state: Path, now: str | None, horizon: int, as_json: bool) -> bool:
    from dispatch.analysis.forecast import next_hour as analysis
    from dispatch.report.views.forecast import forecast_data, show_forecast

    result = analysis.forecast(from_now(scenario, state, now, as_json), horizon)
    if as_json:
        print_json(forecast_data(result))
    else:
        show_forecast(result)
    return not result.run.summary["stopped"]


def from_now(scenario: "Scenario", state: Path, now: str | None, as_json: bool) -> "Scenario":
    """The scenario from that state. If that is bound for deadlock, says so and exits 1."""
    from dispatch.engine.mid_day_start import DeadlockError, NoRoomError
    from dispatch.formats.cells.text import read_bytes
    from dispatch.formats.state_file import from_state
    from dispatch.model.errors import InputError, Problem
    from dispatch.model.units import parse_clock
    from dispatch.report.terminal import say

    current = from_state(scenario, read_bytes(state), str(state), parsed("--now", now, parse_clock) if now else None)
    names = [train.name for train in current.railway.trains]
    try:
        current.begin()
    except NoRoomError as error:
        if not error.head_on:
            others = ", ".join(names[number] for number in error.others)
            raise InputError(
                Problem(
                    f"train {names[error.train]} cannot be where it is reported: {others} took the room", str(state)
                )
            ) from None
        stuck, proven = sorted([error.train, *error.others]), True
    except DeadlockError as error:
        stuck, proven = error.trains, error.proven
    else:
        return current
    if as_json:
        print_json({"deadlock": [names[number] for number in stuck], "proven": proven})
    else:
        verdict = (
            "are bound for deadlock: they cannot all finish unless one sets back"
            if proven
            else "may be bound for deadlock: no way was found for them all"
        )
        say(f"Trains {', '.join(names[number] for number in stuck)} {verdict}.", "bold red")
    raise Exit(1)
