import time
from contextlib import suppress
from pathlib import Path
from typing import Annotated

from typer import Exit, Option

from dispatch.audit.scenario import Scenario
from dispatch.cli.common import Disturb, Json, Line, Now, Rules, Timetable, parsed, print_json
from dispatch.cli.from_now import from_now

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
